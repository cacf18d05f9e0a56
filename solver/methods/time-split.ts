import type { SubHorizon } from "../case/result.js";
import type { Case } from "../case/schema.js";
import { inService } from "../case/series.js";
import { DEFAULT_SUB_HORIZON_HOURS, hasCommitment, type Settings } from "../case/settings.js";

/** How `schur` and `central` divide one interior-point solve. */
export interface Division {
  by: "time" | "vehicle";
  parts: number;
  subHorizonHours: number;
  /** With "both", the coordinator takes the last part itself. */
  where: "here" | "workers" | "both";
}

/**
 * Each vehicle of each scenario that is plugged in crosses a cut, and a block with two cuts costs about four times as
 * much to factor as one with a single cut. From this many on, that is most of the work.
 */
const MANY_CROSSINGS = 120;
/** In columns. Below this, starting and compiling in a child takes longer than the child saves. */
const LEAST_SIZE_FOR_CHILDREN = { time: 100_000, vehicle: 400_000 };
/** Roughly how many lines it takes for one more limit to bind in each hour. */
const LINES_PER_BINDING_LIMIT = 150;

/** Cuts the horizon into pieces of this length, and a shorter last one. */
export function subHorizonsOf(hours: number, lengthHours: number): SubHorizon[] {
  const length = Math.min(lengthHours, hours);
  return Array.from({ length: Math.ceil(hours / length) }, (_, k) => ({
    startHour: k * length,
    endHour: Math.min(hours, (k + 1) * length),
  }));
}

/** Rough measures of a case's program. */
function sizeOf(study: Case, { policy }: Settings): { columns: number; crossings: number; sharesVehicles: boolean } {
  const { hours, lines, generators, sessions = [] } = study;
  const scenarios = 1 + (study.scenarios?.length ?? 0);
  const fleets = inService(study.fleets).length * scenarios;
  let sessionHours = 0;
  if (policy !== "immediate")
    for (const { start, end, inService = true } of sessions) sessionHours += inService ? end - start : 0;
  const crossings = fleets + sessionHours / hours;
  const rowsPerHour = scenarios * (1 + lines.length / LINES_PER_BINDING_LIMIT);
  const coupledRows = rowsPerHour * (fleets > 0 ? hours : Math.min(hours, 2 * DEFAULT_SUB_HORIZON_HOURS));
  // The work of an hour when the network's rows are eliminated last, against that in order of time.
  const isCheaper = rowsPerHour * coupledRows ** 2 < crossings ** 3;
  // With scenarios, rows of the network sum the sessions of a bus, and a share has no such rows.
  const canShare = scenarios === 1 || sessionHours === 0;
  return {
    columns: hours * (scenarios * generators.length + 3 * crossings),
    crossings,
    sharesVehicles: canShare && isCheaper && crossings >= MANY_CROSSINGS / 2,
  };
}

/** An explicit length or number of workers is followed. Otherwise there are as few parts as keep the cores busy. */
export function divisionOf(study: Case, settings: Settings, mostWorkers: number): Division {
  const { hours } = study;
  const { columns, crossings, sharesVehicles } = sizeOf(study, settings);
  const by = sharesVehicles ? "vehicle" : "time";
  const undivided: Division = { by, parts: 1, subHorizonHours: Infinity, where: "here" };
  const byHours = (subHorizonHours: number, where: Division["where"]): Division => {
    const parts = Math.ceil(hours / subHorizonHours);
    return parts > 1 ? { by, parts, subHorizonHours, where } : undivided;
  };
  if (settings.method !== "schur") return undivided;
  // The coordinator must stay free to answer the children that search for a commitment meanwhile.
  if (hasCommitment(study)) return { ...undivided, where: "workers" };
  if (settings.subHorizonHours !== undefined) return byHours(settings.subHorizonHours, "workers");
  const isChosen = settings.workers !== undefined;
  if (!isChosen && (mostWorkers === 1 || columns < LEAST_SIZE_FOR_CHILDREN[by])) return undivided;
  const where = isChosen ? "workers" : "both";
  if (sharesVehicles) return { by, parts: mostWorkers, subHorizonHours: Infinity, where };
  const days = hours / DEFAULT_SUB_HORIZON_HOURS;
  if (crossings >= MANY_CROSSINGS && mostWorkers < Math.min(days, 7) && days > 2)
    return byHours(Math.ceil(hours / 2), where);
  return byHours(
    isChosen ? DEFAULT_SUB_HORIZON_HOURS : Math.ceil(hours / Math.min(mostWorkers, Math.max(2, days))),
    where,
  );
}

/** How `app` cuts the horizon. */
export function splitHoursOf({ subHorizonHours }: Settings): number {
  return subHorizonHours ?? DEFAULT_SUB_HORIZON_HOURS;
}

/** How many children a method will call first, so that they can be started ahead. */
export function childrenOf(study: Case, settings: Settings, mostWorkers: number): number {
  if (settings.method === "app") {
    const pieces = subHorizonsOf(study.hours, splitHoursOf(settings)).length;
    return pieces > 1 ? pieces : 0;
  }
  if (settings.engine !== "auto") return 0;
  if (settings.method === "schur" && hasCommitment(study)) return Math.min(mostWorkers, 2);
  const { parts, where } = divisionOf(study, settings, mostWorkers);
  return { here: 0, both: parts - 1, workers: parts }[where];
}
