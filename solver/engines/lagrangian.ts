import type { Program } from "./program.js";
import { RowMatrix } from "./row-matrix.js";

/** The x between the bounds that minimises quadratic·x² + linear·x. */
export function minimiser(quadratic: number, linear: number, lower: number, upper: number): number {
  if (linear + 2 * quadratic * lower >= 0) return lower;
  return linear + 2 * quadratic * upper <= 0 ? upper : -linear / (2 * quadratic);
}

export function minimum(quadratic: number, linear: number, lower: number, upper: number): number {
  const x = minimiser(quadratic, linear, lower, upper);
  return (quadratic * x + linear) * x;
}

/** linear − Aᵀy: what is left of each column's linear cost once the rows are paid at the multipliers y. */
export function reducedCosts(program: Program, y: Float64Array): Float64Array {
  const paid = new Float64Array(program.columnCount);
  new RowMatrix(program).multiplyTransposed(y, paid);
  return paid.map((value, j) => program.linear[j] - value);
}

/**
 * Calls `add` with each term of min over the bounds of cost(x) − y·(Ax − s), where s is the value of the rows.
 * For any y their sum, with the program's constant, is a proven lower bound on its optimum.
 */
export function forEachBoundTerm(
  program: Program,
  y: Float64Array,
  reduced: Float64Array,
  add: (term: number, hour: number) => void,
): void {
  const { quadratic, lower, upper, columnHour, rowLower, rowUpper, rowHour } = program;
  for (let j = 0; j < reduced.length; j++) add(minimum(quadratic[j], reduced[j], lower[j], upper[j]), columnHour[j]);
  for (let row = 0; row < y.length; row++) add(minimum(0, y[row], rowLower[row], rowUpper[row]), rowHour[row]);
}

export function lagrangianBound(program: Program, y: Float64Array, reduced = reducedCosts(program, y)): number {
  let bound = program.constant;
  forEachBoundTerm(program, y, reduced, (term) => {
    bound += term;
  });
  return bound;
}

export function costOf({ constant, quadratic, linear }: Program, x: Float64Array): number {
  return linear.reduce((cost, slope, j) => cost + (quadratic[j] * x[j] + slope) * x[j], constant);
}

export function relativeGap(cost: number, lowerBound: number): number {
  return (cost - lowerBound) / Math.max(1, Math.abs(cost));
}
