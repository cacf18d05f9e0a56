import { itinerary } from "../case/itinerary.js";
import { own } from "../case/records.js";
import type { ScenarioSchedule, Schedule } from "../case/result.js";
import type { Case, Scenario } from "../case/schema.js";
import { inService } from "../case/series.js";
import { demandByBus } from "./demand.js";
import type { Network } from "./network.js";

/** All that injects in the base case or one scenario. A scenario takes its `sessions` from the base schedule. */
export type Injectors = Pick<ScenarioSchedule, "generators" | "fleets" | "links"> &
  Partial<Pick<ScenarioSchedule, "buses">> &
  Pick<Schedule, "sessions">;

export interface PowerFlow {
  /** By line in service, then hour. */
  flowMw: number[][];
  /** By bus, then hour. */
  angleDeg: number[][];
}

/** Results hold millionths, such as watts, which keeps their files short. */
export const STEPS_PER_UNIT = 1e6;

export function rounded(value: number, stepsPerUnit = STEPS_PER_UNIT): number {
  return Math.floor(value * stepsPerUnit + 0.5) / stepsPerUnit;
}

/** `count` values that lie `stride` apart, rounded. */
export function roundedSeries(
  values: Float64Array,
  first: number,
  stride: number,
  count: number,
  stepsPerUnit = STEPS_PER_UNIT,
): number[] {
  const series: number[] = new Array(count);
  for (let k = 0; k < count; k++) series[k] = rounded(values[first + k * stride], stepsPerUnit);
  return series;
}

/** The net injection that a schedule leaves, by hour, then bus. */
export function netInjectionMw(study: Case, network: Network, schedule: Injectors, scenario?: Scenario): Float64Array {
  const { hours } = study;
  const buses = network.buses.length;
  const demandAt = demandByBus(study, network, scenario);
  const injectionMw = new Float64Array(hours * buses);
  for (let hour = 0; hour < hours; hour++) injectionMw.set(demandAt(hour), hour * buses);
  for (let at = 0; at < injectionMw.length; at++) injectionMw[at] = -injectionMw[at];
  const inject = (busId: string, mw: readonly number[] = [], sign = 1): void => {
    const bus = network.indexOf(busId);
    for (let hour = 0; hour < mw.length; hour++) injectionMw[hour * buses + bus] += sign * mw[hour];
  };
  for (const { id, bus } of inService(study.generators)) inject(bus, own(schedule.generators, id)?.mw);
  for (const [bus, { unservedMw }] of Object.entries(schedule.buses ?? {})) inject(bus, unservedMw);
  for (const fleet of inService(study.fleets)) {
    const plan = own(schedule.fleets, fleet.id);
    itinerary(fleet, hours).forEach(({ bus }, hour) => {
      if (plan && bus !== undefined)
        injectionMw[hour * buses + network.indexOf(bus)] += plan.dischargeMw[hour] - plan.chargeMw[hour];
    });
  }
  for (const { id, from, to } of inService(study.links ?? [])) {
    inject(from, own(schedule.links, id)?.flowMw, -1);
    inject(to, own(schedule.links, id)?.flowMw);
  }
  for (const { id, bus, start, count = 1 } of inService(study.sessions ?? [])) {
    const plan = own(schedule.sessions, id);
    if (!plan) continue;
    const { chargeKw, dischargeKw } = plan;
    for (let k = 0, at = Math.floor(start) * buses + network.indexOf(bus); k < chargeKw.length; k++, at += buses)
      injectionMw[at] += (count * ((dischargeKw ? dischargeKw[k] : 0) - chargeKw[k])) / 1000;
  }
  return injectionMw;
}

/** The flows and angles that a schedule causes in the base case or one scenario. */
export function powerFlow(study: Case, network: Network, schedule: Injectors, scenario?: Scenario): PowerFlow {
  const { hours } = study;
  const [buses, limits] = [network.buses.length, network.upperLimit.length];
  const angles = netInjectionMw(study, network, schedule, scenario);
  const limited = new Float64Array(hours * limits);
  for (let hour = 0; hour < hours; hour++) {
    const topology = network.topologyAt(hour, scenario);
    const anglesOfHour = angles.subarray(hour * buses, (hour + 1) * buses);
    topology.solveAngles(anglesOfHour);
    topology.limitedValues(anglesOfHour, limited.subarray(hour * limits));
    for (let bus = 0; bus < buses; bus++) anglesOfHour[bus] *= network.degreesPerUnit;
  }
  return {
    flowMw: network.lines.map((_, line) => roundedSeries(limited, line, limits, hours)),
    angleDeg: network.buses.map((_, bus) => roundedSeries(angles, bus, buses, hours)),
  };
}
