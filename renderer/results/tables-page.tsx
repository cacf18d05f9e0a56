import { Copy } from "lucide";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatNumber } from "../../presentation/format.js";
import { hourly } from "../../presentation/hourly.js";
import { type SeriesColumn, seriesTables } from "../../presentation/series-tables.js";
import { writeCell } from "../../presentation/spreadsheet/cell-text.js";
import { hourLabel } from "../../solver/case/hour-labels.js";
import type { Case } from "../../solver/case/schema.js";
import { copyRows } from "../charts/table-card.js";
import { useKept } from "../charts/use-kept.js";
import { Sheet } from "../data/grid/sheet.js";
import type { SheetColumn } from "../data/grid/sheet-props.js";
import { Button } from "../ui/button.js";
import { Segmented, Select } from "../ui/choices.js";
import { FlowProgress, useFlows } from "./flows.js";
import type { ScenarioChoice } from "./scenario-picker.js";

const DIRECTIONS = [
  { value: false, label: "Hours down" },
  { value: true, label: "Hours across" },
];

/** Six decimals keep all that the audit vouches for, and drop the solver's noise. */
const rounded = (value: number | string): number | string =>
  typeof value === "number" ? Math.round(value * 1e6) / 1e6 || 0 : value;
const headingOf = (name: string, unit?: string): string => (unit ? `${name} (${unit})` : name);
const format = (value: number): string => formatNumber(value, 2);

function sheetColumns(study: Case, series: SeriesColumn[], unit: string, isAcross: boolean): SheetColumn[] {
  const looks = { unit: unit || undefined, numeric: typeof series[0]?.values[0] === "number", format };
  if (isAcross)
    return [
      { key: "id", label: "Id", pinned: true, value: (row) => headingOf(series[row].id, series[row].unit) },
      ...hourly(
        study.hours,
        (hour): SheetColumn => ({
          ...looks,
          key: `hour ${hour}`,
          label: hourLabel(study, hour, true),
          value: (row) => rounded(series[row].values[hour]),
        }),
      ),
    ];
  return [
    { key: "time", label: "Time", pinned: true, value: (hour) => hourLabel(study, hour, true) },
    ...series.map(
      ({ id, unit = looks.unit, values }, index): SheetColumn => ({
        ...looks,
        key: `series ${index}`,
        label: id,
        unit,
        value: (hour) => rounded(values[hour]),
      }),
    ),
  ];
}

/** Every hourly series, in a grid that copies to a spreadsheet. */
export function TablesPage({ choice }: { choice: ScenarioChoice }): JSX.Element {
  const { view } = choice;
  const { study } = view;
  const flowState = useFlows(choice);
  const [wantedTitle, setTitle] = useKept("series table", "Totals");
  const [chosenAcross, setAcross] = useState<boolean>();
  const tables = useMemo(() => seriesTables(view, flowState.flows), [view, flowState.flows]);
  const table = tables.find(({ title }) => title === wantedTitle) ?? tables[0];
  const series = useMemo(() => table.columns(), [table]);
  const isAcross = chosenAcross ?? series.length > Math.max(24, study.hours);
  const columns = useMemo(() => sheetColumns(study, series, table.unit, isAcross), [study, series, table, isAcross]);
  const rowCount = isAcross ? series.length : study.hours;
  const copyAll = (): Promise<void> => {
    const head = columns.map(({ label, unit }) => writeCell(headingOf(label, unit)));
    return copyRows(
      [head, ...hourly(rowCount, (row) => columns.map(({ value }) => writeCell(value(row) as number | string)))],
      `“${table.title}”`,
    );
  };
  const options = tables.map(({ title, unit }) => ({ value: title, label: headingOf(title, unit) }));
  const toolbar = (
    <>
      <Select label="Series" value={table.title} options={options} onChange={setTitle} />
      <Segmented label="Direction" value={isAcross} options={DIRECTIONS} onChange={setAcross} />
      <Button icon={Copy} onClick={copyAll}>
        Copy the table
      </Button>
      <FlowProgress {...flowState} />
    </>
  );
  return (
    <Sheet
      key={`${table.title} ${isAcross}`}
      label={table.title}
      columns={columns}
      rowCount={rowCount}
      rowHeader={isAcross ? undefined : { label: "Hour", text: String }}
      toolbar={toolbar}
    />
  );
}
