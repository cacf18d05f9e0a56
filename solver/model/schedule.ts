import { byId, own } from "../case/records.js";
import type { ScenarioCost, ScenarioSchedule, Schedule } from "../case/result.js";
import { powerFlow, roundedSeries } from "../network/power-flow.js";
import type { ReportedSeries, Rounder } from "./device.js";
import type { Grid } from "./grid.js";
import { kindsIn } from "./kinds.js";
import type { Plan } from "./plan.js";

const NOT_COSTED: ScenarioCost = { generation: 0, fleetWear: 0, lostLoad: 0 };

/** Results hold watts, which keeps their files short. */
const DIGITS = 6;
const FINE_DIGITS = 3;
/** On a grid as small as a feeder, rounding to the watt would show in the gap. */
const FEEDER_MW = 20;

type Dispatch = Omit<ScenarioSchedule, "probability" | "costs">;

/** The devices' series in the base case or one scenario of a plan of the whole horizon. */
export function dispatchOf(grid: Grid, plan: Plan, s: number, isFine = false): Dispatch {
  const isSmall = !plan.scenarios[s].series.outputMw.some((mw) => mw > FEEDER_MW);
  const round: Rounder = (values, first, count, digits = DIGITS) =>
    roundedSeries(values, first, 1, count, 10 ** (isFine || isSmall ? Math.max(digits, DIGITS + FINE_DIGITS) : digits));
  const tables: ReportedSeries = {};
  for (const kind of kindsIn(grid)) {
    const reported = kind.report?.(grid, plan, s, round) ?? {};
    for (const table of Object.keys(reported) as (keyof ReportedSeries)[]) {
      const earlier = tables[table];
      if (earlier) for (const id in reported[table]) Object.assign(own(earlier, id) ?? {}, own(reported[table], id));
      else tables[table] = reported[table];
    }
  }
  return { buses: {}, ...tables } as unknown as Dispatch;
}

function shadowPricesByLine({ shadowPrices, endHour }: Plan): Map<number, Float64Array> {
  const byLine = new Map<number, Float64Array>();
  for (const { line, hour, price } of shadowPrices) {
    const prices = byLine.get(line) ?? new Float64Array(endHour);
    prices[hour] += price;
    byLine.set(line, prices);
  }
  return byLine;
}

/** A plan of the whole horizon as a result file holds it. The scenarios' costs are left for the audit to work out. */
export function scheduleOf(grid: Grid, plan: Plan, isFine: boolean): Schedule {
  const { study, network, scenarios } = grid;
  const { hours } = study;
  const base = dispatchOf(grid, plan, 0, isFine) as Dispatch & Pick<Schedule, "generators" | "sessions">;
  const { flowMw, angleDeg } = powerFlow(study, network, base);
  const shadowPrices = shadowPricesByLine(plan);
  const { buses: _, ...devices } = base;
  return {
    ...devices,
    lines: byId(network.lines, (_, line) => {
      const prices = shadowPrices.get(line);
      return { flowMw: flowMw[line], ...(prices && { shadowPrice: roundedSeries(prices, 0, 1, hours) }) };
    }),
    buses: byId(network.buses, (_, bus) => ({
      price: roundedSeries(plan.prices, bus, network.buses.length, hours),
      angleDeg: angleDeg[bus],
    })),
    scenarios: byId(study.scenarios ?? [], (_, s) => ({
      probability: scenarios[s + 1].weight,
      costs: NOT_COSTED,
      ...dispatchOf(grid, plan, s + 1, isFine),
    })),
  };
}
