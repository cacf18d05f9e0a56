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

/** One vehicle's mean power in each hour from ⌊start⌋ to ⌈end⌉ − 1. */
export interface SessionSchedule {
  chargeKw: number[];
  /** Left out where it is all 0. */
  dischargeKw?: number[];
}

/** In $, for the base case or one scenario, and not weighted by its probability. */
export interface ScenarioCost {
  generation: number;
  fleetWear: number;
  lostLoad: number;
}

/** The parts of a run's cost, in $. `generation` includes the CO₂ price. Each optional part is there only if the case has it. */
export interface Costs extends ScenarioCost {
  reserve: number;
  starts?: number;
  sessionWear?: number;
  /** Priced excess over emergency limits. */
  overload?: number;
}

export interface ScenarioSchedule {
  probability: number;
  costs: ScenarioCost;
  generators: Record<string, { mw: number[] }>;
  fleets: Record<string, FleetSchedule>;
  links?: Record<string, { flowMw: number[] }>;
  /** Only buses that are short (positive) or in surplus at some hour. */
  buses: Record<string, { unservedMw: number[] }>;
}

/** Series by id, with one value per hour. Rows that are not in service are left out. */
export interface Schedule {
  /** Only committable units have `on`, which is 0 or 1. */
  generators: Record<string, { mw: number[]; reserveMw: number[]; on?: number[] }>;
  fleets: Record<string, FleetSchedule>;
  /** This and `links` are there only if the case has any in service. */
  sessions?: Record<string, SessionSchedule>;
  links?: Record<string, { flowMw: number[] }>;
  /** Only lines that bind have `shadowPrice`: what one more MW of their limits would save, in $/MWh. */
  lines: Record<string, { flowMw: number[]; shadowPrice?: number[] }>;
  buses: Record<string, { price: number[]; angleDeg: number[] }>;
  scenarios: Record<string, ScenarioSchedule>;
}

export interface Cause {
  kind:
    | "capacity"
    | "surplus"
    | "fleet"
    | "ramp"
    | "line"
    | "angle"
    | "island"
    | "reserve"
    | "modes"
    | "session"
    | "commitment"
    | "spinningReserve"
    | "security"
    | "unknown";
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

/** A line that is at or over its emergency limit, in some hours, once another line is lost. */
export interface ContingencyPair {
  lostLine: string;
  line: string;
  hours: number[];
  /** The flow after the loss and its limit, both without sign, in the hour of the largest excess. */
  worstHour: number;
  worstFlowMw: number;
  limitMw: number;
}

/** How a base schedule stands up to the loss of any one line. */
export interface SecurityReport {
  /** For each line and hour only its worst loss is listed. The most overloaded pair is first. */
  pairs: ContingencyPair[];
  /** Σ over lines and hours of the worst excess. */
  overloadMwh: number;
  /** Lines whose loss would split an island, and is therefore not covered. */
  skippedLines: string[];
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
  costs?: Costs;
  /** The base case by itself. */
  baseCosts?: ScenarioCost;
  audit?: AuditVerdict;
  /** With N-1 security. */
  security?: SecurityReport;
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
