import { COLUMN_FIELDS, COMMUTE_COLUMNS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { CASE_FIELDS } from "../../../solver/case/schema.js";
import { draftStart, everyDay, onWeekdays } from "../../../solver/case/weekday-trips.js";
import type { Warn } from "../decode-text.js";

export type Row = Record<string, unknown>;

export interface Derivation {
  table: RowTable;
  /** The row as the case has it, or for a trip its fleet. */
  before: Row;
  draft: CaseDraft;
  fault(message: string): void;
  warn: Warn;
}

/** The columns that stand for a field times another: those per vehicle first, since shares may be of their totals. */
const PRODUCTS = new Map(
  Object.entries(COLUMN_FIELDS).map(([table, fields]) => [
    table,
    Object.keys(fields)
      .filter((name) => fields[name].times)
      .sort((a, b) => Number(b.endsWith("PerVehicle")) - Number(a.endsWith("PerVehicle"))),
  ]),
);

/** Moves a column into the field that it stands for, multiplied by another field such as the number of vehicles. */
function convert(row: Row, from: string, { table, before, fault }: Derivation): void {
  const fields = { ...COLUMN_FIELDS.fleets, ...COLUMN_FIELDS[table] };
  const { gives: to = "", times: by = "" } = fields[from];
  const [amount, factor] = [row[from], row[by] ?? before[by]];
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

/** Takes columns out of the row, and returns those that hold a number. */
function takeOut(row: Row, ...names: string[]): (number | undefined)[] {
  return names.map((name) => {
    const value = row[name];
    delete row[name];
    return typeof value === "number" ? value : undefined;
  });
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

function assumeDischarge(row: Row, { warn, before }: Derivation): void {
  if (row.maxMwhPerVehicle !== undefined)
    warn("The battery column was read per vehicle, and multiplied by the number of vehicles.");
  if (
    row.maxChargeMwPerVehicle !== undefined &&
    !("maxDischargeMw" in row || "maxDischargeMwPerVehicle" in row || "maxDischargeMw" in before)
  ) {
    warn("There is no discharge column, so each vehicle can feed back as much as its charger draws.");
    row.maxDischargeMwPerVehicle = row.maxChargeMwPerVehicle;
  }
}

function travelDays(row: Row, { before, draft }: Derivation): void {
  const { weekdaysOnly } = row;
  delete row.weekdaysOnly;
  const calendar = draftStart(draft);
  const daily = everyDay(before, calendar);
  // A new commute for a fleet that drove on weekdays only keeps to those days.
  const isWeekly = weekdaysOnly ?? (row.trips && daily && !("cycleHours" in row));
  if (weekdaysOnly === undefined && !isWeekly) return;
  const fleet: Row = { ...(daily ?? before), ...row };
  const { trips, cycleHours } = (isWeekly ? onWeekdays(fleet, calendar) : undefined) ?? fleet;
  if (trips !== undefined) Object.assign(row, { trips, cycleHours });
}

function deriveFleet(row: Row, derivation: Derivation): void {
  const { warn, before } = derivation;
  bothWays(row, "wearCost", "chargeCost", "dischargeCost");
  commute(row, derivation);
  travelDays(row, derivation);
  const [pluggedShare] = takeOut(row, "pluggedShare");
  const trips = (row.trips ?? (row.bus === undefined ? before.trips : undefined)) as Row[] | undefined;
  if (pluggedShare !== undefined && trips?.length) row.trips = trips.map((trip) => ({ ...trip, pluggedShare }));
  else if (pluggedShare !== undefined)
    warn("The share that plugs in belongs to trips, and was left out for fleets that have none.");
  if (row.bus !== undefined && Array.isArray(before.trips) && before.trips.length > 0) {
    warn(
      "Fleets that are given a bus now stand there, and have lost their trips. To keep the trips, leave that column out.",
    );
    row.trips = undefined;
  }
}

function deriveLine(row: Row, { table, draft, fault, warn }: Derivation): void {
  const [minFlowMw, ohms, kv, tapRatio] = takeOut(row, "minFlowMw", "reactanceOhm", "voltageKv", "tapRatio");
  const [longTermMw] = takeOut(row, "longTermLimitMw");
  if (longTermMw) row.emergencyLimitMw ??= longTermMw;
  if (minFlowMw !== undefined) row.reverseLimitMw ??= 0 - minFlowMw;
  if (ohms !== undefined && !kv) fault("a reactance in ohms needs the voltage as well");
  else if (ohms !== undefined && kv)
    row.reactance ??= scaled(ohms, Number(draft.baseMva ?? CASE_FIELDS.baseMva.default) / kv ** 2);
  // In a DC model a tap scales the reactance. A ratio of 0 marks a line that is no transformer.
  if (tapRatio && typeof row.reactance === "number") {
    if (tapRatio > 0.5 && tapRatio < 2) row.reactance = scaled(row.reactance, tapRatio);
    else warn("Tap ratios far from 1 are not per unit, and were left out.");
  }
  if (row.limitMw === 0 && table === "lines")
    warn("A limit of 0 lets a line carry nothing. For no limit, leave the cell empty.");
}

function deriveGenerator(row: Row, { before, warn }: Derivation): void {
  bothWays(row, "rampMw", "rampUpMw", "rampDownMw");
  const [heatRate, fuelPrice, runningCost] = takeOut(row, "heatRate", "fuelPrice", "runningCost");
  if (row.costLinear === undefined && (heatRate ?? fuelPrice ?? runningCost) !== undefined) {
    if ((heatRate === undefined && fuelPrice) || (fuelPrice === undefined && heatRate))
      warn(
        "A fuel cost needs both a heat rate and a fuel price. Units that have only one were given no cost from them.",
      );
    else {
      row.costLinear = Number(((heatRate ?? 0) * (fuelPrice ?? 0) + (runningCost ?? 0)).toPrecision(15));
      warn("The linear cost was taken as heat rate × fuel price + variable O&M, each 0 where it is not given.");
    }
  }
  const commits = Number(row.startCost) > 0 || Number(row.minUpHours) > 1 || Number(row.minDownHours) > 1;
  if (commits && !("committable" in row) && !before.committable)
    warn("Start costs and minimum times count only for committable units. Add a Committable column to switch them on.");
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
  if (table === "fleets") assumeDischarge(row, derivation);
  for (const name of PRODUCTS.get(table) ?? []) if (name in row) convert(row, name, derivation);
  if (table === "fleets") {
    deriveFleet(row, derivation);
    startLists(row, before, { tripCount: ["trips", []] });
  } else if (table === "scenarios")
    startLists(row, before, {
      profileCount: ["profileFactors", {}],
      fleetCount: ["fleets", {}],
      outageCount: ["outages", []],
    });
  else if (table === "generators") deriveGenerator(row, derivation);
  else if (table === "lines" || table === "links") deriveLine(row, derivation);
}
