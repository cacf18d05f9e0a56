import { unusedName } from "../../../solver/case/records.js";
import type { Range } from "../grid/sheet-props.js";
import { holdsNumbers } from "./paste-header.js";
import { type CellEdit, type Column, type Table, tidy } from "./table.js";

function editRange(
  table: Table,
  { rows, keys }: Range,
  valuesOf: (column: Column) => (row: number, k: number) => unknown,
): CellEdit[] {
  const isChosen = new Set(keys);
  return table.columns
    .filter(({ key }) => isChosen.has(key))
    .flatMap((column) => {
      const valueAt = valuesOf(column);
      return rows.map((row, k) => ({ row, key: column.key, value: valueAt(row, k) ?? undefined }));
    });
}

export const clearEdits = (table: Table, range: Range): CellEdit[] => editRange(table, range, () => () => undefined);

/** Copies the first row of the range over the rest. Ids must differ: alone they count on, and beside other cells they stay. */
export function fillDownEdits(table: Table, { rows: [top, ...rows], keys }: Range): CellEdit[] {
  const idKey = table.matchBy?.isUnique ? table.matchBy.key : undefined;
  const range = { rows, keys: keys.length > 1 ? keys.filter((key) => key !== idKey) : keys };
  return editRange(table, range, ({ key, value }) => {
    let latest = value(top);
    if (key !== idKey || typeof latest !== "string") return () => latest;
    const isFilled = new Set(rows);
    const taken = new Set(
      Array.from({ length: table.rowCount }, (_, row) => (isFilled.has(row) ? undefined : value(row))),
    );
    return () => {
      latest = unusedName(latest as string, taken);
      taken.add(latest);
      return latest;
    };
  });
}

export const isScalable = (column: Column): boolean => holdsNumbers(column) && !column.isReadOnly;

/** What a cell counts as when it is scaled: an empty one stands for its default. */
export function scalableValue({ value, field }: Column, row: number): number | undefined {
  const cell = value(row) ?? field.default;
  return typeof cell === "number" ? cell : undefined;
}

/** Only the numbers of the range change, and whole numbers stay whole. */
export function scaleEdits(table: Table, { rows, keys }: Range, factor: number): CellEdit[] {
  const columns = table.columns.filter((column) => keys.includes(column.key) && isScalable(column));
  return columns.flatMap((column) =>
    rows.flatMap((row) => {
      const before = scalableValue(column, row);
      if (!before) return [];
      const value = column.field.kind === "integer" ? Math.round(before * factor) : tidy(before * factor);
      return { row, key: column.key, value };
    }),
  );
}

/** Repeats `length` hours from `start` over the whole horizon. `factorAt` lets some days, such as weekends, differ. */
export function repeatEdits(
  table: Table,
  keys: string[],
  start: number,
  length: number,
  factorAt: (hour: number) => number,
): CellEdit[] {
  const rows = [...Array(table.rowCount).keys()];
  return editRange(table, { rows, keys }, ({ value }) => (hour) => {
    const source = start + ((((hour - start) % length) + length) % length);
    const model = value(source);
    return typeof model === "number" ? tidy((model * factorAt(hour)) / factorAt(source)) : model;
  });
}
