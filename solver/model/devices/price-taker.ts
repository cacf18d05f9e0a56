import { generationCost } from "../../case/unit-costs.js";
import type { Grid } from "../grid.js";
import { BestRuns } from "./best-runs.js";
import { Switching } from "./switching.js";
import { costSegments, isCommitted, type Segment } from "./units.js";

const QUADRATIC_PIECES = 6;

/** A unit that takes the prices as given. It plans without its ramps, but for the first hours and at a start or stop, and delivers only what they allow. */
export class PriceTaker {
  readonly averageCost: number;
  private readonly leastMw: Float64Array;
  private readonly mostMw: Float64Array;
  private readonly leastCost: Float64Array;
  private readonly segments: Segment[];
  private readonly reserveLimitMw: number;
  private readonly rampUpMw: number;
  private readonly initialMw: number;
  private readonly switching?: Switching;
  private readonly runs?: BestRuns;

  constructor(grid: Grid, g: number) {
    const { study, scenarios, units } = grid;
    const [unit, [base]] = [units[g], scenarios];
    const byHour = (mwOf: (g: number, hour: number) => number): Float64Array =>
      new Float64Array(study.hours).map((_, hour) => (base.isOut(g, hour) ? 0 : mwOf(g, hour)));
    this.leastMw = byHour(base.leastMw);
    this.rampUpMw = unit.rampUpMw ?? Infinity;
    this.initialMw = (unit.initialHours ?? 1) > 0 ? (unit.initialMw ?? Infinity) : Infinity;
    const reachMw = (hour: number): number =>
      Math.max(base.leastMw(g, hour), this.initialMw + (hour + 1) * this.rampUpMw);
    this.mostMw = byHour((_, hour) => Math.min(base.mostMw(g, hour), reachMw(hour)));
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
    for (let hour = 0, mw = this.initialMw; hour < hours; hour++) {
      if (on && !on[hour]) continue;
      const starts = on?.[hour - 1] === 0 || (hour === 0 && (switching?.unit.initialHours ?? 0) < 0);
      const ceilingMw = Math.min(
        starts ? (switching?.startCeilingMw ?? Infinity) : Math.max(leastMw[hour], mw + this.rampUpMw),
        on?.[hour + 1] === 0 ? (switching?.stopCeilingMw ?? Infinity) : Infinity,
      );
      mw = Math.min(outputMw[hour], ceilingMw);
      shortMw[hour] -= mw;
      reserveShortMw[hour] -= Math.min(roomMw(hour, mw), ceilingMw - mw);
    }
    return on;
  }
}
