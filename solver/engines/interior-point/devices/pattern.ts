import { PAIR_BYTES } from "../kernels/layout.js";
import { NO_PORT, type Shape } from "./shapes.js";

const NONE = -1;

/** Lists of tuples, in compressed form. `start` counts tuples. */
interface Lists {
  start: Int32Array;
  values: Int32Array;
}

/**
 * The symbolic factorisation of A·D·Aᵀ for one shape of device. Each inequality's slack is one more column, and the
 * ports are further rows that are not eliminated. `kernels/device-kkt.ts` and `kernels/complement.ts` follow its lists.
 */
export interface DevicePattern {
  columns: number;
  /** Each of the shape's rows' place in the order of elimination. */
  placeOfRow: Int32Array;
  /** Where A stores the shape's entries, row after row, each row's slack after them. Repeats of a column share one. */
  entryOf: Int32Array;
  /** A and L by column: the position of each entry. */
  entries: Lists;
  factor: Lists;
  /** For each row and port: its entries of A, as (entry, column). */
  rowEntries: Lists;
  /** For each row: the entries of L before the diagonal, as (entry, end of that entry's column). */
  updates: Lists;
  /** Those of them that come in fours from one supernode, as (four entries, the length of each to its end). */
  fourfoldUpdates: Lists;
  /** For each port: the columns of L that reach it, as (the entry that port 0 would have, the column's first port). */
  portUpdates: Lists;
}

/** Gathers tuples, each after the number of its list, into `count` lists. It keeps their order. */
function listsOf(count: number, tuples: number[], size: number): Lists {
  const start = new Int32Array(count + 2);
  for (let k = 0; k < tuples.length; k += size + 1) start[tuples[k] + 2]++;
  for (let list = 0; list < count; list++) start[list + 2] += start[list + 1];
  const values = new Int32Array(size * start[count + 1]);
  for (let k = 0; k < tuples.length; k += size + 1)
    for (let i = 0, at = size * start[tuples[k] + 1]++; i < size; i++) values[at + i] = tuples[k + 1 + i];
  return { start, values };
}

/**
 * Nested dissection in time. A row separates the hours at each cut between its own hour and that of its earliest
 * neighbour, and goes the later the rounder such a cut is in binary. Each column of L then reaches one range of ports.
 */
function eliminationOrder({ rows, portOfColumn }: Shape): Int32Array {
  const firstHourOf = new Int32Array(portOfColumn.length).fill(2 ** 30);
  for (const { hour, columns } of rows)
    for (let k = 0; k < columns.length; k++) firstHourOf[columns[k]] = Math.min(firstHourOf[columns[k]], hour);
  const levels = rows.map(({ hour, columns }) => {
    let earliest = hour;
    for (let k = 0; k < columns.length; k++) earliest = Math.min(earliest, firstHourOf[columns[k]]);
    return 32 - Math.clz32(earliest ^ hour);
  });
  return Int32Array.from(rows.keys()).sort((a, b) => levels[a] - levels[b] || rows[a].hour - rows[b].hour || a - b);
}

/** A by column, with places for positions. */
function entriesOf(
  { rows, portOfColumn }: Shape,
  order: Int32Array,
): Pick<DevicePattern, "columns" | "entries" | "entryOf"> {
  let columns = portOfColumn.length;
  const slackOf = rows.map(({ hasSlack }) => (hasSlack ? columns++ : NONE));
  const lastPlaceOf = new Int32Array(columns).fill(NONE);
  const tuples: number[] = [];
  order.forEach((row, place) => {
    const own = rows[row].columns;
    for (let k = 0; k < own.length; k++) {
      if (lastPlaceOf[own[k]] !== place) tuples.push(own[k], place);
      lastPlaceOf[own[k]] = place;
    }
    if (slackOf[row] !== NONE) tuples.push(slackOf[row], place);
  });
  portOfColumn.forEach((port, column) => {
    if (port !== NO_PORT) tuples.push(column, rows.length + port);
  });
  const entries = listsOf(columns, tuples, 1);
  const entryOf: number[] = [];
  const placeOfRow = inverseOf(order);
  rows.forEach((row, index) => {
    for (let k = 0; k < row.columns.length; k++)
      entryOf.push(entries.values.indexOf(placeOfRow[index], entries.start[row.columns[k]]));
    if (row.hasSlack) entryOf.push(entries.start[slackOf[index]]);
  });
  return { columns, entries, entryOf: Int32Array.from(entryOf) };
}

function inverseOf(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  return places;
}

/** L by column, with places for positions, and the range of ports of each column. */
function fillOf(
  rows: number,
  entries: Lists,
  rowEntries: Lists,
): { factor: Lists; firstPort: Int32Array; endPort: Int32Array } {
  const [parent, seenBy] = [0, 1].map(() => new Int32Array(rows).fill(NONE));
  const [firstPort, endPort] = [new Int32Array(rows).fill(2 ** 30), new Int32Array(rows)];
  const tuples: number[] = [];
  for (let row = 0; row < rows; row++) {
    tuples.push(row, row);
    seenBy[row] = row;
    for (let k = rowEntries.start[row]; k < rowEntries.start[row + 1]; k++) {
      // The rows of a column are a clique, so the way up the elimination tree from its first passes all of them.
      const column = rowEntries.values[2 * k + 1];
      for (let earlier = entries.values[entries.start[column]]; seenBy[earlier] !== row; earlier = parent[earlier]) {
        seenBy[earlier] = row;
        tuples.push(earlier, row);
        if (parent[earlier] === NONE) parent[earlier] = row;
      }
      const port = entries.values[entries.start[column + 1] - 1] - rows;
      if (port < 0) continue;
      // The kernels take ports in pairs.
      firstPort[row] = Math.min(firstPort[row], port & ~1);
      endPort[row] = Math.max(endPort[row], port + 1);
    }
  }
  for (let row = 0; row < rows; row++) {
    for (let port = firstPort[row]; port < endPort[row]; port++) tuples.push(row, rows + port);
    if (parent[row] === NONE) continue;
    firstPort[parent[row]] = Math.min(firstPort[parent[row]], firstPort[row]);
    endPort[parent[row]] = Math.max(endPort[parent[row]], endPort[row]);
  }
  return { factor: listsOf(rows, tuples, 1), firstPort, endPort };
}

/** Four columns belong to one supernode where each has the next as its first row, and otherwise just the next one's rows. */
function updatesOf(rows: number, { start, values }: Lists): Pick<DevicePattern, "updates" | "fourfoldUpdates"> {
  const joinsNext = (column: number): boolean =>
    column + 1 < rows &&
    start[column + 1] - start[column] === start[column + 2] - start[column + 1] + 1 &&
    values[start[column] + 1] === column + 1;
  const [single, fourfold]: number[][] = [[], []];
  for (let first = 0; first < rows; ) {
    const width = joinsNext(first) && joinsNext(first + 1) && joinsNext(first + 2) ? 4 : 1;
    const end = first + width;
    for (let column = first; column < end; column++)
      for (let k = start[column] + 1; k < start[column + 1] && values[k] < (width === 1 ? rows : end); k++)
        single.push(values[k], k, start[column + 1]);
    if (width === 4)
      for (let length = start[end] - start[end - 1] - 1; length > 0 && values[start[end] - length] < rows; length--) {
        const row = values[start[end] - length];
        fourfold.push(
          row,
          start[first + 1] - length,
          start[first + 2] - length,
          start[first + 3] - length,
          start[end] - length,
          length,
        );
      }
    first = end;
  }
  return { updates: listsOf(rows, single, 2), fourfoldUpdates: listsOf(rows, fourfold, 5) };
}

export function patternOf(shape: Shape): DevicePattern {
  const [rows, ports] = [shape.rows.length, shape.ports];
  const order = eliminationOrder(shape);
  const { columns, entries, entryOf } = entriesOf(shape, order);
  const byRow: number[] = [];
  for (let column = 0; column < columns; column++)
    for (let k = entries.start[column]; k < entries.start[column + 1]; k++) byRow.push(entries.values[k], k, column);
  const rowEntries = listsOf(rows + ports, byRow, 2);
  const { factor, firstPort, endPort } = fillOf(rows, entries, rowEntries);
  const updates = updatesOf(rows, factor);
  const portUpdates: number[] = [];
  for (const row of Int32Array.from(order.keys()).sort((a, b) => firstPort[a] - firstPort[b]))
    for (let port = firstPort[row]; port < endPort[row]; port++)
      portUpdates.push(port, factor.start[row + 1] - endPort[row], firstPort[row]);
  for (const { values } of [entries, factor]) for (let k = 0; k < values.length; k++) values[k] *= PAIR_BYTES;
  return {
    columns,
    placeOfRow: inverseOf(order),
    entryOf,
    entries,
    factor,
    rowEntries,
    ...updates,
    portUpdates: listsOf(ports, portUpdates, 2),
  };
}
