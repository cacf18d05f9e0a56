import type { Filled } from "../case/field.js";
import { DAY_HOURS } from "../case/hour-labels.js";
import { itinerary } from "../case/itinerary.js";
import { InputError } from "../case/problem.js";
import { unusedName } from "../case/records.js";
import { scaledFleet } from "../case/scaling.js";
import { type Case, FLEET_FIELDS, type Fleet, type Trip } from "../case/schema.js";
import { sum } from "../case/series.js";
import type { Policy } from "../case/settings.js";
import { requireValidCase } from "../case/validate.js";
import { isDrawable, VEHICLE_SPREAD_FIELDS, type VehicleSpread } from "../case/vehicle-spread.js";
import { formatList } from "../case/wording.js";
import { resolveSettingsOf } from "./draw-settings.js";
import { canDrive } from "./drivable.js";
import { type Random, randomStream, standardNormal } from "./random.js";

type Spread = Filled<typeof VEHICLE_SPREAD_FIELDS>;

/** How a vehicle differs from its fleet's mean one: by shares of the mean, and by hours for each trip. */
interface Deviation {
  battery: number;
  charger: number;
  driving: number;
  shiftHours: number[];
}

const MOST_DEVIATIONS = 2.5;
const MOST_SHARE = 0.9;
/** What is tried in turn for a pair that cannot drive its trips: driving in proportion to the battery, then less spread. */
const RETREATS = [
  { freeDriving: 1, step: 1 },
  { freeDriving: 0.5, step: 1 },
  ...[1, 0.75, 0.5, 0.25, 0].map((step) => ({ freeDriving: 0, step })),
];

const clamp = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

function drawDeviation(random: Random, trips: Trip[], spread: Spread): Deviation {
  const normal = (): number => clamp(standardNormal(random), MOST_DEVIATIONS);
  const share = (percent: number): number => clamp((normal() * percent) / 100, MOST_SHARE);
  const [battery, charger, driving] = [
    spread.batterySpreadPercent,
    spread.chargerSpreadPercent,
    spread.drivingSpreadPercent,
  ].map(share);
  // In a weekly cycle, a driver who is late on Monday is late every day.
  const shiftByTime = new Map(trips.map(({ depart }) => [depart % DAY_HOURS, normal() * spread.timeSpreadHours]));
  return { battery, charger, driving, shiftHours: trips.map(({ depart }) => shiftByTime.get(depart % DAY_HOURS) ?? 0) };
}

/** The mean vehicle moved by `step` times the deviation, or undefined if that would close a stay between two trips. */
function deviated(mean: Fleet, deviation: Deviation, step: number): Fleet | undefined {
  const { trips = [], cycleHours = FLEET_FIELDS.cycleHours.default } = mean;
  const inCycle = (hour: number): number => ((hour % cycleHours) + cycleHours) % cycleHours;
  const shifts = deviation.shiftHours.map((hours) => Math.sign(step) * Math.round(Math.abs(step) * hours));
  const order = [...trips.keys()].sort((a, b) => trips[a].depart - trips[b].depart);
  const keepsStays = order.every((trip, k) => {
    const next = order[(k + 1) % order.length];
    const stayHours = inCycle(trips[next].depart - trips[trip].arrive);
    return stayHours + shifts[next] - shifts[trip] >= Math.min(1, stayHours);
  });
  if (!keepsStays) return undefined;
  const varied = (value: number, share: number): number => Number((value * (1 + step * share)).toPrecision(7));
  const vehicle = {
    ...mean,
    trips: trips.map((trip, k) => ({
      ...trip,
      depart: inCycle(trip.depart + shifts[k]),
      arrive: inCycle(trip.arrive + shifts[k]),
      energyMwh: varied(trip.energyMwh, deviation.driving),
    })),
  };
  for (const field of ["minMwh", "maxMwh", "initialMwh", "finalMinMwh"] as const)
    if (mean[field] !== undefined) vehicle[field] = varied(mean[field], deviation.battery);
  for (const field of ["maxChargeMw", "maxDischargeMw"] as const)
    vehicle[field] = varied(mean[field], deviation.charger);
  return vehicle;
}

/**
 * Draws a fleet as `rows` fleets in antithetic pairs: one of a pair lies as far above the mean vehicle as the other
 * below. The totals then hold whatever is drawn, also when a pair is moved towards the mean to make it feasible.
 */
function drawVehicles(fleet: Fleet, rows: number, hours: number, spread: Spread): { vehicles: Fleet[]; moved: number } {
  // Minimum rates belong to the fleet as a whole. Shared out, they would be a few watts each.
  const { minChargeMw: _charge, minDischargeMw: _discharge, ...mean } = scaledFleet(fleet, 1 / rows);
  mean.vehicles = Number(mean.vehicles.toPrecision(12));
  const isDrivable = (vehicle: Fleet, policy: Policy): boolean =>
    canDrive(vehicle, itinerary(vehicle, hours), 1, policy);
  const policy = (["smart", "v2g"] as const).find((candidate) => isDrivable(mean, candidate));
  if (!policy) throw new InputError(`Fleet ${fleet.id} cannot drive its trips as it stands. A solve says why.`);
  const stream = randomStream(JSON.stringify(["vehicles", spread.seed, fleet.id]));
  const vehicles: Fleet[] = [];
  let moved = 0;
  while (vehicles.length + 2 <= rows) {
    const deviation = drawDeviation(stream(vehicles.length), mean.trips ?? [], spread);
    let pair = [mean, mean];
    const retreat = RETREATS.findIndex(({ freeDriving, step }) => {
      const driving = freeDriving * deviation.driving + (1 - freeDriving) * deviation.battery;
      const tried = [step, -step].flatMap((to) => deviated(mean, { ...deviation, driving }, to) ?? []);
      if (tried.length === 2 && tried.every((vehicle) => isDrivable(vehicle, policy))) pair = tried;
      return pair === tried;
    });
    if (retreat !== 0) moved += 2;
    vehicles.push(...pair);
  }
  if (vehicles.length < rows) vehicles.push(mean);
  return { vehicles, moved };
}

export interface SingleVehicles {
  study: Case;
  /** The ids of the rows that took each fleet's place. */
  idsByFleet: Map<string, string[]>;
  notes: string[];
}

/**
 * The case with its travelling fleets, or those named, replaced by single vehicles. Each can drive its trips under every
 * policy that its fleet can, and together they have the fleet's vehicles, batteries, chargers, driving and wear.
 */
export function withSingleVehicles(given: Case, options: VehicleSpread & { fleetIds?: string[] } = {}): SingleVehicles {
  const { fleetIds, ...rest } = options;
  const spread = resolveSettingsOf(VEHICLE_SPREAD_FIELDS, rest);
  const isNamed = new Set(fleetIds ?? given.fleets.map(({ id }) => id));
  const fleets = given.fleets.filter((fleet) => isNamed.has(fleet.id) && isDrawable(fleet));
  if (fleets.length === 0)
    throw new InputError("No fleet to draw: it needs trips and at least two vehicles, and must be in service.");
  const rowsPerVehicle = Math.min(1, spread.mostRows / sum(fleets.map(({ vehicles }) => vehicles)));
  const taken = new Set(given.fleets.map(({ id }) => id));
  const moved: string[] = [];
  const drawn = new Map(
    fleets.map((fleet): [string, Fleet[]] => {
      const rows = Math.max(1, Math.floor(rowsPerVehicle * fleet.vehicles + 1e-9));
      const draw = drawVehicles(fleet, rows, given.hours, spread);
      if (draw.moved > 0) moved.push(`${draw.moved} of ${fleet.id}`);
      const named = draw.vehicles.map((vehicle, k) => {
        const id = unusedName(`${fleet.id}-${k + 1}`, taken);
        taken.add(id);
        return { ...vehicle, id };
      });
      return [fleet.id, named];
    }),
  );
  const idsByFleet = new Map([...drawn].map(([id, vehicles]) => [id, vehicles.map((vehicle) => vehicle.id)]));
  const scenarios = given.scenarios?.map((scenario) => {
    if (!scenario.fleets) return scenario;
    const ratios = Object.entries(scenario.fleets).flatMap(([fleetId, fleetRatios]) =>
      (idsByFleet.get(fleetId) ?? [fleetId]).map((id) => [id, fleetRatios]),
    );
    return { ...scenario, fleets: Object.fromEntries(ratios) };
  });
  const study = {
    ...given,
    fleets: given.fleets.flatMap((fleet) => drawn.get(fleet.id) ?? fleet),
    ...(scenarios && { scenarios }),
  };
  const notes = [
    rowsPerVehicle < 1 && `Each row stands for about ${Number((1 / rowsPerVehicle).toPrecision(3))} alike vehicles.`,
    moved.length > 0 &&
      `Rows that could not keep their fleet's rules were moved towards the mean: ${formatList(moved)}.`,
    fleets.some(({ minChargeMw, minDischargeMw }) => minChargeMw || minDischargeMw) &&
      "Single vehicles have no minimum rates.",
  ].filter((note) => note !== false);
  return { study: requireValidCase(study, "The case with single vehicles"), idsByFleet, notes };
}
