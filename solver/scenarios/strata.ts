import { CASE_FIELDS, type Case, type Generator } from "../case/schema.js";
import { inService, sum } from "../case/series.js";
import { generationCost } from "../case/unit-costs.js";

/** The last MW of reserve is taken to come from the unit at this quantile of the capacity, by cost. */
const MARGINAL_QUANTILE = 0.8;
/** Keeps the worst stratum clear of the weight at which reserve for it only breaks even. */
const MARGIN = 1.25;
const LEAST_WORST_SHARE = 0.003;
const MOST_WORST_SHARE = 0.25;
/** The mildest stratum's share is this over the square of the number of strata. */
const MILDEST_SHARE = 3;

/** In $/MW/h: a unit's reserve cost, and for one that may stay off, what idling at its minimum wastes. */
function standbyCost(unit: Generator): number {
  const { reserveCost = 0, committable, minMw = 0, maxMw } = unit;
  const wasted = generationCost(unit, minMw) - (minMw / maxMw) * generationCost(unit, maxMw);
  return reserveCost + (committable ? Math.max(0, wasted) / maxMw : 0);
}

/**
 * The share of outcomes in the worst stratum. A plan buys a MW of reserve only if the probability of needing it, times
 * the cost of lost load, exceeds its price (the newsvendor's critical ratio). It would give up on a rarer stratum.
 */
export function worstShare(study: Case): number {
  const { baseProbability = CASE_FIELDS.baseProbability.default, lostLoadCost = CASE_FIELDS.lostLoadCost.default } =
    study;
  const offers = inService(study.generators)
    .filter(({ profile, maxMw }) => profile === undefined && maxMw > 0)
    .map((unit) => ({ mw: unit.maxMw, cost: standbyCost(unit) }))
    .sort((a, b) => a.cost - b.cost);
  let belowMw = MARGINAL_QUANTILE * sum(offers.map(({ mw }) => mw));
  const marginal = offers.find(({ mw }) => {
    belowMw -= mw;
    return belowMw <= 0;
  });
  const criticalRatio = marginal?.cost ? marginal.cost / ((1 - baseProbability) * lostLoadCost) : 0;
  return Math.min(MOST_WORST_SHARE, Math.max(LEAST_WORST_SHARE, MARGIN * criticalRatio));
}

const logOdds = (share: number): number => Math.log(share / (1 - share));

/**
 * Cuts `size` ranked outcomes, the worst first, into `count` strata, and returns where each starts and the last ends.
 * The cuts are evenly spaced in log-odds, so the strata narrow towards the tails.
 */
export function strataEdges(size: number, count: number, worst: number): number[] {
  const first = logOdds(worst);
  const last = count > 2 ? -logOdds(Math.max(worst, MILDEST_SHARE / count ** 2)) : first;
  const edges = [0];
  for (let k = 1; k < count; k++) {
    const odds = Math.exp(first + ((last - first) * (k - 1)) / Math.max(1, count - 2));
    edges.push(Math.min(size - count + k, Math.max(edges[k - 1] + 1, Math.ceil((size * odds) / (1 + odds)))));
  }
  return [...edges, size];
}
