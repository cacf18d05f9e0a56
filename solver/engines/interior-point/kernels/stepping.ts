// The steps of the interior-point method, two variables at a time. s is the distance to a bound, and z its dual.
import { add, addScaled, both, div, larger, mostOf, mul, onlyIf, pair, setPair, smaller, sub, sumOf } from "./pairs";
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

const FIXED_HESSIAN: f64 = 1e30;

function isFree(j: i32): v128 {
  return f64x2.ne(pair(lowerDual, j), both(0));
}

/** ATy − 2·quadratic·x − linear */
function pull(j: i32): v128 {
  return sub(sub(pair(ATy, j), mul(mul(both(2), pair(quadratic, j)), pair(x, j))), pair(linear, j));
}

/** dz = (target − z·ds) / s − z */
function dualStep(target: v128, z: v128, ds: v128, perS: v128): v128 {
  return sub(mul(sub(target, mul(z, ds)), perS), z);
}

/** Sets the Hessian diagonal, and aims at complementarity 0. Its figures are Σ s·z and the number of its terms. */
export function affineRhs(primalRegularisation: f64, figures: StaticArray<f64>): void {
  let complementarity = both(0);
  let terms = both(0);
  for (let j = 0, index = f64x2(0, 1); j < count; j += 2, index = add(index, both(2))) {
    const free = isFree(j);
    const barrier = add(div(pair(lowerDual, j), pair(toLower, j)), div(pair(upperDual, j), pair(toUpper, j)));
    const own = add(
      mul(both(2), pair(quadratic, j)),
      onlyIf(f64x2.lt(index, both(columnCount)), both(primalRegularisation)),
    );
    complementarity = add(
      complementarity,
      add(mul(pair(toLower, j), pair(lowerDual, j)), mul(pair(toUpper, j), pair(upperDual, j))),
    );
    terms = add(terms, onlyIf(free, both(2)));
    setPair(rhs, j, pull(j));
    setPair(hessianDiagonal, j, v128.bitselect(add(own, barrier), both(FIXED_HESSIAN), free));
    setPair(lowerTarget, j, both(0));
    setPair(upperTarget, j, both(0));
  }
  figures[0] = sumOf(complementarity);
  figures[1] = sumOf(terms);
}

/** Mehrotra's corrector: target = μ − secondOrderWeight·ds·dz, for the predictor's steps ds and dz = −z·(1 + ds / s). */
export function correctorRhs(mu: f64, secondOrderWeight: f64): void {
  for (let j = 0; j < count; j += 2) {
    const free = isFree(j);
    const step = pair(dx, j);
    const trusted = mul(both(secondOrderWeight), step);
    const perLower = div(both(1), pair(toLower, j));
    const perUpper = div(both(1), pair(toUpper, j));
    const lowerAim = add(both(mu), mul(mul(trusted, pair(lowerDual, j)), add(both(1), mul(step, perLower))));
    const upperAim = sub(both(mu), mul(mul(trusted, pair(upperDual, j)), sub(both(1), mul(step, perUpper))));
    setPair(rhs, j, add(pull(j), onlyIf(free, sub(mul(lowerAim, perLower), mul(upperAim, perUpper)))));
    setPair(lowerTarget, j, onlyIf(free, lowerAim));
    setPair(upperTarget, j, onlyIf(free, upperAim));
  }
}

/** Its figures are those of `StepLimits`, in order. */
export function stepLimits(figures: StaticArray<f64>): void {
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
  figures[0] = mostOf(inversePrimal);
  figures[1] = mostOf(inverseDual);
  figures[2] = sumOf(perPrimal);
  figures[3] = sumOf(perDual);
  figures[4] = sumOf(perBoth);
}

export function step(primal: f64, dual: f64): void {
  for (let j = 0; j < count; j += 2) {
    const rise = onlyIf(isFree(j), pair(dx, j));
    const lowerStep = dualStep(pair(lowerTarget, j), pair(lowerDual, j), rise, div(both(1), pair(toLower, j)));
    const upperStep = dualStep(
      pair(upperTarget, j),
      pair(upperDual, j),
      f64x2.neg(rise),
      div(both(1), pair(toUpper, j)),
    );
    const move = mul(both(primal), rise);
    setPair(lowerDual, j, add(pair(lowerDual, j), mul(both(dual), lowerStep)));
    setPair(upperDual, j, add(pair(upperDual, j), mul(both(dual), upperStep)));
    setPair(x, j, add(pair(x, j), move));
    setPair(toLower, j, add(pair(toLower, j), move));
    setPair(toUpper, j, sub(pair(toUpper, j), move));
  }
  addScaled(y, dy, dual, rowCount);
}

/** (a·x + b)·x */
function parabola(a: v128, b: v128, at: v128): v128 {
  return mul(add(mul(a, at), b), at);
}

/** Its figures are the cost, the bound and the conflict of `Measures`, and the sum of the sizes of the bound's terms. */
export function measure(figures: StaticArray<f64>): void {
  let cost = both(0);
  let lowerBound = both(0);
  let conflict = both(0);
  let size = both(0);
  for (let j = 0; j < count; j += 2) {
    // Without its sign, since a quadratic of −0 would send the vertex to the wrong end.
    const a = f64x2.abs(pair(quadratic, j));
    const b = sub(pair(linear, j), pair(ATy, j));
    const cheapest = smaller(pair(upper, j), larger(pair(lower, j), div(b, mul(both(-2), a))));
    cost = add(cost, parabola(a, pair(linear, j), pair(x, j)));
    const term = parabola(a, b, cheapest);
    lowerBound = add(lowerBound, term);
    size = add(size, f64x2.abs(term));
    conflict = sub(conflict, larger(mul(pair(ATy, j), pair(lower, j)), mul(pair(ATy, j), pair(upper, j))));
  }
  figures[0] = sumOf(cost);
  figures[1] = sumOf(lowerBound);
  figures[2] = sumOf(conflict);
  figures[3] = sumOf(size);
}
