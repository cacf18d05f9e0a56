import type { StepLimits } from "./figures.js";
import { TRUSTED_STEP } from "./kernels/layout.js";

export type Steps = [primal: number, dual: number];

/** The fraction-to-boundary rule: how much of the way to the nearest bound a step goes. It is more as the end nears. */
const BOUNDARY_FRACTION = { least: 0.95, most: 0.9999 };

/** A step along the direction, in which each distance to a bound, and each dual, keeps at least a share of its size. */
export interface Step {
  lengths: Steps;
  keptShares: Steps;
}

const KEPT_PER_SHORTFALL = 0.6;
const LEAST_KEPT_SHARE = 1e-5;

/** The steps that go this fraction of the way to the nearest bound, but no further than 1. */
export function longestSteps({ inversePrimal, inverseDual }: StepLimits, fraction: number): Steps {
  return [fraction / Math.max(fraction, inversePrimal), fraction / Math.max(fraction, inverseDual)];
}

/**
 * Among many variables, a few always block a step that would suit the rest. A clipped step goes on past the blocked
 * length α, to 1 − (1 − α)², and stops those few short of their bounds. What they miss is a residual for the next step.
 */
export function stepOf(blocked: Steps, isClipped: boolean): Step {
  if (!isClipped) return { lengths: blocked, keptShares: [0, 0] };
  const shortfalls = blocked.map((length) => (1 - length) ** 2);
  return {
    lengths: shortfalls.map((shortfall) => 1 - shortfall) as Steps,
    keptShares: shortfalls.map((shortfall) => KEPT_PER_SHORTFALL * shortfall + LEAST_KEPT_SHARE) as Steps,
  };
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
