import type { RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Field } from "../../../solver/case/field.js";
import type { Place } from "../../../solver/case/problem.js";

export interface Column {
  key: string;
  field: Field;
  value(row: number): unknown;
  isReadOnly?: boolean;
  /** The texts to suggest while typing. */
  choices?(): string[];
  /** Without it, a number shows as it was typed. */
  format?(value: number): string;
}

export interface Cell {
  row: number;
  key: string;
}

/** An undefined value empties the cell. Text that could not be read stays text, for validation to mark. */
export interface CellEdit extends Cell {
  value: unknown;
}

export interface Change {
  draft: CaseDraft;
  /** What was done besides, or left undone, for the planner to read. */
  notes?: string[];
  /** Another reading of the edit, which is offered beside the notes. */
  instead?: { label: string; draft(): CaseDraft };
  /** Where a row stands afterwards, if rows were added or moved. */
  rowAfter?(row: number): number | undefined;
}

export interface RowActions {
  /** The new row is `rowAfter(rowCount)`. */
  add(): Change;
  /** The copy of a row is `rowAfter(row)`. */
  duplicate(rows: number[]): Change;
  remove(rows: number[]): Change;
}

/** One sheet's view of a draft. It never changes the draft: each action returns a new one. */
export interface Table {
  /** What a row is called. */
  noun: readonly [singular: string, plural: string];
  columns: Column[];
  rowCount: number;
  /** Edits past the last row add rows, where the table can grow. */
  write(edits: CellEdit[]): Change;
  /** Where a problem at this place shows, if in this table. */
  locate(place: Place): Partial<Cell> | undefined;
  /** Absent where the rows are hours. */
  rows?: RowActions;
  /** The column by which pasted rows with a header find the rows that they update. */
  matchBy?: { key: string; isUnique: boolean };
  /** Whose rules for headers a paste follows. */
  importedAs?: RowTable;
  /** Columns that are not shown, but that a pasted header may name. */
  otherColumns?: Column[];
  /** The column that a paste adds at this distance past the last one, where the table can widen. */
  newColumn?(offset: number, name?: string): Column;
}

export type Values = Record<string, unknown>;

export const isBlank = (value: unknown): value is undefined | null => value === undefined || value === null;

/** Arithmetic leaves binary dust, such as 0.30000000000000004, that has no place in a planner's table. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** Sets or removes one key of a copy of a record. A computed key keeps `__proto__` as a plain name. */
export function withValue<T extends Values>(record: T, key: string, value: unknown): T {
  if (value !== undefined) return { ...record, [key]: value };
  const { [key]: _removed, ...rest } = record;
  return rest as T;
}

/** A run's causes name rows as they stood then, so the id counts for more than the position. */
export function rowNamed(rows: Values[], row: number | undefined, id: string | undefined): number | undefined {
  if (id === undefined || (row !== undefined && rows[row]?.id === id)) return row;
  const found = rows.findIndex((values) => values.id === id);
  return found < 0 ? undefined : found;
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
