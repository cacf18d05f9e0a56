import type { Generator } from "../../../solver/case/schema.js";

/** Whether being off is a choice of its own: not so for a load, nor for a unit that can idle at 0 MW for nothing. */
export function hasOffState({ minMw = 0, maxMw, costFixed, costCurve, startCost }: Generator): boolean {
  return minMw >= 0 && maxMw > 0 && Boolean(minMw || costFixed || costCurve?.[0][1] || startCost);
}
