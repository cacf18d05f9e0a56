import type { Fields, Row } from "./field.js";
import { LIMITS } from "./limits.js";

export const DRAW_FIELDS = {
  draws: {
    kind: "integer",
    label: "Draws",
    default: 1000,
    min: 1,
    max: 10_000,
    meaning: "How many random outcomes to draw.",
  },
  keep: {
    kind: "integer",
    label: "Keep",
    default: 10,
    min: 1,
    max: LIMITS.scenarios,
    meaning: "How many of them become scenarios. A solve takes longer with each.",
  },
  seed: { kind: "integer", label: "Seed", default: 1, meaning: "One seed always gives the same draws." },
} as const satisfies Fields;

/** The ways to turn draws into scenarios. The first is the default on the command line. */
export const REDUCTIONS = {
  forward: "Start with none, and add the draw that best stands in for the rest. Best for keeping few.",
  backward: "Start with all, and drop the draw that is missed least. Best for keeping many.",
  risk: "Rank each hour's outcomes from worst to mildest, and make each band a scenario. Best for a plan that holds up.",
} as const;

export type Reduction = keyof typeof REDUCTIONS;

export const REPLAY_FIELDS = {
  draws: { ...DRAW_FIELDS.draws, default: 100, min: 2, meaning: "How many fresh outcomes to replay." },
  seed: DRAW_FIELDS.seed,
} as const satisfies Fields;

/** How scenarios are drawn. A case overrides any of these under `uncertainty`. */
export const UNCERTAINTY_FIELDS = {
  demandErrorPercent: {
    kind: "number",
    label: "Demand error",
    unit: "%",
    default: 3,
    min: 0,
    max: 100,
    meaning: "Standard deviation of demand around its forecast.",
  },
  windErrorPercent: {
    kind: "number",
    label: "Wind and sun error",
    unit: "%",
    default: 15,
    min: 0,
    max: 100,
    meaning: "Standard deviation of a generator profile around its forecast.",
  },
  fleetSizeErrorPercent: {
    kind: "number",
    label: "Fleet size error",
    unit: "%",
    default: 5,
    min: 0,
    max: 100,
    meaning: "Standard deviation of the number of vehicles.",
  },
  drivingErrorPercent: {
    kind: "number",
    label: "Driving energy error",
    unit: "%",
    default: 5,
    min: 0,
    max: 100,
    meaning: "Standard deviation of each vehicle's driving energy.",
  },
  truncationDeviations: {
    kind: "number",
    label: "Largest error",
    unit: "deviations",
    default: 3,
    min: 0.1,
    max: 6,
    meaning: "No error is drawn beyond this many standard deviations, nor beyond 100 %.",
  },
  hourlyCorrelation: {
    kind: "number",
    label: "Hour-to-hour correlation",
    unit: "0-1",
    default: 0.9,
    min: 0,
    max: 1,
    meaning: "How far a forecast error carries into the next hour. 1 holds it for the whole horizon.",
  },
  profileCorrelation: {
    kind: "number",
    label: "Correlation between profiles",
    unit: "0-1",
    default: 0.5,
    min: 0,
    max: 1,
    meaning: "How far the demand profiles err together, and likewise the wind and sun profiles.",
  },
  unitOutageRate: {
    kind: "number",
    label: "Unit outage rate",
    unit: "0-1",
    default: 0,
    min: 0,
    max: 1,
    meaning: "Share of hours out of action, for generators with no rate of their own.",
  },
  unitRepairHours: {
    kind: "number",
    label: "Unit repair time",
    unit: "h",
    default: 24,
    min: 1,
    meaning: "Mean length of an outage, for generators with no time of their own.",
  },
  lineOutageRate: {
    kind: "number",
    label: "Line outage rate",
    unit: "0-1",
    default: 0,
    min: 0,
    max: 1,
    meaning: "Share of hours out of action, for lines with no rate of their own.",
  },
  lineRepairHours: {
    kind: "number",
    label: "Line repair time",
    unit: "h",
    default: 10,
    min: 1,
    meaning: "Mean length of an outage, for lines with no time of their own.",
  },
  ...DRAW_FIELDS,
} as const satisfies Fields;

export type Uncertainty = Row<typeof UNCERTAINTY_FIELDS>;
