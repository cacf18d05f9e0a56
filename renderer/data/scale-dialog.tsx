import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../presentation/format.js";
import { formatList } from "../../solver/case/wording.js";
import { Segmented, Select } from "../ui/choices.js";
import { Dialog } from "../ui/dialog.js";
import { Labelled } from "../ui/labelled.js";
import { applyChange } from "./apply-change.js";
import { dialogActions, type RangeDialogProps, useColumnChoice, useNumberBox } from "./range-dialog-parts.js";
import { isScalable, scalableValue, scaleEdits } from "./tables/range-edits.js";

const SCALE_FIELDS = {
  percent: { kind: "number", label: "Change by", unit: "%", meaning: "10 adds a tenth, and -10 takes a tenth off." },
  factor: { kind: "number", label: "Multiply by", meaning: "2 doubles, and 0.001 turns kW into MW." },
  peak: { kind: "number", label: "New peak", meaning: "What the highest value becomes. The shape stays." },
} as const;

const WAYS = [
  { value: "percent", label: "By a percentage" },
  { value: "factor", label: "By a factor" },
  { value: "peak", label: "To a new peak" },
] as const;

/** Scales the numbers of a selection in place. Only the columns of a series are alike enough to scale all at once. */
export function ScaleDialog(props: RangeDialogProps): JSX.Element {
  const { table, selection, close } = props;
  const isSeries = !table.rows;
  const [way, setWay] = useState<keyof typeof SCALE_FIELDS>("percent");
  const [onlySelected, setOnlySelected] = useState(!isSeries || selection.rows.length > 1);
  const [keys, columnChoice] = useColumnChoice(props, false);
  const rows = onlySelected ? selection.rows : [...Array(table.rowCount).keys()];
  const columns = table.columns.filter((column) => keys.includes(column.key) && isScalable(column));
  const peak = columns.reduce(
    (most, column) => rows.reduce((high, row) => Math.max(high, scalableValue(column, row) ?? 0), most),
    0,
  );
  const boxes = {
    percent: useNumberBox(SCALE_FIELDS.percent, "10"),
    factor: useNumberBox(SCALE_FIELDS.factor, "2"),
    peak: useNumberBox({ ...SCALE_FIELDS.peak, unit: columns[0]?.field.unit }, String(peak)),
  };
  const [given = Number.NaN, box] = boxes[way];
  const factor = { percent: 1 + given / 100, factor: given, peak: given / peak }[way];
  const submit = (): void => {
    applyChange("Scale", table.write(scaleEdits(table, { rows, keys }, factor)));
    close();
  };
  const spanLabel = isSeries ? "Hours" : "Rows";
  const spans = [
    { value: false, label: isSeries ? "The whole horizon" : `All ${table.noun[1]} (${formatNumber(table.rowCount)})` },
    { value: true, label: `The selected ${table.noun[1]} (${formatNumber(selection.rows.length)})` },
  ];
  const names = formatList(
    columns.map(({ field }) => field.label),
    3,
  );
  return (
    <Dialog
      title={isSeries ? "Scale" : `Scale ${names}`}
      widthPx={400}
      close={close}
      onSubmit={submit}
      actions={dialogActions("Scale", Number.isFinite(factor), close)}
    >
      <Segmented label="How to scale" value={way} options={peak > 0 ? WAYS : WAYS.slice(0, 2)} onChange={setWay} />
      {box}
      {isSeries && columnChoice}
      <Labelled label={spanLabel}>
        <Select label={spanLabel} value={onlySelected} options={spans} onChange={setOnlySelected} />
      </Labelled>
    </Dialog>
  );
}
