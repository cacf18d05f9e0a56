import { asTyped, readText } from "../../../presentation/spreadsheet/cell-text.js";
import type { Field } from "../../../solver/case/field.js";
import type { ImportSession } from "../import-session.js";
import { type BodyRow, bodyOf, checkBody, isTotalLabel, topRows } from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { type Cell, isBlank, type Sheet, textOf } from "../sheets/sheet.js";

/** A cell may repeat the unit in which its header ends. */
const fieldOf = (label: string): Field => ({ kind: "number", label, meaning: "", unit: / (MW|\$)$/.exec(label)?.[1] });

/** Headers count as the same whatever their case, spaces and marks. */
const keyOf = (header: Cell): string =>
  textOf(header)
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");

/** The number of the row that holds all of some headers. */
export function findHeaderRow(sheet: Sheet, headers: readonly string[]): number | undefined {
  const keys = headers.map(keyOf);
  return topRows(sheet).find(({ cells }) => keys.every((key) => cells.some((cell) => keyOf(cell) === key)))?.number;
}

/** A row of one of RTS-GMLC's tables, read by the published headers. */
export interface SourceCells {
  rowNumber: number;
  text(header: string): string;
  /** Whether the column is there, and the cell neither empty nor NA. */
  has(header: string): boolean;
  /** Without a default the number must be there. */
  number(header: string, fallback?: number): number;
  fault(header: string, message: string): void;
}

/** Converts each row under the header, and then refuses the sheet for all the faults that were found. */
export function convertRows<T>(
  sheet: Sheet,
  headerRow: number,
  session: ImportSession,
  convert: (cells: SourceCells) => T,
): T[] {
  const body = bodyOf(sheet, headerRow, false);
  checkBody(body, session);
  const columns = new Map(sheet.rows[headerRow - 1].map((header, column) => [keyOf(header), column]));
  const reader = new CellReader(body, [...columns.values()], session);
  const cellsOf = (row: BodyRow): SourceCells => {
    const columnOf = (header: string): number => columns.get(keyOf(header)) ?? -1;
    const text = (header: string): string => readText(asTyped(textOf(row.cells[columnOf(header)])));
    const has = (header: string): boolean => !isBlank(text(header)) && !/^(?:N\/?A|NaN)$/i.test(text(header));
    const fault = (header: string, message: string): void =>
      void reader.faults.push(`row ${row.number}, "${header}": ${message}`);
    const number = (header: string, fallback?: number): number => {
      if (has(header)) return reader.readNumber(row, columnOf(header), fieldOf(header));
      if (fallback === undefined) fault(header, "the value is missing");
      return fallback ?? Number.NaN;
    };
    return { rowNumber: row.number, text, has, number, fault };
  };
  const converted = body.rows.filter(({ cells }) => !isTotalLabel(cells[0])).map((row) => convert(cellsOf(row)));
  reader.finish();
  return converted;
}
