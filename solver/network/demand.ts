import type { Case, Scenario } from "../case/schema.js";
import { inService, profileFactors } from "../case/series.js";
import type { Network } from "./network.js";

/** Returns a function that gives the demand at each bus in an hour, in MW, as a new array. */
export function demandByBus(study: Case, network: Network, scenario?: Scenario): (hour: number) => Float64Array {
  const loads = inService(study.loads);
  const factorsOf = new Map(
    [...new Set(loads.map(({ profile }) => profile))].map((name) => [name, profileFactors(study, name, scenario)]),
  );
  const factors = loads.map(({ profile }) => factorsOf.get(profile) as Float64Array);
  const buses = Int32Array.from(loads, ({ bus }) => network.indexOf(bus));
  const mw = Float64Array.from(loads, (load) => load.mw);
  return (hour) => {
    const demandMw = new Float64Array(network.buses.length);
    for (let k = 0; k < buses.length; k++) demandMw[buses[k]] += mw[k] * factors[k][hour];
    return demandMw;
  };
}
