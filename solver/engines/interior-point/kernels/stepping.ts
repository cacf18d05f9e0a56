// The steps of the interior-point method, two variables at a time. s is the distance to a bound, and z its dual.
import {
  addToFigure,
  clippedDual,
  clippedMove,
  correctorTarget,
  dualStep,
  leastOfParabola,
  parabola,
  raiseFigure,
} from "./barrier";
import { Figure } from "./layout";
import { add, addScaled, both, div, larger, mul, onlyIf, pair, setPair, smaller, sub } from "./pairs";
import {
  ATy,
  columnCount,
  count,
  dx,
  dy,
  hessianDiagonal,
  linear,
  lower,
  lowerDual,
  lowerTarget,
  quadratic,
  rhs,
  rowCount,
  toLower,
  toUpper,
  upper,
  upperDual,
  upperTarget,
  x,
  y,
} from "./variables";

/** So large that a fixed variable takes no part in a step. */
const FIXED_HESSIAN: f64 = 1e30;

function isFree(j: i32): v128 {
  return f64x2.ne(pair(lowerDual, j), both(0));
}

/** Aᵀy − ∇cost */
function negativeGradient(j: i32): v128 {
  return sub(sub(pair(ATy, j), mul(mul(both(2), pair(quadratic, j)), pair(x, j))), pair(linear, j));
}

/** Sets the Hessian's diagonal, and the right-hand side of the step towards s·z = 0. Adds to Σ s·z and its pairs. */
export function affineRhs(primalRegularisation: f64, figures: usize): void {
  let complementarity = both(0);
  let pairs = both(0);
  for (let j = 0, index = f64x2(0, 1); j < count; j += 2, index = add(index, both(2))) {
    const free = isFree(j);
    const barrier = add(div(pair(lowerDual, j), pair(toLower, j)), div(pair(upperDual, j), pair(toUpper, j)));
    const isColumn = f64x2.lt(index, both(columnCount));
    const own = add(mul(both(2), pair(quadratic, j)), onlyIf(isColumn, both(primalRegularisation)));
    complementarity = add(
      complementarity,
      add(mul(pair(toLower, j), pair(lowerDual, j)), mul(pair(toUpper, j), pair(upperDual, j))),
    );
    pairs = add(pairs, onlyIf(free, both(2)));
    setPair(rhs, j, negativeGradient(j));
    setPair(hessianDiagonal, j, v128.bitselect(add(own, barrier), both(FIXED_HESSIAN), free));
    setPair(lowerTarget, j, both(0));
    setPair(upperTarget, j, both(0));
  }
  addToFigure(figures, Figure.Complementarity, complementarity);
  addToFigure(figures, Figure.Pairs, pairs);
}

/** Sets the right-hand side of Mehrotra's corrector, from the predictor in dx. */
export function correctorRhs(mu: f64, secondOrderWeight: f64): void {
  const weight = both(secondOrderWeight);
  for (let j = 0; j < count; j += 2) {
    const free = isFree(j);
    const perLower = div(both(1), pair(toLower, j));
    const perUpper = div(both(1), pair(toUpper, j));
    const atLower = correctorTarget(both(mu), weight, pair(lowerDual, j), pair(dx, j), perLower);
    const atUpper = correctorTarget(both(mu), weight, pair(upperDual, j), f64x2.neg(pair(dx, j)), perUpper);
    setPair(rhs, j, add(negativeGradient(j), onlyIf(free, sub(mul(atLower, perLower), mul(atUpper, perUpper)))));
    setPair(lowerTarget, j, onlyIf(free, atLower));
    setPair(upperTarget, j, onlyIf(free, atUpper));
  }
}

/** The ratio test. Adds to the figures of `StepLimits`. */
export function stepLimits(figures: usize): void {
  let inversePrimal = both(0);
  let inverseDual = both(0);
  let perPrimal = both(0);
  let perDual = both(0);
  let perBoth = both(0);
  for (let j = 0; j < count; j += 2) {
    const rise = pair(dx, j);
    const fall = f64x2.neg(rise);
    const perLower = div(both(1), pair(toLower, j));
    const perUpper = div(both(1), pair(toUpper, j));
    const lowerStep = dualStep(pair(lowerTarget, j), pair(lowerDual, j), rise, perLower);
    const upperStep = dualStep(pair(upperTarget, j), pair(upperDual, j), fall, perUpper);
    inversePrimal = larger(inversePrimal, larger(mul(fall, perLower), mul(rise, perUpper)));
    inverseDual = larger(
      inverseDual,
      f64x2.neg(smaller(div(lowerStep, pair(lowerDual, j)), div(upperStep, pair(upperDual, j)))),
    );
    perPrimal = add(perPrimal, mul(rise, sub(pair(lowerDual, j), pair(upperDual, j))));
    perDual = add(perDual, add(mul(pair(toLower, j), lowerStep), mul(pair(toUpper, j), upperStep)));
    perBoth = add(perBoth, mul(rise, sub(lowerStep, upperStep)));
  }
  raiseFigure(figures, Figure.InversePrimal, inversePrimal);
  raiseFigure(figures, Figure.InverseDual, inverseDual);
  addToFigure(figures, Figure.PerPrimal, perPrimal);
  addToFigure(figures, Figure.PerDual, perDual);
  addToFigure(figures, Figure.PerBoth, perBoth);
}

/** Each distance to a bound, and each dual, keeps at least the given share of its size. */
export function step(primal: f64, dual: f64, primalShare: f64, dualShare: f64): void {
  const keptPrimal = both(primalShare);
  const keptDual = both(dualShare);
  for (let j = 0; j < count; j += 2) {
    const rise = onlyIf(isFree(j), pair(dx, j));
    const fall = f64x2.neg(rise);
    const lowerStep = dualStep(pair(lowerTarget, j), pair(lowerDual, j), rise, div(both(1), pair(toLower, j)));
    const upperStep = dualStep(pair(upperTarget, j), pair(upperDual, j), fall, div(both(1), pair(toUpper, j)));
    const move = clippedMove(mul(both(primal), rise), pair(toLower, j), pair(toUpper, j), keptPrimal);
    setPair(lowerDual, j, clippedDual(pair(lowerDual, j), mul(both(dual), lowerStep), keptDual));
    setPair(upperDual, j, clippedDual(pair(upperDual, j), mul(both(dual), upperStep), keptDual));
    setPair(x, j, add(pair(x, j), move));
    setPair(toLower, j, add(pair(toLower, j), move));
    setPair(toUpper, j, sub(pair(toUpper, j), move));
  }
  addScaled(y, dy, dual, rowCount);
}

/** Adds to the cost, the Lagrangian bound with the sizes of its terms, and the Farkas value. */
export function evaluate(figures: usize): void {
  let cost = both(0);
  let lowerBound = both(0);
  let farkasValue = both(0);
  let sizes = both(0);
  for (let j = 0; j < count; j += 2) {
    const a = f64x2.abs(pair(quadratic, j));
    const term = leastOfParabola(a, sub(pair(linear, j), pair(ATy, j)), pair(lower, j), pair(upper, j));
    cost = add(cost, parabola(a, pair(linear, j), pair(x, j)));
    lowerBound = add(lowerBound, term);
    sizes = add(sizes, f64x2.abs(term));
    farkasValue = sub(farkasValue, larger(mul(pair(ATy, j), pair(lower, j)), mul(pair(ATy, j), pair(upper, j))));
  }
  addToFigure(figures, Figure.Cost, cost);
  addToFigure(figures, Figure.LowerBound, lowerBound);
  addToFigure(figures, Figure.FarkasValue, farkasValue);
  addToFigure(figures, Figure.TermSizes, sizes);
}
