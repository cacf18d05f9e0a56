import type { CaseDraft } from "../../../solver/case/draft.js";
import { unusedName } from "../../../solver/case/records.js";
import { TABLE_FIELDS, type TableName } from "../../../solver/case/schema.js";
import { formatList } from "../../../solver/case/wording.js";
import type { ColumnSet } from "./column-sets.js";
import { mapReferences, namesInUse } from "./references.js";
import { settleIds } from "./renames.js";
import { bindColumn, storedColumns, unknownFields, writeRow } from "./row-columns.js";
import { type CellEdit, type Change, groupBy, isBlank, rowNamed, type Table, type Values, withValue } from "./table.js";

export type RowTableName = Exclude<TableName, "trips">;

const KINDS: Record<RowTableName, { noun: Table["noun"]; firstId?: string; nested?: string[] }> = {
  buses: { noun: ["bus", "buses"], firstId: "1" },
  lines: { noun: ["line", "lines"], firstId: "L1" },
  links: { noun: ["link", "links"], firstId: "DC1" },
  sessions: { noun: ["session", "sessions"], firstId: "S1" },
  generators: { noun: ["generator", "generators"], firstId: "G1" },
  loads: { noun: ["load", "loads"], firstId: "D1" },
  fleets: { noun: ["fleet", "fleets"], firstId: "F1", nested: ["trips"] },
  outages: { noun: ["outage", "outages"] },
  scenarios: { noun: ["scenario", "scenarios"], firstId: "S1", nested: ["profileFactors", "fleets", "outages"] },
};

/** Gives the rows at `needy` ids that go on from the row before. */
export function withNewIds(name: RowTableName, rows: Values[], needy: number[]): Values[] {
  const { firstId } = KINDS[name];
  if (firstId === undefined || needy.length === 0) return rows;
  const taken = new Set(rows.map(({ id }) => id));
  const result = [...rows];
  for (const row of needy) {
    const before = result[row - 1]?.id;
    const id = unusedName(typeof before === "string" && /\d$/.test(before) ? before : firstId, taken);
    taken.add(id);
    result[row] = { id, ...withValue(rows[row], "id", undefined) };
  }
  return result;
}

export interface RowTableOptions extends ColumnSet {
  /** What a new row starts with. */
  newRow?: Values;
  /** Brings other fields in line once some cells of a row have been written. */
  settle?(after: Values, before: Values, cells: CellEdit[]): Values;
}

export function rowTable(draft: CaseDraft, name: RowTableName, options: RowTableOptions = {}): Table {
  const { noun, firstId, nested = [] } = KINDS[name];
  const { newRow = {}, settle = (after) => after } = options;
  const rows: Values[] = draft[name] ?? [];
  const fields = TABLE_FIELDS[name];
  const shown = [
    ...(options.columns ?? storedColumns(fields)),
    ...storedColumns(unknownFields(rows, [...Object.keys(fields), ...nested])),
  ];
  const writable = [...shown, ...(options.otherColumns ?? [])];

  function withIdsSettled(edited: Values[], edits: CellEdit[]): Change {
    if (!edits.some(({ key, row }) => key === "id" && row < rows.length))
      return { draft: { ...draft, [name]: edited } };
    const [before, after] = [rows, edited].map((table) => table.map(({ id }) => id));
    const onlyIds = edits.every(({ key }) => key === "id");
    const { ids, renames, refused } = settleIds(before, after, namesInUse(draft, name), onlyIds);
    const settled = edited.map((row, k) => (row.id === ids[k] ? row : { ...row, id: ids[k] }));
    const notes = [];
    if (refused.length > 0)
      notes.push(
        `Other rows refer to ${noun[refused.length > 1 ? 1 : 0]} ${formatList(refused)}, so the id cannot be emptied or doubled. Type a new one, or delete the row.`,
      );
    if (renames.size > 0)
      notes.push(
        `Renamed everywhere: ${formatList(
          [...renames].map(([from, to]) => `${from} to ${to}`),
          3,
        )}.`,
      );
    return { draft: mapReferences({ ...draft, [name]: settled }, name, (id) => renames.get(id) ?? id), notes };
  }

  function write(edits: CellEdit[]): Change {
    const edited = [...rows];
    const added = new Map<number, number>();
    const written = (before: Values, cells: CellEdit[]): Values =>
      settle(writeRow(before, cells, writable), before, cells);
    for (const [row, cells] of groupBy(edits, (edit) => edit.row)) {
      if (row < rows.length) edited[row] = written(rows[row], cells);
      else if (cells.some(({ value }) => value !== undefined)) added.set(row, edited.push(written(newRow, cells)) - 1);
    }
    const nameless = [...added.values()].filter((row) => isBlank(edited[row].id));
    const change = withIdsSettled(withNewIds(name, edited, nameless), edits);
    return added.size === 0 ? change : { ...change, rowAfter: (row) => (row < rows.length ? row : added.get(row)) };
  }

  function append(more: Values[]): CaseDraft {
    const positions = more.map((_, k) => rows.length + k);
    return { ...draft, [name]: withNewIds(name, [...rows, ...more], positions) };
  }

  function remove(doomed: number[]): Change {
    const isDoomed = new Set(doomed);
    const left = rows.filter((_, row) => !isDoomed.has(row));
    const gone = new Set(doomed.map((row) => rows[row].id));
    for (const { id } of left) gone.delete(id);
    const cleaned = mapReferences({ ...draft, [name]: left }, name, (id) => (gone.has(id) ? undefined : id));
    const dangling = [...namesInUse(cleaned, name)].filter((id) => gone.has(id));
    const note = `Other rows still refer to ${noun[dangling.length > 1 ? 1 : 0]} ${formatList(dangling)}: see the problems.`;
    return { draft: cleaned, notes: dangling.length > 0 ? [note] : [] };
  }

  return {
    noun,
    columns: shown.map((column) => bindColumn(draft, column, rows)),
    otherColumns: options.otherColumns?.map((column) => bindColumn(draft, column, rows)),
    importedAs: name,
    rowCount: rows.length,
    matchBy: firstId === undefined ? undefined : { key: "id", isUnique: true },
    write,
    locate: ({ table, row, parentRow, id, field }) => {
      if (table === "case" && field === name) return {};
      if (table !== name || parentRow !== undefined) return undefined;
      return {
        row: rowNamed(rows, row, id),
        key: shown.find(({ stores }) => field !== undefined && stores === field)?.key,
      };
    },
    rows: {
      add: () => ({ draft: append([newRow]), rowAfter: (row) => row }),
      duplicate: (originals) => {
        const copyOf = new Map(originals.map((row, k) => [row, rows.length + k]));
        return { draft: append(originals.map((row) => rows[row])), rowAfter: (row) => copyOf.get(row) };
      },
      remove,
    },
  };
}
