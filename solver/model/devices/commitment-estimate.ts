import { generationCost } from "../../case/unit-costs.js";
import type { Grid } from "../grid.js";
import type { Plan } from "../plan.js";
import { immediateChargeKw, sessionDemandMw } from "../session-limits.js";
import { BestRuns } from "./best-runs.js";
import { spinningRequirementMw } from "./spinning-reserve.js";
import { Switching } from "./switching.js";
import { costSegments, isCommitted, type Segment } from "./units.js";

const ITERATIONS = 80;
/** The prices swing around their optimum, so the states of this last share of the iterations are averaged. */
const AVERAGED_SHARE = 0.4;
/** A price's step grows while its balance stays short or long, and shrinks when that turns. */
const STEP = { first: 0.1, least: 0.01, most: 0.3, growth: 1.2, shrinkage: 0.5 };
const PRICE_FACTORS = [0.97, 1.03];
const QUADRATIC_PIECES = 6;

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

/** A unit that takes the prices as given. Its ramps count only as limits on a start, a stop and its reserve. */
class PriceTaker {
  readonly averageCost: number;
  private readonly leastMw: Float64Array;
  private readonly mostMw: Float64Array;
  private readonly leastCost: Float64Array;
  private readonly segments: Segment[];
  private readonly reserveLimitMw: number;
  private readonly switching?: Switching;
  private readonly runs?: BestRuns;

  constructor(grid: Grid, g: number) {
    const { study, scenarios, units } = grid;
    const [unit, [base]] = [units[g], scenarios];
    const byHour = (mwOf: (g: number, hour: number) => number): Float64Array =>
      new Float64Array(study.hours).map((_, hour) => (base.isOut(g, hour) ? 0 : mwOf(g, hour)));
    this.leastMw = byHour(base.leastMw);
    this.mostMw = byHour(base.mostMw);
    this.leastCost = this.leastMw.map((mw) => generationCost(unit, mw, study.co2Price));
    this.segments = costSegments(grid, unit, unit.minMw, Math.max(unit.maxMw, ...this.mostMw), QUADRATIC_PIECES);
    this.reserveLimitMw = unit.profile === undefined ? (unit.rampUpMw ?? Infinity) : 0;
    this.averageCost = generationCost(unit, unit.maxMw, study.co2Price) / Math.max(1e-6, unit.maxMw);
    if (!isCommitted(grid, g)) return;
    this.switching = new Switching(grid, g);
    this.runs = new BestRuns(this.switching, study.hours);
  }

  /** Takes its output and reserve off the shortages, and returns its states if it has a choice. */
  respond(
    energy: Float64Array,
    reserve: Float64Array,
    shortMw: Float64Array,
    reserveShortMw: Float64Array,
  ): Uint8Array | undefined {
    const { leastMw, mostMw, switching } = this;
    const hours = energy.length;
    const [outputMw, gains, startCosts, stopCosts] = [0, 1, 2, 3].map(() => new Float64Array(hours + 1));
    const roomMw = (hour: number, mw: number): number => Math.min(this.reserveLimitMw, mostMw[hour] - mw);
    // The share of its range that a ceiling keeps the unit from.
    const lostShare = (hour: number, ceilingMw = Infinity): number =>
      Math.min(1, Math.max(0, mostMw[hour] - ceilingMw) / Math.max(1e-6, mostMw[hour] - leastMw[hour]));
    for (let hour = 0; hour < hours; hour++) {
      let [mw, gain] = [leastMw[hour], 0];
      for (const { widthMw, slope, quadratic } of this.segments) {
        const margin = energy[hour] - slope - quadratic * widthMw;
        const addedMw = Math.min(widthMw, mostMw[hour] - mw);
        if (margin * addedMw <= reserve[hour] * (roomMw(hour, mw) - roomMw(hour, mw + addedMw))) break;
        mw += addedMw;
        gain += margin * addedMw;
      }
      gain += reserve[hour] * roomMw(hour, mw);
      outputMw[hour] = mw;
      gains[hour] = gain + energy[hour] * leastMw[hour] - this.leastCost[hour];
      startCosts[hour] = (switching?.coldStartCost ?? 0) + gain * lostShare(hour, switching?.startCeilingMw);
      stopCosts[hour + 1] = gain * lostShare(hour, switching?.stopCeilingMw);
    }
    const on = this.runs?.find({ gains, startCosts, stopCosts });
    for (let hour = 0; hour < hours; hour++) {
      if (on && !on[hour]) continue;
      const starts = on?.[hour - 1] === 0 || (hour === 0 && (switching?.unit.initialHours ?? 0) < 0);
      const ceilingMw = Math.min(
        starts ? (switching?.startCeilingMw ?? Infinity) : Infinity,
        on?.[hour + 1] === 0 ? (switching?.stopCeilingMw ?? Infinity) : Infinity,
      );
      const mw = Math.min(outputMw[hour], ceilingMw);
      shortMw[hour] -= mw;
      reserveShortMw[hour] -= Math.min(roomMw(hour, mw), ceilingMw - mw);
    }
    return on;
  }
}

function totalDemandMw(grid: Grid): Float64Array {
  const { study, network, sessions, scenarios } = grid;
  const buses = network.buses.length;
  const sessionMw = grid.fixedSessionMw
    ? undefined
    : sessionDemandMw(sessions, study.hours, network, immediateChargeKw);
  return new Float64Array(study.hours).map((_, hour) =>
    scenarios[0].demandAt(hour).reduce((total, mw, bus) => total + mw + (sessionMw?.[hour * buses + bus] ?? 0), 0),
  );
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
  const [demandMw, requiredMw] = [totalDemandMw(grid), spinningRequirementMw(grid)];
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

/** Each unit's states in a plan, averaged with those that it would choose at the plan's prices, and a little around them. */
export function repriceCommitment(grid: Grid, { scenarios, prices, spinningPrices }: Plan): Float64Array {
  const { study, network } = grid;
  const { hours } = study;
  const counts = scenarios[0].series.on.slice();
  const ignored = new Float64Array(hours);
  grid.units.forEach(({ bus }, g) => {
    if (!isCommitted(grid, g)) return;
    const unit = new PriceTaker(grid, g);
    const atBus = ignored.map((_, hour) => prices[hour * network.buses.length + network.indexOf(bus)]);
    for (const factor of PRICE_FACTORS) {
      const on = unit.respond(
        atBus.map((price) => factor * price),
        spinningPrices ?? new Float64Array(hours),
        ignored,
        ignored,
      );
      for (let hour = 0; on && hour < hours; hour++) counts[g * hours + hour] += on[hour];
    }
  });
  return counts.map((count) => count / (1 + PRICE_FACTORS.length));
}
