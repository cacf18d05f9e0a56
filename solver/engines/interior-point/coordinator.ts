import { sum } from "../../case/series.js";
import type { Outcome } from "../program.js";
import type { WorkerGroup } from "../worker-group.js";
import type { Block, FactorOrders } from "./block.js";
import { joinStepLimits, type StepLimits } from "./figures.js";
import { type IterationInfo, iterationInfoOf } from "./iteration-info.js";
import { LinkSystem } from "./link-system.js";
import { type InteriorSettings, Safeguards, type StepTaken } from "./safeguards.js";
import { boundaryFraction, complementarityAfter, longestSteps, secondOrderWeight, stepOf } from "./step-length.js";
import { Termination } from "./termination.js";

export interface InteriorOptions extends InteriorSettings {
  onIteration?: (info: IterationInfo) => void;
}

/** The last digits cost an iteration or two, and leave idle fleets at exactly 0 once rounded. */
const AIMED_GAP = 1e-10;

/** Leaves one predictor-corrector direction in the blocks. It aims no lower than `leastComplementarity`. */
async function findStep(
  blocks: WorkerGroup<Block>,
  ordersOf: (block: number) => FactorOrders,
  { leastComplementarity, clipsSteps }: Safeguards,
): Promise<StepTaken> {
  // Factor the KKT system: each block its own part, and then the link rows between them.
  const reductions = await blocks.all("factor", (block) => [ordersOf(block)]);
  const links = new LinkSystem(reductions);
  const solve = async (rhsOfBlocks: Float64Array[]): Promise<StepLimits> => {
    const linkSteps = links.solve(rhsOfBlocks);
    return (await blocks.all("direct", (block) => [linkSteps[block]])).reduce(joinStepLimits);
  };
  try {
    const now = sum(reductions.map(({ complementarity }) => complementarity)) + Number.MIN_VALUE;
    const pairs = Math.max(1, sum(reductions.map((reduction) => reduction.pairs)));

    // The affine step, and from it the centring parameter σ = (μ after it / μ)³.
    const affine = await solve(reductions.map(({ rhs }) => rhs));
    const affineSteps = longestSteps(affine, 1);
    const sigma = Math.min(1, complementarityAfter(now, affine, affineSteps) / now) ** 3;

    // The corrector, towards σ·μ.
    const targetMu = Math.max(sigma * now, leastComplementarity) / pairs;
    const corrector = await solve(await blocks.all("correct", () => [targetMu, secondOrderWeight(affineSteps)]));
    const step = stepOf(longestSteps(corrector, boundaryFraction(sigma)), clipsSteps);
    const complementarity = complementarityAfter(now, corrector, step.lengths);
    return { step, mu: complementarity / pairs, complementarity };
  } finally {
    links.dispose();
  }
}

/**
 * Mehrotra's primal-dual interior-point method over blocks that are joined by link rows. Each block factors its own
 * part, so the steps are those of one solve of the whole. It leaves the answer in each block's `solution`.
 */
export async function solveInterior(blocks: WorkerGroup<Block>, options: InteriorOptions): Promise<Outcome> {
  const { tolerance, aimedGap = AIMED_GAP, warmShare, onIteration } = options;
  const coldMu = Math.max(...(await blocks.all("begin", () => [warmShare === undefined])));
  const safeguards = new Safeguards(coldMu, { ...options, aimedGap });
  const termination = new Termination(tolerance, aimedGap);
  let newLinks: number[][] = [];
  const ordersOf = (block: number): FactorOrders => ({
    ...safeguards.orders,
    keeps: termination.isAtBest,
    entryLinks: newLinks[block] ?? [],
    exitLinks: newLinks[block + 1] ?? [],
  });
  for (;;) {
    const taken = await findStep(blocks, ordersOf, safeguards);
    const seeksRows = safeguards.seeksRowsAfter(taken.step.lengths);
    const info = iterationInfoOf(await blocks.all("advance", () => [taken.step, seeksRows]));
    if (Number.isFinite(info.gap + info.residual)) onIteration?.(info);
    const outcome = termination.check(info, seeksRows, safeguards.clipsSteps);
    if (outcome?.status === "optimal" && termination.isAtBest) await blocks.all("keep", () => []);
    if (outcome) return outcome;
    safeguards.adjust(taken, info);
    newLinks = info.newLinks;
  }
}
