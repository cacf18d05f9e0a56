import type { Row } from "../case/field.js";
import { InputError } from "../case/problem.js";
import { hasSchedule, type Result, type WorldCost } from "../case/result.js";
import { type DrawProgress, REPLAY_FORMAT, REPLAY_VERSION, type ReplayReport } from "../case/scenario-reports.js";
import type { Case } from "../case/schema.js";
import { REPLAY_FIELDS } from "../case/uncertainty.js";
import { redispatch } from "../methods/redispatch.js";
import { resolveDrawSettings } from "./draw-settings.js";
import { estimateMean, estimateShare } from "./estimates.js";
import { createSampler } from "./sampler.js";

export type ReplayOptions = Row<typeof REPLAY_FIELDS>;

/** A schedule is right to this much, so less is no shortage. */
const NOISE_MW = 1e-3;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const costOf = ({ generation, fleetWear, lostLoad }: WorldCost): number => generation + fleetWear + lostLoad;
const energyMwh = (hourlyMw: number[]): number => sum(hourlyMw.filter((mw) => mw > NOISE_MW));

/** The run's own estimate of the replayed cost: the mean over its scenarios, without the base case. */
function plannedCost({ scenarios, cost = 0, costs }: Result): number {
  const worlds = Object.values(scenarios);
  const probability = sum(worlds.map((world) => world.probability));
  if (probability === 0) return cost;
  return (costs?.reserve ?? 0) + sum(worlds.map((world) => world.probability * costOf(world.costs))) / probability;
}

/** Holds a run's base schedule and reserves fixed, and finds the cheapest way through each of many fresh draws. */
export async function replay(
  study: Case,
  result: Result,
  options: ReplayOptions = {},
  onProgress: (progress: DrawProgress) => void = () => {},
): Promise<ReplayReport> {
  const { draws, seed } = resolveDrawSettings(REPLAY_FIELDS, options, study.hours);
  if (!hasSchedule(result)) throw new InputError(`The run has no schedule to replay: its status is ${result.status}.`);
  const sampler = createSampler(study, seed, "check");
  const shortDraws = new Array<number>(study.hours).fill(0);
  const outcomes: ReplayReport["outcomes"] = [];
  for (let index = 0; index < draws; index++) {
    onProgress({ text: `Replaying draw ${index + 1} of ${draws}`, fraction: index / draws });
    const { costs, shortMw, surplusMw } = await redispatch(sampler.study, sampler.draw(index), result);
    const shortHours = [...shortMw.keys()].filter((hour) => shortMw[hour] > NOISE_MW);
    for (const hour of shortHours) shortDraws[hour]++;
    outcomes.push({
      cost: costOf(costs) + (result.costs?.reserve ?? 0),
      costs,
      unservedMwh: energyMwh(shortMw),
      surplusMwh: energyMwh(surplusMw),
      shortHours: shortHours.length,
    });
  }
  const shortDrawShare = estimateShare(outcomes.filter(({ shortHours }) => shortHours > 0).length, draws);
  const lossOfLoadProbability = estimateMean(
    outcomes.map(({ shortHours }) => shortHours / study.hours),
    0,
    1,
  );
  // Draws that were never short show no spread, yet prove only that short draws are rare.
  if (shortDrawShare.mean === 0) lossOfLoadProbability.high = shortDrawShare.high;
  const notes = sampler.drawNotes();
  if (Object.keys(result.scenarios).length === 0)
    notes.unshift("The run had no scenarios, so it holds no reserve: only the fleets can answer a forecast error.");
  return {
    format: REPLAY_FORMAT,
    version: REPLAY_VERSION,
    draws,
    seed,
    expectedCost: estimateMean(outcomes.map(({ cost }) => cost)),
    plannedCost: plannedCost(result),
    lossOfLoadProbability,
    shortDrawShare,
    expectedUnservedMwh: estimateMean(
      outcomes.map(({ unservedMwh }) => unservedMwh),
      0,
    ),
    expectedSurplusMwh: estimateMean(
      outcomes.map(({ surplusMwh }) => surplusMwh),
      0,
    ),
    outcomes,
    hourlyLossOfLoad: shortDraws.map((count) => count / draws),
    notes,
  };
}
