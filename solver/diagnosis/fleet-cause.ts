import { hourLabel } from "../case/hour-labels.js";
import { itinerary } from "../case/itinerary.js";
import type { Place } from "../case/problem.js";
import type { Cause } from "../case/result.js";
import type { FleetLimits } from "../model/fleet-limits.js";
import { type EnergySet, moved, within } from "../model/fleet-reach.js";
import type { Grid } from "../model/grid.js";
import { amounts, placeOf } from "./words.js";

/** The first hour at whose end a fleet cannot be within its limits, and where it could be instead. */
export function firstImpasse(fleet: FleetLimits): { hour: number; reachable: EnergySet } | undefined {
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
  const rate = `It charges at ${+limits.maxChargeMw.toPrecision(6)} MW at most.`;
  const isLast = hour === study.hours - 1;
  if (lowestMwh > mostMwh) {
    const [left, allowed] = amounts(lowestMwh, mostMwh);
    const reason =
      policy === "v2g"
        ? `It feeds back ${+limits.maxDischargeMw.toPrecision(6)} MW at most.`
        : `The ${policy} policy forbids feeding back, so give it more initial energy.`;
    return cause(
      "fleet",
      `must end with its initial ${allowed} MWh, but still holds at least ${left} MWh after its last trip. ${reason}`,
      [cell("initialMwh"), cell("maxDischargeMw")],
    );
  }
  if (highestMwh >= leastMwh)
    return cause(
      "modes",
      `cannot reach the ${needed} MWh it needs by ${by} without passing it: its least charging and discharging rates are too large.`,
      [cell("minChargeMw"), cell("minDischargeMw")],
    );
  if (isLast)
    return cause(
      "fleet",
      `can get back to only ${reached} of its initial ${needed} MWh by the end of the last hour. ${rate}`,
      [cell("initialMwh"), cell("maxChargeMw")],
    );
  if (now.departureSoc * fleets[f].maxMwh > fleets[f].minMwh)
    return cause("fleet", `can reach only ${reached} of the ${needed} MWh it needs by ${by}, when it leaves. ${rate}`, [
      cell("maxChargeMw"),
      tripCell(next.trip, "departureSoc"),
    ]);
  return cause(
    "fleet",
    `runs down to ${reached} MWh on the road by ${by}, below its minimum of ${needed} MWh, even if it charges all it can before.`,
    [tripCell(now.trip, "energyMwh"), cell("maxMwh"), cell("maxChargeMw")],
  );
}
