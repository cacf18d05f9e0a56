import type { Result, ScenarioCost } from "./result.js";
import { sum } from "./series.js";
import type { Reduction } from "./uncertainty.js";

/** What is said of a set of draws once it has been reduced. */
export interface ReductionReport {
  draws: number;
  kept: number;
  seed: number;
  reduction: Reduction;
  /** The mean distance from a draw to the scenario that stands in for it. */
  distanceLostMw: number;
  /** The same distance with only the best single scenario, as a yardstick. */
  singleScenarioDistanceMw: number;
  notes: string[];
}

/** The share of draws below each line of a fan. */
export const FAN_LEVELS = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1] as const;

/** The system totals that tell outcomes apart, each in MW for every hour. */
export interface Totals<Series> {
  demandMw: Series;
  availableMw: Series;
  linesOutMw: Series;
}

/** For each total, one hourly series for each of `FAN_LEVELS`. */
export type Fan = Totals<number[][]>;

/** A mean over the draws, with its 95 % confidence interval. */
export interface Estimate {
  mean: number;
  low: number;
  high: number;
}

/** What is decided once for the base case and all scenarios, and paid whatever happens. */
export function firstStageCost({ costs }: Result): number {
  const { reserve = 0, starts = 0, sessionWear = 0, overload = 0 } = costs ?? {};
  return reserve + starts + sessionWear + overload;
}

export const secondStageCost = ({ generation, fleetWear, lostLoad }: ScenarioCost): number =>
  generation + fleetWear + lostLoad;

/** The run's own estimate of the replayed cost: the mean over its scenarios, without the base case. */
export function plannedCost(result: Result): number {
  const scenarios = Object.values(result.scenarios);
  const total = sum(scenarios.map(({ probability }) => probability));
  if (total === 0) return result.cost ?? Number.NaN;
  return (
    firstStageCost(result) +
    sum(scenarios.map(({ probability, costs }) => probability * secondStageCost(costs))) / total
  );
}

export const REPLAY_FORMAT = "gridfleet-replay";
export const REPLAY_VERSION = 1;

/** How a run's base schedule and reserves fared in fresh draws. Costs are in $ and include the first stage. */
export interface ReplayReport {
  format: typeof REPLAY_FORMAT;
  version: typeof REPLAY_VERSION;
  draws: number;
  seed: number;
  expectedCost: Estimate;
  /** What the run itself expected of its scenarios, or its cost if it had none. */
  plannedCost: number;
  /** The share of hours in which some load is not served. */
  lossOfLoadProbability: Estimate;
  /** The share of draws with at least one such hour. */
  shortDrawShare: Estimate;
  expectedUnservedMwh: Estimate;
  expectedSurplusMwh: Estimate;
  /** For each draw in turn. */
  outcomes: { cost: number; costs: ScenarioCost; unservedMwh: number; surplusMwh: number; shortHours: number }[];
  /** For each hour, the share of draws that are short in it. */
  hourlyLossOfLoad: number[];
  notes: string[];
}

export interface DrawProgress {
  text: string;
  /** From 0 to 1. */
  fraction: number;
}
