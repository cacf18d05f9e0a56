import { formatNumber } from "./format.js";

/** A small table of finished text, which the window and the report each lay out. The first cell names its row. */
export interface TextTable {
  title: string;
  caption?: string;
  columns: { label: string; isNumeric?: boolean }[];
  rows: string[][];
}

/** The first column is text, and the others are numbers. */
export function figureColumns(...labels: string[]): TextTable["columns"] {
  return labels.map((label, index) => ({ label, isNumeric: index > 0 }));
}

export type DataCell = string | number | undefined;

export interface DataColumn<Item> {
  label: string;
  unit?: string;
  /** How many a reader sees. Without it, the column is text. */
  decimals?: number;
  of(item: Item): DataCell;
}

/** A table that keeps its numbers, so that one declaration serves the window, the report and the workbook. */
export interface DataTable {
  title: string;
  caption?: string;
  columns: { label: string; decimals?: number }[];
  rows: DataCell[][];
}

/** A column that no row fills is left out. */
export function dataTable<Item>(
  heading: Pick<DataTable, "title" | "caption">,
  items: readonly Item[],
  columns: readonly DataColumn<Item>[],
): DataTable {
  const filled = columns.filter(({ of }, index) => index === 0 || items.some((item) => of(item) !== undefined));
  return {
    ...heading,
    columns: filled.map(({ label, unit, decimals }) => ({ label: unit ? `${label} (${unit})` : label, decimals })),
    rows: items.map((item) => filled.map(({ of }) => of(item))),
  };
}

export function asText({ title, caption, columns, rows }: DataTable): TextTable {
  return {
    title,
    caption,
    columns: columns.map(({ label, decimals }) => ({ label, isNumeric: decimals !== undefined })),
    rows: rows.map((row) =>
      row.map((cell, column) => (typeof cell === "string" ? cell : formatNumber(cell, columns[column].decimals))),
    ),
  };
}
