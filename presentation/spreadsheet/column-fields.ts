import type { Field, Fields } from "../../solver/case/field.js";
import {
  FLEET_FIELDS,
  FLEET_RATIO_FIELDS,
  GENERATOR_FIELDS,
  OUTAGE_FIELDS,
  TABLE_FIELDS,
  TRIP_FIELDS,
} from "../../solver/case/schema.js";

/** A column that a file may have besides the fields of its table. */
export interface ColumnField extends Field {
  /** The unit of a column whose header names none. */
  readonly usualUnit?: string;
}

const variant = (field: Field, label: string): ColumnField => ({ ...field, label, required: undefined });
const perVehicle = (field: Field, label: string): ColumnField => ({
  ...variant(field, label),
  usualUnit: field.unit?.replace("M", "k"),
});
const owner = (label: string): Field => ({ kind: "text", label, required: true, meaning: "Whose row this is." });
/** Exports say how long each list is, which tells an empty list from an absent one. */
const count = (label: string): Field => ({ kind: "integer", label, meaning: "How many rows the other sheet has." });

/** One trip to work and one back, on the fleet's own row. */
export const COMMUTE_COLUMNS = {
  home: variant(TRIP_FIELDS.from, "Home bus"),
  work: variant(TRIP_FIELDS.to, "Work bus"),
  leaveHome: variant(TRIP_FIELDS.depart, "Leave home"),
  arriveWork: variant(TRIP_FIELDS.arrive, "Arrive at work"),
  leaveWork: variant(TRIP_FIELDS.depart, "Leave work"),
  arriveHome: variant(TRIP_FIELDS.arrive, "Arrive home"),
  tripMwh: variant(TRIP_FIELDS.energyMwh, "Trip energy"),
  tripMwhPerVehicle: perVehicle(TRIP_FIELDS.energyMwh, "Trip energy per vehicle"),
  departureSoc: TRIP_FIELDS.departureSoc,
};

const COLUMNS = {
  ...TABLE_FIELDS,
  generators: { ...GENERATOR_FIELDS, rampMw: variant(GENERATOR_FIELDS.rampUpMw, "Ramp both ways") },
  fleets: {
    ...FLEET_FIELDS,
    tripCount: count("Trips"),
    maxMwhPerVehicle: perVehicle(FLEET_FIELDS.maxMwh, "Battery per vehicle"),
    minMwhPerVehicle: perVehicle(FLEET_FIELDS.minMwh, "Min energy per vehicle"),
    initialMwhPerVehicle: perVehicle(FLEET_FIELDS.initialMwh, "Initial energy per vehicle"),
    maxChargeMwPerVehicle: perVehicle(FLEET_FIELDS.maxChargeMw, "Charger per vehicle"),
    maxDischargeMwPerVehicle: perVehicle(FLEET_FIELDS.maxDischargeMw, "Discharge per vehicle"),
    wearCost: variant(FLEET_FIELDS.chargeCost, "Wear cost both ways"),
    minSoc: variant(TRIP_FIELDS.departureSoc, "Min state of charge"),
    initialSoc: variant(TRIP_FIELDS.departureSoc, "Initial state of charge"),
    ...COMMUTE_COLUMNS,
  },
  trips: {
    fleet: owner("Fleet"),
    ...TRIP_FIELDS,
    energyMwhPerVehicle: perVehicle(TRIP_FIELDS.energyMwh, "Driving energy per vehicle"),
  },
  scenarios: {
    ...TABLE_FIELDS.scenarios,
    profileCount: count("Profiles"),
    fleetCount: count("Fleets"),
    outageCount: count("Outages"),
  },
  scenarioFleets: { scenario: owner("Scenario"), fleet: owner("Fleet"), ...FLEET_RATIO_FIELDS },
  scenarioOutages: { scenario: owner("Scenario"), ...OUTAGE_FIELDS },
} satisfies Record<string, Fields>;

export type RowTable = keyof typeof COLUMNS;

/** The columns that a file or a pasted block may give for each table. */
export const COLUMN_FIELDS: Record<RowTable, Readonly<Record<string, ColumnField>>> = COLUMNS;

/** The tables that one sheet can be imported as. */
export const IMPORT_TABLES = [
  "loads",
  "profiles",
  "fleets",
  "trips",
  "generators",
  "lines",
  "buses",
  "outages",
] as const;
export type ImportTable = (typeof IMPORT_TABLES)[number];
