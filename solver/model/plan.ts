import type { Part } from "./series.js";

/** An interior point never quite reaches a bound. Less than this, times a range below 1, is what that leaves of 0. */
export const DUST = 2e-6;

/** The decisions of the base case or one scenario. */
export interface ScenarioPlan {
  /** Each is laid out as its kind of device says. */
  series: Record<string, Float64Array>;
  /** Positive when short. */
  unserved: { bus: number; hour: number; mw: number }[];
}

/** A solution in compact form, to pass between processes. */
export interface Plan extends Part {
  /** The base case is first. */
  scenarios: ScenarioPlan[];
  /** By hour, then bus. */
  prices: Float64Array;
  /** By hour: what one more MW of spinning reserve would cost. Only the plan of a single program has it. */
  spinningPrices?: Float64Array;
  /** What one more MW of a line's limit would save, where that is anything. Entries for one line and hour add up. */
  shadowPrices: { line: number; hour: number; price: number }[];
}

/** The devices' schedules a share of the way from one plan to another. Prices and unserved load are the second's. */
export function blendPlans(from: Plan, to: Plan, share: number): Plan {
  const blend = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((value, at) => (value === b[at] ? value : value + share * (b[at] - value)));
  const scenarios = to.scenarios.map(({ series, unserved }, s) => ({
    series: Object.fromEntries(
      Object.entries(series).map(([name, values]) => [name, blend(from.scenarios[s].series[name], values)]),
    ),
    unserved,
  }));
  return { ...to, scenarios };
}
