import type { SeriesColumn } from "../../../presentation/series-tables.js";
import type { DataTable } from "../../../presentation/table.js";
import { type Calendar, hourLabel } from "../../../solver/case/hour-labels.js";
import { RESULT_PREFIX } from "../book-layout.js";
import { type OutCell, type OutSheet, withUnit } from "./out-sheet.js";

/** A sheet has 16,384 columns. */
const MOST_SERIES_IN_SHEET = 16_000;

export const sheetName = (title: string): string => `${RESULT_PREFIX} ${title.toLowerCase()}`;

export function listSheet(name: string, headers: string[], rows: OutCell[][]): OutSheet {
  return { name, headers, rows: () => rows, keyColumns: 1, isRounded: true };
}

export function tableSheet(title: string, { columns, rows }: DataTable): OutSheet {
  return listSheet(
    sheetName(title),
    columns.map(({ label }) => label),
    rows,
  );
}

/** An hour on each row, in a block for each scenario. A series that a scenario lacks, such as unserved load, is 0 there. */
export function hourlySheets(
  name: string,
  unit: string,
  calendar: Calendar,
  blocks: { scenario?: string; columns: SeriesColumn[] }[],
): OutSheet[] {
  const units = new Map(blocks.flatMap(({ columns }) => columns.map((column) => [column.id, column.unit ?? unit])));
  const allIds = [...units.keys()];
  const keyHeaders = [...(blocks[0].scenario === undefined ? [] : ["Scenario"]), "Hour", "Time"];
  return Array.from({ length: Math.ceil(allIds.length / MOST_SERIES_IN_SHEET) }, (_, part) => {
    const ids = allIds.slice(part * MOST_SERIES_IN_SHEET, (part + 1) * MOST_SERIES_IN_SHEET);
    return {
      name: part === 0 ? name : `${name} ${part + 1}`,
      headers: [...keyHeaders, ...ids.map((id) => withUnit(id, units.get(id)))],
      keyColumns: keyHeaders.length,
      isRounded: true,
      *rows() {
        for (const { scenario, columns } of blocks) {
          const byId = new Map(columns.map(({ id, values }) => [id, values]));
          const series = ids.map((id) => byId.get(id));
          for (let hour = 0; hour < calendar.hours; hour++)
            yield [
              ...(scenario === undefined ? [] : [scenario]),
              hour,
              hourLabel(calendar, hour, true),
              ...series.map((values) => (values ? values[hour] : 0)),
            ];
        }
      },
    };
  });
}
