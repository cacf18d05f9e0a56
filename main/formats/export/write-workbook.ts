import writeXlsxFile, { type Cell, type Sheet } from "write-excel-file/node";
import { guardText, readText, writeCell } from "../../../presentation/spreadsheet/cell-text.js";
import { InputError } from "../../../solver/case/problem.js";
import { escapeCellText } from "../sheets/xml.js";
import type { OutCell, OutSheet } from "./out-sheet.js";

const MOST = { rows: 1_048_576, columns: 16_384, characters: 32_767, cellsInAll: 5_000_000 };
const [NARROWEST, WIDEST] = [10, 60];
const ROWS_FOR_WIDTH = 30;

function tooLarge(cause: string): InputError {
  return new InputError(`This is too large for a workbook: ${cause}. Export it as CSV files instead.`);
}

/** A text cell is never a formula, so it needs a guard only where reading it back would trim it or take an apostrophe off. */
function textCell(text: string): { value: string; type: StringConstructor } {
  if (text.length > MOST.characters) throw tooLarge(`a cell would hold over ${MOST.characters} characters`);
  const value = escapeCellText(readText(text) === text ? text : guardText(text));
  // The library indexes texts in a plain object, where "constructor" is taken. It drops control characters as it writes.
  return { value: value in Object.prototype ? `${value}\x01` : value, type: String };
}

function workbookCell(value: OutCell, isRounded = false): Cell {
  if (value === undefined || value === "") return null;
  if (typeof value === "boolean") return value;
  if (typeof value === "number") {
    if (!Number.isFinite(value)) return null;
    return isRounded && !Number.isInteger(value) ? { value, type: Number, format: "#,##0.000" } : value;
  }
  // The text format keeps =1+1 or 007 as it is when someone edits the cell. Long text would show as ### in it.
  const cell = textCell(typeof value === "string" ? value : writeCell(value));
  return cell.value.length < 255 ? { ...cell, format: "@" } : cell;
}

export async function workbookBytes(sheets: readonly OutSheet[]): Promise<Uint8Array> {
  let cells = 0;
  const contents = sheets.map(({ name, headers, rows, keyColumns, isRounded }): Sheet<Buffer> => {
    if (headers.length > MOST.columns) throw tooLarge(`${name} has ${headers.length} columns`);
    const widths = headers.map((header) => Math.max(NARROWEST, header.length + 3));
    const data: Cell[][] = [
      headers.map((header) => ({ ...textCell(header), fontWeight: "bold", backgroundColor: "#E2EEFA" })),
    ];
    for (const row of rows()) {
      cells += row.length;
      if (cells > MOST.cellsInAll) throw tooLarge(`it has over ${MOST.cellsInAll.toLocaleString("en-US")} cells`);
      if (data.push(row.map((value) => workbookCell(value, isRounded))) > MOST.rows)
        throw tooLarge(`${name} has over ${MOST.rows} rows`);
      if (data.length <= ROWS_FOR_WIDTH)
        for (const [k, value] of row.entries())
          widths[k] = Math.max(widths[k], 3 + (typeof value === "number" ? value.toFixed(4) : writeCell(value)).length);
    }
    const columns = widths.map((width) => ({ width: Math.min(WIDEST, width) }));
    return { sheet: name, data, columns, stickyRowsCount: 1, stickyColumnsCount: keyColumns };
  });
  return writeXlsxFile(contents).toBuffer();
}
