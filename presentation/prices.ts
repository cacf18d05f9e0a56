import { own } from "../solver/case/records.js";
import type { Result } from "../solver/case/result.js";
import type { Bus, Case } from "../solver/case/schema.js";
import { inService, profileFactors, sum } from "../solver/case/series.js";
import { highest, hourly, lowest } from "./hourly.js";
import { memoize } from "./memoize.js";
import type { Run } from "./scenario-view.js";

export interface Prices {
  buses: { bus: Bus; price: number[] }[];
  /** By hour, weighted by the demand at each bus. */
  average: number[];
  lowest: number[];
  highest: number[];
  /** Over all hours, weighted by demand. */
  overall: number;
  floor: number;
  peak: number;
}

const gatherPrices = memoize((result: Result, study: Case): Prices => {
  const zeros = (): number[] => hourly(study.hours, () => 0);
  const buses = study.buses.flatMap((bus) => {
    const price = own(result.buses, bus.id)?.price;
    return price ? [{ bus, price }] : [];
  });
  const [lows, highs, plainMean, paid, demandMw] = [
    zeros().fill(Infinity),
    zeros().fill(-Infinity),
    zeros(),
    zeros(),
    zeros(),
  ];
  for (const { price } of buses)
    for (let hour = 0; hour < study.hours; hour++) {
      lows[hour] = Math.min(lows[hour], price[hour]);
      highs[hour] = Math.max(highs[hour], price[hour]);
      plainMean[hour] += price[hour] / buses.length;
    }
  const loads = inService(study.loads);
  const factorsOf = new Map(
    [...new Set(loads.map(({ profile }) => profile))].map((name) => [name, profileFactors(study, name)]),
  );
  for (const load of loads) {
    const [price, factors] = [own(result.buses, load.bus)?.price, factorsOf.get(load.profile) as Float64Array];
    for (let hour = 0; price && hour < study.hours; hour++) {
      const mw = Math.max(0, load.mw * factors[hour]);
      demandMw[hour] += mw;
      paid[hour] += mw * price[hour];
    }
  }
  return {
    buses,
    average: paid.map((dollars, hour) => (demandMw[hour] > 0 ? dollars / demandMw[hour] : plainMean[hour])),
    lowest: lows,
    highest: highs,
    overall: sum(demandMw) > 0 ? sum(paid) / sum(demandMw) : sum(plainMean) / study.hours,
    floor: lowest(lows),
    peak: highest(highs),
  };
});

/** Nodal prices in $/MWh. They hold for the base case and all scenarios at once. */
export const pricesOf = ({ study, result }: Omit<Run, "name">): Prices => gatherPrices(result, study);
