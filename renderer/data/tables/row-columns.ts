import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Field, Fields } from "../../../solver/case/field.js";
import { own } from "../../../solver/case/records.js";
import { OUTAGE_FIELDS, SESSION_FIELDS } from "../../../solver/case/schema.js";
import { calendarOf, numberedHour } from "./horizon.js";
import { namesOf } from "./references.js";
import { type CellEdit, type Column, isBlank, type Values, withValue } from "./table.js";

/** A column as a way to read and write one row, which may work out its value from the stored fields. */
export interface RowColumn {
  key: string;
  field: Field;
  /** The stored field whose problems show here. */
  stores?: string;
  /** Columns that others depend on, such as the count of vehicles, are written first, in this order. */
  turn?: number;
  format?(value: number): string;
  read(row: Values, parent?: Values): unknown;
  /** Absent for a figure that follows from others. */
  write?(row: Values, value: unknown, parent?: Values): Values;
}

export function storedColumns(fields: Fields): RowColumn[] {
  return Object.entries(fields).map(([key, field]) => ({
    key,
    field,
    stores: key,
    read: (row) => own(row, key),
    write: (row, value) => withValue(row, key, value),
  }));
}

/** Fields that a file holds but GridFleet does not know. They are shown so that they can be moved or cleared. */
export function unknownFields(rows: Values[], known: string[]): Fields {
  const isKnown = new Set(known);
  const names = new Set<string>();
  for (const row of rows) for (const key in row) if (!isKnown.has(key) && !isBlank(row[key])) names.add(key);
  const meaning = "GridFleet has no such field. Move its values to where they belong, then clear it.";
  return Object.fromEntries([...names].map((label) => [label, { kind: "text", label, meaning }]));
}

const TIME_FIELDS = new Set<Field>([OUTAGE_FIELDS.start, OUTAGE_FIELDS.end, SESSION_FIELDS.start, SESSION_FIELDS.end]);

export function bindColumn(
  draft: CaseDraft,
  { key, field, format, read, write }: RowColumn,
  rows: Values[],
  parentOf?: (row: number) => Values,
): Column {
  const { refersTo } = field;
  return {
    key,
    field,
    isReadOnly: !write,
    format: TIME_FIELDS.has(field) ? (hour) => numberedHour(calendarOf(draft), hour) : format,
    value: (row) => (row < rows.length ? read(rows[row], parentOf?.(row)) : undefined),
    choices: refersTo && (() => namesOf(draft, refersTo)),
  };
}

export function writeRow(row: Values, edits: CellEdit[], columns: RowColumn[], parent?: Values): Values {
  const values = new Map(edits.map(({ key, value }) => [key, value]));
  const turnOf = ({ turn = Number.MAX_SAFE_INTEGER }: RowColumn): number => turn;
  return columns
    .filter(({ key }) => values.has(key))
    .sort((a, b) => turnOf(a) - turnOf(b))
    .reduce((result, { key, write }) => write?.(result, values.get(key), parent) ?? result, row);
}
