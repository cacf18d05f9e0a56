import { valueFault } from "./check-fields.js";
import type { Fields, Row } from "./field.js";
import { InputError } from "./problem.js";
import type { Case } from "./schema.js";
import { inService } from "./series.js";

/** The choices of each named setting, with what each means. The first is the default. */
export const SETTING_CHOICES = {
  method: {
    schur: "Decomposed, exact: one interior-point solve spread over the sub-horizon processes.",
    app: "Decomposed, as in the paper: sub-horizons agree on an overlapping hour by the auxiliary problem principle.",
    central: "Centralised: the whole horizon in one process.",
    benders: "Benders decomposition: a master sets the base schedule and reserves, and scenarios answer with cuts.",
  },
  engine: {
    auto: "The interior-point fast path, with HiGHS for fleet modes and as a fallback.",
    highs: "HiGHS for everything: slower, and an independent check.",
  },
  policy: {
    v2g: "Fleets charge and feed back when it pays.",
    smart: "Fleets charge when it is cheap, and never feed back.",
    immediate: "Fleets charge as early as they can, whatever the price, and never feed back.",
  },
  start: {
    windows: "Read the shared values and multipliers from a window solved around each cut.",
    apart: "Solve the sub-horizons apart first, and start every multiplier at λ, as in the paper.",
  },
} as const;

const COMMITMENT_SECONDS = 120;

export const SETTING_FIELDS = {
  subHorizonHours: {
    kind: "integer",
    label: "Sub-horizon",
    unit: "h",
    min: 1,
    meaning:
      "Length of each piece of the horizon. Empty means 24 for the paper's method, as few pieces as keep the cores busy for the default one, and no time split for Benders.",
  },
  workers: {
    kind: "integer",
    label: "Processes",
    min: 1,
    max: 256,
    meaning: "Most child processes. Beyond that, sub-horizons share them. Empty suits the machine's cores.",
  },
  tolerance: {
    kind: "number",
    label: "Tolerance",
    default: 1e-6,
    above: 0,
    max: 1,
    meaning: "Relative gap between cost and proven lower bound that counts as optimal.",
  },
  timeLimitSeconds: {
    kind: "number",
    label: "Time limit",
    unit: "s",
    above: 0,
    meaning: `Stop then, with the best valid schedule so far. Empty means no limit, or ${COMMITMENT_SECONDS} s with committable units.`,
  },
  rho: {
    kind: "number",
    label: "ρ",
    unit: "$/MW²",
    above: 0,
    meaning: "Pull of a shared value towards its last iterate. Empty means twice γ.",
  },
  gamma: {
    kind: "number",
    label: "γ",
    unit: "$/MW²",
    above: 0,
    meaning: "Weight of the mismatch between neighbours. Empty means scaled to each shared value's cost.",
  },
  alpha: { kind: "number", label: "α", unit: "$/MW²", above: 0, meaning: "Step of the multipliers. Empty means γ." },
  lambda: {
    kind: "number",
    label: "λ",
    unit: "$/MW",
    default: 1,
    meaning: "First multipliers when the sub-horizons start apart.",
  },
} as const satisfies Fields;

type Choices = { -readonly [K in keyof typeof SETTING_CHOICES]: keyof (typeof SETTING_CHOICES)[K] };
export type Method = Choices["method"];
export type Engine = Choices["engine"];
export type Policy = Choices["policy"];
export type Settings = Choices & Row<typeof SETTING_FIELDS> & { tolerance: number; lambda: number };

export const DEFAULT_SUB_HORIZON_HOURS = 24;

/** A search over commitments seldom ends by itself, so it has defaults of its own. */
export const COMMITMENT_DEFAULTS: Partial<Settings> = { tolerance: 1e-3, timeLimitSeconds: COMMITMENT_SECONDS };

export function committableCount(units: readonly { committable?: boolean }[]): number {
  return units.filter(({ committable }) => committable).length;
}

export function hasCommitment({ generators }: Pick<Case, "generators">): boolean {
  return generators.some(({ committable, inService }) => committable && inService !== false);
}

/** Fills in the defaults, which suit the case if it is given, and throws an `InputError` for a value that does not fit. */
export function resolveSettings(
  given: Partial<Record<keyof Settings, unknown>> = {},
  study?: Pick<Case, "generators">,
): Settings {
  const defaults = study && hasCommitment(study) ? COMMITMENT_DEFAULTS : {};
  const settings: Record<string, unknown> = {};
  for (const [name, choices] of Object.entries(SETTING_CHOICES)) {
    const names = Object.keys(choices);
    const value = given[name as keyof Settings] ?? names[0];
    if (!names.includes(value as string))
      throw new InputError(`The ${name} must be one of ${names.join(", ")}, not "${value}".`);
    settings[name] = value;
  }
  for (const [name, field] of Object.entries(SETTING_FIELDS as Fields)) {
    const value = given[name as keyof Settings] ?? defaults[name as keyof Settings] ?? field.default;
    if (value === undefined) continue;
    const fault = valueFault(field, value);
    if (fault) throw new InputError(`${field.label} ${fault}.`);
    settings[name] = value;
  }
  return settings as Settings;
}

/** Beyond this many fleets and sessions, only the fast path of `schur` and `central` ends in reasonable time. */
const MOST_DEVICES_OFF_FAST_PATH = { fleets: 2_000, sessions: 10_000 };

/** Why a method cannot solve a case, and what to use instead. */
export function methodFault(study: Case, { method, engine, policy }: Settings): string | undefined {
  const isNegotiated = method === "app" || method === "benders";
  if (isNegotiated && hasCommitment(study))
    return `The method ${method} cannot switch units on and off. Use schur, the default, or central.`;
  if (!isNegotiated && engine === "auto") return undefined;
  for (const table of policy === "immediate" ? [] : (["fleets", "sessions"] as const)) {
    const [count, most] = [
      inService<{ inService?: boolean }>(study[table] ?? []).length,
      MOST_DEVICES_OFF_FAST_PATH[table],
    ];
    if (count > most)
      return `The ${isNegotiated ? `method ${method}` : "engine highs"} does not solve more than ${most} ${table}, and this case has ${count}. Use the method schur or central with the engine auto.`;
  }
  return undefined;
}
