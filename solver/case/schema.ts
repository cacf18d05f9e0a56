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
  co2Price: {
    kind: "number",
    label: "CO₂ price",
    unit: "$/t",
    default: 0,
    min: 0,
    meaning: "Price of each tonne that a unit emits, added to its cost.",
  },
  security: {
    kind: "text",
    label: "Security",
    choices: ["none", "n-1"],
    meaning: "With n-1, each base-case hour must survive the loss of any one line. Empty means none.",
  },
  overloadCost: {
    kind: "number",
    label: "Overload cost",
    unit: "$/MWh",
    min: 0,
    meaning: "Price of each line's worst excess over its emergency limit after a loss. Empty makes the limits hard.",
  },
} as const satisfies Fields;

export const SPINNING_RESERVE_FIELDS = {
  mw: {
    kind: "number",
    label: "Spinning reserve",
    unit: "MW",
    required: true,
    min: 0,
    meaning: "Room that the running units without a profile must keep together in each base-case hour.",
  },
  profile: {
    kind: "text",
    label: "Reserve profile",
    refersTo: "profiles",
    meaning: "Hourly factor on the spinning reserve. Empty means constant.",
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
  emergencyLimitMw: {
    kind: "number",
    label: "Emergency limit",
    unit: "MW",
    min: 0,
    meaning: "Most flow either way after another line is lost. Empty means the normal limits.",
  },
  contingency: {
    kind: "boolean",
    label: "Contingency",
    default: true,
    meaning: "Whether N-1 security covers the loss of this line.",
  },
  forcedOutageRate,
  repairHours,
  inService,
} as const satisfies Fields;

export const LINK_FIELDS = {
  id,
  from: LINE_FIELDS.from,
  to: LINE_FIELDS.to,
  limitMw: {
    kind: "number",
    label: "Limit",
    unit: "MW",
    required: true,
    meaning: "Most flow from the first bus to the second.",
  },
  reverseLimitMw: LINE_FIELDS.reverseLimitMw,
  inService,
} as const satisfies Fields;

export const GENERATOR_FIELDS = {
  id,
  name,
  bus: { kind: "text", label: "Bus", required: true, refersTo: "buses", meaning: "Where the unit feeds in." },
  kind: { kind: "text", label: "Kind", meaning: "Free text such as Coal or Wind, by which views group the units." },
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
  co2TonnesPerMwh: {
    kind: "number",
    label: "CO₂",
    unit: "t/MWh",
    default: 0,
    meaning: "Emissions of each MWh.",
  },
  committable: {
    kind: "boolean",
    label: "Committable",
    default: false,
    meaning: "Whether the solve may switch the unit on and off. Off, it produces and costs nothing.",
  },
  startCost: { kind: "number", label: "Start cost", unit: "$", default: 0, min: 0, meaning: "Cost of each start." },
  startCurve: {
    kind: "curve",
    shape: "rising",
    label: "Start curve",
    unit: "h, $",
    meaning: "Rising points that replace the start cost. A start costs the last point that its pause has reached.",
  },
  minUpHours: {
    kind: "integer",
    label: "Min up time",
    unit: "h",
    default: 1,
    min: 0,
    meaning: "Shortest run, unless the horizon or a planned outage ends it.",
  },
  minDownHours: {
    kind: "integer",
    label: "Min down time",
    unit: "h",
    default: 1,
    min: 0,
    meaning: "Shortest pause, unless the horizon ends first.",
  },
  startMw: {
    kind: "number",
    label: "Start limit",
    unit: "MW",
    meaning: "Most output in the first hour of a run. Empty means no limit.",
  },
  stopMw: {
    kind: "number",
    label: "Stop limit",
    unit: "MW",
    meaning: "Most output in the last hour before a stop. Empty means no limit.",
  },
  initialHours: {
    kind: "integer",
    label: "Initial state",
    unit: "h",
    meaning: "Hours on before hour 0, or off if negative. Empty leaves hour 0's state free.",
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
    meaning: "Stored energy before hour 0, and again after the last hour unless a min final energy is given.",
  },
  finalMinMwh: {
    kind: "number",
    label: "Min final energy",
    unit: "MWh",
    min: 0,
    meaning: "The last hour ends at or above this. Empty means exactly at the initial energy.",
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
  pluggedShare: {
    kind: "number",
    label: "Plugged in",
    unit: "0-1",
    default: 1,
    min: 0,
    max: 1,
    meaning: "Share of the fleet that plugs in after the trip. It scales both max powers during that stay.",
  },
} as const satisfies Fields;

export const SESSION_FIELDS = {
  id,
  group: { kind: "text", label: "Group", meaning: "Free text such as Home or Depot, by which views group sessions." },
  bus: { kind: "text", label: "Bus", required: true, refersTo: "buses", meaning: "Where the charger stands." },
  start: {
    kind: "number",
    label: "Start",
    unit: "h",
    required: true,
    min: 0,
    meaning: "When the vehicle plugs in, in hours from hour 0, with fractions.",
  },
  end: { kind: "number", label: "End", unit: "h", required: true, above: 0, meaning: "When the vehicle leaves." },
  energyKwh: {
    kind: "number",
    label: "Energy",
    unit: "kWh",
    required: true,
    min: 0,
    meaning: "Least energy that the battery has gained on leaving.",
  },
  maxChargeKw: {
    kind: "number",
    label: "Max charge",
    unit: "kW",
    required: true,
    min: 0,
    meaning: "Most power that one vehicle draws.",
  },
  maxDischargeKw: {
    kind: "number",
    label: "Max discharge",
    unit: "kW",
    default: 0,
    min: 0,
    meaning: "Most power that one vehicle feeds back.",
  },
  efficiency: {
    kind: "number",
    label: "Efficiency",
    unit: "0-1",
    default: 1,
    above: 0,
    max: 1,
    meaning: "Share of the energy drawn that is stored.",
  },
  maxDrainKwh: {
    kind: "number",
    label: "Max drain",
    unit: "kWh",
    default: 0,
    min: 0,
    meaning: "How far the battery may fall below its energy on arrival.",
  },
  maxGainKwh: {
    kind: "number",
    label: "Max gain",
    unit: "kWh",
    min: 0,
    meaning: "How far the battery may rise above its energy on arrival. Empty means the energy.",
  },
  dischargeCost: FLEET_FIELDS.dischargeCost,
  count: {
    kind: "number",
    label: "Vehicles",
    default: 1,
    min: 0,
    meaning: "How many alike vehicles the row stands for. It may be fractional.",
  },
  inService,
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
  links: LINK_FIELDS,
  generators: GENERATOR_FIELDS,
  loads: LOAD_FIELDS,
  fleets: FLEET_FIELDS,
  trips: TRIP_FIELDS,
  sessions: SESSION_FIELDS,
  outages: OUTAGE_FIELDS,
  scenarios: SCENARIO_FIELDS,
} as const;

/** What a case holds besides `CASE_FIELDS`. */
export const CASE_PARTS = [
  "format",
  "version",
  ...Object.keys(TABLE_FIELDS).filter((table) => table !== "trips"),
  "spinningReserve",
  "profiles",
  "uncertainty",
];

export type TableName = keyof typeof TABLE_FIELDS;
export type Bus = Row<typeof BUS_FIELDS>;
export type Line = Row<typeof LINE_FIELDS>;
export type Link = Row<typeof LINK_FIELDS>;
export type Generator = Row<typeof GENERATOR_FIELDS>;
export type Load = Row<typeof LOAD_FIELDS>;
export type Trip = Row<typeof TRIP_FIELDS>;
export type Fleet = Row<typeof FLEET_FIELDS> & { trips?: Trip[] };
export type Session = Row<typeof SESSION_FIELDS>;
export type SpinningReserve = Row<typeof SPINNING_RESERVE_FIELDS>;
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
  links?: Link[];
  sessions?: Session[];
  spinningReserve?: SpinningReserve;
  profiles?: Record<string, number[]>;
  outages?: Outage[];
  scenarios?: Scenario[];
  uncertainty?: Uncertainty;
};
