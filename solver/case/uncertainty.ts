import type { Fields, Row } from "./field.js";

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
} as const satisfies Fields;

export type Uncertainty = Row<typeof UNCERTAINTY_FIELDS>;
