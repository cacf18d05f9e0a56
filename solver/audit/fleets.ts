import type { FleetSchedule } from "../case/result.js";
import type { Fleet } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { type Conditions, entryOf, inService } from "./conditions.js";
import { earliestEnergyMwh, type FleetHours } from "./earliest-charging.js";
import { SLACK } from "./findings.js";

export interface FleetRules {
  policy: Policy;
  /** Holds a small fleet to 0.001 MW or MWh, as release 0.1.0 did, and not to 0.001 of its battery. */
  hasFlatSlack?: boolean;
}

const ON_THE_ROAD = -1;

/** One fleet's limits in each hour. The arrays serve one fleet after another. */
interface Timetable extends FleetHours {
  /** The offset of the bus where it is plugged in, or `ON_THE_ROAD`. */
  place: Int32Array;
  /** The size ratio times the share that is plugged in. */
  plugged: Float64Array;
}

function fillTimetable(
  timetable: Timetable,
  conditions: Conditions,
  fleet: Fleet,
  size: number,
  driving: number,
): void {
  const { place, plugged, drivenMwh, leastMwh, mostMwh } = timetable;
  const { hours } = conditions.study;
  const { cycleHours = 24, trips = [], finalMinMwh, initialMwh } = fleet;
  place.fill(fleet.bus === undefined ? ON_THE_ROAD : conditions.offsetOf(fleet.bus));
  plugged.fill(fleet.bus === undefined ? 0 : size);
  drivenMwh.fill(0);
  leastMwh.fill(size * fleet.minMwh);
  mostMwh.fill(size * fleet.maxMwh);
  const inOrder = [...trips].sort((a, b) => a.depart - b.depart);
  inOrder.forEach(({ depart, arrive, to, energyMwh, departureSoc = 0, pluggedShare = 1 }, k) => {
    const tripHours = (arrive - depart + cycleHours) % cycleHours;
    const nextDepart = inOrder[k + 1]?.depart ?? inOrder[0].depart + cycleHours;
    const offset = conditions.offsetOf(to);
    for (let left = depart - cycleHours; left <= hours; left += cycleHours) {
      if (left > 0) leastMwh[left - 1] = size * Math.max(fleet.minMwh, departureSoc * fleet.maxMwh);
      for (let hour = Math.max(0, left), end = Math.min(hours, left + nextDepart - depart); hour < end; hour++) {
        if (hour < left + tripHours) drivenMwh[hour] = (driving * energyMwh) / tripHours;
        else {
          place[hour] = offset;
          plugged[hour] = size * pluggedShare;
        }
      }
    }
  });
  leastMwh[hours - 1] = size * (finalMinMwh ?? initialMwh);
  if (finalMinMwh === undefined) mostMwh[hours - 1] = size * initialMwh;
}

/** Checks (11)-(18) and the charging policy, and returns the fleet's wear cost (19). */
function auditFleet(
  conditions: Conditions,
  fleet: Fleet,
  { chargeMw, dischargeMw, energyMwh }: FleetSchedule,
  { policy, hasFlatSlack }: FleetRules,
  timetable: Timetable,
): number {
  const { findings, study, scenario, injectionMw } = conditions;
  const { id, efficiency, maxChargeMw, costQuadratic = 0, chargeCost = 0, dischargeCost = 0, costFixed = 0 } = fleet;
  const { vehicles: size = 1, energy = 1 } = entryOf(scenario?.fleets, id) ?? {};
  const [minChargeMw, minDischargeMw] = [size * (fleet.minChargeMw ?? 0), size * (fleet.minDischargeMw ?? 0)];
  const maxDischargeMw = policy === "v2g" ? fleet.maxDischargeMw : 0;
  const discharging = policy === "v2g" ? "the discharging of" : `the discharging, under the ${policy} policy, of`;
  const slack = hasFlatSlack ? SLACK : SLACK * Math.min(1, fleet.maxMwh || 1);
  const { place, plugged, drivenMwh, leastMwh, mostMwh } = timetable;
  fillTimetable(timetable, conditions, fleet, size, size * energy);
  let beforeMwh = size * fleet.initialMwh;
  const earliestMwh =
    policy === "immediate" &&
    earliestEnergyMwh(
      timetable,
      beforeMwh,
      efficiency * minChargeMw,
      (hour) => efficiency * plugged[hour] * maxChargeMw,
    );
  let cost = 0;
  for (let hour = 0; hour < study.hours; hour++) {
    const c = chargeMw[hour];
    const d = dischargeMw[hour];
    const storedMwh = energyMwh[hour];
    const balanceMwh = beforeMwh + efficiency * c - d - drivenMwh[hour];
    findings.require("the charging of", id, hour, c, c > slack ? minChargeMw : 0, plugged[hour] * maxChargeMw, slack);
    findings.require(discharging, id, hour, d, d > slack ? minDischargeMw : 0, plugged[hour] * maxDischargeMw, slack);
    findings.require("the power that flows both ways at", id, hour, Math.min(c, d), 0, 0, slack);
    findings.require("the energy balance of", id, hour, storedMwh, balanceMwh, balanceMwh, slack);
    findings.require("the stored energy of", id, hour, storedMwh, leastMwh[hour], mostMwh[hour], slack);
    if (earliestMwh) {
      const dueMwh = earliestMwh[hour];
      findings.require("the energy, under the immediate policy, of", id, hour, storedMwh, dueMwh, dueMwh, slack);
    }
    beforeMwh = storedMwh;
    if (place[hour] === ON_THE_ROAD) continue;
    injectionMw[place[hour] + hour] += d - c;
    cost += costQuadratic * (c * c + d * d) + chargeCost * c + dischargeCost * d + costFixed;
  }
  return cost;
}

/** Returns the wear cost of all fleets. */
export function auditFleets(conditions: Conditions, fleets: Record<string, FleetSchedule>, rules: FleetRules): number {
  const { study } = conditions;
  const [plugged, drivenMwh, leastMwh, mostMwh] = Array.from({ length: 4 }, () => new Float64Array(study.hours));
  const timetable = { place: new Int32Array(study.hours), plugged, drivenMwh, leastMwh, mostMwh };
  let cost = 0;
  for (const fleet of inService(study.fleets))
    cost += auditFleet(conditions, fleet, fleets[fleet.id], rules, timetable);
  return cost;
}
