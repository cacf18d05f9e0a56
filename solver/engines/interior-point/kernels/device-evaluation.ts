// Starting points for batches of devices, and the residuals, the cost and the bounds of their iterates.
import { addToFigure, centralDistance, leastOfParabola, parabola, raiseFigure, recentringMargin } from "./barrier";
import {
  batchesEnd,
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
  weightsOf,
} from "./batch";
import { ColumnField, Figure, GroupField, PAIR_BYTES, RowField, TYPICAL_WIDTH } from "./layout";
import { add, both, div, larger, mul, sub } from "./pairs";

function evaluateColumns(group: usize, batch: usize, figures: usize): void {
  const y = multipliers;
  const Ax = sums;
  const entries = firstEntryOf(group, batch);
  const positions = fieldOf(group, GroupField.EntryPosition);
  const end = firstRowOf(group, batch);
  const zero = both(0);
  const width = both(TYPICAL_WIDTH);
  let starts = fieldOf(group, GroupField.ColumnStart);
  let cost = zero;
  let lowerBound = zero;
  let gains = zero;
  for (let column = firstColumnOf(batch), k: usize = 0; column < end; column += COLUMN_RECORD, starts += 4) {
    const x = get(column, ColumnField.X);
    let ATy = zero;
    for (const last = integer(starts, 1); k < last; k++) {
      const value = v128.load(entries + k * PAIR_BYTES);
      const position = integer(positions, k);
      ATy = add(ATy, mul(value, v128.load(y + position)));
      v128.store(Ax + position, add(v128.load(Ax + position), mul(value, x)));
    }
    const quadratic = get(column, ColumnField.Quadratic);
    const linear = get(column, ColumnField.Linear);
    const reduced = sub(linear, ATy);
    set(column, ColumnField.AffineRhs, f64x2.neg(add(reduced, mul(add(quadratic, quadratic), x))));
    cost = add(cost, parabola(quadratic, linear, x));
    lowerBound = add(lowerBound, leastOfParabola(quadratic, reduced, zero, width));
    gains = add(gains, larger(zero, ATy));
  }
  const weights = weightsOf(batch);
  addToFigure(figures, Figure.Cost, mul(weights, cost));
  addToFigure(figures, Figure.LowerBound, mul(weights, lowerBound));
  // No term is above 0, its value at the lower bound.
  addToFigure(figures, Figure.TermSizes, mul(weights, f64x2.neg(lowerBound)));
  addToFigure(figures, Figure.FarkasValue, mul(weights, mul(both(-TYPICAL_WIDTH), gains)));
}

function evaluateRows(group: usize, batch: usize, figures: usize): void {
  const end = firstEntryOf(group, batch);
  const weights = weightsOf(batch);
  let bTy = both(0);
  let sizes = both(0);
  let largestMultiplier = both(0);
  let largestResidual = both(0);
  for (let row = firstRowOf(group, batch), at = sums; row < end; row += ROW_RECORD, at += PAIR_BYTES) {
    const b = get(row, RowField.Rhs);
    const y = get(row, RowField.Y);
    const scale = get(row, RowField.Scale);
    const residual = sub(b, v128.load(at));
    v128.store(at, both(0));
    set(row, RowField.Residual, residual);
    bTy = add(bTy, mul(b, y));
    sizes = add(sizes, f64x2.abs(mul(b, y)));
    largestMultiplier = larger(largestMultiplier, div(f64x2.abs(y), scale));
    largestResidual = larger(largestResidual, mul(f64x2.abs(residual), scale));
  }
  addToFigure(figures, Figure.LowerBound, mul(weights, bTy));
  addToFigure(figures, Figure.FarkasValue, mul(weights, bTy));
  addToFigure(figures, Figure.TermSizes, mul(weights, sizes));
  raiseFigure(figures, Figure.LargestMultiplier, mul(weights, largestMultiplier));
  raiseFigure(figures, Figure.LargestResidual, largestResidual);
}

/** At the slots' prices, sets the primal and dual residuals, and adds to the figures and to the slots' injections. */
export function evaluateBatch(group: usize, batch: usize, figures: usize): void {
  const end = firstEntryOf(group, batch);
  for (let row = firstRowOf(group, batch), at = multipliers; row < end; row += ROW_RECORD, at += PAIR_BYTES)
    v128.store(at, get(row, RowField.Y));
  gatherPrices(group, batch);
  evaluateColumns(group, batch, figures);
  evaluateRows(group, batch, figures);
  scatterSums(group, batch);
}

function scalar(lane: usize, field: ColumnField): f64 {
  return load<f64>(lane + <usize>field * PAIR_BYTES);
}

function place(lane: usize, x: f64, toUpper: f64, mu: f64): void {
  store<f64>(lane + ColumnField.X * PAIR_BYTES, x);
  store<f64>(lane + ColumnField.ToUpper * PAIR_BYTES, toUpper);
  store<f64>(lane + ColumnField.LowerDual * PAIR_BYTES, mu / x);
  store<f64>(lane + ColumnField.UpperDual * PAIR_BYTES, mu / toUpper);
}

function centre(lane: usize, mu: f64): void {
  const quadratic = scalar(lane, ColumnField.Quadratic);
  const slope = quadratic * TYPICAL_WIDTH + scalar(lane, ColumnField.Linear);
  const near = centralDistance(TYPICAL_WIDTH, quadratic, slope, mu);
  place(lane, slope > 0 ? near : TYPICAL_WIDTH - near, slope > 0 ? TYPICAL_WIDTH - near : near, mu);
}

function recentre(lane: usize, mu: f64): void {
  const slope = -scalar(lane, ColumnField.AffineRhs);
  const upperMargin = recentringMargin(TYPICAL_WIDTH, -slope, mu);
  const lowerMargin = recentringMargin(TYPICAL_WIDTH, slope, mu);
  const x = Math.min(TYPICAL_WIDTH - upperMargin, Math.max(lowerMargin, scalar(lane, ColumnField.X)));
  place(lane, x, Math.max(upperMargin, TYPICAL_WIDTH - x), mu);
}

/** Puts a group on the central path, as `centre` and `recentre` of `placing.ts` do. To recentre, evaluate it first. */
export function placeDevices(group: usize, mu: f64, isCold: bool): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride)
    for (let column = firstColumnOf(batch), last = firstRowOf(group, batch); column < last; column += COLUMN_RECORD)
      for (let lane = column; lane < column + PAIR_BYTES; lane += 8)
        if (isCold) centre(lane, mu);
        else recentre(lane, mu);
}

export function evaluateDevices(group: usize, figures: usize): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride)
    evaluateBatch(group, batch, figures);
}
