import type { IterationRecord } from "../solver/case/result.js";

/** An iterate that still breaks a balance can cost less than the bound, so the distance counts either way. */
export function gapOf({ cost, lowerBound }: IterationRecord): number | undefined {
  if (lowerBound === undefined || !Number.isFinite(lowerBound)) return undefined;
  return Math.abs(cost - lowerBound) / Math.max(1, Math.abs(cost));
}
