import { hourLabel } from "../case/hour-labels.js";
import { itinerary } from "../case/itinerary.js";
import type { Place } from "../case/problem.js";
import type { Cause } from "../case/result.js";
import type { Fleet, Trip } from "../case/schema.js";
import { type FleetLimits, mostChargeMw, mostDischargeMw } from "../model/fleet-limits.js";
import { type EnergySet, moved, within } from "../model/fleet-reach.js";
import type { Grid } from "../model/grid.js";
import { amounts, placeOf } from "./words.js";

/** Without least rates the energies that a fleet can reach are one range, which is quick to follow. */
function plainlyKeepsItsLimits(fleet: FleetLimits): boolean {
  if (fleet.minChargeMw > 0 || fleet.minDischargeMw > 0) return false;
  let [lowMwh, highMwh] = [fleet.initialMwh, fleet.initialMwh];
  for (let hour = 0; hour < fleet.bus.length && lowMwh <= highMwh; hour++) {
    const drivenMwh = fleet.drivenMwh[hour];
    lowMwh = Math.max(fleet.leastMwh[hour], lowMwh - mostDischargeMw(fleet, hour) - drivenMwh);
    highMwh = Math.min(fleet.mostMwh[hour], highMwh + fleet.efficiency * mostChargeMw(fleet, hour) - drivenMwh);
  }
  return lowMwh <= highMwh;
}

/** The first hour at whose end a fleet cannot be within its limits, and where it could be instead. */
export function firstImpasse(fleet: FleetLimits): { hour: number; reachable: EnergySet } | undefined {
  if (plainlyKeepsItsLimits(fleet)) return undefined;
  let set: EnergySet = [[fleet.initialMwh, fleet.initialMwh]];
  for (let hour = 0; hour < fleet.bus.length; hour++) {
    const reachable = moved(fleet, hour, set, 1);
    set = within(reachable, fleet.leastMwh[hour], fleet.mostMwh[hour]);
    if (set.length === 0) return { hour, reachable };
  }
  return undefined;
}

/** Why a fleet cannot keep its own rules, whatever the grid does. */
export function fleetCause({ study, fleets, policy }: Grid, f: number, limits: FleetLimits): Cause | undefined {
  const impasse = firstImpasse(limits);
  if (!impasse) return undefined;
  const { hour, reachable } = impasse;
  const { id } = fleets[f];
  const [lowestMwh, highestMwh] = [reachable[0][0], reachable[reachable.length - 1][1]];
  const [leastMwh, mostMwh] = [limits.leastMwh[hour], limits.mostMwh[hour]];
  const cell = (field: string): Place => placeOf(study, "fleets", id, field);
  const [now, next] = itinerary(fleets[f], hour + 2).slice(hour);
  const tripCell = (row: number | undefined, field: string): Place => ({
    table: "trips",
    parentRow: cell(field).row,
    row,
    id,
    field,
  });
  const cause = (kind: Cause["kind"], message: string, places: Place[]): Cause => ({
    kind,
    ids: [id],
    hours: [hour],
    message: `Fleet ${id} ${message}`,
    places,
  });
  const by = hourLabel(study, hour + 1);
  const [reached, needed] = amounts(highestMwh, leastMwh);
  // The last stay, in which a small share plugged in may be what holds the fleet back.
  const stayHour = limits.bus.findLastIndex((bus, at) => at <= hour && bus !== undefined);
  const share = limits.pluggedShare[stayHour] ?? 1;
  const { trips = [], cycleHours, finalMinMwh } = fleets[f] as Fleet & { cycleHours: number };
  const sinceArrival = ({ arrive }: Trip): number => (stayHour - arrive + 2 * cycleHours) % cycleHours;
  const stayTrip = trips.reduce((last, trip, k) => (sinceArrival(trip) < sinceArrival(trips[last]) ? k : last), 0);
  const shareCells = share < 1 ? [tripCell(stayTrip, "pluggedShare")] : [];
  const plugged = share < 1 ? `, since only ${+(100 * share).toPrecision(3)} % of it plugs in` : "";
  const atMost = (mw: number): string => `${+(share * mw).toPrecision(6)} MW at most${plugged}.`;
  const rate = `It charges at ${atMost(limits.maxChargeMw)}`;
  const isLast = hour === study.hours - 1;
  if (lowestMwh > mostMwh) {
    const [left, allowed] = amounts(lowestMwh, mostMwh);
    const reason =
      policy === "v2g"
        ? `It feeds back ${atMost(limits.maxDischargeMw)}`
        : `The ${policy} policy forbids feeding back, so give it more initial energy, or a least final energy.`;
    return cause(
      "fleet",
      `must end with its initial ${allowed} MWh, but still holds at least ${left} MWh after its last trip. ${reason}`,
      [cell("initialMwh"), cell("finalMinMwh"), cell("maxDischargeMw"), ...shareCells],
    );
  }
  if (highestMwh >= leastMwh)
    return cause(
      "modes",
      `cannot reach the ${needed} MWh it needs by ${by} without passing it: its least charging and discharging rates are too large.`,
      [cell("minChargeMw"), cell("minDischargeMw")],
    );
  if (isLast && finalMinMwh !== undefined)
    return cause(
      "fleet",
      `can reach only ${reached} of the ${needed} MWh with which it must end the last hour. ${rate}`,
      [cell("finalMinMwh"), ...shareCells, cell("maxChargeMw")],
    );
  if (isLast)
    return cause(
      "fleet",
      `can get back to only ${reached} of its initial ${needed} MWh by the end of the last hour. ${rate}`,
      [cell("initialMwh"), ...shareCells, cell("maxChargeMw")],
    );
  if (now.departureSoc * fleets[f].maxMwh > fleets[f].minMwh)
    return cause("fleet", `can reach only ${reached} of the ${needed} MWh it needs by ${by}, when it leaves. ${rate}`, [
      ...shareCells,
      cell("maxChargeMw"),
      tripCell(next.trip, "departureSoc"),
    ]);
  return cause(
    "fleet",
    `runs down to ${reached} MWh on the road by ${by}, below its minimum of ${needed} MWh, even if it charges all it can before.`,
    [tripCell(now.trip, "energyMwh"), cell("maxMwh"), ...shareCells, cell("maxChargeMw")],
  );
}
