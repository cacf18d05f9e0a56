import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { readCell } from "../../presentation/spreadsheet/cell-text.js";
import { valueFault } from "../../solver/case/check-fields.js";
import type { Field } from "../../solver/case/field.js";
import { type Calendar, dayLabel, WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { formatList } from "../../solver/case/wording.js";
import { Button } from "../ui/button.js";
import { Segmented, Select } from "../ui/choices.js";
import { Dialog } from "../ui/dialog.js";
import { Labelled } from "../ui/labelled.js";
import { applyChange } from "./apply-change.js";
import type { Range } from "./grid/sheet-props.js";
import { DAY_HOURS } from "./tables/horizon.js";
import { TOTAL_KEY } from "./tables/hourly-load-table.js";
import { repeatEdits, scaleEdits } from "./tables/range-edits.js";
import type { Table } from "./tables/table.js";

export interface SeriesDialogProps {
  table: Table;
  selection: Range;
  calendar: Calendar;
  close(): void;
}

/** A box for one number, and the number while it is fit. */
function useNumberBox(field: Field, initial: string): [number | undefined, ComponentChildren] {
  const [text, setText] = useState(initial);
  const reading = readCell(field, text);
  const fault = reading.fault ?? valueFault(field, reading.value);
  const box = (
    <Labelled label={field.label} unit={field.unit} help={field.meaning} error={fault && `This ${fault}.`}>
      <input
        type="text"
        autofocus
        value={text}
        aria-invalid={fault !== undefined}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
    </Labelled>
  );
  return [fault ? undefined : (reading.value as number), box];
}

/** A choice between the selected columns and all, and the keys chosen. */
function useColumnChoice(
  { table, selection }: SeriesDialogProps,
  startsWithAll: boolean,
): [string[], ComponentChildren] {
  const [isAll, setAll] = useState(startsWithAll);
  const chosen = table.columns.filter(({ key }) => selection.keys.includes(key));
  const options = [
    {
      value: false,
      label: formatList(
        chosen.map(({ field }) => field.label),
        3,
      ),
    },
    { value: true, label: "Every column" },
  ];
  const control = (
    <Labelled label="Columns">
      <Select label="Columns" value={isAll} options={options} onChange={setAll} />
    </Labelled>
  );
  return [(isAll ? table.columns : chosen).map(({ key }) => key), control];
}

function dialogActions(verb: string, isReady: boolean, close: () => void): JSX.Element {
  return (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" disabled={!isReady}>
        {verb}
      </Button>
    </>
  );
}

const SCALE_FIELDS = {
  percent: { kind: "number", label: "Change by", unit: "%", meaning: "10 adds a tenth, and -10 takes a tenth off." },
  peak: { kind: "number", label: "New peak", meaning: "What the highest value becomes. The shape stays." },
} as const;

export function ScaleDialog(props: SeriesDialogProps): JSX.Element {
  const { table, selection, close } = props;
  const [way, setWay] = useState<keyof typeof SCALE_FIELDS>("percent");
  const [onlySelected, setOnlySelected] = useState(selection.rows.length > 1);
  const [keys, columnChoice] = useColumnChoice(props, false);
  const rows = onlySelected ? selection.rows : [...Array(table.rowCount).keys()];
  const columns = table.columns.filter(({ key }) => keys.includes(key));
  const peak = columns.reduce(
    (most, { value }) => rows.reduce((high, row) => Math.max(high, Number(value(row)) || 0), most),
    0,
  );
  const [percent, percentBox] = useNumberBox(SCALE_FIELDS.percent, "10");
  const [newPeak, peakBox] = useNumberBox({ ...SCALE_FIELDS.peak, unit: columns[0]?.field.unit }, String(peak));
  const factor = way === "percent" ? 1 + (percent ?? Number.NaN) / 100 : (newPeak ?? Number.NaN) / peak;
  const submit = (): void => {
    applyChange("Scale", table.write(scaleEdits(table, { rows, keys }, factor)));
    close();
  };
  const ways = [
    { value: "percent", label: "By a percentage" },
    { value: "peak", label: "To a new peak" },
  ] as const;
  const spans = [
    { value: false, label: "The whole horizon" },
    { value: true, label: `The selected hours (${selection.rows.length})` },
  ];
  return (
    <Dialog
      title="Scale"
      widthPx={400}
      close={close}
      onSubmit={submit}
      actions={dialogActions("Scale", Number.isFinite(factor), close)}
    >
      <Segmented label="How to scale" value={way} options={peak > 0 ? ways : ways.slice(0, 1)} onChange={setWay} />
      {way === "percent" ? percentBox : peakBox}
      {columnChoice}
      <Labelled label="Hours">
        <Select label="Hours" value={onlySelected} options={spans} onChange={setOnlySelected} />
      </Labelled>
    </Dialog>
  );
}

const WEEKEND_FIELD = {
  kind: "number",
  label: "Weekend level",
  unit: "%",
  above: 0,
  meaning: "Saturday and Sunday, as a share of a weekday.",
} as const;

export function RepeatDialog(props: SeriesDialogProps): JSX.Element {
  const { table, selection, calendar, close } = props;
  const spansOf = (length: number, name: (start: number) => string) =>
    Array.from({ length: Math.floor(table.rowCount / length) }, (_, k) => ({
      start: k * length,
      length,
      label: name(k * length),
    }));
  const spans = [
    ...spansOf(DAY_HOURS, (start) => dayLabel(calendar, start)),
    ...(table.rowCount > WEEK_HOURS ? spansOf(WEEK_HOURS, (start) => `Week ${start / WEEK_HOURS + 1}`) : []),
  ];
  const [chosen, setChosen] = useState(
    Math.min(Math.floor((selection.rows[0] ?? 0) / DAY_HOURS), Math.floor(table.rowCount / DAY_HOURS) - 1),
  );
  const [keys, columnChoice] = useColumnChoice(props, selection.keys.length === 1 && selection.keys[0] === TOTAL_KEY);
  const [weekend, weekendBox] = useNumberBox(WEEKEND_FIELD, "100");
  const { start, length } = spans[chosen];
  const submit = (): void => {
    const isWeekend = (hour: number): boolean => /^(?:Sat|Sun)/.test(dayLabel(calendar, hour));
    const levels = Array.from({ length: table.rowCount }, (_, hour) => (isWeekend(hour) ? (weekend ?? 100) / 100 : 1));
    applyChange("Repeat", table.write(repeatEdits(table, keys, start, length, (hour) => levels[hour])));
    close();
  };
  return (
    <Dialog
      title="Repeat over the horizon"
      widthPx={400}
      close={close}
      onSubmit={submit}
      actions={dialogActions("Repeat", weekend !== undefined, close)}
    >
      <Labelled label="Repeat" help="Its values replace those of all other hours.">
        <Select
          label="Repeat"
          value={chosen}
          options={spans.map(({ label }, value) => ({ value, label }))}
          onChange={setChosen}
        />
      </Labelled>
      {columnChoice}
      {length === DAY_HOURS && weekendBox}
    </Dialog>
  );
}
