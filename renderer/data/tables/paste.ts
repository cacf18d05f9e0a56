import { formatCount } from "../../../presentation/format.js";
import { type CellContext, decimalMarkOf, readCell, readText } from "../../../presentation/spreadsheet/cell-text.js";
import { DAY_HOURS } from "../../../solver/case/hour-labels.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import type { PasteTarget, Range } from "../grid/sheet-props.js";
import { type Destination, findHeader, holdsNumbers } from "./paste-header.js";
import { type CellEdit, type Change, type Column, groupBy, type Table } from "./table.js";

export interface Pasted extends Change {
  /** The cells that were written, where they now stand. */
  range: Range;
}

/** Where the planner's own numbers have a point, 3,400 means what the sheet shows it as. Elsewhere it stays in doubt. */
const LOCAL_MARK = (0.5).toLocaleString().includes(".") ? "." : undefined;

/** Text that cannot be read is kept as it is, so that the cell is marked and nothing is lost. */
export function readEdit(
  column: Pick<Column, "field">,
  text: string,
  context?: CellContext,
): { value: unknown; fault?: string } {
  const { value, fault } = readCell(column.field, text, {
    ...context,
    decimalMark: context?.decimalMark ?? LOCAL_MARK,
  });
  return fault === undefined ? { value } : { value: text.trim(), fault: `${column.field.label} ${fault}` };
}

/** A block repeats to fill a selection that is a whole multiple of it, as in Excel. */
function tiled(block: string[][], { rows, keys }: Range): string[][] {
  const width = block[0].length;
  const [tall, wide] = [Math.max(rows.length, block.length), Math.max(keys.length, width)];
  if (tall % block.length !== 0 || wide % width !== 0 || (tall === block.length && wide === width)) return block;
  return Array.from({ length: tall }, (_, y) =>
    Array.from({ length: wide }, (_, x) => block[y % block.length][x % width]),
  );
}

/** Hours laid out sideways, as one line or as days by 24 columns, are one series. */
function isSideways(table: Table, block: string[][], columnsOnward: number): boolean {
  const width = block[0].length;
  const holdsDays =
    width % DAY_HOURS === 0 && (block.length === 1 || (width === DAY_HOURS && block.length * width <= table.rowCount));
  return !table.rows && holdsDays && width > columnsOnward;
}

/** Rows that name an id update its row, and the others are added, so that no unrelated row is overwritten. */
function matchedRows(table: Table, key: string, names: string[]): number[] {
  const nameOf = table.columns.find((column) => column.key === key)?.value;
  const rowsByName = groupBy([...Array(table.rowCount).keys()], (row) => nameOf?.(row));
  let next = table.rowCount;
  let name = "";
  return names.map((text) => {
    name = readText(text) || (table.matchBy?.isUnique ? "" : name);
    return rowsByName.get(name)?.shift() ?? next++;
  });
}

export function paste(table: Table, given: string[][], { selection, onward }: PasteTarget): Pasted {
  if (given.length > LIMITS.rowsPerTable)
    throw new InputError(`The clipboard holds ${given.length} rows, and a table takes at most ${LIMITS.rowsPerTable}.`);
  const isOnward = new Set(onward.keys);
  const columns = table.columns.filter(({ key }) => isOnward.has(key));
  const header = findHeader(table, given, columns);
  let block = header ? given.slice(header.height) : tiled(given, selection);
  if (!header && isSideways(table, block, columns.length)) block = block.flat().map((text) => [text]);
  const width = block.reduce((most, line) => Math.max(most, line.length), 0);
  const destinations =
    header?.destinations ??
    Array.from({ length: width }, (_, x): Destination | undefined => {
      const column = columns[x] ?? table.newColumn?.(x - columns.length);
      return column && { column };
    });

  const { matchBy } = table;
  const nameAt = header?.isByName ? destinations.findIndex((to) => to && to.column.key === matchBy?.key) : -1;
  const isMatched = matchBy && nameAt >= 0 && (matchBy.isUnique || onward.rows.length > 0);
  const isWholeHorizon = !table.rows && header !== undefined && block.length >= table.rowCount;
  const onwardRows = isWholeHorizon ? [...Array(table.rowCount).keys()] : onward.rows;
  const rows = isMatched
    ? matchedRows(
        table,
        matchBy.key,
        block.map((line) => line[nameAt] ?? ""),
      )
    : block.map((_, y) => onwardRows[y] ?? table.rowCount + y - onwardRows.length);

  const decimalMark = decimalMarkOf(
    block.flatMap((line) => line.filter((_, x) => holdsNumbers(destinations[x]?.column))),
  );
  const faults: string[] = [];
  const edits = block.flatMap((line, y) =>
    line.flatMap((text, x): CellEdit[] => {
      const to = destinations[x];
      if (!to) return [];
      const { value, fault } = readEdit(to.column, text, { decimalMark, unit: to.unit });
      if (fault) faults.push(fault);
      // Another way to give a figure says nothing when it is empty.
      if (value === undefined && table.otherColumns?.includes(to.column)) return [];
      return [{ row: rows[y], key: to.column.key, value }];
    }),
  );
  const change = table.write(edits);

  const after = rows.flatMap((row) => (change.rowAfter ? (change.rowAfter(row) ?? []) : row));
  const updated = rows.filter((row) => row < table.rowCount).length;
  const cutOff = header?.isByName ? 0 : width - 1 - destinations.findLastIndex(Boolean);
  const remarks = [
    isMatched &&
      `Added ${formatCount(after.length - updated, ...table.noun)}${updated > 0 ? ` and updated ${updated}, matched by ${matchBy.key}` : ""}.`,
    header?.isByName === false && "The first row was taken as a header, and the columns in their order.",
    header?.unknown.length && `Left out, because no column has that name: ${formatList(header.unknown)}.`,
    cutOff > 0 &&
      `${formatCount(cutOff, "column")} did not fit to the right and ${cutOff > 1 ? "were" : "was"} left out.`,
    faults.length > 0 && `${formatCount(faults.length, "cell")} could not be read: ${faults[0]}.`,
  ].filter((remark) => typeof remark === "string");
  const keys = destinations.flatMap((to) => to?.column.key ?? []);
  return { ...change, notes: [...remarks, ...(change.notes ?? [])], range: { rows: after, keys } };
}
