import { valueFault } from "./check-fields.js";
import type { Field, Fields } from "./field.js";
import type { Cause, Result } from "./result.js";
import type { Case } from "./schema.js";
import { inService } from "./series.js";
import type { Policy } from "./settings.js";
import type { VehicleSpread } from "./vehicle-spread.js";

/** Strictest first: a schedule that is valid under one policy is valid under those after it. */
export const POLICY_ORDER = ["immediate", "smart", "v2g"] as const satisfies Policy[];

/** The most runs in one study. */
export const MOST_POINTS = 400;

/** What a sweep can vary, and the range of its values. */
export const QUANTITIES = {
  evs: {
    kind: "number",
    label: "EVs",
    unit: "×",
    min: 0,
    meaning: "Makes every fleet, and every session's count, that many times as large.",
  },
  demand: { kind: "number", label: "Demand", unit: "×", min: 0, meaning: "Multiplies every load." },
  renewables: {
    kind: "number",
    label: "Wind and sun",
    unit: "×",
    min: 0,
    meaning: "Makes every wind and solar unit that many times as large.",
  },
  co2Price: { kind: "number", label: "CO₂ price", unit: "$/t", min: 0, meaning: "Sets the price of a tonne of CO₂." },
  pluggedShare: {
    kind: "number",
    label: "Share plugged in",
    unit: "0-1",
    min: 0,
    max: 1,
    meaning: "Sets the share of each fleet that plugs in after every trip.",
  },
  wear: {
    kind: "number",
    label: "Battery wear",
    unit: "$/MWh",
    min: 0,
    meaning: "Sets the wear cost of each MWh that a fleet or session feeds back.",
  },
} as const satisfies Fields;
export type Quantity = keyof typeof QUANTITIES;

/** With `hasFairEnds`, the fleets' first and last energy are set so that the policies can be compared. */
interface PolicyChoice {
  policies: Policy[];
  hasFairEnds: boolean;
}

/** A study is some variants of a case, each solved under some policies. */
export type StudyDefinition =
  | { kind: "policies" }
  | { kind: "methods" }
  | ({ kind: "sweep"; quantity: Quantity; values: number[] } & PolicyChoice)
  | { kind: "security"; overloadCost?: number }
  | { kind: "vehicles"; spread: VehicleSpread }
  | ({ kind: "hosting"; fleet: string } & PolicyChoice)
  /** Without `fleet`, which is moved to each bus in turn, a fleet of typical commuters is used. */
  | ({ kind: "busHosting"; buses: string[]; fleet?: string } & PolicyChoice);

/** The place of a run in its study. */
export interface StudyPoint {
  /** The value of a sweep, a bus, a fleet, a method, or the name of a variant. */
  variant: string | number;
  /** Runs with the same number go in order, and each starts from the last schedule found. */
  chain: number;
  /** Solved without workers, so that other chains can go beside it. */
  inOneProcess: boolean;
  /** The fleet whose largest size the run searches for. */
  hostedFleet?: string;
  /** In the fleets that are in service. */
  vehicles: number;
  sessions: number;
}

export interface Probe {
  vehicles: number;
  /** Undecided is a solve that ended with neither a valid schedule nor a proof that there is none. */
  verdict: "served" | "infeasible" | "undecided";
}

export interface Hosting {
  /**
   * `limit`: a size within 1 % above `vehicles` is proven infeasible. `at-least`: the sizes just above are undecided.
   * `no-limit`: the largest size worth trying was served. `infeasible` and `undecided`: no size that was tried was served.
   */
  status: "limit" | "at-least" | "no-limit" | "infeasible" | "undecided";
  /** The largest size with an audited schedule. */
  vehicles: number;
  /** The fleet's size in the case. */
  givenVehicles: number;
  /** The smallest size above `vehicles` that is proven infeasible. */
  failsAtVehicles?: number;
  /** What fails at `causesAtVehicles`. */
  causes: Cause[];
  causesAtVehicles?: number;
  /** Every size that was tried, in order. */
  probes: Probe[];
}

/** What lists, and the charts of a study, show of a result. */
export interface RunOutcome
  extends Pick<Result, "status">,
    Partial<Pick<Result, "cost" | "lowerBound" | "gap" | "iterations" | "seconds" | "causes">> {
  /** Why the run failed. */
  reason?: string;
  /** The key figures by name. These, the causes and what follows are kept only for the runs of a study. */
  figures?: Record<string, number | undefined>;
  hosting?: Hosting;
  /** What a reader must know before quoting those figures. */
  warnings?: { kind: string; text: string }[];
}

export function hasEvs({ fleets, sessions = [] }: Case): boolean {
  return inService(fleets).length > 0 || sessions.some(({ inService }) => inService !== false);
}

/** Why a sweep cannot take these values, if so. */
export function sweepValuesFault(quantity: Quantity, values: readonly number[]): string | undefined {
  if (values.length === 0) return "Give at least one value.";
  const field: Field = QUANTITIES[quantity];
  const [fault] = values.flatMap((value) => valueFault(field, value) ?? []);
  return fault && `Each value of "${field.label}" ${fault}.`;
}
