import { byId } from "../case/records.js";
import type { FleetSchedule, Schedule, WorldCost } from "../case/result.js";
import { powerFlow, roundedSeries, type WorldSchedule } from "../network/power-flow.js";
import type { Grid } from "./grid.js";
import type { Plan, WorldPlan } from "./plan.js";

const NOT_COSTED: WorldCost = { generation: 0, fleetWear: 0, lostLoad: 0 };

export function worldScheduleOf({ study, units, fleets, network }: Grid, plan: WorldPlan): Required<WorldSchedule> {
  const { hours } = study;
  const series = (table: Float64Array, device: number): number[] => roundedSeries(table, device * hours, 1, hours);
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

/** The least reserve that covers every scenario in which the unit runs. */
function reserveMw({ study, worlds }: Grid, plan: Plan, g: number): number[] {
  const { hours } = study;
  const reserve = new Float64Array(hours);
  for (let world = 1; world < worlds.length; world++)
    for (let hour = 0, at = g * hours; hour < hours; hour++, at++)
      if (!worlds[world].isOut(g, hour))
        reserve[hour] = Math.max(
          reserve[hour],
          Math.abs(plan.worlds[world].outputMw[at] - plan.worlds[0].outputMw[at]),
        );
  return roundedSeries(reserve, 0, 1, hours);
}

/** A plan of the whole horizon as a result file holds it. The scenarios' costs are left for the audit to work out. */
export function scheduleOf(grid: Grid, plan: Plan): Schedule {
  const { study, network, units, worlds } = grid;
  const base = worldScheduleOf(grid, plan.worlds[0]);
  const { flowMw, angleDeg } = powerFlow(study, network, base);
  return {
    generators: byId(units, ({ id }, g) => ({ mw: base.generators[id].mw, reserveMw: reserveMw(grid, plan, g) })),
    fleets: base.fleets,
    lines: byId(network.lines, (_, line) => ({ flowMw: flowMw[line] })),
    buses: byId(network.buses, (_, bus) => ({
      price: roundedSeries(plan.prices, bus, network.buses.length, study.hours),
      angleDeg: angleDeg[bus],
    })),
    scenarios: byId(study.scenarios ?? [], (_, s) => ({
      probability: worlds[s + 1].weight,
      costs: NOT_COSTED,
      ...worldScheduleOf(grid, plan.worlds[s + 1]),
    })),
  };
}
