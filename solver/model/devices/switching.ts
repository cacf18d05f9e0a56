import { startCostAfter } from "../../case/unit-costs.js";
import type { Grid, Unit } from "../grid.js";

const ROUNDING_MW = 1e-6;

/** When a committable unit may be on, start and stop, as its own data and the planned outages have it. */
export class Switching {
  readonly unit: Unit;
  readonly minUpHours: number;
  readonly minDownHours: number;
  /** The most output in the first hour of a run, and in the last. Ramp limits apply above the minimum. */
  readonly startCeilingMw: number;
  readonly stopCeilingMw: number;
  /** The initial state keeps it on, or off, up to this hour. */
  private readonly onUntilHour: number = 0;
  private readonly offUntilHour: number = 0;
  private readonly grid: Grid;
  private readonly g: number;

  constructor(grid: Grid, g: number) {
    const unit = grid.units[g];
    const { minMw, initialHours = 0, startMw = Infinity, stopMw = Infinity } = unit;
    const { rampUpMw = Infinity, rampDownMw = Infinity } = unit;
    this.grid = grid;
    this.g = g;
    this.unit = unit;
    this.minUpHours = Math.max(1, unit.minUpHours);
    this.minDownHours = Math.max(1, unit.minDownHours);
    this.startCeilingMw = Math.min(startMw, minMw + rampUpMw);
    this.stopCeilingMw = Math.min(stopMw, minMw + rampDownMw);
    if (initialHours < 0) this.offUntilHour = this.minDownHours + initialHours;
    if (initialHours <= 0) return;
    const initialMw = unit.initialMw as number;
    const canStopBy = (hour: number): boolean =>
      hour + initialHours >= this.minUpHours &&
      initialMw - (hour && hour * rampDownMw) <= this.stopCeilingMw + ROUNDING_MW &&
      initialMw + (hour && hour * rampUpMw) >=
        (unit.profile === undefined || hour === 0 ? minMw - rampUpMw : -Infinity);
    while (this.onUntilHour < grid.study.hours && !this.isOut(this.onUntilHour) && !canStopBy(this.onUntilHour))
      this.onUntilHour++;
  }

  isOut(hour: number): boolean {
    return this.grid.scenarios[0].isOut(this.g, hour);
  }

  mustRun(hour: number): boolean {
    return hour < this.onUntilHour;
  }

  mayRun(hour: number): boolean {
    return hour >= this.offUntilHour && !this.isOut(hour);
  }

  mayStart(hour: number): boolean {
    return this.mayRun(hour) && this.leastMw(hour) <= this.startCeilingMw + ROUNDING_MW;
  }

  /** Whether `hour` may be the first of a pause. An outage stops the unit whatever its output. */
  mayStop(hour: number): boolean {
    return this.isOut(hour) || hour === 0 || this.leastMw(hour - 1) <= this.stopCeilingMw + ROUNDING_MW;
  }

  /** The cost of a start after a pause of any length. */
  get coldStartCost(): number {
    return startCostAfter(this.unit, Infinity);
  }

  /** By the hours of a pause, as far as it matters: how much less than a cold start the next start costs. */
  get warmSavings(): number[] {
    const { unit, coldStartCost } = this;
    const coldHours = unit.startCurve?.find(([, cost]) => cost === coldStartCost)?.[0] ?? 0;
    const longestHours = this.grid.study.hours - Math.min(0, unit.initialHours ?? 0);
    const length = Math.min(Math.ceil(coldHours), longestHours);
    return Array.from({ length }, (_, pause) => coldStartCost - startCostAfter(unit, pause));
  }

  private leastMw(hour: number): number {
    return this.grid.scenarios[0].leastMw(this.g, hour);
  }
}
