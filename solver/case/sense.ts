import { type CaseDraft, type DraftFleet, draftHours } from "./draft.js";
import type { Place, Problem } from "./problem.js";
import { own } from "./records.js";
import { CASE_FIELDS } from "./schema.js";

type Values = Readonly<Record<string, unknown>>;

/** What one road vehicle can have, from a scooter to a lorry on a megawatt charger. */
interface VehicleRange {
  noun: string;
  unit: "kWh" | "kW";
  least: number;
  most: number;
}

const BATTERY: VehicleRange = { noun: "a battery", unit: "kWh", least: 1, most: 2000 };
const CHARGER: VehicleRange = { noun: "a charger", unit: "kW", least: 0.1, most: 4000 };
const TRIP: VehicleRange = { noun: "a trip", unit: "kWh", least: 0.05, most: 2000 };
/** Logs hold sessions that were broken off after a few Wh, so a single small one says nothing. */
const SESSION_ENERGY: VehicleRange = { noun: "a charge", unit: "kWh", least: 0, most: 2000 };
const LEAST_LARGEST_SESSION_KWH = 0.2;

const FLEET_RANGES = { maxMwh: BATTERY, maxChargeMw: CHARGER, maxDischargeMw: CHARGER };
/** Reading a field by its name in a variable is several times slower, which tells at a million rows. */
const SESSION_RANGES: [field: string, range: VehicleRange, read: (session: Values) => unknown][] = [
  ["energyKwh", SESSION_ENERGY, (session) => session.energyKwh],
  ["maxDrainKwh", SESSION_ENERGY, (session) => session.maxDrainKwh],
  ["maxChargeKw", CHARGER, (session) => session.maxChargeKw],
  ["maxDischargeKw", CHARGER, (session) => session.maxDischargeKw],
];

const MOST_DEMAND_PER_CAPACITY = 1.5;
const LEAST_DEMAND_PER_CAPACITY = 0.05;
/** MATPOWER and PSS/E files give a rating from here up to a line that has none. */
const UNRATED_MW = 9900;
const MOST_UNRATED_REACTANCE_PU = 10;

const numberOr = (value: unknown, fallback = 0): number => (typeof value === "number" ? value : fallback);
const isLive = (row: Values): boolean => row.inService !== false;
const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
const isOutside = ({ least, most }: VehicleRange, value: number): boolean =>
  value > most || (value > 0 && value < least);
const idOf = ({ id }: Values): Pick<Place, "id"> => (typeof id === "string" && id !== "" ? { id } : {});

/** One warning for all the rows that a test finds, at the first of them. */
function warnOfFirst<R extends Values>(
  rows: readonly R[],
  isOdd: (row: R) => boolean,
  warning: (row: R, index: number) => Problem,
): Problem[] {
  let [first, count] = [0, 0];
  for (let k = 0; k < rows.length; k++) if (isOdd(rows[k]) && isLive(rows[k]) && count++ === 0) first = k;
  if (count === 0) return [];
  const problem = warning(rows[first], first);
  const others =
    count === 1 ? "" : ` (and ${(count - 1).toLocaleString("en-US")} more ${count === 2 ? "row" : "rows"})`;
  return [{ ...problem, message: problem.message + others }];
}

function peakMw(draft: CaseDraft, rows: readonly Values[], field: string): number {
  const mwByProfile = new Map<unknown, number>();
  for (const row of rows.filter(isLive))
    mwByProfile.set(row.profile, (mwByProfile.get(row.profile) ?? 0) + numberOr(row[field]));
  const totalMw = new Float64Array(draftHours(draft) ?? 1);
  for (const [profile, mw] of mwByProfile) {
    const factors = typeof profile === "string" ? own(draft.profiles, profile) : undefined;
    for (let hour = 0; hour < totalMw.length; hour++) totalMw[hour] += mw * (factors ? numberOr(factors[hour]) : 1);
  }
  return totalMw.reduce((a, b) => Math.max(a, b));
}

function demandWarnings(draft: CaseDraft): Problem[] {
  const [demandMw, capacityMw] = [peakMw(draft, draft.loads, "mw"), peakMw(draft, draft.generators, "maxMw")];
  if (demandMw <= 0 || capacityMw <= 0) return [];
  const ratio = demandMw / capacityMw;
  if (ratio >= LEAST_DEMAND_PER_CAPACITY && ratio <= MOST_DEMAND_PER_CAPACITY) return [];
  const share = ratio > 1 ? `${figure(ratio)} times` : `only ${figure(100 * ratio)} % of`;
  const message = `demand peaks at ${figure(demandMw)} MW, ${share} the generators' ${figure(capacityMw)} MW: check that both are in MW`;
  return [{ table: "loads", message }];
}

function costWarnings({ generators, co2Price }: CaseDraft): Problem[] {
  const hasCost = ({ costLinear, costQuadratic, costCurve, co2TonnesPerMwh }: Values): boolean =>
    Array.isArray(costCurve)
      ? costCurve.some((point) => point?.[1] !== costCurve[0]?.[1])
      : Boolean(costLinear || costQuadratic || (co2Price && co2TonnesPerMwh));
  const units = generators.filter(isLive);
  if (units.length === 0 || units.some(hasCost)) return [];
  const message =
    "no generator has a cost for its output, so any dispatch is as good as another and prices mean nothing";
  return [{ table: "generators", field: "costLinear", message }];
}

/** A rated line is judged by the angle across it at its rating, which holds at any voltage and base power. */
function reactanceWarnings(draft: CaseDraft): Problem[] {
  const baseMva = numberOr(draft.baseMva, CASE_FIELDS.baseMva.default);
  const looksLikeOhms = ({ reactance, limitMw }: Values): boolean => {
    const [pu, ratingMw] = [Math.abs(numberOr(reactance)), numberOr(limitMw, Infinity)];
    return ratingMw < UNRATED_MW ? pu > 1 && (pu * ratingMw) / baseMva > Math.PI : pu > MOST_UNRATED_REACTANCE_PU;
  };
  return warnOfFirst(draft.lines, looksLikeOhms, (line, row) => ({
    table: "lines",
    row,
    ...idOf(line),
    field: "reactance",
    message: `${line.reactance} looks like ohms, not per unit: per unit is ohms × ${baseMva} MVA / kV²`,
  }));
}

function perVehicleMessage(range: VehicleRange, value: number): string {
  const advice =
    value > range.most ? "check its unit and the number of vehicles" : "was a figure per vehicle given as the total?";
  return `comes to ${range.noun} of ${figure(value)} ${range.unit} per vehicle, which no vehicle has: ${advice}`;
}

function fleetWarnings({ fleets }: CaseDraft): Problem[] {
  const perVehicle = ({ vehicles }: DraftFleet, total: unknown): number =>
    numberOr(vehicles) > 0 ? (1000 * numberOr(total)) / numberOr(vehicles) : 0;
  const figures = Object.entries(FLEET_RANGES).flatMap(([field, range]) => {
    const isOdd = (fleet: Values): boolean => {
      const value = perVehicle(fleet, fleet[field]);
      // A stationary battery may be of any size.
      return isOutside(range, value) && (value < range.least || fleet.bus === undefined);
    };
    return warnOfFirst<Values>(fleets, isOdd, (fleet, row) => {
      const message = perVehicleMessage(range, perVehicle(fleet, fleet[field]));
      return { table: "fleets", row, ...idOf(fleet), field, message };
    });
  });
  const oddTrip = (fleet: DraftFleet): number =>
    fleet.trips?.findIndex(({ energyMwh }) => isOutside(TRIP, perVehicle(fleet, energyMwh))) ?? -1;
  const trips = warnOfFirst(
    fleets,
    (fleet) => oddTrip(fleet) >= 0,
    (fleet, parentRow) => {
      const row = oddTrip(fleet);
      const message = perVehicleMessage(TRIP, perVehicle(fleet, fleet.trips?.[row].energyMwh));
      return { table: "trips", row, parentRow, ...idOf(fleet), field: "energyMwh", message };
    },
  );
  const empty = warnOfFirst(
    fleets,
    ({ vehicles, maxMwh, bus }) => vehicles === 0 && numberOr(maxMwh) > 0 && bus === undefined,
    (fleet, row) => {
      const message = "is 0, but the fleet's totals still count: to leave it out, take it out of service";
      return { table: "fleets", row, ...idOf(fleet), field: "vehicles", message };
    },
  );
  return [...figures, ...trips, ...empty];
}

function sessionWarnings({ sessions = [] }: CaseDraft): Problem[] {
  const warnings = SESSION_RANGES.flatMap(([field, range, read]) =>
    warnOfFirst(
      sessions,
      (session) => isOutside(range, numberOr(read(session))),
      (session, row) => {
        const message = `no vehicle has ${range.noun} of ${figure(numberOr(read(session)))} ${range.unit}: check its unit`;
        return { table: "sessions", row, ...idOf(session), field, message };
      },
    ),
  );
  const largestKwh = sessions.reduce((most, { energyKwh }) => Math.max(most, numberOr(energyKwh)), 0);
  if (largestKwh > 0 && largestKwh < LEAST_LARGEST_SESSION_KWH) {
    const message = `no session charges more than ${figure(largestKwh)} kWh: check that the energy is not in MWh`;
    warnings.push({ table: "sessions", field: "energyKwh", message });
  }
  return warnings;
}

/**
 * Figures that are valid, but so unlike any real grid or vehicle that a unit was probably mistaken. They never
 * block a solve. Each kind is reported once, at its first row, and cells that are not numbers are passed over.
 */
export function senseWarnings(draft: CaseDraft): Problem[] {
  return [demandWarnings, costWarnings, reactanceWarnings, fleetWarnings, sessionWarnings].flatMap((check) =>
    check(draft),
  );
}
