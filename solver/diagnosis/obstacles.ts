import type { Solution } from "../engines/program.js";
import { Switching } from "../model/devices/switching.js";
import { mostChargeMw, mostDischargeMw } from "../model/fleet-limits.js";
import type { Grid, ScenarioData } from "../model/grid.js";
import { BALANCE } from "../model/network-rows.js";
import type { Plan } from "../model/plan.js";
import { NO_COLUMN } from "../model/series.js";
import { immediateChargeKw, KW_PER_MW } from "../model/session-limits.js";
import type { SpanModel } from "../model/span-model.js";
import { largest, type NamedTable } from "./words.js";

/** A row of the case that takes part in a conflict, and the fields that would loosen it. */
export interface Culprit {
  table: NamedTable;
  id: string;
  fields: string[];
  /** How much it matters, beside the others of its hour. */
  weight: number;
  lostLine?: string;
  scenario?: string;
}

/** What keeps one hour from balancing. */
export interface Obstacle {
  kind: "security" | "line" | "angle" | "spinningReserve" | "commitment" | "ramp" | "reserve" | "capacity" | "surplus";
  culprits: Culprit[];
}

/** The EVs that charge in an hour at buses where power is short. Their weights are in MW. */
export interface Charging {
  mw: number;
  culprits: Culprit[];
}

/** Prices and multipliers are in MW of shortfall per MW. Less than this is taken for none. */
const LEAST_PRICE = 1e-3;
/** On a large grid many things matter a little. Only those with this share of the largest price or multiplier are named. */
const TELLING_SHARE = 0.2;
/** A device within this share of its range from a limit is at the limit. */
const NEAR_SHARE = 1e-3;
const MOST_PER_HOUR = 20;

/** Lost load lets a scenario meet any demand, so it restricts the base case only by what it leaves available. */
export function holdingScenario({ scenarios, units }: Grid, g: number, hour: number): ScenarioData | undefined {
  const { reserveMaxMw } = units[g];
  if (reserveMaxMw === undefined) return undefined;
  return scenarios
    .filter(
      (scenario) => !scenario.isOut(g, hour) && scenario.mostMw(g, hour) + reserveMaxMw < scenarios[0].mostMw(g, hour),
    )
    .sort((a, b) => a.mostMw(g, hour) - b.mostMw(g, hour))[0];
}

/** The cells that keep a committable unit from being switched at will in an hour. */
function switchingFields(grid: Grid, g: number, hour: number): string[] {
  const switching = new Switching(grid, g);
  const { minUpHours, minDownHours, minMw, maxMw, startMw = Infinity, stopMw = Infinity } = grid.units[g];
  if (switching.mustRun(hour)) return ["initialHours", "minUpHours", "initialMw"];
  if (!switching.mayRun(hour)) return ["initialHours", "minDownHours"];
  const limits = {
    startMw: startMw < maxMw,
    stopMw: stopMw < maxMw,
    minDownHours: minDownHours > 1,
    minUpHours: minUpHours > 1,
    rampUpMw: (grid.units[g].rampUpMw ?? Infinity) < maxMw - minMw,
    minMw: minMw > 0,
  };
  return Object.entries(limits).flatMap(([field, isLimiting]) => (isLimiting ? [field] : []));
}

/**
 * Reads from the optimum of the elastic LP what stands in the way in an hour: the network's rows that have multipliers,
 * and the devices that do not follow the price at their bus although their power limits would let them.
 */
export class ObstacleReader {
  private readonly grid: Grid;
  private readonly model: SpanModel;
  private readonly plan: Plan;
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly largestPrices: number[] = [];

  constructor(grid: Grid, model: SpanModel, plan: Plan, { x, y }: Solution) {
    this.grid = grid;
    this.model = model;
    this.plan = plan;
    this.x = x;
    this.y = y;
  }

  deviceObstacle(hour: number, isShort: boolean): Obstacle {
    const units = this.heldUnits(hour);
    for (const kind of ["commitment", "ramp", "reserve"] as const)
      if (units[kind].length > 0) return { kind, culprits: units[kind] };
    return { kind: isShort ? "capacity" : "surplus", culprits: this.heldFleets(hour) };
  }

  /** A MILP has no prices, so this blames the units that are off in a shortage, or on in a surplus, and failing those all. */
  switchingObstacle(hour: number, isShort: boolean): Obstacle {
    const { grid } = this;
    const all = [...grid.units.keys()].filter((g) => grid.units[g].committable && !grid.scenarios[0].isOut(g, hour));
    const held = all.filter((g) => this.onAt(g, hour) < 0.5 === isShort);
    const culprits = (held.length > 0 ? held : all).map(
      (g): Culprit => ({
        table: "generators",
        id: grid.units[g].id,
        fields: switchingFields(grid, g, hour),
        weight: 1,
      }),
    );
    return { kind: "commitment", culprits };
  }

  chargingIn(hours: number[]): Map<number, Charging> {
    const { grid } = this;
    const charging = new Map(hours.map((hour) => [hour, { mw: 0, culprits: [] as Culprit[] }]));
    const add = (hour: number, table: "fleets" | "sessions", id: string, busId: string, mw: number): void => {
      const found = charging.get(hour);
      if (!found || this.priceAt(hour, busId) < TELLING_SHARE) return;
      found.mw += mw;
      if (found.culprits.length === MOST_PER_HOUR && mw <= found.culprits[MOST_PER_HOUR - 1].weight) return;
      const culprit = { table, id, fields: [table === "fleets" ? "vehicles" : "count"], weight: mw };
      found.culprits = largest([...found.culprits, culprit], ({ weight }) => weight, MOST_PER_HOUR);
    };
    grid.fleets.forEach(({ id, bus: standsAt }, f) => {
      const fleet = grid.scenarios[0].fleetAt(f);
      // A stationary battery charges by choice, unless the policy makes it.
      for (const hour of standsAt === undefined || fleet.fixedChargeMw ? hours : []) {
        const busId = fleet.bus[hour];
        const mw = busId === undefined ? 0 : this.netChargeMw(f, hour);
        if (mw > NEAR_SHARE * fleet.maxChargeMw) add(hour, "fleets", id, busId as string, mw);
      }
    });
    grid.sessions.forEach((session, k) => {
      const { id, bus, start, end, count = 1, maxChargeKw } = session;
      for (let hour = Math.floor(start); hour < end; hour++) {
        if (!charging.has(hour)) continue;
        const kw = grid.fixedSessionMw
          ? immediateChargeKw(session, hour)
          : this.valueOf("sessionChargeKw", k, hour) - this.valueOf("sessionDischargeKw", k, hour);
        if (kw > NEAR_SHARE * maxChargeKw) add(hour, "sessions", id, bus, (count * kw) / KW_PER_MW);
      }
    });
    return charging;
  }

  valueOf(series: string, device: number, hour: number): number {
    const column = this.model.span.seriesByName[0].get(series)?.at(device, hour) ?? NO_COLUMN;
    return column === NO_COLUMN ? 0 : this.x[column];
  }

  private netChargeMw(f: number, hour: number): number {
    return this.valueOf("chargeMw", f, hour) - this.valueOf("dischargeMw", f, hour);
  }

  /** As a share of the hour's largest. */
  private priceAt(hour: number, busId: string): number {
    const { network } = this.grid;
    const first = (hour - this.plan.startHour) * network.buses.length;
    this.largestPrices[hour] ??= this.plan.prices
      .subarray(first, first + network.buses.length)
      .reduce((most, price) => Math.max(most, Math.abs(price)), LEAST_PRICE);
    return this.plan.prices[first + network.indexOf(busId)] / this.largestPrices[hour];
  }

  networkObstacle(hour: number): Obstacle | undefined {
    const { lines, buses, angleLimitedBuses } = this.grid.network;
    const block = hour - this.plan.startHour;
    const { rows } = this.model.program.networkBlocks[block];
    const culprits = this.model.network.hours[block].limits.flatMap(({ limit, lost, firstExcess: j }, k): Culprit[] => {
      const multiplier = Math.abs(this.y[rows[k]]);
      if (limit === BALANCE || multiplier < LEAST_PRICE) return [];
      // All limits that give way have one multiplier, so their excess tells them apart.
      const weight = multiplier * (1 + (j === undefined ? 0 : Math.abs(this.x[j] - this.x[j + 1])));
      if (limit >= lines.length)
        return [
          { table: "buses", id: buses[angleLimitedBuses[limit - lines.length]].id, fields: ["maxAngleDeg"], weight },
        ];
      const { id, reverseLimitMw } = lines[limit];
      if (lost !== undefined)
        return [{ table: "lines", id, fields: ["emergencyLimitMw"], weight, lostLine: lines[lost].id }];
      // A row at its lower bound has a positive multiplier.
      const isReverse = this.y[rows[k]] > 0 && reverseLimitMw !== undefined;
      return [{ table: "lines", id, fields: [isReverse ? "reverseLimitMw" : "limitMw"], weight }];
    });
    for (const { id, from, to, reverseLimitMw } of this.grid.links) {
      const gain = this.priceAt(hour, to) - this.priceAt(hour, from);
      const field = gain < 0 && reverseLimitMw !== undefined ? "reverseLimitMw" : "limitMw";
      if (Math.abs(gain) > LEAST_PRICE) culprits.push({ table: "links", id, fields: [field], weight: Math.abs(gain) });
    }
    const kindOf = ({ table, lostLine }: Culprit): Obstacle["kind"] =>
      table === "buses" ? "angle" : lostLine === undefined ? "line" : "security";
    const [strongest] = largest(culprits, ({ weight }) => weight);
    if (!strongest) return undefined;
    const kind = kindOf(strongest);
    return {
      kind,
      culprits: culprits.filter(
        (culprit) => kindOf(culprit) === kind && culprit.weight > TELLING_SHARE * strongest.weight,
      ),
    };
  }

  private heldUnits(hour: number): Record<"commitment" | "ramp" | "reserve", Culprit[]> {
    const { grid } = this;
    const [base] = grid.scenarios;
    const held: Record<"commitment" | "ramp" | "reserve", Culprit[]> = { commitment: [], ramp: [], reserve: [] };
    grid.units.forEach(({ id, bus, committable, minMw, maxMw, rampUpMw, rampDownMw }, g) => {
      const price = this.priceAt(hour, bus);
      if (base.isOut(g, hour) || Math.abs(price) < TELLING_SHARE) return;
      const mw = this.valueOf("outputMw", g, hour);
      const leastMw = Math.min(base.leastMw(g, hour), committable ? 0 : Infinity);
      const weight = price > 0 ? base.mostMw(g, hour) - mw : mw - leastMw;
      if (weight <= NEAR_SHARE * Math.max(maxMw - minMw, Math.abs(maxMw))) return;
      const culprit = { table: "generators", id, weight } as const;
      const scenario = price > 0 ? holdingScenario(grid, g, hour)?.id : undefined;
      const isSwitched = (at: number): boolean =>
        at < 0 ? (grid.units[g].initialHours ?? 0) < 0 : this.onAt(g, at) < 1 - NEAR_SHARE;
      if (scenario !== undefined) held.reserve.push({ ...culprit, fields: ["reserveMaxMw"], scenario });
      else if (
        committable &&
        ([hour - 1, hour, hour + 1].some(isSwitched) || (price < 0 && mw < minMw + NEAR_SHARE * maxMw))
      )
        held.commitment.push({ ...culprit, fields: switchingFields(grid, g, hour) });
      else if (rampUpMw !== undefined || rampDownMw !== undefined)
        held.ramp.push({
          ...culprit,
          fields: (["rampUpMw", "rampDownMw"] as const).filter((field) => grid.units[g][field] !== undefined),
        });
    });
    return held;
  }

  private onAt(g: number, hour: number): number {
    return hour < this.plan.startHour || hour >= this.plan.endHour ? 1 : this.valueOf("on", g, hour);
  }

  /** The fleets that their stored energy, and not their power, keeps from helping. */
  private heldFleets(hour: number): Culprit[] {
    const { grid } = this;
    const culprits = grid.fleets.flatMap(({ id, bus: standsAt }, f): Culprit[] => {
      const fleet = grid.scenarios[0].fleetAt(f);
      const busId = fleet.bus[hour];
      const price = busId === undefined ? 0 : this.priceAt(hour, busId);
      if (Math.abs(price) < TELLING_SHARE) return [];
      const mw = this.netChargeMw(f, hour);
      const weight = price > 0 ? mw + mostDischargeMw(fleet, hour) : mostChargeMw(fleet, hour) - mw;
      const fields = [price > 0 && standsAt === undefined ? "vehicles" : "maxMwh"];
      return weight > NEAR_SHARE * fleet.maxChargeMw ? [{ table: "fleets", id, fields, weight }] : [];
    });
    return largest(culprits, ({ weight }) => weight, MOST_PER_HOUR);
  }
}
