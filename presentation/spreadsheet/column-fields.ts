import type { Field } from "../../solver/case/field.js";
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
  /** The field that this column stands for, once it is multiplied by the row's field `times`. */
  readonly gives?: string;
  readonly times?: string;
}

const variant = (field: Field, label: string): ColumnField => ({ ...field, label, required: undefined });
const figure = (label: string, unit?: string): Field => ({ kind: "number", label, unit, meaning: "" });
const perVehicle = (gives: string, label: string, unit: "MW" | "MWh"): ColumnField => ({
  ...figure(label, unit),
  usualUnit: unit.replace("M", "k"),
  gives,
  times: "vehicles",
});
const share = (gives: string, times: string, label: string, unit = "0-1"): ColumnField => ({
  ...figure(label, unit),
  gives,
  times,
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
  tripMwhPerVehicle: perVehicle("tripMwh", "Trip energy per vehicle", "MWh"),
  departureSoc: TRIP_FIELDS.departureSoc,
};

const minFlowMw = figure("Min flow", "MW");

const COLUMNS = {
  ...TABLE_FIELDS,
  lines: {
    ...TABLE_FIELDS.lines,
    minFlowMw,
    longTermLimitMw: figure("Long-term emergency rating", "MW"),
    emergencyShare: share("emergencyLimitMw", "limitMw", "Emergency limit as a share"),
    reactanceOhm: { ...figure("Reactance in ohms", "ohm"), gives: "reactance" },
    voltageKv: figure("Voltage", "kV"),
    tapRatio: figure("Tap ratio", "ratio"),
  },
  links: { ...TABLE_FIELDS.links, minFlowMw },
  generators: {
    ...GENERATOR_FIELDS,
    rampMw: variant(GENERATOR_FIELDS.rampUpMw, "Ramp both ways"),
    minShare: share("minMw", "maxMw", "Min output as a share"),
    rampUpShare: share("rampUpMw", "maxMw", "Ramp up as a share", "pu/h"),
    rampDownShare: share("rampDownMw", "maxMw", "Ramp down as a share", "pu/h"),
    rampShare: share("rampMw", "maxMw", "Ramp both ways as a share", "pu/h"),
    heatRate: figure("Heat rate", "MMBtu/MWh"),
    fuelPrice: figure("Fuel price", "$/MMBtu"),
    runningCost: figure("Variable O&M", "$/MWh"),
  },
  fleets: {
    ...FLEET_FIELDS,
    tripCount: count("Trips"),
    maxMwhPerVehicle: perVehicle("maxMwh", "Battery per vehicle", "MWh"),
    minMwhPerVehicle: perVehicle("minMwh", "Min energy per vehicle", "MWh"),
    initialMwhPerVehicle: perVehicle("initialMwh", "Initial energy per vehicle", "MWh"),
    finalMinMwhPerVehicle: perVehicle("finalMinMwh", "Min final energy per vehicle", "MWh"),
    maxChargeMwPerVehicle: perVehicle("maxChargeMw", "Charger per vehicle", "MW"),
    maxDischargeMwPerVehicle: perVehicle("maxDischargeMw", "Discharge per vehicle", "MW"),
    wearCost: variant(FLEET_FIELDS.chargeCost, "Wear cost both ways"),
    minSoc: share("minMwh", "maxMwh", "Min state of charge"),
    initialSoc: share("initialMwh", "maxMwh", "Initial state of charge"),
    finalSoc: share("finalMinMwh", "maxMwh", "Final state of charge"),
    ...COMMUTE_COLUMNS,
    weekdaysOnly: { kind: "boolean", label: "Weekdays only", meaning: "The daily trips are left out at weekends." },
    pluggedShare: TRIP_FIELDS.pluggedShare,
  },
  trips: {
    fleet: owner("Fleet"),
    ...TRIP_FIELDS,
    energyMwhPerVehicle: perVehicle("energyMwh", "Driving energy per vehicle", "MWh"),
  },
  scenarios: {
    ...TABLE_FIELDS.scenarios,
    profileCount: count("Profiles"),
    fleetCount: count("Fleets"),
    outageCount: count("Outages"),
  },
  scenarioFleets: { scenario: owner("Scenario"), fleet: owner("Fleet"), ...FLEET_RATIO_FIELDS },
  scenarioOutages: { scenario: owner("Scenario"), ...OUTAGE_FIELDS },
} satisfies Record<string, Record<string, ColumnField>>;

export type RowTable = keyof typeof COLUMNS;

/** The columns that a file or a pasted block may give for each table. */
export const COLUMN_FIELDS: Record<RowTable, Readonly<Record<string, ColumnField>>> = COLUMNS;

/** The tables that one sheet can be imported as. */
export const IMPORT_TABLES = [
  "loads",
  "profiles",
  "fleets",
  "trips",
  "sessions",
  "generators",
  "lines",
  "links",
  "buses",
  "outages",
] as const;
export type ImportTable = (typeof IMPORT_TABLES)[number];
