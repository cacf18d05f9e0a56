import { itinerary } from "../case/itinerary.js";
import { own } from "../case/records.js";
import type { ScenarioSchedule } from "../case/result.js";
import type { Case, Scenario } from "../case/schema.js";
import { inService } from "../case/series.js";
import { demandByBus } from "./demand.js";
import type { Network } from "./network.js";

export type WorldSchedule = Pick<ScenarioSchedule, "generators" | "fleets"> & Partial<Pick<ScenarioSchedule, "buses">>;

export interface PowerFlow {
  /** By line in service, then hour. */
  flowMw: number[][];
  /** By bus, then hour. */
  angleDeg: number[][];
}

/** To a millionth: a watt, or a millionth of a degree. It keeps result files short. */
export function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6 + 0;
}

/** The flows and angles that a schedule causes in the base case or one scenario. */
export function powerFlow(study: Case, network: Network, schedule: WorldSchedule, scenario?: Scenario): PowerFlow {
  const { hours } = study;
  const demandAt = demandByBus(study, network, scenario);
  const injectionMw = Array.from({ length: hours }, (_, hour) => demandAt(hour));
  for (const values of injectionMw) for (let bus = 0; bus < values.length; bus++) values[bus] = -values[bus];
  const inject = (busId: string, mw: readonly number[] = []): void => {
    const bus = network.indexOf(busId);
    for (let hour = 0; hour < mw.length; hour++) injectionMw[hour][bus] += mw[hour];
  };
  for (const { id, bus } of inService(study.generators)) inject(bus, own(schedule.generators, id)?.mw);
  for (const [bus, { unservedMw }] of Object.entries(schedule.buses ?? {})) inject(bus, unservedMw);
  for (const fleet of inService(study.fleets)) {
    const plan = own(schedule.fleets, fleet.id);
    itinerary(fleet, hours).forEach(({ bus }, hour) => {
      if (plan && bus !== undefined)
        injectionMw[hour][network.indexOf(bus)] += plan.dischargeMw[hour] - plan.chargeMw[hour];
    });
  }
  const limited = injectionMw.map((angles, hour) => {
    const topology = network.topologyAt(hour, scenario);
    const values = new Float64Array(network.upperLimit.length);
    topology.solveAngles(angles);
    topology.limitedValues(angles, values);
    return values;
  });
  return {
    flowMw: network.lines.map((_, line) => seriesOf(limited, line, 1)),
    angleDeg: network.buses.map((_, bus) => seriesOf(injectionMw, bus, network.degreesPerUnit)),
  };
}

function seriesOf(byHour: Float64Array[], index: number, scale: number): number[] {
  const series: number[] = new Array(byHour.length);
  for (let hour = 0; hour < byHour.length; hour++) series[hour] = rounded(byHour[hour][index] * scale);
  return series;
}
