import { relativeGap } from "../lagrangian.js";
import type { BlockInfo, LinkShares } from "./block.js";
import { type Evaluation, joinEvaluations } from "./figures.js";

/** Where the whole solve stands: the blocks' figures put together. */
export interface IterationInfo {
  cost: number;
  /** Proven: it gives up what rounding may have added. */
  lowerBound: number;
  /** Relative, and without its sign: a cost that breaks the rows may lie below the bound. */
  gap: number;
  /** How much of the bound is given up to rounding, relative to the cost. The gap leaves it out, since no step can shrink it. */
  relativeRoundoff: number;
  residual: number;
  /** The worst violation among the rows that are being added. */
  violation: number;
  hasNewColumns: boolean;
  hasHeldDevices: boolean;
  /** The lazy link rows to add at the cut before each block. */
  newLinks: number[][];
  provesInfeasible: boolean;
}

const NEGLIGIBLE_VIOLATION = 1e-6;

/** How far each lazy link row at one cut is broken. */
function linkViolations({ exit }: LinkShares, { least, most }: LinkShares): Float64Array {
  return exit.map((share, link) => Math.max(least[link] - share, share - most[link]));
}

export function iterationInfoOf(blocks: BlockInfo[]): IterationInfo {
  const total = (blocks as Evaluation[]).reduce(joinEvaluations);
  const newLinks: number[][] = [];
  let [residual, violation] = [total.residual, 0];
  blocks.forEach((block, index) => {
    const before: BlockInfo | undefined = blocks[index - 1];
    const violations = before?.links && block.links ? linkViolations(before.links, block.links) : [];
    const broken = [...violations.keys()].filter((link) => violations[link] > NEGLIGIBLE_VIOLATION);
    newLinks.push(broken);
    violation = broken.reduce((worst, link) => Math.max(worst, violations[link]), Math.max(violation, block.violation));
    residual = block.entryResiduals.reduce(
      (worst, share, k) => Math.max(worst, Math.abs(share + (before?.exitResiduals[k] ?? 0))),
      residual,
    );
  });
  const { cost, lowerBound, farkasValue, roundoffBound, largestMultiplier } = total;
  return {
    cost,
    lowerBound: lowerBound - roundoffBound,
    gap: Math.abs(relativeGap(cost, lowerBound)),
    relativeRoundoff: roundoffBound / Math.max(1, Math.abs(cost)),
    residual,
    violation,
    hasNewColumns: blocks.some(({ hasNewColumns }) => hasNewColumns),
    hasHeldDevices: blocks.some(({ hasHeldDevices }) => hasHeldDevices),
    newLinks,
    // Every point within the bounds then breaks the rows by more than a negligible amount in all.
    provesInfeasible: farkasValue - roundoffBound > NEGLIGIBLE_VIOLATION * Math.max(1, largestMultiplier),
  };
}
