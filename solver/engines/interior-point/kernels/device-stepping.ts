// The steps of the interior-point method for a group of devices. Each call finishes a batch while it is in the cache.
import { addToFigure, clippedDual, clippedMove, correctorTarget, dualStep, raiseFigure } from "./barrier";
import {
  batchesEnd,
  COLUMN_RECORD,
  fieldOf,
  firstColumnOf,
  firstEntryOf,
  firstRowOf,
  get,
  preload,
  ROW_RECORD,
  set,
  weightsOf,
} from "./batch";
import { evaluateBatch } from "./device-evaluation";
import { expandBatch, factorBatch, reduceBatch } from "./device-kkt";
import { BatchField, ColumnField, Figure, GroupField, RowField, TRUSTED_STEP } from "./layout";
import { add, both, div, larger, mul, onlyIf, smaller, sub } from "./pairs";

/** How much of the way to its nearest bound a small device goes. */
const OWN_BOUNDARY_FRACTION: f64 = 0.97;
const HOLDING_REGULARISATION: f64 = 1e8;

let smallWeight: f64 = 0;

let holdsSmall = false;

/** Devices below this weight are small. While they are held, they take no step, and the rest does not count on one. */
export function setSmallDevices(weight: f64, isHeld: bool): void {
  smallWeight = weight;
  holdsSmall = isHeld;
}

/** A small device hardly moves the prices. It takes steps of its own length, so that none holds back the rest. */
function isSmall(batch: usize): v128 {
  return f64x2.lt(weightsOf(batch), both(smallWeight));
}

/** Notes the step that a batch allows itself, or limits the common one. Returns the share of a full step that it takes. */
function limitStep(batch: usize, field: i32, figures: usize, figure: i32, inverse: v128, fraction: f64): v128 {
  const own = v128.bitselect(
    div(both(holdsSmall ? 0 : fraction), larger(both(fraction), inverse)),
    both(1),
    isSmall(batch),
  );
  set(batch, field, own);
  raiseFigure(figures, figure, v128.andnot(inverse, isSmall(batch)));
  return own;
}

function addChanges(batch: usize, perPrimal: v128, perDual: v128, perBoth: v128, figures: usize): void {
  addToFigure(figures, Figure.PerPrimal, mul(weightsOf(batch), perPrimal));
  addToFigure(figures, Figure.PerDual, mul(weightsOf(batch), perDual));
  addToFigure(figures, Figure.PerBoth, mul(weightsOf(batch), perBoth));
}

/** Sets D = 1 / (2·quadratic + regularisation + Σ z / s), and leaves D·rhs in Dx. */
function affineRhs(group: usize, batch: usize, commonRegularisation: f64, figures: usize): void {
  const regularisation = add(
    both(commonRegularisation),
    onlyIf(isSmall(batch), both(holdsSmall ? HOLDING_REGULARISATION : 0)),
  );
  let complementarity = both(0);
  for (let column = firstColumnOf(batch), end = firstRowOf(group, batch); column < end; column += COLUMN_RECORD) {
    const x = get(column, ColumnField.X);
    const toUpper = get(column, ColumnField.ToUpper);
    const lowerDual = get(column, ColumnField.LowerDual);
    const upperDual = get(column, ColumnField.UpperDual);
    const quadratic = get(column, ColumnField.Quadratic);
    const product = mul(x, toUpper);
    const own = mul(add(add(quadratic, quadratic), regularisation), product);
    const scaling = div(product, add(own, add(mul(lowerDual, toUpper), mul(upperDual, x))));
    complementarity = add(complementarity, add(mul(x, lowerDual), mul(toUpper, upperDual)));
    set(column, ColumnField.Scaling, scaling);
    set(column, ColumnField.Dx, mul(scaling, get(column, ColumnField.AffineRhs)));
  }
  addToFigure(figures, Figure.Complementarity, mul(weightsOf(batch), complementarity));
  addToFigure(figures, Figure.Pairs, mul(weightsOf(batch), both(2 * <f64>fieldOf(group, GroupField.Columns))));
}

function correctorRhs(group: usize, batch: usize, commonMu: f64, commonWeight: f64): void {
  const mu = larger(both(commonMu), get(batch, BatchField.LeastMu));
  const weight = smaller(both(commonWeight), get(batch, BatchField.SecondOrderWeight));
  for (let column = firstColumnOf(batch), end = firstRowOf(group, batch); column < end; column += COLUMN_RECORD) {
    const x = get(column, ColumnField.X);
    const toUpper = get(column, ColumnField.ToUpper);
    const perProduct = div(both(1), mul(x, toUpper));
    const perLower = mul(toUpper, perProduct);
    const perUpper = mul(x, perProduct);
    const dx = get(column, ColumnField.Dx);
    const lowerTarget = correctorTarget(mu, weight, get(column, ColumnField.LowerDual), dx, perLower);
    const upperTarget = correctorTarget(mu, weight, get(column, ColumnField.UpperDual), f64x2.neg(dx), perUpper);
    const rhs = add(get(column, ColumnField.AffineRhs), sub(mul(lowerTarget, perLower), mul(upperTarget, perUpper)));
    set(column, ColumnField.AffineDx, dx);
    set(column, ColumnField.Dx, mul(get(column, ColumnField.Scaling), rhs));
  }
}

/** For the affine step dz = −z·(1 + ds / s), so that its figures need no dual steps. */
function affineLimits(group: usize, batch: usize, figures: usize): void {
  let mostFall = both(0);
  let mostRise = both(0);
  let complementarity = both(0);
  let perPrimal = both(0);
  let squares = both(0);
  for (let column = firstColumnOf(batch), end = firstRowOf(group, batch); column < end; column += COLUMN_RECORD) {
    const x = get(column, ColumnField.X);
    const toUpper = get(column, ColumnField.ToUpper);
    const lowerDual = get(column, ColumnField.LowerDual);
    const upperDual = get(column, ColumnField.UpperDual);
    const dx = get(column, ColumnField.Dx);
    const perProduct = div(dx, mul(x, toUpper));
    const lowerRise = mul(toUpper, perProduct);
    const upperFall = mul(x, perProduct);
    mostFall = larger(mostFall, larger(f64x2.neg(lowerRise), upperFall));
    mostRise = larger(mostRise, larger(lowerRise, f64x2.neg(upperFall)));
    complementarity = add(complementarity, add(mul(x, lowerDual), mul(toUpper, upperDual)));
    perPrimal = add(perPrimal, mul(dx, sub(lowerDual, upperDual)));
    squares = add(squares, mul(dx, add(mul(lowerDual, lowerRise), mul(upperDual, upperFall))));
  }
  const primal = limitStep(batch, BatchField.PrimalStep, figures, Figure.InversePrimal, mostFall, 1);
  const dual = limitStep(batch, BatchField.DualStep, figures, Figure.InverseDual, add(both(1), mostRise), 1);
  const byPrimal = mul(primal, perPrimal);
  const byDual = mul(dual, f64x2.neg(add(complementarity, perPrimal)));
  const byBoth = mul(mul(primal, dual), f64x2.neg(add(perPrimal, squares)));
  addChanges(batch, byPrimal, byDual, byBoth, figures);
  // Mehrotra's σ·μ for the device alone, so that one which has fallen behind is not aimed too low.
  const left = larger(both(0), add(both(1), div(add(add(byPrimal, byDual), byBoth), complementarity)));
  const mu = div(complementarity, both(2 * <f64>max(1, <i32>fieldOf(group, GroupField.Columns))));
  set(batch, BatchField.LeastMu, onlyIf(isSmall(batch), mul(smaller(both(1), mul(left, mul(left, left))), mu)));
  set(batch, BatchField.SecondOrderWeight, div(smaller(primal, dual), both(TRUSTED_STEP)));
}

/** Also leaves the steps of the duals, in place of two fields that are no longer needed. */
function correctorLimits(group: usize, batch: usize, commonMu: f64, commonWeight: f64, figures: usize): void {
  const mu = larger(both(commonMu), get(batch, BatchField.LeastMu));
  const weight = smaller(both(commonWeight), get(batch, BatchField.SecondOrderWeight));
  let inversePrimal = both(0);
  let leastDual = both(0);
  let perPrimal = both(0);
  let perDual = both(0);
  let perBoth = both(0);
  for (let column = firstColumnOf(batch), end = firstRowOf(group, batch); column < end; column += COLUMN_RECORD) {
    const x = get(column, ColumnField.X);
    const toUpper = get(column, ColumnField.ToUpper);
    const lowerDual = get(column, ColumnField.LowerDual);
    const upperDual = get(column, ColumnField.UpperDual);
    const perProduct = div(both(1), mul(x, toUpper));
    const perLower = mul(toUpper, perProduct);
    const perUpper = mul(x, perProduct);
    const affine = get(column, ColumnField.AffineDx);
    const rise = get(column, ColumnField.Dx);
    const fall = f64x2.neg(rise);
    const lowerStep = dualStep(correctorTarget(mu, weight, lowerDual, affine, perLower), lowerDual, rise, perLower);
    const upperTarget = correctorTarget(mu, weight, upperDual, f64x2.neg(affine), perUpper);
    const upperStep = dualStep(upperTarget, upperDual, fall, perUpper);
    set(column, ColumnField.Scaling, lowerStep);
    set(column, ColumnField.AffineDx, upperStep);
    inversePrimal = larger(inversePrimal, larger(mul(fall, perLower), mul(rise, perUpper)));
    leastDual = smaller(leastDual, smaller(div(lowerStep, lowerDual), div(upperStep, upperDual)));
    perPrimal = add(perPrimal, mul(rise, sub(lowerDual, upperDual)));
    perDual = add(perDual, add(mul(x, lowerStep), mul(toUpper, upperStep)));
    perBoth = add(perBoth, mul(rise, sub(lowerStep, upperStep)));
  }
  const inverseDual = f64x2.neg(leastDual);
  const fraction = OWN_BOUNDARY_FRACTION;
  const primal = limitStep(batch, BatchField.PrimalStep, figures, Figure.InversePrimal, inversePrimal, fraction);
  const dual = limitStep(batch, BatchField.DualStep, figures, Figure.InverseDual, inverseDual, fraction);
  addChanges(batch, mul(primal, perPrimal), mul(dual, perDual), mul(mul(primal, dual), perBoth), figures);
}

function addTo(record: usize, field: i32, change: v128): void {
  set(record, field, add(get(record, field), change));
}

function step(group: usize, batch: usize, commonPrimal: f64, commonDual: f64, primalShare: f64, dualShare: f64): void {
  const primal = smaller(both(commonPrimal), get(batch, BatchField.PrimalStep));
  const dual = smaller(both(commonDual), get(batch, BatchField.DualStep));
  // A small device's own step already stops short of its bounds.
  const keptPrimal = v128.andnot(both(primalShare), isSmall(batch));
  const keptDual = v128.andnot(both(dualShare), isSmall(batch));
  const rows = firstRowOf(group, batch);
  for (let column = firstColumnOf(batch); column < rows; column += COLUMN_RECORD) {
    const x = get(column, ColumnField.X);
    const toUpper = get(column, ColumnField.ToUpper);
    const move = clippedMove(mul(primal, get(column, ColumnField.Dx)), x, toUpper, keptPrimal);
    const lowerChange = mul(dual, get(column, ColumnField.Scaling));
    const upperChange = mul(dual, get(column, ColumnField.AffineDx));
    set(column, ColumnField.X, add(x, move));
    set(column, ColumnField.ToUpper, sub(toUpper, move));
    set(column, ColumnField.LowerDual, clippedDual(get(column, ColumnField.LowerDual), lowerChange, keptDual));
    set(column, ColumnField.UpperDual, clippedDual(get(column, ColumnField.UpperDual), upperChange, keptDual));
  }
  for (let row = rows, end = firstEntryOf(group, batch); row < end; row += ROW_RECORD)
    addTo(row, RowField.Y, mul(dual, get(row, RowField.Dy)));
}

/** Factors each batch, and reduces the predictor's right-hand side to the slots. */
export function factorDevices(group: usize, regularisation: f64, figures: usize): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride) {
    preload(batch, stride);
    affineRhs(group, batch, regularisation, figures);
    factorBatch(group, batch);
    reduceBatch(group, batch);
  }
}

export function expandDevicePredictor(group: usize, figures: usize): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride) {
    preload(batch, stride);
    expandBatch(group, batch);
    affineLimits(group, batch, figures);
  }
}

export function reduceDeviceCorrector(group: usize, mu: f64, secondOrderWeight: f64): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride) {
    preload(batch, stride);
    correctorRhs(group, batch, mu, secondOrderWeight);
    reduceBatch(group, batch);
  }
}

export function expandDeviceCorrector(group: usize, mu: f64, secondOrderWeight: f64, figures: usize): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride) {
    preload(batch, stride);
    expandBatch(group, batch);
    correctorLimits(group, batch, mu, secondOrderWeight, figures);
  }
}

/** Takes the step, and evaluates the new iterate at the slots' new prices. */
export function stepDevices(
  group: usize,
  primal: f64,
  dual: f64,
  primalShare: f64,
  dualShare: f64,
  figures: usize,
): void {
  const stride = fieldOf(group, GroupField.BatchBytes);
  for (let batch = fieldOf(group, GroupField.FirstBatch), end = batchesEnd(group); batch < end; batch += stride) {
    preload(batch, stride);
    step(group, batch, primal, dual, primalShare, dualShare);
    evaluateBatch(group, batch, figures);
  }
}
