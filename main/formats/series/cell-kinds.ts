import { meansEmpty } from "../../../presentation/spreadsheet/cell-text.js";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import type { Body } from "../sheets/body.js";
import { type Cell, textOf } from "../sheets/sheet.js";
import { readClockLabel, readTimestamp } from "./timestamp.js";

export const isNumber = (cell: Cell): boolean =>
  typeof cell === "number" || readQuantity(cell, ".").value !== undefined;
export const isDateText = (cell: Cell): boolean =>
  /\d\D+\d/.test(textOf(cell)) &&
  !/^[\d.,]+$/.test(textOf(cell).replace(/\..*\./, "x")) &&
  readTimestamp(textOf(cell)) !== undefined;
export const isClock = (cell: Cell): boolean => readClockLabel(textOf(cell)) !== undefined;
export const isWord = (cell: Cell): boolean =>
  !/^\s*[-+($€£\u2212]?[\d.]/.test(String(cell)) && !isNumber(cell) && !isDateText(cell) && !meansEmpty(String(cell));

export const mostOf = (cells: Cell[], test: (cell: Cell) => boolean): boolean =>
  cells.filter(test).length > cells.length / 2;

/** The cells of a column that hold something, from the first rows and from rows spread over the rest. */
export function sampleOf({ rows }: Body, column: number): Cell[] {
  const cells: Cell[] = [];
  const stride = Math.ceil(rows.length / 41) | 1;
  for (let k = 0; k < rows.length; k += k < 60 ? 1 : stride) cells.push(rows[k].cells[column] ?? "");
  return cells.filter((cell) => !meansEmpty(String(cell).trim()));
}
