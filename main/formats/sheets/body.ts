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

const unitIn = (cell: Cell | undefined): string => plainText(textOf(cell)).replace(/^[([](.*)[)\]]$/, "$1");
const isRule = (cell: Cell): boolean => /^\s*:?(?:-+:?|[=_*~]{3,}|```\w*)\s*$/.test(String(cell));

export function isUnitsRow(cells: Cell[]): boolean {
  const units = filledCells(cells).map(unitIn);
  const isNeutral = (unit: string): boolean => /^(?:-|units?:?|#|count|text|id|[ymdh:/. -]{5,})$/i.test(unit);
  const isTelling = (unit: string): boolean => isUnit(unit) && unit !== "-" && !/^[adh]$/i.test(unit);
  return units.some(isTelling) && units.every((unit) => isUnit(unit) || isNeutral(unit));
}

/** Comments anywhere, and a sentence alone on a row below the data. */
function isNote(cells: Cell[], isBelowData: boolean, width: number): boolean {
  const [first, ...others] = filledCells(cells).map(textOf);
  if (/^(?:#|\/\/|%)(?:\s|$)/.test(first)) return others.length === 0 || cells.length !== width;
  return others.length === 0 && isBelowData && width > 1 && /^[^\d\s-].*(?::|\s\S+\s)/.test(first);
}

/** Takes the rows under a header, joining a row of units to it and passing over what is not data. */
export function bodyOf(sheet: Sheet, headerRow: number, isExact: boolean, given?: string[]): Body {
  const names = given ?? (sheet.rows[headerRow - 1] ?? []).map(textOf);
  let rows: BodyRow[] = [];
  for (let index = headerRow; index < sheet.rows.length; index++)
    if (!sheet.rows[index].every(isBlank)) rows.push({ number: index + 1, cells: sheet.rows[index] });
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex((cell) => !isBlank(cell)) + 1), 0);
  const headers = Array.from({ length: Math.max(width, names.findLastIndex(Boolean) + 1) }, (_, k) => names[k] ?? "");
  if (isExact) return { sheet, headerRow, headers, rows, noteRows: [] };
  const repeatsHeader = (cells: Cell[]): boolean =>
    filledCells(names).length > 1 && names.every((name, column) => textOf(cells[column]) === name);
  rows = rows.filter(({ cells }) => !filledCells(cells).every(isRule) && !repeatsHeader(cells));
  if (rows.length > 0 && isUnitsRow(rows[0].cells))
    rows
      .shift()
      ?.cells.map(unitIn)
      .forEach((unit, column) => {
        if (isUnit(unit) && unit !== "-" && column < headers.length)
          headers[column] =
            `${headers[column].replace(`(${unit})`, "").replace(`[${unit}]`, "").trim()} (${unit})`.trim();
      });
  const lastFull = rows.findLastIndex(({ cells }) => filledCells(cells).length > 1);
  const notes = new Set(
    rows.filter(({ cells }, k) => isNote(cells, lastFull >= 0 && k > lastFull, names.length || width)),
  );
  const noteRows = [...notes].map(({ number }) => number);
  return { sheet, headerRow, headers, rows: rows.filter((row) => !notes.has(row)), noteRows };
}

/** Reports what the shape of the rows gives away: cells that have slipped, a file cut short, a unit in the title. */
export function checkBody({ sheet, headerRow, headers, rows, noteRows }: Body, { warn }: ImportSession): void {
  const { source, delimiter } = sheet;
  if (noteRows.length > 0) warn(`${source}: left out as comments: row ${formatList(noteRows.map(String))}.`);
  const title = sheet.rows
    .slice(0, Math.max(0, headerRow - 1))
    .flat()
    .join(" ");
  const titleUnit = /\b[kG]Wh?\b/.exec(title)?.[0];
  if (titleUnit && !/[kmg]w/i.test(headers.join()))
    warn(`${source}: the title mentions ${titleUnit}, but no header does, so the figures were read as MW and MWh.`);
  if (delimiter === undefined || headerRow === 0) return;
  const width = sheet.rows[headerRow - 1].length;
  const long = rows.filter(({ cells }) => !cells.slice(width).every(isBlank));
  const cause = delimiter === "," ? ": a number or name with a comma in it needs quotes" : "";
  refuseFaults(
    source,
    long.map(({ number, cells }) => `row ${number}: it has ${cells.length} cells, but the header has ${width}${cause}`),
  );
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
