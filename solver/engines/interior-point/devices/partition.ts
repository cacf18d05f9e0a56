import type { Program } from "../../program.js";
import { LEAST_WIDTH } from "../kernels/layout.js";

export const NO_DEVICE = -1;
/** A row that the bounds of its columns already satisfy. It is left out, with a multiplier of 0. */
export const REDUNDANT = -2;

/** The members of each device, in the program's order: `members[start[d]]` up to `members[start[d + 1]]`. */
export interface Members {
  start: Int32Array;
  members: Int32Array;
}

/** Sets of free columns that share no row but network rows, each with its rows. */
export interface Devices {
  count: number;
  ofColumn: Int32Array;
  ofRow: Int32Array;
  columns: Members;
  rows: Members;
  /** Whether they are all that the program has, so that its constant and its fixed columns are theirs too. */
  isWhole: boolean;
}

function membersOf(deviceOf: Int32Array, count: number): Members {
  // A counting sort. It counts two places ahead, so that the second pass leaves the starts in place.
  const start = new Int32Array(count + 2);
  for (let k = 0; k < deviceOf.length; k++) if (deviceOf[k] >= 0) start[deviceOf[k] + 2]++;
  for (let device = 0; device < count; device++) start[device + 2] += start[device + 1];
  const members = new Int32Array(start[count + 1]);
  for (let k = 0; k < deviceOf.length; k++) if (deviceOf[k] >= 0) members[start[deviceOf[k] + 1]++] = k;
  return { start, members };
}

/** How many hours lie between a row's earliest column and its latest. */
export function hoursSpanned({ rowStart, entryColumn, columnHour }: Program, row: number): number {
  let [first, last] = [2 ** 30, 0];
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
    first = Math.min(first, columnHour[entryColumn[k]]);
    last = Math.max(last, columnHour[entryColumn[k]]);
  }
  return Math.max(0, last - first);
}

function isRedundant(
  { rowStart, entryColumn, entryValue, lower, upper, rowLower, rowUpper }: Program,
  row: number,
): boolean {
  let least = 0;
  let most = 0;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
    const atLower = entryValue[k] * lower[entryColumn[k]];
    const atUpper = entryValue[k] * upper[entryColumn[k]];
    least += Math.min(atLower, atUpper);
    most += Math.max(atLower, atUpper);
  }
  return least >= rowLower[row] - LEAST_WIDTH && most <= rowUpper[row] + LEAST_WIDTH;
}

function rootOf(parent: Int32Array, column: number): number {
  let root = column;
  while (parent[root] !== root) {
    parent[root] = parent[parent[root]];
    root = parent[root];
  }
  return root;
}

const isOwnRow = ({ rowKind }: Program, row: number): boolean => rowKind[row] === "local" || rowKind[row] === "chain";

/** Union-find. Returns each column's root, which is its set's first column, and one free column of each own row. */
function connect(program: Program): { roots: Int32Array; columnOfRow: Int32Array } {
  const { columnCount, rowCount, rowStart, entryColumn, lower, upper } = program;
  const parent = new Int32Array(columnCount);
  for (let j = 0; j < columnCount; j++) parent[j] = j;
  const columnOfRow = new Int32Array(rowCount).fill(NO_DEVICE);
  for (let row = 0; row < rowCount; row++) {
    if (!isOwnRow(program, row)) continue;
    if (isRedundant(program, row)) {
      columnOfRow[row] = REDUNDANT;
      continue;
    }
    let root = NO_DEVICE;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (upper[entryColumn[k]] - lower[entryColumn[k]] < LEAST_WIDTH) continue;
      const other = rootOf(parent, entryColumn[k]);
      if (root !== NO_DEVICE) parent[Math.max(root, other)] = Math.min(root, other);
      root = root === NO_DEVICE ? other : Math.min(root, other);
    }
    columnOfRow[row] = root;
  }
  for (let j = 0; j < columnCount; j++) parent[j] = parent[parent[j]];
  return { roots: parent, columnOfRow };
}

/** Marks the roots of the sets that span hours by one of the first `eagerRows` rows, and meet the rest only by injecting. */
function separableRoots(program: Program, roots: Int32Array, columnOfRow: Int32Array, eagerRows: number): Uint8Array {
  const { rowCount, rowStart, entryColumn, denseColumns } = program;
  const isSeparable = new Uint8Array(roots.length);
  for (let row = 0; row < eagerRows; row++)
    if (columnOfRow[row] >= 0 && hoursSpanned(program, row) > 0) isSeparable[roots[columnOfRow[row]]] = 1;
  for (let row = 0; row < rowCount; row++)
    if (!isOwnRow(program, row))
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) isSeparable[roots[entryColumn[k]]] = 0;
  for (const column of denseColumns) isSeparable[roots[column]] = 0;
  return isSeparable;
}

/**
 * Without `eagerRows`, the program must have only local and chain rows, and all of it goes to the devices.
 * With it, only the sets that are worth eliminating first: one that lazy rows alone tie in time would change too often.
 */
export function findDevices(program: Program, eagerRows?: number): Devices {
  const { lower, upper } = program;
  const { roots, columnOfRow } = connect(program);
  const isSeparable = eagerRows === undefined ? undefined : separableRoots(program, roots, columnOfRow, eagerRows);
  // Both arrays are turned into device numbers in place. A root comes before the rest of its set.
  const [ofColumn, ofRow] = [roots, columnOfRow];
  let count = 0;
  for (let j = 0; j < ofColumn.length; j++) {
    if (roots[j] !== j) ofColumn[j] = ofColumn[roots[j]];
    else ofColumn[j] = upper[j] - lower[j] < LEAST_WIDTH || isSeparable?.[j] === 0 ? NO_DEVICE : count++;
  }
  for (let row = 0; row < ofRow.length; row++) {
    if (columnOfRow[row] >= 0) ofRow[row] = ofColumn[columnOfRow[row]];
    // Its fixed columns break this row. As a device of its own, it lets the solve prove that.
    else if (columnOfRow[row] === NO_DEVICE && isOwnRow(program, row)) ofRow[row] = count++;
  }
  const [columns, rows] = [membersOf(ofColumn, count), membersOf(ofRow, count)];
  return { count, ofColumn, ofRow, columns, rows, isWhole: !isSeparable };
}
