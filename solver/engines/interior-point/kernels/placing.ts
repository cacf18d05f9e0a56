// Puts variables inside their bounds, with duals that make each product of distance and dual equal to μ.
import { centralDistance, recentringMargin } from "./barrier";
import { LEAST_WIDTH, TYPICAL_WIDTH } from "./layout";
import {
  ATy,
  columnCount,
  count,
  linear,
  lower,
  lowerDual,
  quadratic,
  residual,
  toLower,
  toUpper,
  upper,
  upperDual,
  x,
} from "./variables";

/** A new slack keeps this share of its range from its bounds, or 2·√μ if that is less, where μ/s² is 1/4. */
const MARGIN_SHARE: f64 = 0.1;

function place(j: i32, aboveLower: f64, belowUpper: f64, mu: f64): void {
  const isFixed = upper[j] - lower[j] < LEAST_WIDTH;
  toLower[j] = isFixed ? 1 : aboveLower;
  toUpper[j] = isFixed ? 1 : belowUpper;
  x[j] = isFixed ? lower[j] : aboveLower < belowUpper ? lower[j] + aboveLower : upper[j] - belowUpper;
  lowerDual[j] = isFixed ? 0 : mu / aboveLower;
  upperDual[j] = isFixed ? 0 : mu / belowUpper;
}

/** How much the cost changes over the range of each column, summed. A wider range says little about how far it will move. */
export function sumCostRanges(): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < columnCount; j++)
    sum += Math.abs(linear[j] + quadratic[j] * (lower[j] + upper[j])) * Math.min(upper[j] - lower[j], TYPICAL_WIDTH);
  return sum;
}

/** Puts the variables from `first` on the central path: each near the minimum of its own cost and barrier. */
export function centre(first: i32, mu: f64): void {
  for (let j = first; j < count; j++) {
    const width = upper[j] - lower[j];
    const slopeAtMiddle = quadratic[j] * (lower[j] + upper[j]) + linear[j];
    const near = centralDistance(width, quadratic[j], slopeAtMiddle, mu);
    place(j, slopeAtMiddle > 0 ? near : width - near, slopeAtMiddle > 0 ? width - near : near, mu);
  }
}

/** Goes back up the central path: each variable stays put, unless that is too near a bound for its dual. */
export function recentre(mu: f64): void {
  for (let j = 0; j < count; j++) {
    const width = upper[j] - lower[j];
    const slope = 2 * quadratic[j] * x[j] + linear[j] - ATy[j];
    const lowerMargin = recentringMargin(width, slope, mu);
    const upperMargin = recentringMargin(width, -slope, mu);
    const aboveLower = Math.min(width - upperMargin, Math.max(lowerMargin, x[j] - lower[j]));
    place(j, aboveLower, Math.max(upperMargin, width - aboveLower), mu);
  }
}

/** Puts the columns from `first` on near their lower bounds, where they stood while they were left out. */
export function placeColumns(first: i32, mu: f64): void {
  for (let j = first; j < columnCount; j++) {
    const width = upper[j] - lower[j];
    const dual = Math.max(Math.abs(linear[j] - ATy[j]), linear[j]);
    const aboveLower = Math.min(width / 2, mu / dual);
    place(j, aboveLower, width - aboveLower, mu);
  }
}

/** Puts a new row's slack at the row's value, or as near to it as keeps clear of the bounds. */
export function placeSlack(row: i32, mu: f64): void {
  const j = columnCount + row;
  const value = x[j] - residual[row];
  const width = upper[j] - lower[j];
  const violation = Math.max(Math.max(lower[j] - value, value - upper[j]), 0);
  const margin = Math.min(width / 2, Math.max(violation / 2, Math.min(MARGIN_SHARE * width, 2 * Math.sqrt(mu))));
  const aboveLower = Math.min(width - margin, Math.max(margin, value - lower[j]));
  place(j, aboveLower, Math.max(margin, width - aboveLower), mu);
  residual[row] = x[j] - value;
}
