import type { Delimiter } from "../../../presentation/spreadsheet/delimited-text.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";

/** A workbook's numbers stay numbers. Its dates, times and percentages arrive as text, like all that a CSV file holds. */
export type Cell = string | number;

export interface Sheet {
  /** The file, and the sheet if it is one of several, for messages. */
  source: string;
  rows: Cell[][];
  /** Absent for a workbook's sheet. */
  delimiter?: Delimiter;
  /** The body's rows have been put together from several columns, so their widths say nothing. */
  isRearranged?: boolean;
}

/** A sheet of a workbook, or a CSV file by itself or in a folder. It is unpacked only when read. */
export interface BookPage {
  name: string;
  isHidden: boolean;
  read(): Promise<Sheet>;
}

/** Stands for a formula that no spreadsheet has worked out yet, so that it is reported and not taken for empty or 0. */
export const UNCALCULATED = "#UNCALCULATED!";

/** The first rows, which are enough to tell what a sheet holds. */
export const headOf = (sheet: Sheet): Sheet => ({ ...sheet, rows: sheet.rows.slice(0, 2000) });

export const textOf = (cell: Cell | undefined): string => String(cell ?? "").trim();
export const isBlank = (cell: Cell | undefined): boolean => typeof cell !== "number" && !/\S/.test(cell ?? "");
export const filledCells = (row: readonly Cell[]): Cell[] => row.filter((cell) => !isBlank(cell));

/** A, B, … Z, AA, as a spreadsheet names its columns. */
export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

export function requireCellsWithin(source: string, cells: number): void {
  if (cells > LIMITS.cells)
    throw new InputError(`${source} is too large: the limit is ${LIMITS.cells.toLocaleString("en-US")} cells.`);
}
