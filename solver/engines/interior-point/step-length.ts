import type { StepLimits } from "./figures.js";
import { TRUSTED_STEP } from "./kernels/layout.js";

export type Steps = [primal: number, dual: number];

/** The fraction-to-boundary rule: how much of the way to the nearest bound a step goes. It is more as the end nears. */
const BOUNDARY_FRACTION = { least: 0.95, most: 0.9999 };

/** The steps that go this fraction of the way to the nearest bound, but no further than 1. */
export function longestSteps({ inversePrimal, inverseDual }: StepLimits, fraction: number): Steps {
  return [fraction / Math.max(fraction, inversePrimal), fraction / Math.max(fraction, inverseDual)];
}

export function boundaryFraction(sigma: number): number {
  return Math.max(BOUNDARY_FRACTION.least, Math.min(BOUNDARY_FRACTION.most, 1 - sigma));
}

export function complementarityAfter(
  now: number,
  { perPrimal, perDual, perBoth }: StepLimits,
  [primal, dual]: Steps,
): number {
  return Math.max(0, now + primal * perPrimal + dual * perDual + primal * dual * perBoth);
}

/** How much of Mehrotra's second-order term the corrector takes. */
export function secondOrderWeight(affineSteps: Steps): number {
  return Math.min(1, Math.min(...affineSteps) / TRUSTED_STEP);
}
