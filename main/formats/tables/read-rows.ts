import { type CellValue, meansEmpty } from "../../../presentation/spreadsheet/cell-text.js";
import { COLUMN_FIELDS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import { matchHeaders } from "../../../presentation/spreadsheet/column-names.js";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import { unitChoices } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import { firstValues, type ImportSession } from "../import-session.js";
import {
  type Body,
  type BodyRow,
  bodyOf,
  checkBody,
  columnName,
  isTotalLabel,
  PREVIEW_COLUMNS,
  previewRows,
  topRows,
  unitIn,
} from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { isBlank, type Sheet, textOf } from "../sheets/sheet.js";
import { type Column, checkColumns, holdsNumbers, mapColumns } from "./columns.js";
import { applyConventions } from "./conventions.js";

/** The values of one row by field. A field is there, as undefined, when its column is and the cell is empty. */
export type Values = Record<string, CellValue | undefined>;

export interface ReadRow {
  number: number;
  values: Values;
}

export interface HeaderGuess {
  row: number;
  headers: string[];
  /** How many fields the headers name. */
  score: number;
}

/** The row, or pair of rows, that names the most fields of a table. */
export function guessHeader(sheet: Sheet, table: RowTable): HeaderGuess {
  const top = topRows(sheet);
  let best: HeaderGuess = { row: top[0]?.number ?? 0, headers: top[0]?.cells.map(textOf) ?? [], score: 0 };
  top.forEach(({ number, cells }, index) => {
    const alone = cells.map(textOf);
    const above = top[index - 1]?.number === number - 1 ? top[index - 1].cells : undefined;
    const isWords = !alone.some((text) => /^[-\d.,]+$/.test(text));
    const joined = isWords && above?.map((cell, column) => `${textOf(cell)} ${alone[column] ?? ""}`.trim());
    for (const headers of joined ? [alone, [...joined, ...alone.slice(joined.length)]] : [alone]) {
      const matches = matchHeaders(table, headers.slice(0, PREVIEW_COLUMNS));
      const score = new Set(matches.flatMap(({ field }) => field ?? [])).size;
      if (score > best.score) best = { row: number, headers, score };
    }
  });
  return best;
}

/** A row labelled "Total" that lacks what every real row has, or whose figure is the sum of those above it. */
function isTotalRow(rows: BodyRow[], index: number, required: number[], isExported: boolean): boolean {
  const { cells } = rows[index];
  if (!isTotalLabel(cells.find((cell) => !isBlank(cell)))) return false;
  if (required.some((column) => isBlank(cells[column]))) return true;
  const amount = (row: BodyRow, column: number): number => readQuantity(textOf(row.cells[column])).value?.amount ?? 0;
  const isSum = (column: number): boolean => {
    const sum = rows.slice(0, index).reduce((total, row) => total + amount(row, column), 0);
    return sum !== 0 && Math.abs(amount(rows[index], column) - sum) <= 1e-3 * Math.abs(sum);
  };
  return !isExported && index >= 2 && index === rows.length - 1 && cells.some((_, column) => isSum(column));
}

function showColumns(body: Body, table: RowTable, columns: Column[], session: ImportSession): void {
  const fields = COLUMN_FIELDS[table];
  session.preview = {
    ...previewRows(body),
    table,
    isHourly: false,
    choices: Object.entries(fields).flatMap(([value, { label }]) =>
      value.endsWith("Count") ? [] : [{ value, label }],
    ),
    columns: columns.slice(0, PREVIEW_COLUMNS).map(({ header, field = "ignore", unit }) => ({
      header,
      to: field,
      ...unitChoices(unit || (fields[field]?.usualUnit ?? ""), fields[field]?.unit),
    })),
  };
}

/** Reads a sheet as rows of a table, or throws an `InputError` that names every cell that cannot be read. */
export function readRows(sheet: Sheet, table: RowTable, draft: CaseDraft, session: ImportSession): ReadRow[] {
  const fields = COLUMN_FIELDS[table];
  const { headerRow } = session.options;
  const header = headerRow === undefined ? guessHeader(sheet, table) : { row: headerRow, headers: undefined };
  const body = bodyOf(sheet, header.row, session.isExported, header.headers);
  const mostRows = table === "sessions" ? LIMITS.sessions : LIMITS.rowsPerTable;
  if (body.rows.length > mostRows)
    throw new InputError(`${sheet.source} has ${body.rows.length} rows, and the limit is ${mostRows}.`);
  showColumns(body, table, [], session);
  const columns = mapColumns(body, table, session);
  showColumns(body, table, columns, session);
  checkColumns(body, table, columns, session);
  checkBody(body, session);
  const used = columns.flatMap(({ field, unit, unitColumn }, column) =>
    field ? [{ column, name: field, field: fields[field], unit: unit || fields[field].usualUnit, unitColumn }] : [],
  );
  const numberColumns = used.filter(({ field }) => holdsNumbers(field));
  const reader = new CellReader(
    body,
    numberColumns.map(({ column }) => column),
    session,
  );
  const required = used.filter(({ field }) => field.required).map(({ column }) => column);
  const rows = body.rows.flatMap((row, index): ReadRow[] => {
    if (isTotalRow(body.rows, index, required, session.isExported)) {
      session.warn(`${sheet.source}, row ${row.number}: left out as a row of totals.`);
      return [];
    }
    for (const { column, field } of numberColumns)
      if (!field.required && /[a-z]/i.test(textOf(row.cells[column])) && meansEmpty(textOf(row.cells[column])))
        session.warn(
          `${sheet.source}: "${textOf(row.cells[column])}" under ${columnName(body, column)} was taken as empty.`,
        );
    const values: Values = {};
    for (const { column, name, field, unit, unitColumn } of used)
      values[name] = reader.read(
        row,
        column,
        field,
        (unitColumn !== undefined && unitIn(row.cells[unitColumn])) || unit,
      );
    return [{ number: row.number, values }];
  });
  reader.finish();
  if (session.isExported) return rows;
  const warn = (message: string): void => session.warn(`${sheet.source}: ${message}`);
  applyConventions({ table, columns, rows: rows.map(({ values }) => values), draft, warn });
  showColumns(body, table, columns, session);
  for (const { header: name, field } of columns) {
    if (!field) continue;
    const first = firstValues(rows.slice(0, 5).map(({ values }) => values[field]));
    session.readings.push(
      `"${name}" as ${fields[field].label}${fields[field].unit ? ` (${fields[field].unit})` : ""}: ${first}`,
    );
  }
  return rows;
}
