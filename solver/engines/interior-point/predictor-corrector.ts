import { sum } from "../../case/series.js";
import type { WorkerGroup } from "../worker-group.js";
import type { Block, FactorOrders } from "./block.js";
import type { StepLimits } from "./iterate.js";
import { LinkSystem } from "./link-system.js";

export type Steps = [primal: number, dual: number];

/** How far to follow a direction, and the complementarity that this reaches: in all, and per pair. */
export interface StepTaken {
  steps: Steps;
  complementarity: number;
  mu: number;
}

/** How much of the way to the nearest bound a step goes: more as the end nears. */
const BOUND_SHARE = { least: 0.95, most: 0.9999 };
/** A predictor that is blocked sooner than this says little about the second-order term. */
const TRUSTED_STEP = 0.1;

function longestSteps(limits: StepLimits[], share: number): Steps {
  const longest = (side: "inversePrimal" | "inverseDual"): number =>
    share / limits.reduce((most, limit) => Math.max(most, limit[side]), share);
  return [longest("inversePrimal"), longest("inverseDual")];
}

function complementarityAfter(now: number, limits: StepLimits[], [primal, dual]: Steps): number {
  return Math.max(
    0,
    now +
      sum(
        limits.map(({ perPrimal, perDual, perBoth }) => primal * perPrimal + dual * perDual + primal * dual * perBoth),
      ),
  );
}

/**
 * Leaves one predictor-corrector direction in the blocks.
 * It aims no lower than `leastComplementarity`: nearer to its bounds, the iterate could no longer mend its residual.
 */
export async function findStep(
  blocks: WorkerGroup<Block>,
  ordersOf: (block: number) => FactorOrders,
  leastComplementarity: number,
): Promise<StepTaken> {
  const reductions = await blocks.all("factor", (block) => [ordersOf(block)]);
  const links = new LinkSystem(reductions);
  const direct = (rhsOfBlocks: Float64Array[]): Promise<StepLimits[]> => {
    const linkSteps = links.solve(rhsOfBlocks);
    return blocks.all("direct", (block) => [linkSteps[block]]);
  };
  try {
    const now = sum(reductions.map(({ complementarity }) => complementarity)) + Number.MIN_VALUE;
    const pairs = Math.max(1, sum(reductions.map((reduction) => reduction.pairs)));
    const predictor = await direct(reductions.map(({ rhs }) => rhs));
    const predicted = longestSteps(predictor, 1);
    // Mehrotra: σ = (μ after the predictor / μ)³
    const centring = Math.min(1, complementarityAfter(now, predictor, predicted) / now) ** 3;
    const secondOrderWeight = Math.min(1, Math.min(...predicted) / TRUSTED_STEP);
    const corrector = await direct(
      await blocks.all("correct", () => [Math.max(centring * now, leastComplementarity) / pairs, secondOrderWeight]),
    );
    const steps = longestSteps(corrector, Math.max(BOUND_SHARE.least, Math.min(BOUND_SHARE.most, 1 - centring)));
    const complementarity = complementarityAfter(now, corrector, steps);
    return { steps, mu: complementarity / pairs, complementarity };
  } finally {
    links.dispose();
  }
}
