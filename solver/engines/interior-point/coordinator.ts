import { Headway } from "../headway.js";
import { relativeGap } from "../lagrangian.js";
import type { Outcome } from "../program.js";
import type { Team } from "../team.js";
import type { Block } from "./block.js";
import { findStep } from "./newton-step.js";
import { type Standing, standingOf } from "./standing.js";

export interface InteriorOptions {
  /** The relative gap that is good enough, where rounding stands in the way of a smaller one. */
  tolerance: number;
  aimedGap?: number;
  /** Starts from the last iterate, at this share of the usual barrier parameter. */
  warmShare?: number;
  onIteration?: (standing: Standing) => void;
}

/** The last digits cost an iteration or two, and leave idle fleets at exactly 0 once rounded. */
const AIMED_GAP = 1e-10;
const FEASIBLE_RESIDUAL = 1e-6;
/** In $/MW², and in proportion to the size of the costs where they are small. */
const MOST_DAMPING = 5e-7;
const DAMPING_PER_MU = 2e-11;
const NEAR_GAP = 1e-4;
const MOST_ITERATIONS = 300;
const STALLED_ITERATIONS = 25;
/** Rows are sought once the steps have left only this share of the first residual. Before that, flows mean little. */
const RESIDUAL_SHARE_FOR_ROWS = 0.7;
/** After this many steps shorter than `SHORT_STEP`, the iterate is too near its bounds to give way to a new row. */
const JAMMED_ITERATIONS = 3;
const SHORT_STEP = 0.1;
/** It then goes back up the central path, to a barrier parameter of its residual times this price in $/MWh. */
const YIELDING_PRICE = 0.1;

const gapOf = ({ cost, lowerBound }: Standing): number => Math.abs(relativeGap(cost, lowerBound));

/**
 * Mehrotra's primal-dual interior-point method over blocks that are joined by link rows. Each block factors its own
 * part, so the steps are those of one solve of the whole. It leaves the answer in each block's `solution`.
 */
export async function solveInterior(
  blocks: Team<Block>,
  { tolerance, aimedGap = AIMED_GAP, warmShare, onIteration }: InteriorOptions,
): Promise<Outcome> {
  const coldMu = Math.max(...(await blocks.all("begin", () => [warmShare === undefined])));
  const headway = new Headway(0.9);
  let orders = {
    mu: coldMu * (warmShare ?? 1),
    damping: Math.min(MOST_DAMPING, DAMPING_PER_MU * coldMu),
    loosens: true,
    keeps: false,
  };
  let newLinks: number[][] = [];
  let best: Standing | undefined;
  let residualShare = 1;
  let shortSteps = 0;
  let leastComplementarity = 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS && headway.slowIterations < STALLED_ITERATIONS; iteration++) {
    const { steps, mu, complementarity } = await findStep(
      blocks,
      (block) => ({
        ...orders,
        entryLinks: newLinks[block] ?? [],
        exitLinks: newLinks[block + 1] ?? [],
      }),
      leastComplementarity,
    );
    residualShare = (orders.loosens ? 1 : residualShare) * (1 - steps[0]);
    const addsRows = residualShare < RESIDUAL_SHARE_FOR_ROWS;
    const standing = standingOf(await blocks.all("advance", () => [...steps, addsRows]));
    const { residual, violation } = standing;
    const gap = gapOf(standing);
    if (!Number.isFinite(gap + residual)) break;
    onIteration?.(standing);
    if (standing.provesConflict) return { status: "infeasible" };
    const keeps =
      addsRows && violation === 0 && residual <= FEASIBLE_RESIDUAL && gap <= (best ? gapOf(best) : tolerance);
    const hasSlowed = best !== undefined && !(keeps && gap < 0.7 * gapOf(best));
    if (keeps) best = standing;
    if (hasSlowed || (keeps && gap <= aimedGap)) {
      if (keeps) await blocks.all("keep", () => []);
      break;
    }
    if (violation > 0) headway.restart();
    else headway.observe(gap + residual);
    shortSteps = steps[0] < SHORT_STEP && !orders.loosens ? shortSteps + 1 : 0;
    const yieldingMu = Math.min(coldMu, YIELDING_PRICE * residual);
    const loosens = shortSteps >= JAMMED_ITERATIONS && yieldingMu > 10 * mu;
    const scale = Math.max(1, Math.abs(standing.cost));
    // Near the end, the gap exceeds the complementarity by what the damping holds back.
    const isHeldBack =
      gap > Math.max((3 * complementarity) / scale, 10 * aimedGap) && gap < NEAR_GAP && Math.min(...steps) > 0.5;
    orders = { mu: loosens ? yieldingMu : mu, damping: orders.damping / (isHeldBack ? 10 : 1), loosens, keeps };
    newLinks = standing.newLinks;
    // The gap may not run far ahead of feasibility.
    leastComplementarity = scale * aimedGap * Math.min(100, 0.1 + 1e3 * Math.max(residual, violation));
  }
  return best ? { status: "optimal", cost: best.cost, lowerBound: best.lowerBound } : { status: "stalled" };
}
