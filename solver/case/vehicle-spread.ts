import type { DraftFleet } from "./draft.js";
import type { Fields, Row } from "./field.js";
import { LIMITS } from "./limits.js";
import { DRAW_FIELDS } from "./uncertainty.js";

const spreadPercent = { kind: "number", unit: "%", min: 0, max: 100 } as const;

/** How fleets are drawn as single vehicles. */
export const VEHICLE_SPREAD_FIELDS = {
  mostRows: {
    kind: "integer",
    label: "Most rows",
    default: 1000,
    min: 1,
    max: LIMITS.rowsPerTable,
    meaning: "If the fleets have more vehicles than this, each row stands for several alike.",
  },
  seed: DRAW_FIELDS.seed,
  timeSpreadHours: {
    kind: "number",
    label: "Spread of times",
    unit: "h",
    default: 1,
    min: 0,
    max: 12,
    meaning: "Standard deviation of each departure. Trips keep their length.",
  },
  drivingSpreadPercent: {
    ...spreadPercent,
    label: "Spread of driving",
    default: 40,
    meaning: "Standard deviation of the energy that a vehicle drives on.",
  },
  batterySpreadPercent: {
    ...spreadPercent,
    label: "Spread of batteries",
    default: 25,
    meaning: "Standard deviation of the battery's size.",
  },
  chargerSpreadPercent: {
    ...spreadPercent,
    label: "Spread of chargers",
    default: 30,
    meaning: "Standard deviation of the charger's power.",
  },
} as const satisfies Fields;

export type VehicleSpread = Row<typeof VEHICLE_SPREAD_FIELDS>;

/** A stationary battery has no vehicles to draw, and a single vehicle is drawn already. */
export const isDrawable = ({ inService, trips, vehicles }: DraftFleet): boolean =>
  inService !== false && Boolean(trips?.length) && typeof vehicles === "number" && vehicles >= 2;
