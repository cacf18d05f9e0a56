import { NO_SLOT, type Program } from "./program.js";
import { addScaled } from "./vectors.js";

/** The x between the bounds that minimises quadratic·x² + linear·x. */
export function minimiser(quadratic: number, linear: number, lower: number, upper: number): number {
  if (linear + 2 * quadratic * lower >= 0) return lower;
  return linear + 2 * quadratic * upper <= 0 ? upper : -linear / (2 * quadratic);
}

export function minimum(quadratic: number, linear: number, lower: number, upper: number): number {
  const x = minimiser(quadratic, linear, lower, upper);
  return (quadratic * x + linear) * x;
}

/** Fᵀy: the price of an injection at each slot. Rows beyond y count as 0. */
export function slotPrices({ networkBlocks, terminals }: Program, y: Float64Array): Float64Array {
  const prices = new Float64Array(networkBlocks.length * terminals);
  networkBlocks.forEach(({ rows, factors }, block) => {
    for (let k = 0; k < rows.length && rows[k] < y.length; k++)
      addScaled(prices, block * terminals, factors[k], y[rows[k]]);
  });
  return prices;
}

/** linear − Aᵀy */
export function reducedCosts(program: Program, y: Float64Array): Float64Array {
  const { slot, direction, rowStart, entryColumn, entryValue } = program;
  const prices = slotPrices(program, y);
  const reduced = program.linear.slice(0, program.columnCount);
  for (let j = 0; j < reduced.length; j++) if (slot[j] !== NO_SLOT) reduced[j] -= direction[j] * prices[slot[j]];
  for (let row = 0; row < program.rowCount; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) reduced[entryColumn[k]] -= entryValue[k] * y[row];
  return reduced;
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

export function costOf({ constant, quadratic, linear, columnCount }: Program, x: Float64Array): number {
  return linear
    .subarray(0, columnCount)
    .reduce((cost, slope, j) => cost + (quadratic[j] * x[j] + slope) * x[j], constant);
}

export function relativeGap(cost: number, lowerBound: number): number {
  return (cost - lowerBound) / Math.max(1, Math.abs(cost));
}
