import type { SubHorizon } from "../case/result.js";
import type { Case } from "../case/schema.js";
import { inService } from "../case/series.js";
import { DEFAULT_SUB_HORIZON_HOURS, type Settings } from "../case/settings.js";

/**
 * Each fleet of each world crosses every cut, and a block with two cuts costs about four times as much to factor as
 * one with a single cut. From this many on, that is most of the work.
 */
const MANY_CROSSINGS = 120;

/** Cuts the horizon into pieces of this length, and a shorter last one. */
export function subHorizonsOf(hours: number, lengthHours: number): SubHorizon[] {
  const length = Math.min(lengthHours, hours);
  return Array.from({ length: Math.ceil(hours / length) }, (_, k) => ({
    startHour: k * length,
    endHour: Math.min(hours, (k + 1) * length),
  }));
}

/** Days, or two halves where many fleets cross the cuts and the days would have to share the workers. */
function schurHoursOf({ hours, fleets, scenarios = [] }: Case, workers: number): number {
  const crossings = inService(fleets).length * (1 + scenarios.length);
  const days = hours / DEFAULT_SUB_HORIZON_HOURS;
  return crossings >= MANY_CROSSINGS && workers < Math.min(days, 7) && days > 2
    ? Math.ceil(hours / 2)
    : DEFAULT_SUB_HORIZON_HOURS;
}

/** How `app` and `schur` cut the horizon. The other ways leave it whole, but for Benders, which cuts its own master. */
export function splitHoursOf(study: Case, { method, engine, subHorizonHours }: Settings, workers: number): number {
  if (method === "app") return subHorizonHours ?? DEFAULT_SUB_HORIZON_HOURS;
  return method === "schur" && engine === "auto" ? (subHorizonHours ?? schurHoursOf(study, workers)) : Infinity;
}
