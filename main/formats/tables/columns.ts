import { meansEmpty, readCell } from "../../../presentation/spreadsheet/cell-text.js";
import { COLUMN_FIELDS, type ColumnField, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import { compactName, matchHeaders, statedUnit } from "../../../presentation/spreadsheet/column-names.js";
import { unitFactor } from "../../../presentation/spreadsheet/units.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import { type Body, columnName } from "../sheets/body.js";
import { isBlank, textOf } from "../sheets/sheet.js";
import { companionOf, holdsUnits, titleUnit } from "../sheets/stated-units.js";

/** What one column of a table is taken for. */
export interface Column {
  header: string;
  field?: string;
  /** Empty when the file states none. */
  unit: string;
  /** The column that gives the unit row by row. */
  unitColumn?: number;
  /** The user has said what the column is, so no guess may change that. */
  isMapped: boolean;
  /** It is left out, and the user need not be told again. */
  isAccountedFor?: boolean;
}

export const holdsNumbers = ({ kind }: ColumnField): boolean => kind === "number" || kind === "integer";

/** The field that a user calls by its key or its label. */
export function fieldOf(table: RowTable, name: string): string | undefined {
  const fields = COLUMN_FIELDS[table];
  return Object.keys(fields).find((key) => [key, fields[key].label].map(compactName).includes(compactName(name)));
}

function fieldNamed(table: RowTable, to: string): string | undefined {
  const [fields, field] = [COLUMN_FIELDS[table], fieldOf(table, to)];
  if (field === undefined && to !== "ignore")
    throw new InputError(`${table} have no field "${to}". The fields are ${Object.keys(fields).join(", ")}.`);
  return field;
}

const sampleOf = ({ rows }: Body, column: number): string[] =>
  rows
    .slice(0, 200)
    .map(({ cells }) => textOf(cells[column]))
    .filter((text) => !meansEmpty(text));

/** The unit that is stated for a column of numbers: in its header, its cells, a column of units or the title. */
function findUnit(body: Body, index: number, field: ColumnField, unitColumns: number[], session: ImportSession) {
  const { unit, remark } = statedUnit(body.headers[index]);
  if (unit !== "") return { unit };
  if (remark !== undefined)
    session.warn(
      `${body.sheet.source}: "${remark}" in ${columnName(body, index)} is not a known unit. If the column is not in ${field.usualUnit ?? field.unit}, set its unit (--map).`,
    );
  const sample = sampleOf(body, index);
  if (sample.length > 0 && sample.every((text) => text.endsWith("%"))) return { unit: "%" };
  const unitColumn = companionOf(index, unitColumns);
  const fits = (text: string): boolean => unitFactor(text, field.unit) !== undefined;
  if (unitColumn !== undefined && (unitColumn === index + 1 || sampleOf(body, unitColumn).some(fits)))
    return { unit: "", unitColumn };
  return { unit: field.usualUnit ? "" : titleUnit(body, index, [field.unit as string], session.warn) };
}

/** A column that only goes by another tool's name for an optional field may hold something else, such as a status code. */
function isSomethingElse(body: Body, index: number, field: ColumnField, unit: string): boolean {
  if (field.required || /limit/i.test(field.label + field.meaning)) return false;
  const sample = sampleOf(body, index);
  const isUnreadable = (text: string): boolean =>
    !text.startsWith("#") && readCell(field, text, { decimalMark: ".", unit }).fault !== undefined;
  return sample.length > 0 && sample.every(isUnreadable);
}

/** The user's mappings first, then the headers' names. A unit of another kind picks the variant of a field that it fits. */
export function mapColumns(body: Body, table: RowTable, session: ImportSession): Column[] {
  const { headers, sheet } = body;
  const fields = COLUMN_FIELDS[table];
  const mappings = headers.map((header, index) => session.mappingFor(header, index));
  const claimed = new Set(mappings.map((mapping) => mapping?.to && fieldNamed(table, mapping.to)));
  const unitColumns = [...headers.keys()].filter(
    (index) => !session.isExported && !mappings[index]?.to && holdsUnits(body, index),
  );
  const isFree = (index: number): boolean => !mappings[index]?.to && !unitColumns.includes(index);
  const matches = matchHeaders(
    table,
    headers.map((header, index) => (isFree(index) ? header : "")),
  );
  const columns = headers.map((header, index): Column => {
    const { to, unit: mappedUnit } = mappings[index] ?? {};
    const match = matches[index];
    const named = to ? fieldNamed(table, to) : claimed.has(match.field) ? undefined : match.field;
    const isMapped = mappings[index] !== undefined;
    if (named === undefined) return { header, unit: "", isMapped, isAccountedFor: !isFree(index) };
    const given = mappedUnit ?? (match.unit || undefined);
    const isOpen = given === undefined && holdsNumbers(fields[named]) && fields[named].unit && !session.isExported;
    const stated = isOpen ? findUnit(body, index, fields[named], unitColumns, session) : { unit: given ?? "" };
    const fits = (key: string): boolean => unitFactor(stated.unit, fields[key].unit) !== undefined;
    const variants = Object.keys(fields).filter((key) => fields[key].gives === named);
    const field = [named, ...variants].find(fits) ?? named;
    if (isMapped || !match.isAlias || !isSomethingElse(body, index, fields[field], stated.unit))
      return { header, field, isMapped, ...stated };
    session.warn(
      `${sheet.source}: ${columnName(body, index)} was left out, because its values cannot be read as ${fields[field].label}.`,
    );
    return { header, unit: "", isMapped, isAccountedFor: true };
  });
  // Ohms are of use only beside a voltage. Without one they are refused as a reactance.
  if (!columns.some(({ field }) => field === "voltageKv"))
    for (const column of columns) if (column.field === "reactanceOhm") column.field = "reactance";
  return columns;
}

export function checkColumns(body: Body, table: RowTable, columns: Column[], session: ImportSession): void {
  const fields = COLUMN_FIELDS[table];
  const { sheet, headerRow, rows } = body;
  if (!columns.some(({ field }) => field))
    throw new InputError(
      `${sheet.source} has no header that names a column of ${table}, such as ` +
        `${formatList(Object.keys(fields).filter((field) => fields[field].required))}. Add one, or map the columns (--map).`,
    );
  const faults = columns.flatMap(({ field, unit }, column) => {
    if (field === undefined) return [];
    const { label, unit: expected } = fields[field];
    const first = columns.findIndex((other) => other.field === field);
    const place = `row ${headerRow}, ${columnName(body, column)}`;
    if (first < column)
      return [`${place}: this and ${columnName(body, first)} both give ${label}. Leave one out (--map)`];
    if (!holdsNumbers(fields[field]) || unitFactor(unit, expected) !== undefined) return [];
    const advice = field === "reactance" ? ", or add a column with the voltage in kV" : "";
    return [`${place}: ${label} cannot be given in ${unit}${expected ? `. Convert it to ${expected}${advice}` : ""}`];
  });
  refuseFaults(sheet.source, faults);
  const unknown = columns.flatMap(({ field, isAccountedFor }, column) =>
    field || isAccountedFor || rows.every(({ cells }) => isBlank(cells[column])) ? [] : [columnName(body, column)],
  );
  if (unknown.length > 0)
    session.warn(
      `${sheet.source}: left out, because no field of ${table} goes by that name, or another column gives it: ${formatList(unknown, 12)}.`,
    );
}
