import type { Place } from "./problem.js";
import type { Engine, Method, Settings } from "./settings.js";

export const RESULT_FORMAT = "gridfleet-result";
export const RESULT_VERSION = 1;

export type Status = "optimal" | "feasible" | "infeasible" | "cancelled" | "failed";

export interface FleetSchedule {
  chargeMw: number[];
  dischargeMw: number[];
  /** Stored at the end of each hour. */
  energyMwh: number[];
}

/** In $, for one world and not weighted by its probability. */
export interface WorldCost {
  generation: number;
  fleetWear: number;
  lostLoad: number;
}

export interface ScenarioSchedule {
  probability: number;
  costs: WorldCost;
  generators: Record<string, { mw: number[] }>;
  fleets: Record<string, FleetSchedule>;
  /** Only buses that are short (positive) or in surplus at some hour. */
  buses: Record<string, { unservedMw: number[] }>;
}

/** Series by id, with one value per hour. Rows that are not in service are left out. */
export interface Schedule {
  generators: Record<string, { mw: number[]; reserveMw: number[] }>;
  fleets: Record<string, FleetSchedule>;
  lines: Record<string, { flowMw: number[] }>;
  buses: Record<string, { price: number[]; angleDeg: number[] }>;
  scenarios: Record<string, ScenarioSchedule>;
}

export interface Cause {
  kind: "capacity" | "surplus" | "fleet" | "ramp" | "line" | "angle" | "island" | "reserve" | "modes" | "unknown";
  ids: string[];
  hours: number[];
  message: string;
  /** The id of the scenario, when the conflict lies in one. */
  scenario?: string;
  /** The cells to look at, most telling first. */
  places?: Place[];
}

export interface IterationRecord {
  /** Counts from 1; 0 is the initialisation. */
  iteration: number;
  /** Largest disagreement between sub-horizons, or largest broken balance, in MW or MWh. */
  mismatch: number;
  cost: number;
  lowerBound?: number;
  /** Wall time since the solve began. */
  seconds: number;
  /** Time that each sub-horizon worked in this iteration. */
  subHorizonSeconds: number[];
}

export interface AuditVerdict {
  passed: boolean;
  /** The most by which any rule is broken, in MW, MWh or degrees. */
  worstViolation: number;
  /** The first few broken rules. */
  faults: string[];
}

export interface SubHorizon {
  startHour: number;
  /** Exclusive. */
  endHour: number;
}

/** The schedule's records are empty, and the optional figures absent, unless the status is optimal or feasible. */
export interface Result extends Schedule {
  format: typeof RESULT_FORMAT;
  version: typeof RESULT_VERSION;
  status: Status;
  cost?: number;
  lowerBound?: number;
  /** (cost − lowerBound) / max(1, |cost|). */
  gap?: number;
  /** The parts of `cost`, weighted by probability, so that they add up to it. */
  costs?: WorldCost & { reserve: number };
  /** The base case by itself. */
  baseCosts?: WorldCost;
  audit?: AuditVerdict;
  method: Method;
  /** The engine that gave the schedule. */
  engine: Engine;
  settings: Settings;
  /** After the initialisation. */
  iterations: number;
  seconds: number;
  /** The time with one core per sub-horizon: the slowest of each step, plus the coordinator's own work. */
  criticalPathSeconds: number;
  subHorizons: SubHorizon[];
  history: IterationRecord[];
  /** What the planner should know: a fallback, a restart, joined sub-horizons, why the run failed. */
  notes: string[];
  causes: Cause[];
}

export function hasSchedule({ status }: { status: string }): boolean {
  return status === "optimal" || status === "feasible";
}

export type Progress =
  | { kind: "plan"; subHorizons: SubHorizon[] }
  | { kind: "phase"; text: string }
  | { kind: "subHorizon"; index: number; state: "solving" | "done" }
  /** `fraction` estimates from 0 to 1 how far the solve has come. */
  | { kind: "iteration"; record: IterationRecord; fraction: number }
  /** The best schedule so far that has passed the audit, and its proven gap. It may be reported more than once. */
  | { kind: "schedule"; cost: number; gap: number }
  | { kind: "note"; text: string };
