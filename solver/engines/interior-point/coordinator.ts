import type { Outcome } from "../program.js";
import { StallDetector } from "../stall-detector.js";
import type { WorkerGroup } from "../worker-group.js";
import type { Block, FactorOrders } from "./block.js";
import { type IterationInfo, iterationInfoOf } from "./iteration-info.js";
import { findStep } from "./predictor-corrector.js";
import { Safeguards } from "./safeguards.js";

export interface InteriorOptions {
  /** The relative gap that is good enough, where rounding stands in the way of a smaller one. */
  tolerance: number;
  aimedGap?: number;
  /** Starts from the last iterate, at this share of the usual barrier parameter. */
  warmShare?: number;
  onIteration?: (standing: IterationInfo) => void;
}

/** The last digits cost an iteration or two, and leave idle fleets at exactly 0 once rounded. */
const AIMED_GAP = 1e-10;
const FEASIBLE_RESIDUAL = 1e-6;
/** Once the tolerance is met, it goes on only while each iteration cuts the gap to this share. */
const WORTHWHILE_FALL = 0.7;
/** In tolerances. A method asks for a tenth of its own, so this much still fits. */
const MOST_DOUBT = 5;
const MOST_ITERATIONS = 300;
const STALLED_ITERATIONS = 25;

/**
 * Mehrotra's primal-dual interior-point method over blocks that are joined by link rows. Each block factors its own
 * part, so the steps are those of one solve of the whole. It leaves the answer in each block's `solution`.
 */
export async function solveInterior(
  blocks: WorkerGroup<Block>,
  { tolerance, aimedGap = AIMED_GAP, warmShare, onIteration }: InteriorOptions,
): Promise<Outcome> {
  const coldMu = Math.max(...(await blocks.all("begin", () => [warmShare === undefined])));
  const safeguards = new Safeguards(coldMu, coldMu * (warmShare ?? 1), aimedGap);
  const stall = new StallDetector(0.9);
  let last: IterationInfo | undefined;
  let best: IterationInfo | undefined;
  const ordersOf = (block: number): FactorOrders => ({
    mu: safeguards.mu,
    primalRegularisation: safeguards.primalRegularisation,
    recentres: safeguards.recentres,
    keeps: best !== undefined && best === last,
    entryLinks: last?.newLinks[block] ?? [],
    exitLinks: last?.newLinks[block + 1] ?? [],
  });
  for (let iteration = 0; iteration < MOST_ITERATIONS && stall.slowIterations < STALLED_ITERATIONS; iteration++) {
    const step = await findStep(blocks, ordersOf, safeguards.leastComplementarity);
    const seeksRows = safeguards.seeksRowsAfter(step.steps);
    last = iterationInfoOf(await blocks.all("advance", () => [...step.steps, seeksRows]));
    const { gap, doubt, residual, violation } = last;
    if (!Number.isFinite(gap + residual)) break;
    onIteration?.(last);
    if (last.provesConflict) return { status: "infeasible" };
    const isSound = seeksRows && violation === 0 && residual <= FEASIBLE_RESIDUAL && doubt <= MOST_DOUBT * tolerance;
    const isBest = isSound && gap <= (best?.gap ?? tolerance);
    const hasSlowed = best !== undefined && !(isBest && gap < WORTHWHILE_FALL * best.gap);
    if (isBest) best = last;
    if (hasSlowed || (isBest && gap <= aimedGap)) break;
    if (violation > 0 || last.hasNewColumns) stall.restart();
    else stall.observe(gap + residual);
    safeguards.adjust(step, last);
  }
  if (!best) return { status: "stalled" };
  if (best === last) await blocks.all("keep", () => []);
  return { status: "optimal", cost: best.cost, lowerBound: best.lowerBound };
}
