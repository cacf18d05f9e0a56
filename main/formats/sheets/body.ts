import { meansEmpty } from "../../../presentation/spreadsheet/cell-text.js";
import { plainText } from "../../../presentation/spreadsheet/number-text.js";
import { isUnit } from "../../../presentation/spreadsheet/units.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import type { SheetPreview } from "../import-types.js";
import { type Cell, columnLetters, filledCells, isBlank, type Sheet, textOf } from "./sheet.js";

export interface BodyRow {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: Cell[];
}

/** A sheet's header and the rows under it that hold data. */
export interface Body {
  sheet: Sheet;
  /** From 1, or 0 when there is none. */
  headerRow: number;
  headers: string[];
  rows: BodyRow[];
  /** The rows that were taken for comments or footnotes. */
  noteRows: number[];
  /** Where a second table starts below this one. */
  nextTableRow?: number;
}

/** How far down a header is looked for, counting rows that hold something. */
export const HEADER_SEARCH_ROWS = 60;
const PREVIEW_ROWS = 12;
export const PREVIEW_COLUMNS = 200;
const TOTAL = /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|somme|totaal|totale|average|mean):?$/i;

export const isTotalLabel = (cell: Cell | undefined): boolean => typeof cell === "string" && TOTAL.test(cell.trim());
export const columnName = ({ headers }: Body, column: number): string =>
  headers[column] ? `"${headers[column]}"` : `column ${columnLetters(column)}`;

/** The first rows that hold something. */
export function topRows({ rows }: Sheet, count = HEADER_SEARCH_ROWS): BodyRow[] {
  const top: BodyRow[] = [];
  for (let index = 0; index < rows.length && top.length < count; index++)
    if (!rows[index].every(isBlank)) top.push({ number: index + 1, cells: rows[index] });
  return top;
}

export const unitIn = (cell: Cell | undefined): string => plainText(textOf(cell)).replace(/^[([](.*)[)\]]$/, "$1");
const isRule = (cell: Cell): boolean => /^\s*:?(?:-+:?|[=_*~]{3,}|```\w*)\s*$/.test(String(cell));

const isFilled = (cell: Cell): boolean => !isBlank(cell);
const isAlone = (cells: Cell[]): boolean => cells.findIndex(isFilled) === cells.findLastIndex(isFilled);
const isNeutral = (unit: string): boolean => /^(?:-|units?:?|#|count|text|id|[ymdhs:/. -]{5,})$/i.test(unit);

/** A unit that could not as well be a name or a dash. */
export function isTellingUnit(cell: Cell | undefined): boolean {
  const unit = unitIn(cell);
  return isUnit(unit) && !/^[-adhsw]$/i.test(unit);
}

/** The row may also name the time's zone, and have units in brackets that are not known. */
export function isUnitsRow(cells: Cell[]): boolean {
  const filled = filledCells(cells);
  const isBracketed = (cell: Cell): boolean => /^[([]\D.*[)\]]$/.test(textOf(cell));
  const fits = (cell: Cell): boolean =>
    isUnit(unitIn(cell)) ||
    isNeutral(unitIn(cell)) ||
    isBracketed(cell) ||
    /^(?:UTC|GMT|[A-Z]{1,2}[ESD]T)\b/.test(textOf(cell));
  return filled.every(fits) && filled.some((cell) => isTellingUnit(cell) || isBracketed(cell));
}

/** Comments anywhere, and a sentence alone on a row below the data. */
function isNote(cells: Cell[], isBelowData: boolean, width: number): boolean {
  const first = textOf(cells.find(isFilled));
  if (/^(?:#|\/\/|%)(?:\s|$)/.test(first)) return isAlone(cells) || cells.length !== width;
  return isBelowData && isAlone(cells) && width > 1 && /^[^\d\s-].*(?::|\s\S+\s)/.test(first);
}

/** Where another table starts: after a break, a row of words that stands over a column of numbers and is not the header again. */
function nextTableAt(rows: BodyRow[]): number {
  const isFigure = (cell: Cell | undefined): boolean => /^\s*[-+(]?[\d.]/.test(String(cell ?? ""));
  const isHeader = (cells: Cell[], above: Cell[]): boolean =>
    !isAlone(cells) &&
    !cells.some((cell) => isFigure(cell) || (isFilled(cell) && meansEmpty(String(cell)))) &&
    cells.some((cell, column) => isFilled(cell) && isFigure(above[column]));
  let last = 0;
  for (let k = 1; k < rows.length - 1; k++) {
    const { number, cells } = rows[k];
    if (number > rows[last].number + 1 && isHeader(cells, rows[last].cells) && rows[k + 1].cells.some(isFigure))
      return last + 1;
    if (!isAlone(cells) || isFigure(cells.find(isFilled))) last = k;
  }
  return rows.length;
}

/** Takes the rows under a header, joining a row of units to it and passing over what is not data. */
export function bodyOf(sheet: Sheet, headerRow: number, isExact: boolean, given?: string[]): Body {
  const names = given ?? (sheet.rows[headerRow - 1] ?? []).map(textOf);
  let rows: BodyRow[] = [];
  for (let index = headerRow; index < sheet.rows.length; index++)
    if (sheet.rows[index].some(isFilled)) rows.push({ number: index + 1, cells: sheet.rows[index] });
  const repeatsHeader = (cells: Cell[]): boolean =>
    names.every((name, column) => textOf(cells[column]) === name) && !isAlone(names);
  if (!isExact)
    rows = rows.filter(({ cells }) => !cells.every((cell) => isBlank(cell) || isRule(cell)) && !repeatsHeader(cells));
  const [nextTable] = isExact ? [] : rows.splice(nextTableAt(rows));
  // In a text file, cells past the header's have slipped, and make no column.
  const room = (sheet.delimiter && sheet.rows[headerRow - 1]?.length) || Infinity;
  const width = Math.min(
    room,
    rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(isFilled) + 1), 0),
  );
  const headers = Array.from({ length: Math.max(width, names.findLastIndex(Boolean) + 1) }, (_, k) => names[k] ?? "");
  if (isExact) return { sheet, headerRow, headers, rows, noteRows: [] };
  if (rows.length > 0 && isUnitsRow(rows[0].cells))
    rows
      .shift()
      ?.cells.map(unitIn)
      .forEach((unit, column) => {
        // A bare currency sign adds nothing to a header that gives $/MWh.
        const isInHeader = /^[$€£¥]$/.test(unit) && headers[column]?.includes(unit);
        if (unit !== "" && !isNeutral(unit) && !isInHeader && column < headers.length)
          headers[column] =
            `${headers[column].replace(`(${unit})`, "").replace(`[${unit}]`, "").trim()} (${unit})`.trim();
      });
  const lastFull = rows.findLastIndex(({ cells }) => !isAlone(cells));
  const notes = new Set(
    rows.filter(({ cells }, k) => isNote(cells, lastFull >= 0 && k > lastFull, names.length || width)),
  );
  const noteRows = [...notes].map(({ number }) => number);
  rows = rows.filter((row) => !notes.has(row));
  return { sheet, headerRow, headers, rows, noteRows, nextTableRow: nextTable?.number };
}

/** The texts of the rows above the header, and of the notes. */
export function surroundingTexts({ sheet, headerRow, noteRows, nextTableRow }: Body): string[] {
  const footer = sheet.rows
    .slice(Math.max(headerRow, sheet.rows.length - 20))
    .filter((cells) => !nextTableRow && isNote(cells, true, 2));
  const rows = [
    ...sheet.rows.slice(0, Math.max(0, headerRow - 1)),
    ...noteRows.map((row) => sheet.rows[row - 1]),
    ...footer,
  ];
  return rows.slice(0, 200).map((cells) => filledCells(cells.slice(0, PREVIEW_COLUMNS)).join(", "));
}

/** What is wrong with a row whose cells have slipped past the header's, if they have. */
export function slipOf({ sheet, headerRow }: Body, { number, cells }: BodyRow): string | undefined {
  if (sheet.delimiter === undefined || headerRow === 0 || sheet.isRearranged) return undefined;
  const width = sheet.rows[headerRow - 1].length;
  if (cells.length <= width || cells.findLastIndex(isFilled) < width) return undefined;
  const cause = sheet.delimiter === "," ? ": a number or name with a comma in it needs quotes" : "";
  return `row ${number}: it has ${cells.length} cells, but the header has ${width}${cause}`;
}

/**
 * Reports what the shape of the rows gives away: cells that have slipped, a file cut short, a second table. A reader
 * that takes only some rows may let a few slips pass here, and check the rows that it takes.
 */
export function checkBody(body: Body, { warn }: ImportSession, takesSomeRows = false): void {
  const { sheet, headerRow, headers, rows, noteRows, nextTableRow } = body;
  const { source, delimiter } = sheet;
  if (noteRows.length > 0) warn(`${source}: left out as comments: row ${formatList(noteRows.map(String))}.`);
  if (nextTableRow)
    warn(
      `${source}: another table starts at row ${nextTableRow}, and was left out. To read it, set the header row (--header-row).`,
    );
  if (delimiter === undefined || headerRow === 0 || sheet.isRearranged) return;
  const slips = rows.flatMap((row) => slipOf(body, row) ?? []);
  if (!takesSomeRows || slips.length > rows.length / 20) refuseFaults(source, slips);
  const short = rows.filter(({ cells }) => cells.length < headers.length).map(({ number }) => String(number));
  if (short.length > 0)
    warn(`${source}: fewer cells than the header, with the rest taken as empty: row ${formatList(short)}.`);
}

export function previewRows({ headerRow, headers, rows }: Body): Pick<SheetPreview, "headerRow" | "rows" | "rowCount"> {
  const shown = rows.slice(0, PREVIEW_ROWS).map(({ number, cells }) => ({
    number,
    cells: headers.slice(0, PREVIEW_COLUMNS).map((_, column) => textOf(cells[column]).slice(0, 200)),
  }));
  return { headerRow, rows: shown, rowCount: rows.length };
}
