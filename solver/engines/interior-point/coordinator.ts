import { relativeGap } from "../lagrangian.js";
import type { Outcome } from "../program.js";
import type { Team } from "../team.js";
import type { Block, FactorOrders, Survey } from "./block.js";
import type { StepLimits } from "./iterate.js";
import { LinkSystem } from "./link-system.js";
import { type Standing, standingOf } from "./standing.js";

export interface InteriorOptions {
  /** The relative gap that is good enough, where rounding stands in the way of a smaller one. */
  tolerance: number;
  /** Keeps the last multipliers, and starts at this share of the usual barrier parameter. */
  warmShare?: number;
  onIteration?: (standing: Standing) => void;
}

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
/** The last digits cost an iteration or two, and leave idle fleets at exactly 0 once rounded. */
const AIMED_GAP = E("GAP", 1e-10);
const FEASIBLE_RESIDUAL = 1e-6;
const MOST_ITERATIONS = 300;
const MOST_IDLE_ITERATIONS = 25;
/** Rows are sought once the steps have removed all but this share of the first residual. Before that, flows mean little. */
const RESIDUAL_SHARE_FOR_ROWS = E("SEP", 0.3);
/** A row broken by v needs a barrier parameter of about v times this price, in $/MWh, for the iterate to give way. */
const YIELDING_PRICE = E("YP", 0.01);

const sum = <Item>(items: Item[], value: (item: Item) => number): number =>
  items.reduce((total, item) => total + value(item), 0);

function longestSteps(limits: StepLimits[], share: number): [primal: number, dual: number] {
  const longest = (side: "inversePrimal" | "inverseDual"): number =>
    share / limits.reduce((most, limit) => Math.max(most, limit[side]), share);
  return [longest("inversePrimal"), longest("inverseDual")];
}

function complementarityAfter(now: number, limits: StepLimits[], [primal, dual]: [number, number]): number {
  return (
    now +
    sum(limits, ({ perPrimal, perDual, perBoth }) => primal * perPrimal + dual * perDual + primal * dual * perBoth)
  );
}

/** One predictor-corrector direction, and how far to follow it. */
async function findStep(
  blocks: Team<Block>,
  ordersOf: (block: number) => FactorOrders,
): Promise<{ steps: [number, number]; mu: number }> {
  const reductions = await blocks.all("factor", (block) => [ordersOf(block)]);
  const links = new LinkSystem(reductions);
  const direct = (rightSides: Float64Array[]): Promise<StepLimits[]> => {
    const linkSteps = links.solve(rightSides);
    return blocks.all("direct", (block) => [linkSteps[block]]);
  };
  try {
    const now = sum(reductions, ({ complementarity }) => complementarity) + Number.MIN_VALUE;
    const pairs = Math.max(
      1,
      sum(reductions, (reduction) => reduction.pairs),
    );
    const predictor = await direct(reductions.map(({ rightSide }) => rightSide));
    const predicted = longestSteps(predictor, 1);
    const centring = Math.min(1, Math.max(0, complementarityAfter(now, predictor, predicted) / now)) ** E("POW", 3);
    // A predictor that is blocked at once says little about the second-order term.
    const trust = Math.min(1, E("TRUST", 3) * Math.min(...predicted));
    const corrector = await direct(await blocks.all("correct", () => [(centring * now) / pairs, trust]));
    const steps = longestSteps(corrector, Math.max(E("FRAC", 0.95), Math.min(0.9999, 1 - centring)));
    if (E("SAME", 0)) steps.fill(Math.min(...steps));
    return { steps, mu: Math.max(0, complementarityAfter(now, corrector, steps)) / pairs };
  } finally {
    links.dispose();
  }
}

/**
 * Mehrotra's primal-dual interior-point method over blocks that are joined by link rows. Each block factors its own
 * part, so the steps are those of one solve of the whole. It leaves the answer in each block's `solution`.
 */
export async function solveInterior(
  blocks: Team<Block>,
  { tolerance, warmShare, onIteration }: InteriorOptions,
): Promise<Outcome> {
  const coldMu = E("MU0", 1) * Math.max(...(await blocks.all("begin", () => [warmShare === undefined])));
  let orders = { mu: coldMu * (warmShare ?? 1), recentres: true, keeps: false };
  let newLinks: number[][] = [];
  let best: Standing | undefined;
  let residualShare = 1;
  let [leastMerit, idleIterations] = [Infinity, 0];
  const gapOf = ({ cost, lowerBound }: Standing): number => Math.abs(relativeGap(cost, lowerBound));
  for (let iteration = 0; iteration < MOST_ITERATIONS && idleIterations < MOST_IDLE_ITERATIONS; iteration++) {
    const { steps, mu } = await findStep(blocks, (block) => ({
      ...orders,
      entryLinks: newLinks[block] ?? [],
      exitLinks: newLinks[block + 1] ?? [],
    }));
    residualShare *= 1 - steps[0];
    const addsRows = residualShare < RESIDUAL_SHARE_FOR_ROWS;
    const surveys: Survey[] = await blocks.all("advance", () => [...steps, addsRows]);
    const standing = standingOf(surveys);
    const gap = gapOf(standing);
    if (process.env.TRACE)
      console.error(
        iteration,
        steps.map((s) => s.toFixed(3)).join(" "),
        "mu",
        mu.toExponential(1),
        "res",
        standing.residual.toExponential(1),
        "gap",
        gap.toExponential(1),
        "viol",
        standing.violation.toExponential(1),
        orders.recentres,
        (performance.now() / 1000).toFixed(2),
      );
    if (!Number.isFinite(gap + standing.residual)) break;
    onIteration?.(standing);
    if (standing.provesConflict) return { status: "infeasible" };
    const isValid = addsRows && standing.violation === 0 && standing.residual <= FEASIBLE_RESIDUAL;
    const keeps = isValid && gap <= tolerance && (!best || gap < gapOf(best));
    const hasSlowed = best !== undefined && !(keeps && gap < 0.7 * gapOf(best));
    if (keeps) best = standing;
    if (hasSlowed || (keeps && gap <= AIMED_GAP)) {
      if (keeps) await blocks.all("keep", () => []);
      break;
    }
    const merit = gap + standing.residual;
    [leastMerit, idleIterations] =
      standing.violation > 0 ? [Infinity, 0] : merit < 0.9 * leastMerit ? [merit, 0] : [leastMerit, idleIterations + 1];
    const yieldingMu = Math.min(coldMu, YIELDING_PRICE * standing.violation);
    orders = { mu: Math.max(mu, yieldingMu), recentres: yieldingMu > E("RC", 10) * mu, keeps };
    if (orders.recentres) residualShare = 1;
    newLinks = standing.newLinks;
  }
  return best ? { status: "optimal", cost: best.cost, lowerBound: best.lowerBound } : { status: "stalled" };
}
