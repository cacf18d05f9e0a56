import { relativeGap } from "../lagrangian.js";
import type { BlockInfo, LinkShares } from "./block.js";

/** Where the whole solve stands: the blocks' surveys put together. */
export interface IterationInfo {
  cost: number;
  /** Proven: it gives up what rounding may have added. */
  lowerBound: number;
  /** Relative, and without its sign: a cost that breaks the rows may lie below the bound. */
  gap: number;
  /** How much of the bound is given up to rounding, relative to the cost. The gap leaves it out, since no step can shrink it. */
  doubt: number;
  residual: number;
  /** The worst violation among the rows that are being added. */
  violation: number;
  hasNewColumns: boolean;
  /** The lazy link rows to add at the cut before each block. */
  newLinks: number[][];
  provesConflict: boolean;
}

const NEGLIGIBLE_VIOLATION = 1e-6;

/** How far each lazy link row at one cut is broken. */
function linkViolations({ exit }: LinkShares, { least, most }: LinkShares): Float64Array {
  return exit.map((share, link) => Math.max(least[link] - share, share - most[link]));
}

export function iterationInfoOf(surveys: BlockInfo[]): IterationInfo {
  const standing: IterationInfo = {
    cost: 0,
    lowerBound: 0,
    gap: 0,
    doubt: 0,
    residual: 0,
    violation: 0,
    hasNewColumns: surveys.some(({ hasNewColumns }) => hasNewColumns),
    newLinks: [],
    provesConflict: false,
  };
  let [conflict, largestMultiplier, rounding] = [0, 0, 0];
  surveys.forEach((survey, block) => {
    const before: BlockInfo | undefined = surveys[block - 1];
    const violations = before?.links && survey.links ? linkViolations(before.links, survey.links) : [];
    const newLinks = [...violations.keys()].filter((link) => violations[link] > NEGLIGIBLE_VIOLATION);
    standing.cost += survey.cost;
    standing.lowerBound += survey.lowerBound;
    standing.residual = survey.entryResiduals.reduce(
      (worst, share, k) => Math.max(worst, Math.abs(share + (before?.exitResiduals[k] ?? 0))),
      Math.max(standing.residual, survey.residual),
    );
    standing.violation = newLinks.reduce(
      (worst, link) => Math.max(worst, violations[link]),
      Math.max(standing.violation, survey.violation),
    );
    standing.newLinks.push(newLinks);
    conflict += survey.conflict;
    rounding += survey.rounding;
    largestMultiplier = Math.max(largestMultiplier, survey.largestMultiplier);
  });
  standing.gap = Math.abs(relativeGap(standing.cost, standing.lowerBound));
  standing.doubt = rounding / Math.max(1, Math.abs(standing.cost));
  standing.lowerBound -= rounding;
  // Every point within the bounds then breaks the rows by more than a negligible amount in all.
  standing.provesConflict = conflict - rounding > NEGLIGIBLE_VIOLATION * Math.max(1, largestMultiplier);
  return standing;
}
