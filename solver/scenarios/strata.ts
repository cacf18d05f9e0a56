import { CASE_FIELDS, type Case, type Generator } from "../case/schema.js";
import { inService, sum } from "../case/series.js";
import { generationCost } from "../case/unit-costs.js";

/** The last MW of reserve is taken to come from the unit at this quantile of the capacity, by cost. */
const MARGINAL_QUANTILE = 0.8;
/** Keeps a stratum clear of the weight at which reserve for it only breaks even. */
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
 * The share of outcomes in each of the worst strata. A plan buys a MW of reserve only if the probability of needing it, times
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

/** How many strata, the worst among them, have the share `worst`. They set the reserve, and the rest only price it. */
export const tailCount = (count: number, worst: number): number =>
  Math.max(1, Math.floor(Math.min(count / 2, MOST_WORST_SHARE / worst)));

/**
 * Cuts `size` ranked outcomes, the worst first, into `count` strata, and returns where each starts and the last ends.
 * After the tail the cuts are evenly spaced in log-odds, so the strata narrow again towards a surplus.
 */
export function strataEdges(size: number, count: number, worst: number): number[] {
  const tail = tailCount(count, worst);
  const first = logOdds(tail * worst);
  const last = -logOdds(Math.max(worst, MILDEST_SHARE / count ** 2));
  const shareBefore = (k: number): number =>
    k <= tail ? k * worst : 1 / (1 + Math.exp(-first - ((last - first) * (k - tail)) / (count - 1 - tail)));
  const edges = [0];
  for (let k = 1; k < count; k++)
    edges.push(Math.min(size - count + k, Math.max(edges[k - 1] + 1, Math.ceil(size * shareBefore(k)))));
  return [...edges, size];
}

const distanceFrom = (values: Float64Array, centre: number): number =>
  values.reduce((total, value) => total + Math.abs(value - centre), 0);
const meanOf = (values: Float64Array): number => values.reduce((total, value) => total + value, 0) / values.length;

export interface Representatives {
  /** One for each stratum. */
  outcomes: number[];
  /** Summed over all outcomes: the distance from its representative, and from the mean of all. */
  distanceMw: number;
  singleDistanceMw: number;
}

/**
 * Chooses an outcome to stand for each stratum of one hour: the nearest to its mean stress, but in the tail the nearest to
 * its upper quartile, since reserve that covers the mean is short half the time. `leadOf` gives an outcome's largest
 * outage. The tail takes different ones where it can, or the plan would only avoid leaning on that one unit.
 */
export function representatives(
  stressMw: Float64Array,
  edges: number[],
  tail: number,
  leadOf: (outcome: number) => number | undefined,
): Representatives {
  const rankedMw = stressMw.slice().sort().reverse();
  const met = new Set<number | undefined>();
  let distanceMw = 0;
  const outcomes = edges.slice(1).map((end, k) => {
    const membersMw = rankedMw.subarray(edges[k], end);
    const isTail = k < tail && edges.length > 2;
    const targetMw = isTail ? membersMw[membersMw.length >> 2] : meanOf(membersMw);
    const [mostMw, leastMw] = [membersMw[0], membersMw[membersMw.length - 1]];
    let [best, leastMiss] = [0, Infinity];
    for (let outcome = 0; outcome < stressMw.length; outcome++) {
      const mw = stressMw[outcome];
      if (mw > mostMw || mw < leastMw) continue;
      const miss = Math.abs(mw - targetMw) + (isTail && met.has(leadOf(outcome)) ? mostMw - leastMw + 1 : 0);
      if (miss < leastMiss) [best, leastMiss] = [outcome, miss];
    }
    met.add(leadOf(best));
    distanceMw += distanceFrom(membersMw, stressMw[best]);
    return best;
  });
  return { outcomes, distanceMw, singleDistanceMw: distanceFrom(stressMw, meanOf(stressMw)) };
}
