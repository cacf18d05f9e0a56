import type { CellValue } from "../../../presentation/spreadsheet/cell-text.js";

export type OutCell = CellValue | undefined;

/** A table on its way to a workbook's sheet or a CSV file. */
export interface OutSheet {
  name: string;
  headers: string[];
  /** Made one at a time, because a large run has millions of values. */
  rows(): Iterable<OutCell[]>;
  /** How many columns on the left name the row, and stay in view. */
  keyColumns: number;
  /** Results are shown to a thousandth, and inputs as they are. Every digit is stored either way. */
  isRounded?: boolean;
}

export const withUnit = (label: string, unit: string | undefined): string => (unit ? `${label} (${unit})` : label);
