import { COLUMN_FIELDS, COMMUTE_COLUMNS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Warn } from "../decode-text.js";

export type Row = Record<string, unknown>;

export interface Derivation {
  table: RowTable;
  /** The row as the case has it, or for a trip its fleet. */
  before: Row;
  fault(message: string): void;
  warn: Warn;
}

const LEAST_BATTERY_MWH = 0.0005;

/** Moves a column into the field that it stands for, multiplied by another field such as the number of vehicles. */
function convert(row: Row, from: string, to: string, by: string, { table, before, fault }: Derivation): void {
  if (!(from in row)) return;
  const [amount, factor, fields] = [
    row[from],
    row[by] ?? before[by],
    { ...COLUMN_FIELDS.fleets, ...COLUMN_FIELDS[table] },
  ];
  delete row[from];
  if (typeof amount !== "number") return;
  if (typeof factor !== "number") {
    fault(`${fields[from].label} needs ${fields[by].label} as well`);
    return;
  }
  const [total, given] = [scaled(amount, factor), row[to]];
  if (typeof given === "number" && Math.abs(given - total) > 0.01 * Math.abs(given))
    fault(`${fields[from].label} comes to ${total} ${fields[to].unit}, but ${fields[to].label} is ${given}`);
  row[to] ??= total;
}

function bothWays(row: Row, from: string, ...fields: string[]): void {
  for (const field of from in row ? fields : []) row[field] ??= row[from];
  delete row[from];
}

function commute(row: Row, { fault }: Derivation): void {
  const given: Row = {};
  for (const name in COMMUTE_COLUMNS) {
    given[name] = row[name];
    delete row[name];
  }
  if (Object.values(given).every((value) => value === undefined)) return;
  const needed = ["home", "work", "leaveHome", "arriveWork", "leaveWork", "arriveHome", "tripMwh"] as const;
  const missing = needed.filter((name) => given[name] === undefined).map((name) => COMMUTE_COLUMNS[name].label);
  if (missing.length > 0) fault(`a commute also needs ${missing.join(", ")}`);
  const { home, work, tripMwh: energyMwh, departureSoc } = given;
  row.bus = undefined;
  row.trips = [
    {
      depart: given.leaveHome,
      from: home,
      arrive: given.arriveWork,
      to: work,
      energyMwh,
      ...(departureSoc !== undefined && { departureSoc }),
    },
    { depart: given.leaveWork, from: work, arrive: given.arriveHome, to: home, energyMwh },
  ];
}

function deriveFleet(row: Row, derivation: Derivation): void {
  const { warn, before } = derivation;
  if (row.maxMwhPerVehicle !== undefined)
    warn("The battery column was read per vehicle, and multiplied by the number of vehicles.");
  if (
    row.maxChargeMwPerVehicle !== undefined &&
    !("maxDischargeMw" in row || "maxDischargeMwPerVehicle" in row || "maxDischargeMw" in before)
  ) {
    warn("There is no discharge column, so each vehicle can feed back as much as its charger draws.");
    row.maxDischargeMwPerVehicle = row.maxChargeMwPerVehicle;
  }
  for (const field of ["maxMwh", "minMwh", "initialMwh", "maxChargeMw", "maxDischargeMw", "tripMwh"])
    convert(row, `${field}PerVehicle`, field, "vehicles", derivation);
  convert(row, "minSoc", "minMwh", "maxMwh", derivation);
  convert(row, "initialSoc", "initialMwh", "maxMwh", derivation);
  bothWays(row, "wearCost", "chargeCost", "dischargeCost");
  commute(row, derivation);
  if (row.bus !== undefined && Array.isArray(before.trips) && before.trips.length > 0) {
    warn(
      "Fleets that are given a bus now stand there, and have lost their trips. To keep the trips, leave that column out.",
    );
    row.trips = undefined;
  }
  if (Number(row.maxMwh) > 0 && Number(row.maxMwh) < LEAST_BATTERY_MWH * Number(row.vehicles))
    warn(
      'Some fleets store under 0.5 kWh a vehicle. Figures are totals for the fleet unless the header says "per vehicle".',
    );
}

function deriveGenerator(row: Row, { before, warn }: Derivation): void {
  bothWays(row, "rampMw", "rampUpMw", "rampDownMw");
  if (before.costCurve && !("costCurve" in row) && (row.costLinear ?? row.costQuadratic) !== undefined) {
    warn("Units that are given a linear or quadratic cost have lost their cost curves, which would override it.");
    row.costCurve = undefined;
  }
}

/** An exported count makes an empty list, which the rows of another sheet then fill. */
function startLists(row: Row, before: Row, lists: Record<string, [field: string, empty: unknown]>): void {
  for (const [count, [field, empty]] of Object.entries(lists)) {
    if (row[count] !== undefined && before[field] === undefined) row[field] ??= empty;
    delete row[count];
  }
}

/** Turns the columns that are no fields of the case, such as figures per vehicle, into those that are. */
export function deriveFields(row: Row, derivation: Derivation): void {
  const { table, before } = derivation;
  if (table === "fleets") {
    deriveFleet(row, derivation);
    startLists(row, before, { tripCount: ["trips", []] });
  } else if (table === "trips") convert(row, "energyMwhPerVehicle", "energyMwh", "vehicles", derivation);
  else if (table === "scenarios")
    startLists(row, before, {
      profileCount: ["profileFactors", {}],
      fleetCount: ["fleets", {}],
      outageCount: ["outages", []],
    });
  else if (table === "generators") deriveGenerator(row, derivation);
  else if (table === "lines" && row.limitMw === 0)
    derivation.warn("A limit of 0 lets a line carry nothing. For no limit, leave the cell empty.");
}
