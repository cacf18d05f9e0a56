import { sum } from "../../case/series.js";
import type { Grid } from "../grid.js";
import type { Plan } from "../plan.js";
import { immediateChargeKw, sessionDemandMw } from "../session-limits.js";
import { BestRuns } from "./best-runs.js";
import { PriceTaker } from "./price-taker.js";
import { spinningRequirementMw } from "./spinning-reserve.js";
import { Switching } from "./switching.js";
import { isCommitted } from "./units.js";

const ITERATIONS = 80;
/** The prices swing around their optimum, so the states of this last share of the iterations are averaged. */
const AVERAGED_SHARE = 0.4;
/** A price's step grows while its balance stays short or long, and shrinks when that turns. */
const STEP = { first: 0.1, least: 0.01, most: 0.3, growth: 1.2, shrinkage: 0.5 };
/** Only a part of a unit's output may reach the line or the hour that needs it. */
const REPAIR_MARGIN = 3;
/** A repair leaves a state alone unless the other is worth this share of the largest worth more. */
const INERTIA = 0.02;
const PRICE_FACTORS = [0.97, 1.03];

/** One price per hour, moved by the sign of its shortage (Rprop), in steps that are shares of a typical price. */
class Prices {
  readonly values: Float64Array;
  private readonly steps: Float64Array;
  private readonly scale: number;
  private readonly floor: number;

  constructor(hours: number, first: number, scale: number, floor: number) {
    this.values = new Float64Array(hours).fill(first);
    this.steps = new Float64Array(hours).fill(STEP.first);
    this.scale = scale;
    this.floor = floor;
  }

  adjust(shortMw: Float64Array): void {
    const { values, steps } = this;
    shortMw.forEach((mw, hour) => {
      const size = Math.abs(steps[hour]) * (mw * steps[hour] > 0 ? STEP.growth : STEP.shrinkage);
      steps[hour] = (mw > 0 ? 1 : -1) * Math.min(STEP.most, Math.max(STEP.least, size));
      values[hour] = Math.max(this.floor, values[hour] + steps[hour] * Math.max(this.scale, Math.abs(values[hour])));
    });
  }
}

/** Sessions charge at once, and each fleet charges evenly while it is plugged in. */
function demandWithVehiclesMw(grid: Grid): Float64Array {
  const { study, network, sessions, scenarios } = grid;
  const buses = network.buses.length;
  const sessionMw = grid.fixedSessionMw
    ? undefined
    : sessionDemandMw(sessions, study.hours, network, immediateChargeKw);
  const demandMw = new Float64Array(study.hours).map((_, hour) =>
    scenarios[0].demandAt(hour).reduce((total, mw, bus) => total + mw + (sessionMw?.[hour * buses + bus] ?? 0), 0),
  );
  for (const f of grid.fleets.keys()) {
    const { bus, drivenMwh, efficiency, fixedChargeMw } = scenarios[0].fleetAt(f);
    const evenMw = sum(drivenMwh) / efficiency / bus.filter((id) => id !== undefined).length;
    for (let hour = 0; hour < study.hours; hour++)
      if (bus[hour] !== undefined) demandMw[hour] += fixedChargeMw?.[hour] ?? evenMw;
  }
  return demandMw;
}

/**
 * The share of the time that each unit runs, by unit and then hour, in a Lagrangian relaxation of the hourly balance
 * and spinning reserve (Muckstadt and Koenig, 1977). It ignores the network, storage and scenarios: it is only a guess.
 */
export function estimateCommitment(grid: Grid): Float64Array {
  const { hours } = grid.study;
  const units = grid.units.map((_, g) => new PriceTaker(grid, g));
  const costs = units
    .map(({ averageCost }) => averageCost)
    .filter((cost) => cost > 0)
    .sort((a, b) => a - b);
  const typicalCost = costs[costs.length >> 2] ?? 1;
  const [energy, reserve] = [
    new Prices(hours, typicalCost, typicalCost, -Infinity),
    new Prices(hours, 0, typicalCost / 2, 0),
  ];
  const [demandMw, requiredMw] = [demandWithVehiclesMw(grid), spinningRequirementMw(grid)];
  const counts = new Float64Array(units.length * hours);
  const averaged = Math.round(AVERAGED_SHARE * ITERATIONS);
  for (let left = ITERATIONS; left > 0; left--) {
    const [shortMw, reserveShortMw] = [demandMw.slice(), requiredMw.slice()];
    units.forEach((unit, g) => {
      const on = unit.respond(energy.values, reserve.values, shortMw, reserveShortMw);
      for (let hour = 0; on && left <= averaged && hour < hours; hour++) counts[g * hours + hour] += on[hour];
    });
    energy.adjust(shortMw);
    reserve.adjust(reserveShortMw);
  }
  return counts.map((count) => count / averaged);
}

/** The states that a unit would choose at its bus's prices in a plan, times a factor. */
function responseTo(grid: Grid, g: number, { prices, spinningPrices }: Plan, factor: number): Uint8Array | undefined {
  const { study, network, units } = grid;
  const [bus, ignored] = [network.indexOf(units[g].bus), new Float64Array(study.hours)];
  const atBus = ignored.map((_, hour) => factor * prices[hour * network.buses.length + bus]);
  return new PriceTaker(grid, g).respond(atBus, spinningPrices ?? new Float64Array(study.hours), ignored, ignored);
}

const committedUnits = (grid: Grid): number[] => [...grid.units.keys()].filter((g) => isCommitted(grid, g));

/** Each unit's states in a plan, averaged with those that it would choose a little below and above the plan's prices. */
export function repriceCommitment(grid: Grid, plan: Plan): Float64Array {
  const counts = plan.scenarios[0].series.on.slice();
  for (const g of committedUnits(grid))
    for (const factor of PRICE_FACTORS)
      responseTo(grid, g, plan, factor)?.forEach((isOn, hour) => {
        counts[g * grid.study.hours + hour] += isOn;
      });
  return counts.map((count) => count / (1 + PRICE_FACTORS.length));
}

/** By hour, in $ for each MW of a unit's size: what running is worth at its bus's prices in a plan. */
function runningWorths(grid: Grid, g: number, { prices, spinningPrices }: Plan): Float64Array {
  const { study, network, units } = grid;
  const { bus, minMw, maxMw } = units[g];
  const [at, { averageCost }] = [network.indexOf(bus), new PriceTaker(grid, g)];
  const leastShare = Math.max(0, minMw) / Math.max(1e-6, maxMw);
  const worths = new Float64Array(study.hours).map((_, hour) => {
    const margin = prices[hour * network.buses.length + at] - averageCost;
    return leastShare * margin + (1 - leastShare) * Math.max(0, margin, spinningPrices?.[hour] ?? 0);
  });
  // A unit gives little in the hour of a start or stop, so it should also run on either side.
  return worths.map((worth, hour) => worth + Math.max(0, worths[hour - 1] ?? 0, worths[hour + 1] ?? 0) / 4);
}

/**
 * The states of a plan that misses the grid's rules, with as many units switched as should make up for that. Its prices
 * hold the penalty of the miss, so they say which units help. Those that gain the most for each changed hour go first.
 */
export function repairCommitment(grid: Grid, plan: Plan, missesMw: Map<number, number>): Float64Array {
  const { study, units } = grid;
  const states = plan.scenarios[0].series.on.map(Math.round);
  const neededMw = new Map([...missesMw].map(([hour, mw]) => [hour, REPAIR_MARGIN * mw]));
  const worthsOf = committedUnits(grid).map((g) => ({ g, worths: runningWorths(grid, g, plan) }));
  const mostWorth = worthsOf.reduce((most, { worths }) => worths.reduce((a, b) => Math.max(a, Math.abs(b)), most), 0);
  const candidates = worthsOf.map(({ g, worths }) => {
    const own = states.subarray(g * study.hours, (g + 1) * study.hours);
    const gains = worths.map((worth, hour) => worth + (own[hour] ? 1 : -1) * INERTIA * mostWorth);
    const wanted = new BestRuns(new Switching(grid, g), study.hours).find({ gains }) ?? own;
    const changed = [...own.keys()].filter((hour) => wanted[hour] !== own[hour]);
    const gain = sum(changed.map((hour) => worths[hour] * (wanted[hour] - own[hour]))) / Math.max(1, changed.length);
    return { g, own, wanted, changed, gain };
  });
  for (const { g, own, wanted, changed } of candidates.sort((a, b) => b.gain - a.gain)) {
    const helped = [...new Set(changed.flatMap((hour) => [hour - 1, hour, hour + 1]))].filter(
      (hour) => (neededMw.get(hour) ?? 0) > 0 && (wanted[hour] || own[hour]),
    );
    if (helped.length === 0) continue;
    own.set(wanted);
    const { minMw, maxMw } = units[g];
    for (const hour of helped) neededMw.set(hour, (neededMw.get(hour) as number) - (wanted[hour] ? maxMw : minMw));
  }
  return states;
}
