import type { SubHorizon } from "../case/result.js";
import type { Solution } from "../engines/program.js";
import { NO_COLUMN } from "./span.js";
import type { SpanModel } from "./span-model.js";
import { placeUnserved } from "./unserved.js";

const PLAN_TABLES = ["outputMw", "chargeMw", "dischargeMw", "energyMwh"] as const;

/** Each table is by device, then hour. */
export type WorldPlan = Record<(typeof PLAN_TABLES)[number], Float64Array> & {
  /** Positive when short. */
  unserved: { bus: number; hour: number; mw: number }[];
};

/** A solution in compact form, to pass between processes. */
export interface Plan extends SubHorizon {
  worlds: WorldPlan[];
  /** By unit, then hour. It is infinite where it is free and has no limit. */
  reserveMw: Float64Array;
  /** By hour, then bus. */
  prices: Float64Array;
}

/** An interior point never quite reaches a bound. Less than this is what that leaves of 0. */
const DUST_MW = 2e-6;

function valuesOf(columns: Int32Array, x: Float64Array): Float64Array {
  const values = new Float64Array(columns.length);
  for (let at = 0; at < columns.length; at++)
    if (columns[at] !== NO_COLUMN && Math.abs(x[columns[at]]) > DUST_MW) values[at] = x[columns[at]];
  return values;
}

export function readPlan({ span, outputs, fleets, reserves, network }: SpanModel, { x, y }: Solution): Plan {
  const { startHour, endHour } = span;
  const buses = span.grid.network.buses.length;
  const worlds = fleets.map(
    ({ charge, discharge, energy }, world): WorldPlan => ({
      outputMw: valuesOf(outputs[world], x),
      chargeMw: valuesOf(charge, x),
      dischargeMw: valuesOf(discharge, x),
      energyMwh: valuesOf(energy, x),
      unserved: [],
    }),
  );
  const prices = new Float64Array(span.hours * buses);
  const injectionsOf = network.injections(x);
  network.hours.forEach((networkHour, pool) => {
    const { world, hour, firstUnserved } = networkHour;
    network.addPrices(pool, y, prices, (hour - startHour) * buses);
    if (firstUnserved === undefined) return;
    const unservedMw = new Float64Array(buses);
    for (let bus = 0, column = firstUnserved; bus < buses; bus++, column += 2)
      if (Math.abs(x[column] - x[column + 1]) > DUST_MW) unservedMw[bus] = x[column] - x[column + 1];
    if (!unservedMw.some(Boolean)) return;
    const ownMw = injectionsOf(pool, new Float64Array(buses)).map((mw, bus) => mw - unservedMw[bus]);
    placeUnserved(networkHour, ownMw, unservedMw).forEach((mw, bus) => {
      if (mw !== 0) worlds[world].unserved.push({ bus, hour, mw });
    });
  });
  const reserveMw = valuesOf(reserves, x).map((mw, at) => (reserves[at] === NO_COLUMN ? Infinity : mw));
  return { startHour, endHour, worlds, reserveMw, prices };
}

function tablesOf(table: (name: (typeof PLAN_TABLES)[number]) => Float64Array): Omit<WorldPlan, "unserved"> {
  return Object.fromEntries(PLAN_TABLES.map((name) => [name, table(name)])) as Omit<WorldPlan, "unserved">;
}

/** One plan from those of sub-horizons that cover the whole horizon, in order. */
export function joinPlans(plans: Plan[]): Plan {
  const [first] = plans;
  const hours = plans[plans.length - 1].endHour;
  const perHour = (table: Float64Array): number => table.length / first.endHour;
  const join = (tableOf: (plan: Plan) => Float64Array): Float64Array => {
    const devices = perHour(tableOf(first));
    const table = new Float64Array(devices * hours);
    for (const plan of plans) {
      const length = plan.endHour - plan.startHour;
      for (let device = 0; device < devices; device++)
        table.set(tableOf(plan).subarray(device * length, (device + 1) * length), device * hours + plan.startHour);
    }
    return table;
  };
  const prices = new Float64Array(perHour(first.prices) * hours);
  for (const plan of plans) prices.set(plan.prices, perHour(first.prices) * plan.startHour);
  const worlds = first.worlds.map((_, world) => ({
    ...tablesOf((name) => join((plan) => plan.worlds[world][name])),
    unserved: plans.flatMap((plan) => plan.worlds[world].unserved),
  }));
  return { startHour: 0, endHour: hours, worlds, reserveMw: join((plan) => plan.reserveMw), prices };
}

/** The devices' schedules a share of the way from one plan to another. Prices and unserved load are the second's. */
export function blendPlans(from: Plan, to: Plan, share: number): Plan {
  const blend = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((value, at) => (value === b[at] ? value : value + share * (b[at] - value)));
  const worlds = to.worlds.map((world, k) => ({
    ...world,
    ...tablesOf((name) => blend(from.worlds[k][name], world[name])),
  }));
  return { ...to, worlds, reserveMw: blend(from.reserveMw, to.reserveMw) };
}
