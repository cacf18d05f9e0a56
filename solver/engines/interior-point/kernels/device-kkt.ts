// The normal equations of a batch, A·D·Aᵀ·dy = residual − A·D·rhs, with the ports as further rows that are not eliminated.
import {
  COLUMN_RECORD,
  fieldOf,
  firstColumnOf,
  firstEntryOf,
  firstRowOf,
  gatherPrices,
  get,
  integer,
  multipliers,
  ROW_RECORD,
  scatterSums,
  set,
  sums,
} from "./batch";
import { ColumnField, GroupField, PAIR_BYTES, RowField } from "./layout";
import { add, both, div, larger, mul, sub } from "./pairs";
import { DUAL_REGULARISATION, PIVOT_FLOOR } from "./tile";

/** Fill decays along a chain. Smaller entries become 0, before their products turn subnormal and slow. */
const LEAST_ENTRY: f64 = 1e-100;

/** vector[positions[k]] += scale · values[k], for k from `first` to `end`. */
function scatterScaled(vector: usize, positions: usize, values: usize, first: usize, end: usize, scale: v128): void {
  for (let k = first; k < end; k++) {
    const at = vector + integer(positions, k);
    v128.store(at, add(v128.load(at), mul(scale, v128.load(values + k * PAIR_BYTES))));
  }
}

/** Σ values[k] · vector[positions[k]], for k from `first` to `end`. */
function gatherDot(vector: usize, positions: usize, values: usize, first: usize, end: usize): v128 {
  let sum = both(0);
  for (let k = first; k < end; k++)
    sum = add(sum, mul(v128.load(values + k * PAIR_BYTES), v128.load(vector + integer(positions, k))));
  return sum;
}

/** Subtracts four columns of L from the work vector at once. Each is read from an entry on, and they share their rows. */
function subtractFour(work: usize, positions: usize, factor: usize, update: usize): void {
  const first = integer(update, 0);
  const a = factor + first * PAIR_BYTES;
  const b = factor + integer(update, 1) * PAIR_BYTES;
  const c = factor + integer(update, 2) * PAIR_BYTES;
  const d = factor + integer(update, 3) * PAIR_BYTES;
  const scaleA = v128.load(a);
  const scaleB = v128.load(b);
  const scaleC = v128.load(c);
  const scaleD = v128.load(d);
  for (
    let k: usize = 0, rows = positions + 4 * first, end = integer(update, 4) * PAIR_BYTES;
    k < end;
    k += PAIR_BYTES, rows += 4
  ) {
    const at = work + integer(rows, 0);
    const firstTwo = add(mul(scaleA, v128.load(a + k)), mul(scaleB, v128.load(b + k)));
    v128.store(
      at,
      sub(v128.load(at), add(firstTwo, add(mul(scaleC, v128.load(c + k)), mul(scaleD, v128.load(d + k))))),
    );
  }
}

/** A left-looking sparse Cholesky factorisation, which forms each column of A·D·Aᵀ as it reaches it. */
export function factorBatch(group: usize, batch: usize): void {
  const work = sums;
  const rows = fieldOf(group, GroupField.Rows);
  const columns = firstColumnOf(batch);
  const entries = firstEntryOf(group, batch);
  const factor = batch + fieldOf(group, GroupField.FactorAt);
  const columnStart = fieldOf(group, GroupField.ColumnStart);
  const entryPosition = fieldOf(group, GroupField.EntryPosition);
  const rowEntryStart = fieldOf(group, GroupField.RowEntryStart);
  const rowEntries = fieldOf(group, GroupField.RowEntries);
  const factorStart = fieldOf(group, GroupField.FactorStart);
  const factorPosition = fieldOf(group, GroupField.FactorPosition);
  const updateStart = fieldOf(group, GroupField.UpdateStart);
  const updates = fieldOf(group, GroupField.Updates);
  const fourfoldStart = fieldOf(group, GroupField.FourfoldUpdateStart);
  const fourfold = fieldOf(group, GroupField.FourfoldUpdates);
  const portDiagonal = batch + fieldOf(group, GroupField.PortDiagonalAt);
  for (let row: usize = 0, count = rows + fieldOf(group, GroupField.Ports); row < count; row++) {
    for (let k = integer(rowEntryStart, row), end = integer(rowEntryStart, row + 1); k < end; k++) {
      const entry = integer(rowEntries, 2 * k);
      const column = integer(rowEntries, 2 * k + 1);
      const scale = mul(
        v128.load(entries + entry * PAIR_BYTES),
        get(columns + column * COLUMN_RECORD, ColumnField.Scaling),
      );
      scatterScaled(work, entryPosition, entries, entry, integer(columnStart, column + 1), scale);
    }
    const diagonal = work + row * PAIR_BYTES;
    if (row >= rows) {
      v128.store(portDiagonal + (row - rows) * PAIR_BYTES, v128.load(diagonal));
      v128.store(diagonal, both(0));
      continue;
    }
    const floor = mul(both(PIVOT_FLOOR), v128.load(diagonal));
    for (let k = integer(updateStart, row), end = integer(updateStart, row + 1); k < end; k++) {
      const entry = integer(updates, 2 * k);
      const scale = f64x2.neg(v128.load(factor + entry * PAIR_BYTES));
      scatterScaled(work, factorPosition, factor, entry, integer(updates, 2 * k + 1), scale);
    }
    for (let k = integer(fourfoldStart, row), end = integer(fourfoldStart, row + 1); k < end; k++)
      subtractFour(work, factorPosition, factor, fourfold + 20 * k);
    const pivot = add(larger(floor, f64x2.abs(v128.load(diagonal))), both(DUAL_REGULARISATION));
    const inverse = div(both(1), f64x2.sqrt(pivot));
    const first = integer(factorStart, row);
    v128.store(diagonal, both(0));
    v128.store(factor + first * PAIR_BYTES, inverse);
    for (let k = first + 1, end = integer(factorStart, row + 1); k < end; k++) {
      const at = work + integer(factorPosition, k);
      const value = mul(inverse, v128.load(at));
      v128.store(factor + k * PAIR_BYTES, v128.andnot(value, f64x2.lt(f64x2.abs(value), both(LEAST_ENTRY))));
      v128.store(at, both(0));
    }
  }
}

/** sums −= A·dx */
function subtractRowSteps(group: usize, batch: usize): void {
  const vector = sums;
  const entries = firstEntryOf(group, batch);
  const positions = fieldOf(group, GroupField.EntryPosition);
  const end = firstRowOf(group, batch);
  let starts = fieldOf(group, GroupField.ColumnStart);
  for (let column = firstColumnOf(batch); column < end; column += COLUMN_RECORD, starts += 4)
    scatterScaled(
      vector,
      positions,
      entries,
      integer(starts, 0),
      integer(starts, 1),
      f64x2.neg(get(column, ColumnField.Dx)),
    );
}

/** Given D·rhs in the columns' Dx, solves with L. The rest of the right-hand side, on the ports, goes to the slots. */
export function reduceBatch(group: usize, batch: usize): void {
  subtractRowSteps(group, batch);
  const vector = sums;
  const factor = batch + fieldOf(group, GroupField.FactorAt);
  const positions = fieldOf(group, GroupField.FactorPosition);
  const end = firstEntryOf(group, batch);
  let starts = fieldOf(group, GroupField.FactorStart);
  for (let row = firstRowOf(group, batch), at = vector; row < end; row += ROW_RECORD, at += PAIR_BYTES, starts += 4) {
    const first = integer(starts, 0);
    const solved = mul(add(v128.load(at), get(row, RowField.Residual)), v128.load(factor + first * PAIR_BYTES));
    v128.store(at, both(0));
    set(row, RowField.Dy, solved);
    scatterScaled(vector, positions, factor, first + 1, integer(starts, 1), f64x2.neg(solved));
  }
  scatterSums(group, batch);
}

/** Given the step of the slots' prices, solves with Lᵀ for dy, and completes dx = D·(rhs + Aᵀ·dy). */
export function expandBatch(group: usize, batch: usize): void {
  gatherPrices(group, batch);
  const vector = multipliers;
  const factor = batch + fieldOf(group, GroupField.FactorAt);
  const factorStart = fieldOf(group, GroupField.FactorStart);
  const factorPosition = fieldOf(group, GroupField.FactorPosition);
  const rows = firstRowOf(group, batch);
  for (let row = fieldOf(group, GroupField.Rows); row-- > 0; ) {
    const record = rows + row * ROW_RECORD;
    const first = integer(factorStart, row);
    const later = gatherDot(vector, factorPosition, factor, first + 1, integer(factorStart, row + 1));
    const dy = mul(sub(get(record, RowField.Dy), later), v128.load(factor + first * PAIR_BYTES));
    set(record, RowField.Dy, dy);
    v128.store(vector + row * PAIR_BYTES, dy);
  }
  const entries = firstEntryOf(group, batch);
  const positions = fieldOf(group, GroupField.EntryPosition);
  let starts = fieldOf(group, GroupField.ColumnStart);
  for (let column = firstColumnOf(batch); column < rows; column += COLUMN_RECORD, starts += 4) {
    const ATdy = gatherDot(vector, positions, entries, integer(starts, 0), integer(starts, 1));
    set(column, ColumnField.Dx, add(get(column, ColumnField.Dx), mul(get(column, ColumnField.Scaling), ATdy)));
  }
}
