import { formatNumber } from "../../../presentation/format.js";
import { COLUMN_FIELDS } from "../../../presentation/spreadsheet/column-fields.js";
import type { Field } from "../../../solver/case/field.js";
import { scaledFleet } from "../../../solver/case/scaling.js";
import { FLEET_FIELDS, type Fleet } from "../../../solver/case/schema.js";
import type { RowColumn } from "./row-columns.js";
import { tidy, type Values, withValue } from "./table.js";

type Writable = RowColumn & Required<Pick<RowColumn, "write">>;

const KILO = 1000;
/** What a new fleet is given with its first battery size, for the planner to change. */
const USUAL = { minShare: 0.2, initialShare: 0.8, efficiency: 0.9 };
/** Driving that was given per vehicle waits in its cell, as this text, until the fleet has a count. */
const AWAITING_COUNT = " kWh for each of how many vehicles?";

const isNumber = (value: unknown): value is number => typeof value === "number";
export const countOf = (fleet: Values | undefined): number | undefined =>
  isNumber(fleet?.vehicles) && fleet.vehicles > 0 ? fleet.vehicles : undefined;
/** A fleet without a count is taken as one vehicle, so that its figures scale up once the count is given. */
const perVehicle = (fleet: Values | undefined): number => (countOf(fleet) ?? 1) / KILO;
const ofBattery = ({ maxMwh }: Values): number => (isNumber(maxMwh) && maxMwh > 0 ? maxMwh : 1);

function scaleFields(row: Values, keys: string[], ratio: number): Values {
  const scaled = keys.flatMap((key) => (isNumber(row[key]) ? [[key, tidy(row[key] * ratio)]] : []));
  return { ...row, ...Object.fromEntries(scaled) };
}

function withTrips(fleet: Values, change: (trip: Values) => Values): Values {
  return withValue(fleet, "trips", (fleet.trips as Values[] | undefined)?.map(change));
}

export function drivingMwh(kwhEach: unknown, fleet: Values | undefined): unknown {
  if (!isNumber(kwhEach)) return kwhEach;
  return countOf(fleet) ? tidy(kwhEach * perVehicle(fleet)) : `${kwhEach}${AWAITING_COUNT}`;
}

/** A stored total, shown divided by `divisorOf`. */
function shareColumn(
  key: string,
  stores: string,
  meaning: string,
  divisorOf: (row: Values, parent?: Values) => number,
): Writable {
  const { label, unit, usualUnit = unit } = COLUMN_FIELDS.fleets[key] ?? COLUMN_FIELDS.trips[key];
  const field = { label, unit: usualUnit, required: true, meaning } as const;
  return { ...dividedColumn(key, stores, field, divisorOf), format: (value) => formatNumber(value, 2) };
}

function dividedColumn(
  key: string,
  stores: string,
  field: Omit<Field, "kind">,
  divisorOf: (row: Values, parent?: Values) => number,
): Writable {
  return {
    key,
    stores,
    field: { ...field, kind: "number" },
    read: (row, parent) => {
      const total = row[stores];
      return isNumber(total) ? tidy(total / divisorOf(row, parent)) : total;
    },
    write: (row, value, parent) =>
      withValue(row, stores, isNumber(value) ? tidy(value * divisorOf(row, parent)) : value),
  };
}

const scaledBy = (fleet: Values, factor: number): Values => scaledFleet(fleet as Partial<Fleet>, factor);

function withCount(fleet: Values, value: unknown): Values {
  const counted = withValue(fleet, "vehicles", value);
  return withTrips(counted, (trip) => {
    const text = String(trip.energyMwh);
    return text.endsWith(AWAITING_COUNT) ? { ...trip, energyMwh: drivingMwh(Number.parseFloat(text), counted) } : trip;
  });
}

/** The count that a fleet had before its cell was cleared or mistyped, so that the next count scales from it. */
const formerCounts = new WeakMap<Values, number>();

/** The count that a fleet's totals are for. */
export const countOfTotals = (fleet: Values): number | undefined => countOf(fleet) ?? formerCounts.get(fleet);

/** Beside totals. A fleet's first count leaves them as they are. */
export const totalsCountColumn: Writable = {
  key: "vehicles",
  stores: "vehicles",
  field: {
    ...FLEET_FIELDS.vehicles,
    meaning: "How many vehicles. The fleet's batteries, chargers, driving and wear scale with it.",
  },
  turn: 0,
  read: (fleet) => fleet.vehicles,
  write: (fleet, value) => {
    const [before, after] = [countOfTotals(fleet), countOf({ vehicles: value })];
    const counted = withCount(before && after && after !== before ? scaledBy(fleet, after / before) : fleet, value);
    if (before && !after) formerCounts.set(counted, before);
    return counted;
  },
};

/** Beside figures per vehicle, which stay as they are whatever the count becomes. */
export const vehicleCountColumn: Writable = {
  ...totalsCountColumn,
  write: (fleet, value) => {
    const [before, after] = [countOfTotals(fleet), countOf({ vehicles: value })];
    if (before === after || (before && after)) return totalsCountColumn.write(fleet, value);
    // Trips can hold true totals before their fleet has a count, so they scale only from one count to another.
    const waiting = withTrips(fleet, (trip) =>
      before && isNumber(trip.energyMwh)
        ? { ...trip, energyMwh: drivingMwh(tidy((KILO * trip.energyMwh) / before), undefined) }
        : trip,
    );
    const scaled = scaledBy(withValue(fleet, "trips", undefined), (after ?? 1) / (before ?? 1));
    return withCount(withValue(scaled, "trips", waiting.trips), value);
  },
};

const batteryShare = shareColumn("maxMwhPerVehicle", "maxMwh", "Battery capacity of one vehicle.", perVehicle);
const battery: Writable = {
  ...batteryShare,
  turn: 1,
  write: (fleet, value) => {
    const sized = batteryShare.write(fleet, value);
    const scaled = scaleFields(sized, ["minMwh", "initialMwh", "finalMinMwh"], ofBattery(sized) / ofBattery(fleet));
    if (!isNumber(value)) return scaled;
    const [minMwh, initialMwh] = [USUAL.minShare, USUAL.initialShare].map((share) => tidy(share * ofBattery(sized)));
    return { minMwh, initialMwh, efficiency: USUAL.efficiency, ...scaled };
  },
};

const chargerShare = shareColumn(
  "maxChargeMwPerVehicle",
  "maxChargeMw",
  "Most power that one vehicle draws (G2V).",
  perVehicle,
);
const charger: Writable = {
  ...chargerShare,
  write: (fleet, value) => {
    const rated = chargerShare.write(fleet, value);
    return isNumber(value) ? { maxDischargeMw: rated.maxChargeMw, ...rated } : rated;
  },
};

export const VEHICLE_COLUMNS = [
  battery,
  charger,
  shareColumn(
    "maxDischargeMwPerVehicle",
    "maxDischargeMw",
    "Most power that one vehicle feeds back (V2G). 0 means none.",
    perVehicle,
  ),
  shareColumn("minSoc", "minMwh", "Least stored energy, as a share of the battery.", ofBattery),
  shareColumn("initialSoc", "initialMwh", "Share of the battery that is full before hour 0.", ofBattery),
  {
    ...dividedColumn(
      "finalMinSoc",
      "finalMinMwh",
      {
        label: "Min final state of charge",
        unit: "0-1",
        meaning: "The last hour ends at least this full. Empty means exactly as full as before hour 0.",
      },
      ofBattery,
    ),
    format: (value: number) => formatNumber(value, 2),
  },
];

const optionalColumn = (
  stores: keyof typeof FLEET_FIELDS,
  unit: string,
  meaning: string,
  divisorOf: (fleet: Values) => number,
): Writable => {
  const field = { label: `${FLEET_FIELDS[stores].label} per vehicle`, unit, default: 0, meaning };
  return dividedColumn(`${stores}PerVehicle`, stores, field, divisorOf);
};

/** The other totals that depend on the count. They stand where the totals do. */
export const VEHICLE_RATE_AND_COST_COLUMNS = [
  optionalColumn(
    "minChargeMw",
    "kW",
    "The fleet's least power while charging, divided among its vehicles.",
    perVehicle,
  ),
  optionalColumn(
    "minDischargeMw",
    "kW",
    "The fleet's least power while feeding back, divided among its vehicles.",
    perVehicle,
  ),
  // n vehicles that each cost a·p² cost (a/n)·P² together.
  optionalColumn(
    "costQuadratic",
    "$/kW²h",
    "Cost per hour of one vehicle's power squared, either way.",
    (fleet) => KILO ** 2 / (countOf(fleet) ?? 1),
  ),
  optionalColumn(
    "costFixed",
    "$/h",
    "Cost of each hour that one vehicle is plugged in.",
    (fleet) => countOf(fleet) ?? 1,
  ),
];

export const VEHICLE_ENERGY_COLUMNS = [
  shareColumn("minMwhPerVehicle", "minMwh", "Least stored energy of one vehicle.", perVehicle),
  shareColumn("initialMwhPerVehicle", "initialMwh", "Stored energy of one vehicle before hour 0.", perVehicle),
];

export const vehicleDrivingColumn: Writable = {
  ...shareColumn(
    "energyMwhPerVehicle",
    "energyMwh",
    "Energy that one vehicle uses, evenly over the trip.",
    (_trip, fleet) => perVehicle(fleet),
  ),
  write: (trip, value, fleet) => withValue(trip, "energyMwh", drivingMwh(value, fleet)),
};
