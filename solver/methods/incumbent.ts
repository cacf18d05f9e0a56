import { type Audit, auditSchedule } from "../audit/audit.js";
import type { Schedule } from "../case/result.js";
import { relativeGap } from "../engines/lagrangian.js";
import type { Grid } from "../model/grid.js";
import type { Plan } from "../model/plan.js";
import { scheduleOf } from "../model/schedule.js";

/** The cheapest schedule that has passed the audit, and the highest proven bound. */
export class Incumbent {
  best?: { schedule: Schedule; audit: Audit };
  /** Why the last schedule that failed the audit did so. */
  lastFault?: string;
  lowerBound = -Infinity;
  private readonly grid: Grid;

  constructor(grid: Grid) {
    this.grid = grid;
  }

  get cost(): number {
    return this.best?.audit.cost ?? Infinity;
  }

  get gap(): number {
    return this.best ? Math.max(0, relativeGap(this.cost, this.lowerBound)) : Infinity;
  }

  raiseBound(lowerBound: number): void {
    if (lowerBound > this.lowerBound) this.lowerBound = lowerBound;
  }

  /** Returns the cost of the plan, whether or not it is valid. It is rounded to watts, or if `isFine` to milliwatts. */
  offer(plan: Plan, isFine = false): number {
    return this.offerSchedule(scheduleOf(this.grid, plan, isFine));
  }

  /** Where the cost is small beside the prices, rounding alone can keep a plan of this cost from being proven optimal. */
  offerSolved(plan: Plan, cost: number, tolerance: number): void {
    this.offer(plan);
    if (this.gap > tolerance && relativeGap(cost, this.lowerBound) < tolerance) this.offer(plan, true);
  }

  offerSchedule(schedule: Schedule): number {
    const audit = auditSchedule(this.grid.study, schedule, this.grid.policy);
    for (const [id, costs] of audit.scenarioCosts) schedule.scenarios[id].costs = costs;
    if (!audit.verdict.passed) this.lastFault = audit.verdict.faults[0];
    else if (audit.cost <= this.cost) this.best = { schedule, audit };
    return audit.cost;
  }
}
