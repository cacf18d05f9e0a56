import { byId } from "../case/records.js";
import type { FleetSchedule, ScenarioCost, Schedule } from "../case/result.js";
import { powerFlow, roundedSeries, STEPS_PER_UNIT, type WorldSchedule } from "../network/power-flow.js";
import type { Grid } from "./grid.js";
import type { Plan, WorldPlan } from "./plan.js";

const NOT_COSTED: ScenarioCost = { generation: 0, fleetWear: 0, lostLoad: 0 };

const FINE_STEPS_PER_UNIT = 1000 * STEPS_PER_UNIT;

/** On a grid as small as a feeder, rounding to the watt would show in the gap. */
function stepsPerUnitOf({ outputMw }: WorldPlan, isFine: boolean): number {
  return isFine || !outputMw.some((mw) => mw > 20) ? FINE_STEPS_PER_UNIT : STEPS_PER_UNIT;
}

export function worldScheduleOf(
  { study, units, fleets, network }: Grid,
  plan: WorldPlan,
  isFine = false,
): Required<WorldSchedule> {
  const { hours } = study;
  const stepsPerUnit = stepsPerUnitOf(plan, isFine);
  const series = (table: Float64Array, device: number): number[] =>
    roundedSeries(table, device * hours, 1, hours, stepsPerUnit);
  const unservedByBus = new Map<number, Float64Array>();
  for (const { bus, hour, mw } of plan.unserved) {
    const unservedMw = unservedByBus.get(bus) ?? new Float64Array(hours);
    unservedMw[hour] = mw;
    unservedByBus.set(bus, unservedMw);
  }
  return {
    generators: byId(units, (_, g) => ({ mw: series(plan.outputMw, g) })),
    fleets: byId(
      fleets,
      (_, f): FleetSchedule => ({
        chargeMw: series(plan.chargeMw, f),
        dischargeMw: series(plan.dischargeMw, f),
        energyMwh: series(plan.energyMwh, f),
      }),
    ),
    buses: Object.fromEntries(
      [...unservedByBus].map(([bus, mw]) => [network.buses[bus].id, { unservedMw: series(mw, 0) }]),
    ),
  };
}

/** The least reserve that covers every scenario in which a unit runs, by unit, then hour. */
export function neededReserveMw({ study: { hours }, worlds }: Grid, plan: Plan): Float64Array {
  const baseMw = plan.worlds[0].outputMw;
  const reserveMw = new Float64Array(baseMw.length);
  for (let world = 1; world < worlds.length; world++)
    for (let at = 0; at < baseMw.length; at++)
      if (!worlds[world].isOut(Math.floor(at / hours), at % hours))
        reserveMw[at] = Math.max(reserveMw[at], Math.abs(plan.worlds[world].outputMw[at] - baseMw[at]));
  return reserveMw;
}

/** A plan of the whole horizon as a result file holds it. The scenarios' costs are left for the audit to work out. */
export function scheduleOf(grid: Grid, plan: Plan, isFine: boolean): Schedule {
  const { study, network, units, worlds } = grid;
  const base = worldScheduleOf(grid, plan.worlds[0], isFine);
  const reserveMw = neededReserveMw(grid, plan);
  const stepsPerUnit = stepsPerUnitOf(plan.worlds[0], isFine);
  const { flowMw, angleDeg } = powerFlow(study, network, base);
  return {
    generators: byId(units, ({ id }, g) => ({
      mw: base.generators[id].mw,
      reserveMw: roundedSeries(reserveMw, g * study.hours, 1, study.hours, stepsPerUnit),
    })),
    fleets: base.fleets,
    lines: byId(network.lines, (_, line) => ({ flowMw: flowMw[line] })),
    buses: byId(network.buses, (_, bus) => ({
      price: roundedSeries(plan.prices, bus, network.buses.length, study.hours),
      angleDeg: angleDeg[bus],
    })),
    scenarios: byId(study.scenarios ?? [], (_, s) => ({
      probability: worlds[s + 1].weight,
      costs: NOT_COSTED,
      ...worldScheduleOf(grid, plan.worlds[s + 1], isFine),
    })),
  };
}
