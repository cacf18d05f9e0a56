import { NO_SLOT, type Program } from "../program.js";

/** Entries of the Newton matrix, each a fixed coefficient times one of the weights that change every iteration. */
export class TermList {
  count = 0;
  first = new Int32Array(1024);
  /** An unknown, or for a coupling the slot whose column of the pool's factors it multiplies. */
  second = new Int32Array(1024);
  weight = new Int32Array(1024);
  coefficient = new Float64Array(1024);

  add(first: number, second: number, coefficient: number, weight: number): void {
    if (this.count === this.first.length) {
      this.first = resized(this.first, 2 * this.count);
      this.second = resized(this.second, 2 * this.count);
      this.weight = resized(this.weight, 2 * this.count);
      this.coefficient = resized(this.coefficient, 2 * this.count);
    }
    this.first[this.count] = first;
    this.second[this.count] = second;
    this.weight[this.count] = weight;
    this.coefficient[this.count++] = coefficient;
  }
}

export function resized<Values extends Int32Array | Float64Array>(values: Values, length: number): Values {
  const longer = new (values.constructor as new (length: number) => Values)(length);
  longer.set(values);
  return longer;
}

/** The weights: one per column, one per row's slack, the constant 1, and then these three per band. */
const BAND_WEIGHT = { centre: 0, radius: 1, cross: 2, count: 3 } as const;

export function weightCountOf({ columnCount, rowCount, bands }: Program): number {
  return columnCount + rowCount + 1 + BAND_WEIGHT.count * bands.length;
}

/** Keeps the matrix definite where equality rows depend on each other. */
const DUAL_REGULARISATION = 1e-11;

/** The entries of each column outside the bands, as linked lists. */
function entriesByColumn({ columnCount, plainRows, rowStart, entryColumn }: Program): {
  head: Int32Array;
  next: Int32Array;
  rowOf: Int32Array;
} {
  const head = new Int32Array(columnCount).fill(-1);
  const [next, rowOf] = [new Int32Array(entryColumn.length), new Int32Array(entryColumn.length)];
  for (const row of plainRows) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      rowOf[k] = row;
      next[k] = head[entryColumn[k]];
      head[entryColumn[k]] = k;
    }
  }
  return { head, next, rowOf };
}

/**
 * Lists the entries of ⎡ A·D·Aᵀ + Dₛ   Aₕ ⎤, where h are the hubs, but for the products of two pool rows.
 *                      ⎣ Aₕᵀ          −Hₕ ⎦
 * `couplings` are the entries between a pool's rows and another unknown.
 */
export function listTerms(program: Program): { entries: TermList; couplings: TermList } {
  const { columnCount, rowCount, plainRows, rowStart, entryColumn, entryValue, slot, direction, hubs, bands } = program;
  const [entries, couplings] = [new TermList(), new TermList()];
  const { head, next, rowOf } = entriesByColumn(program);
  const one = columnCount + rowCount;
  const unknownOfColumn = new Int32Array(columnCount).fill(-1);
  const tieToColumn = (unknown: number, column: number, weight: number): void => {
    for (let k = head[column]; k >= 0; k = next[k]) entries.add(unknown, rowOf[k], entryValue[k], weight);
    if (slot[column] !== NO_SLOT) couplings.add(unknown, slot[column], direction[column], weight);
  };
  for (let hub = 0; hub < hubs.length; hub++) {
    unknownOfColumn[hubs[hub]] = rowCount + hub;
    entries.add(rowCount + hub, rowCount + hub, -1, hubs[hub]);
    tieToColumn(rowCount + hub, hubs[hub], one);
  }
  for (let band = 0; band < bands.length; band++) {
    const at = rowStart[bands[band]];
    const [centre, radius] = [unknownOfColumn[entryColumn[at + 1]], unknownOfColumn[entryColumn[at + 2]]];
    const weights = one + 1 + BAND_WEIGHT.count * band;
    tieToColumn(centre, entryColumn[at], weights + BAND_WEIGHT.centre);
    tieToColumn(radius, entryColumn[at], weights + BAND_WEIGHT.radius);
    entries.add(centre, radius, -1, weights + BAND_WEIGHT.cross);
  }
  for (const row of plainRows) {
    if (program.rowLower[row] === program.rowUpper[row]) entries.add(row, row, DUAL_REGULARISATION, one);
    else entries.add(row, row, 1, columnCount + row);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const column = entryColumn[k];
      if (unknownOfColumn[column] >= 0) continue;
      for (let other = k; other >= 0; other = next[other])
        entries.add(row, rowOf[other], entryValue[k] * entryValue[other], column);
      if (slot[column] !== NO_SLOT) couplings.add(row, slot[column], entryValue[k] * direction[column], column);
    }
  }
  return { entries, couplings };
}
