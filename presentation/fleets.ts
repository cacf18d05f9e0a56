import type { Case, Fleet } from "../solver/case/schema.js";
import { inService, NOISE_MW, sum } from "../solver/case/series.js";
import { formatList } from "../solver/case/wording.js";
import { formatCount } from "./format.js";
import type { FleetTrack } from "./scenario-view.js";

/** More fleets than this are pooled, in the timeline and in the network diagram. */
export const MOST_SINGLE_FLEETS = 200;

export type Activity = "charging" | "feeding" | "idle" | "driving";
export const ACTIVITY_LABELS: Record<Activity, string> = {
  charging: "Charging",
  feeding: "Feeding back",
  idle: "Idle",
  driving: "Driving",
};

/** The audit's tolerance for a fleet, which is finer for a single car. Less power counts as none. */
export const noiseMwOf = ({ maxMwh }: Fleet): number => NOISE_MW * Math.min(1, maxMwh || 1);

export const activityOf = (netMw: number, noiseMw: number): Activity =>
  netMw > noiseMw ? "charging" : netMw < -noiseMw ? "feeding" : "idle";

export function activityAt({ fleet, stops, chargeMw, dischargeMw }: FleetTrack, hour: number): Activity {
  return stops[hour].bus === undefined ? "driving" : activityOf(chargeMw[hour] - dischargeMw[hour], noiseMwOf(fleet));
}

/** From 0 to 1 at the end of an hour. Hour −1 gives the initial state. */
export function stateOfCharge({ fleet, energyMwh, sizeRatio }: FleetTrack, hour: number): number {
  const capacityMwh = fleet.maxMwh * sizeRatio;
  return capacityMwh > 0 ? (hour < 0 ? fleet.initialMwh * sizeRatio : energyMwh[hour]) / capacityMwh : 0;
}

export interface EvCount {
  /** In fleets. */
  vehicles: number;
  /** Each row times its count. A vehicle may have many sessions, so these are not vehicles. */
  sessions: number;
  total: number;
  /** What `total` counts, for "per vehicle". */
  noun: "vehicle" | "session" | "vehicle or session";
}

export function evCount({ fleets, sessions: rows = [] }: Pick<Case, "fleets" | "sessions">): EvCount {
  const vehicles = sum(inService(fleets).map((fleet) => fleet.vehicles));
  const sessions = sum(inService(rows).map(({ count = 1 }) => count));
  const noun = sessions === 0 ? "vehicle" : vehicles === 0 ? "session" : "vehicle or session";
  return { vehicles, sessions, total: vehicles + sessions, noun };
}

/** "1,200 vehicles and 30 sessions", without a part that is 0. */
export function evCountLabel({ vehicles, sessions }: Pick<EvCount, "vehicles" | "sessions">): string {
  const parts = [
    (vehicles > 0 || sessions === 0) && formatCount(Math.round(vehicles), "vehicle"),
    sessions > 0 && formatCount(Math.round(sessions), "session"),
  ];
  return formatList(parts.filter((part) => part !== false));
}
