// The formulas of the interior-point method for one variable, or a pair. s is the distance to a bound, and z its dual.
import { PAIR_BYTES } from "./layout";
import { add, both, div, larger, mul, smaller, sub } from "./pairs";

export function addToFigure(figures: usize, figure: i32, value: v128): void {
  const at = figures + <usize>figure * PAIR_BYTES;
  v128.store(at, add(v128.load(at), value));
}

export function raiseFigure(figures: usize, figure: i32, value: v128): void {
  const at = figures + <usize>figure * PAIR_BYTES;
  v128.store(at, larger(v128.load(at), value));
}

/** Mehrotra's target for s·z: μ − weight·ds·dz, for the predictor's steps ds and dz = −z·(1 + ds / s). */
export function correctorTarget(mu: v128, weight: v128, z: v128, ds: v128, perS: v128): v128 {
  return add(mu, mul(mul(mul(weight, ds), z), add(both(1), mul(ds, perS))));
}

/** dz = (target − z·ds) / s − z */
export function dualStep(target: v128, z: v128, ds: v128, perS: v128): v128 {
  return sub(mul(sub(target, mul(z, ds)), perS), z);
}

/** As much of a move as leaves the share `kept` of the distance to each bound. */
export function clippedMove(move: v128, toLower: v128, toUpper: v128, kept: v128): v128 {
  return smaller(larger(move, mul(sub(kept, both(1)), toLower)), mul(sub(both(1), kept), toUpper));
}

export function clippedDual(z: v128, change: v128, kept: v128): v128 {
  return larger(add(z, change), mul(kept, z));
}

/** (a·x + b)·x */
export function parabola(a: v128, b: v128, at: v128): v128 {
  return mul(add(mul(a, at), b), at);
}

/** The least of a·x² + b·x between two bounds. `a` must not be −0, which would send the vertex to the wrong end. */
export function leastOfParabola(a: v128, b: v128, lower: v128, upper: v128): v128 {
  return parabola(a, b, smaller(upper, larger(lower, div(b, mul(both(-2), a)))));
}

/** The distance to the nearer bound at which a variable's own cost and barrier are about least. */
export function centralDistance(width: f64, quadratic: f64, slopeAtMiddle: f64, mu: f64): f64 {
  // The root of 2q·s + slope = μ/s, with the far barrier taken as constant.
  const slope = Math.abs(slopeAtMiddle) - quadratic * width + (2 * mu) / width;
  const root = Math.sqrt(slope * slope + 8 * quadratic * mu);
  return slope > 0 ? (2 * mu) / (slope + root) : (root - slope) / (4 * quadratic);
}

/** How near to a bound a variable may stay when it is recentred, if its reduced cost pushes it there by `slope`. */
export function recentringMargin(width: f64, slope: f64, mu: f64): f64 {
  return Math.min(width / 2, mu / Math.max(Math.sqrt(mu), slope));
}
