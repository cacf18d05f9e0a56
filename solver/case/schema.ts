import type { Fields, Row } from "./field.js";
import { LIMITS } from "./limits.js";
import type { Uncertainty } from "./uncertainty.js";

export const CASE_FORMAT = "gridfleet-case";
export const CASE_VERSION = 1;

const id = { kind: "text", label: "Id", required: true, meaning: "Any text, unique within its table." } as const;
const name = { kind: "text", label: "Name", meaning: "A longer name, for labels only." } as const;
const inService = {
  kind: "boolean",
  label: "In service",
  default: true,
  meaning: "A row that is not in service is left out of the solve.",
} as const;
const forcedOutageRate = {
  kind: "number",
  label: "Forced outage rate",
  unit: "0-1",
  min: 0,
  max: 1,
  meaning: "Long-run share of hours out of action, for drawing scenarios.",
} as const;
const repairHours = {
  kind: "number",
  label: "Repair time",
  unit: "h",
  min: 1,
  meaning: "Mean length of a forced outage, for drawing scenarios.",
} as const;

export const CASE_FIELDS = {
  name: { kind: "text", label: "Name", required: true, meaning: "The title of the case." },
  notes: { kind: "text", label: "Notes", meaning: "Free text, such as the source of the data." },
  hours: {
    kind: "integer",
    label: "Horizon",
    unit: "h",
    required: true,
    min: 1,
    max: LIMITS.hours,
    meaning: "Hours to schedule. Hour t runs from t:00 to t+1:00, counted from 0.",
  },
  start: {
    kind: "text",
    label: "Start date",
    meaning: "Date of hour 0, as 2026-07-06 or 2026-07-06T00:00, for labels. Without it, hour 0 is Monday 00:00.",
  },
  baseMva: {
    kind: "number",
    label: "Base power",
    unit: "MVA",
    default: 100,
    above: 0,
    meaning: "The base of the per-unit reactances.",
  },
  baseProbability: {
    kind: "number",
    label: "Base probability",
    unit: "0-1",
    default: 0.5,
    min: 0,
    max: 1,
    meaning: "Probability of the base case when there are scenarios.",
  },
  lostLoadCost: {
    kind: "number",
    label: "Lost load cost",
    unit: "$/MWh",
    default: 1000,
    min: 0,
    meaning: "Price of a shortage or surplus at a bus in a scenario.",
  },
} as const satisfies Fields;

export const BUS_FIELDS = {
  id,
  name,
  area: { kind: "text", label: "Area", meaning: "The region of the bus, for sharing out regional demand." },
  reference: {
    kind: "boolean",
    label: "Reference",
    default: false,
    meaning: "Angles in this bus's island are measured from it. Of several in one island, the last counts.",
  },
  maxAngleDeg: {
    kind: "number",
    label: "Max angle",
    unit: "deg",
    above: 0,
    meaning: "Limit either side of the reference bus, where connected to it. Empty means no limit.",
  },
} as const satisfies Fields;

export const LINE_FIELDS = {
  id,
  from: {
    kind: "text",
    label: "From bus",
    required: true,
    refersTo: "buses",
    meaning: "Positive flow leaves this bus.",
  },
  to: { kind: "text", label: "To bus", required: true, refersTo: "buses", meaning: "Positive flow enters this bus." },
  reactance: {
    kind: "number",
    label: "Reactance",
    unit: "pu",
    required: true,
    meaning: "Series reactance. It may be negative, but not 0.",
  },
  limitMw: {
    kind: "number",
    label: "Limit",
    unit: "MW",
    meaning: "Most flow from the first bus to the second. Empty means no limit.",
  },
  reverseLimitMw: {
    kind: "number",
    label: "Reverse limit",
    unit: "MW",
    meaning: "Most flow the other way. Empty means the same as the limit.",
  },
  shiftDeg: {
    kind: "number",
    label: "Phase shift",
    unit: "deg",
    default: 0,
    meaning: "Angle that a phase-shifting transformer takes off the difference across the line.",
  },
  forcedOutageRate,
  repairHours,
  inService,
} as const satisfies Fields;

export const GENERATOR_FIELDS = {
  id,
  name,
  bus: { kind: "text", label: "Bus", required: true, refersTo: "buses", meaning: "Where the unit feeds in." },
  minMw: {
    kind: "number",
    label: "Min output",
    unit: "MW",
    default: 0,
    meaning: "Least output. It may be negative, and gives way when less is available.",
  },
  maxMw: {
    kind: "number",
    label: "Max output",
    unit: "MW",
    required: true,
    meaning: "Most output, before the profile scales it.",
  },
  profile: {
    kind: "text",
    label: "Profile",
    refersTo: "profiles",
    meaning: "Hourly factor on the max output, for wind and sun.",
  },
  rampUpMw: {
    kind: "number",
    label: "Ramp up",
    unit: "MW/h",
    min: 0,
    meaning: "Most rise from one hour to the next. Empty means no limit.",
  },
  rampDownMw: {
    kind: "number",
    label: "Ramp down",
    unit: "MW/h",
    min: 0,
    meaning: "Most fall from one hour to the next. Empty means no limit.",
  },
  initialMw: {
    kind: "number",
    label: "Initial output",
    unit: "MW",
    meaning: "Output before hour 0. Empty leaves hour 0 free of ramp limits.",
  },
  costQuadratic: {
    kind: "number",
    label: "Quadratic cost",
    unit: "$/MW²h",
    default: 0,
    meaning: "Cost per hour of the output squared. It may not be negative.",
  },
  costLinear: { kind: "number", label: "Linear cost", unit: "$/MWh", default: 0, meaning: "Cost of each MWh." },
  costFixed: {
    kind: "number",
    label: "Fixed cost",
    unit: "$/h",
    default: 0,
    meaning: "Cost of each hour outside an outage.",
  },
  costCurve: {
    kind: "curve",
    label: "Cost curve",
    unit: "MW, $/h",
    meaning: "Convex points that replace the three costs. The end segments extend.",
  },
  reserveCost: {
    kind: "number",
    label: "Reserve cost",
    unit: "$/MW/h",
    default: 0,
    min: 0,
    meaning: "Price of holding one MW for redispatch in scenarios.",
  },
  reserveMaxMw: {
    kind: "number",
    label: "Max reserve",
    unit: "MW",
    min: 0,
    meaning: "Most reserve that the unit can hold. Empty means no limit.",
  },
  forcedOutageRate,
  repairHours,
  inService,
} as const satisfies Fields;

export const LOAD_FIELDS = {
  id,
  bus: { kind: "text", label: "Bus", required: true, refersTo: "buses", meaning: "Where the demand is." },
  mw: {
    kind: "number",
    label: "Demand",
    unit: "MW",
    required: true,
    meaning: "Demand before the profile scales it. It may be negative.",
  },
  profile: {
    kind: "text",
    label: "Profile",
    refersTo: "profiles",
    meaning: "Hourly factor on the demand. Empty means constant.",
  },
  inService,
} as const satisfies Fields;

export const FLEET_FIELDS = {
  id,
  vehicles: {
    kind: "number",
    label: "Vehicles",
    required: true,
    min: 0,
    meaning: "How many vehicles. All other figures are totals for the fleet.",
  },
  bus: {
    kind: "text",
    label: "Bus",
    refersTo: "buses",
    meaning: "Where a stationary battery stands. Empty for a fleet with trips.",
  },
  minMwh: { kind: "number", label: "Min energy", unit: "MWh", required: true, min: 0, meaning: "Least stored energy." },
  maxMwh: { kind: "number", label: "Max energy", unit: "MWh", required: true, min: 0, meaning: "Most stored energy." },
  initialMwh: {
    kind: "number",
    label: "Initial energy",
    unit: "MWh",
    required: true,
    min: 0,
    meaning: "Stored energy before hour 0, and again after the last hour.",
  },
  minChargeMw: {
    kind: "number",
    label: "Min charge",
    unit: "MW",
    default: 0,
    min: 0,
    meaning: "Least power while charging.",
  },
  maxChargeMw: {
    kind: "number",
    label: "Max charge",
    unit: "MW",
    required: true,
    min: 0,
    meaning: "Most power drawn from the grid (G2V).",
  },
  minDischargeMw: {
    kind: "number",
    label: "Min discharge",
    unit: "MW",
    default: 0,
    min: 0,
    meaning: "Least power while feeding back.",
  },
  maxDischargeMw: {
    kind: "number",
    label: "Max discharge",
    unit: "MW",
    required: true,
    min: 0,
    meaning: "Most power fed back to the grid (V2G).",
  },
  efficiency: {
    kind: "number",
    label: "Efficiency",
    unit: "0-1",
    required: true,
    above: 0,
    max: 1,
    meaning: "Share of the energy drawn that is stored.",
  },
  costQuadratic: {
    kind: "number",
    label: "Quadratic wear cost",
    unit: "$/MW²h",
    default: 0,
    meaning: "Cost per hour of the power squared, either way. It may not be negative.",
  },
  chargeCost: {
    kind: "number",
    label: "Charge cost",
    unit: "$/MWh",
    default: 0,
    meaning: "Battery wear for each MWh drawn.",
  },
  dischargeCost: {
    kind: "number",
    label: "Discharge cost",
    unit: "$/MWh",
    default: 0,
    meaning: "Battery wear for each MWh fed back.",
  },
  costFixed: { kind: "number", label: "Fixed cost", unit: "$/h", default: 0, meaning: "Cost of each plugged-in hour." },
  cycleHours: {
    kind: "integer",
    label: "Travel cycle",
    unit: "h",
    default: 24,
    min: 1,
    max: LIMITS.hours,
    meaning: "The trips repeat after this long: 168 lets weekends differ.",
  },
  inService,
} as const satisfies Fields;

export const TRIP_FIELDS = {
  depart: {
    kind: "integer",
    label: "Depart",
    unit: "h",
    required: true,
    min: 0,
    meaning: "First hour on the road, within the travel cycle.",
  },
  from: {
    kind: "text",
    label: "From bus",
    required: true,
    refersTo: "buses",
    meaning: "Where the trip starts, which is where the last one ended.",
  },
  arrive: {
    kind: "integer",
    label: "Arrive",
    unit: "h",
    required: true,
    min: 0,
    meaning: "First hour plugged in again. Earlier than the departure means in the next cycle.",
  },
  to: { kind: "text", label: "To bus", required: true, refersTo: "buses", meaning: "Where the fleet plugs in." },
  energyMwh: {
    kind: "number",
    label: "Driving energy",
    unit: "MWh",
    required: true,
    min: 0,
    meaning: "Energy that the whole fleet uses, evenly over the trip.",
  },
  departureSoc: {
    kind: "number",
    label: "Departure charge",
    unit: "0-1",
    default: 0,
    min: 0,
    max: 1,
    meaning: "Least state of charge on leaving, as a share of the max energy.",
  },
} as const satisfies Fields;

export const OUTAGE_FIELDS = {
  generator: {
    kind: "text",
    label: "Generator",
    refersTo: "generators",
    meaning: "The unit that is out. Give this or a line.",
  },
  line: { kind: "text", label: "Line", refersTo: "lines", meaning: "The line that is out. Give this or a generator." },
  start: { kind: "integer", label: "Start", unit: "h", required: true, min: 0, meaning: "First hour out." },
  end: { kind: "integer", label: "End", unit: "h", required: true, min: 0, meaning: "First hour back in service." },
} as const satisfies Fields;

export const SCENARIO_FIELDS = {
  id,
  weight: {
    kind: "number",
    label: "Weight",
    required: true,
    min: 0,
    meaning: "Likelihood relative to the other scenarios.",
  },
} as const satisfies Fields;

export const FLEET_RATIO_FIELDS = {
  vehicles: {
    kind: "number",
    label: "Fleet size",
    unit: "ratio",
    default: 1,
    min: 0,
    meaning: "Scales the fleet's energy and power limits, initial energy and driving.",
  },
  energy: {
    kind: "number",
    label: "Driving energy",
    unit: "ratio",
    default: 1,
    min: 0,
    meaning: "Scales the driving energy of each vehicle.",
  },
} as const satisfies Fields;

export const TABLE_FIELDS = {
  buses: BUS_FIELDS,
  lines: LINE_FIELDS,
  generators: GENERATOR_FIELDS,
  loads: LOAD_FIELDS,
  fleets: FLEET_FIELDS,
  trips: TRIP_FIELDS,
  outages: OUTAGE_FIELDS,
  scenarios: SCENARIO_FIELDS,
} as const;

export type TableName = keyof typeof TABLE_FIELDS;
export type Bus = Row<typeof BUS_FIELDS>;
export type Line = Row<typeof LINE_FIELDS>;
export type Generator = Row<typeof GENERATOR_FIELDS>;
export type Load = Row<typeof LOAD_FIELDS>;
export type Trip = Row<typeof TRIP_FIELDS>;
export type Fleet = Row<typeof FLEET_FIELDS> & { trips?: Trip[] };
export type Outage = Row<typeof OUTAGE_FIELDS>;
export type FleetRatios = Row<typeof FLEET_RATIO_FIELDS>;
export type Scenario = Row<typeof SCENARIO_FIELDS> & {
  profileFactors?: Record<string, number[]>;
  fleets?: Record<string, FleetRatios>;
  outages?: Outage[];
};

/** A valid case, as its file holds it: defaults are not filled in. */
export type Case = Row<typeof CASE_FIELDS> & {
  format: typeof CASE_FORMAT;
  version: typeof CASE_VERSION;
  buses: Bus[];
  lines: Line[];
  generators: Generator[];
  loads: Load[];
  fleets: Fleet[];
  profiles?: Record<string, number[]>;
  outages?: Outage[];
  scenarios?: Scenario[];
  uncertainty?: Uncertainty;
};
