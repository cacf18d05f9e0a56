import { type CellValue, meansEmpty } from "../../../presentation/spreadsheet/cell-text.js";
import { COLUMN_FIELDS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import { type ColumnMatch, compactName, matchHeaders } from "../../../presentation/spreadsheet/column-names.js";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import { unitChoices, unitFactor } from "../../../presentation/spreadsheet/units.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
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
} from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { filledCells, isBlank, type Sheet, textOf } from "../sheets/sheet.js";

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

function mapColumns({ headers }: Body, table: RowTable, session: ImportSession): ColumnMatch[] {
  const fields = COLUMN_FIELDS[table];
  const fieldNamed = (to: string): string | undefined => {
    const field = Object.keys(fields).find((key) =>
      [key, fields[key].label].map(compactName).includes(compactName(to)),
    );
    if (field === undefined && to !== "ignore")
      throw new InputError(`${table} have no field "${to}". The fields are ${Object.keys(fields).join(", ")}.`);
    return field;
  };
  const mappings = headers.map((header, column) => session.mappingFor(header, column));
  const claimed = new Set(mappings.map((mapping) => mapping?.to && fieldNamed(mapping.to)));
  return matchHeaders(table, headers).map((match, column) => {
    const { to, unit = match.unit } = mappings[column] ?? {};
    const field = to ? fieldNamed(to) : claimed.has(match.field) ? undefined : match.field;
    return { field, unit: unit || (field && fields[field].usualUnit) || "" };
  });
}

function checkColumns(body: Body, table: RowTable, columns: ColumnMatch[], session: ImportSession): void {
  const fields = COLUMN_FIELDS[table];
  const { sheet, headerRow, headers, rows } = body;
  if (!columns.some(({ field }) => field))
    throw new InputError(
      `${sheet.source} has no header that names a column of ${table}, such as ` +
        `${formatList(Object.keys(fields).filter((field) => fields[field].required))}. Add one, or map the columns (--map).`,
    );
  const faults = columns.flatMap(({ field, unit }, column) => {
    if (field === undefined) return [];
    const { label, kind, unit: expected } = fields[field];
    const first = columns.findIndex((other) => other.field === field);
    const place = `row ${headerRow}, ${columnName(body, column)}`;
    if (first < column)
      return [`${place}: this and ${columnName(body, first)} both give ${label}. Leave one out (--map)`];
    const fits = (kind !== "number" && kind !== "integer") || unitFactor(unit, expected) !== undefined;
    return fits
      ? []
      : [`${place}: ${label} cannot be given in ${unit}${expected ? `. Convert it to ${expected}` : ""}`];
  });
  refuseFaults(sheet.source, faults);
  const unknown = columns.flatMap(({ field }, column) =>
    field || session.mappingFor(headers[column], column) || rows.every(({ cells }) => isBlank(cells[column]))
      ? []
      : [columnName(body, column)],
  );
  if (unknown.length > 0)
    session.warn(
      `${sheet.source}: left out, because no field of ${table} goes by that name: ${formatList(unknown, 12)}.`,
    );
}

/** A row labelled "Total" that lacks what every real row has, or whose figure is the sum of those above it. */
function isTotalRow(rows: BodyRow[], index: number, required: number[], isExported: boolean): boolean {
  const { cells } = rows[index];
  if (!isTotalLabel(filledCells(cells)[0])) return false;
  if (required.some((column) => isBlank(cells[column]))) return true;
  const amount = (row: BodyRow, column: number): number => readQuantity(textOf(row.cells[column])).value?.amount ?? 0;
  const isSum = (column: number): boolean => {
    const sum = rows.slice(0, index).reduce((total, row) => total + amount(row, column), 0);
    return sum !== 0 && Math.abs(amount(rows[index], column) - sum) <= 1e-3 * Math.abs(sum);
  };
  return !isExported && index >= 2 && index === rows.length - 1 && cells.some((_, column) => isSum(column));
}

/** Reads a sheet as rows of a table, or throws an `InputError` that names every cell that cannot be read. */
export function readRows(sheet: Sheet, table: RowTable, session: ImportSession): ReadRow[] {
  const fields = COLUMN_FIELDS[table];
  const { headerRow } = session.options;
  const header = headerRow === undefined ? guessHeader(sheet, table) : { row: headerRow, headers: undefined };
  const body = bodyOf(sheet, header.row, session.isExported, header.headers);
  if (body.rows.length > LIMITS.rowsPerTable)
    throw new InputError(`${sheet.source} has ${body.rows.length} rows, and the limit is ${LIMITS.rowsPerTable}.`);
  const columns = mapColumns(body, table, session);
  session.preview = {
    ...previewRows(body),
    table,
    isHourly: false,
    choices: Object.entries(fields).flatMap(([value, { label }]) =>
      value.endsWith("Count") ? [] : [{ value, label }],
    ),
    columns: columns.slice(0, PREVIEW_COLUMNS).map(({ field, unit }, column) => ({
      header: body.headers[column],
      to: field ?? "ignore",
      ...unitChoices(unit, field && fields[field].unit),
    })),
  };
  checkColumns(body, table, columns, session);
  checkBody(body, session);
  const used = columns.flatMap(({ field, unit }, column) =>
    field ? [{ column, name: field, field: fields[field], unit }] : [],
  );
  const numberColumns = used.filter(({ field }) => field.kind === "number" || field.kind === "integer");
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
    const values = used.map(({ column, name, field, unit }) => [name, reader.read(row, column, field, unit)]);
    return [{ number: row.number, values: Object.fromEntries(values) }];
  });
  reader.finish();
  return rows;
}
