import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Field } from "../../../solver/case/field.js";
import { TABLE_FIELDS } from "../../../solver/case/schema.js";
import { formatList } from "../../../solver/case/wording.js";
import type { ColumnSet } from "./column-sets.js";
import { namesOf } from "./references.js";
import { bindColumn, type RowColumn, storedColumns, unknownFields, writeRow } from "./row-columns.js";
import { withNewIds } from "./row-table.js";
import {
  type CellEdit,
  type Change,
  type Column,
  groupBy,
  rowNamed,
  type Table,
  type Values,
  withValue,
} from "./table.js";

const KINDS = {
  trips: { noun: ["trip", "trips"], parents: "fleets", key: "fleet", label: "Fleet" },
  outages: { noun: ["outage", "outages"], parents: "scenarios", key: "scenario", label: "Scenario" },
} as const;

/** A row with the index of the row that holds it, and the position by which the caller knows it. */
interface Child {
  parent: number;
  values: Values;
  origin?: number;
}

/** The trips of all fleets, or the outages of all scenarios, as one table whose first column names the holder. */
export function childTable(draft: CaseDraft, name: keyof typeof KINDS, options: ColumnSet = {}): Table {
  const { noun, parents: parentName, key: parentKey, label } = KINDS[name];
  const parents: Values[] = draft[parentName] ?? [];
  const firstRowOf: number[] = [];
  const children: Child[] = [];
  parents.forEach((holder, parent) => {
    firstRowOf.push(children.length);
    for (const values of (holder[name] as Values[] | undefined) ?? [])
      children.push({ parent, values, origin: children.length });
  });
  const rows = children.map(({ values }) => values);
  const fields = TABLE_FIELDS[name];
  const shown = [
    ...(options.columns ?? storedColumns(fields)),
    ...storedColumns(unknownFields(rows, Object.keys(fields))),
  ];
  const writable = [...shown, ...(options.otherColumns ?? [])];
  const bind = (column: RowColumn): Column => bindColumn(draft, column, rows, (row) => parents[children[row].parent]);
  const meaning = `The ${parentKey} that the ${noun[0]} belongs to. A new name adds a ${parentKey}.`;
  const parentField: Field = { kind: "text", label, required: true, meaning };

  /** Hands each row to its holder. Rows stay grouped by holder, so they may end up elsewhere in the table. */
  function regroup(next: Child[], holders: Values[]): Change {
    const groups = groupBy(next, ({ parent }) => parent);
    const order = holders.flatMap((_, parent) => groups.get(parent) ?? []);
    const positions = new Map(order.map(({ origin }, row) => [origin, row]));
    const filled = holders.map((holder, parent) => {
      const [before, after] = [holder[name] as Values[] | undefined, groups.get(parent)?.map(({ values }) => values)];
      const isSame = after?.length === before?.length && after?.every((values, k) => values === before?.[k]);
      return isSame ? holder : withValue(holder, name, after);
    });
    const added = holders.slice(parents.length).map(({ id }) => String(id));
    const notes =
      added.length > 0
        ? [`Added ${added.length > 1 ? parentName : parentKey} ${formatList(added)}, still to be filled in.`]
        : [];
    return { draft: { ...draft, [parentName]: filled }, notes, rowAfter: (row) => positions.get(row) };
  }

  function write(edits: CellEdit[], keepsBlankRows = false): Change {
    let holders = [...parents];
    const indexOfId = new Map(holders.map(({ id }, parent) => [id, parent]));
    const next = [...children];
    // A new row that names no holder joins the one above it, as in a sheet whose names are written once.
    let latest = children.at(-1)?.parent ?? parents.length - 1;
    for (const [row, cells] of groupBy(edits, (edit) => edit.row)) {
      const child: Child | undefined = children[row];
      if (!child && !keepsBlankRows && cells.every(({ value }) => value === undefined)) continue;
      const id = cells.find(({ key }) => key === parentKey)?.value;
      if (id !== undefined && !indexOfId.has(id)) indexOfId.set(id, holders.push({ id }) - 1);
      latest = (id === undefined ? child?.parent : indexOfId.get(id)) ?? latest;
      if (latest < 0) [holders, latest] = [withNewIds(parentName, [{}], [0]), 0];
      const values = writeRow(child?.values ?? {}, cells, writable, holders[latest]);
      next[child ? row : next.length] = { parent: latest, values, origin: row };
    }
    const { rowAfter, ...change } = regroup(next, holders);
    const hasMoved = next.some(({ parent }, row) => parent !== children[row]?.parent);
    return hasMoved ? { ...change, rowAfter } : change;
  }

  return {
    noun,
    columns: [
      {
        key: parentKey,
        field: parentField,
        value: (row) => parents[children[row]?.parent]?.id,
        choices: () => namesOf(draft, parentName),
      },
      ...shown.map(bind),
    ],
    otherColumns: options.otherColumns?.map(bind),
    importedAs: name === "trips" ? name : "scenarioOutages",
    rowCount: children.length,
    matchBy: { key: parentKey, isUnique: false },
    write: (edits) => write(edits),
    locate: ({ table, parentRow, row, id, field }) => {
      if (table !== name || parentRow === undefined) return undefined;
      const parent = rowNamed(parents, parentRow, id);
      return {
        row: parent === undefined ? undefined : firstRowOf[parent] + (row ?? 0),
        key: shown.find(({ stores }) => stores === field)?.key,
      };
    },
    rows: {
      add: () => write([{ row: children.length, key: parentKey, value: undefined }], true),
      duplicate: (originals) => {
        const unmarked = children.map((child) => ({ ...child, origin: undefined }));
        return regroup([...unmarked, ...originals.map((row) => children[row])], parents);
      },
      remove: (doomed) => {
        const isDoomed = new Set(doomed);
        return {
          draft: regroup(
            children.filter((_, row) => !isDoomed.has(row)),
            parents,
          ).draft,
        };
      },
    },
  };
}
