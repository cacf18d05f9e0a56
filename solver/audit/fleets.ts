import { withDefaults } from "../case/field.js";
import { itinerary } from "../case/itinerary.js";
import { own } from "../case/records.js";
import type { FleetSchedule } from "../case/result.js";
import { FLEET_FIELDS, type Fleet } from "../case/schema.js";
import { type Findings, SLACK } from "./findings.js";

/** Checks (11)-(18), and returns the fleet's wear cost (19). */
export function auditFleet(
  findings: Findings,
  row: Fleet,
  { chargeMw, dischargeMw, energyMwh }: FleetSchedule,
): number {
  const fleet = withDefaults(FLEET_FIELDS, row);
  const { id } = fleet;
  const { hours } = findings.study;
  const { vehicles: size = 1, energy = 1 } = own(findings.scenario?.fleets, id) ?? {};
  let cost = 0;
  itinerary(fleet, hours).forEach(({ bus, drivenMwh, departureSoc }, hour) => {
    const [c, d, plugged] = [chargeMw[hour], dischargeMw[hour], bus === undefined ? 0 : size];
    findings.require(
      "the charging of",
      id,
      hour,
      c,
      c > SLACK ? size * fleet.minChargeMw : 0,
      plugged * fleet.maxChargeMw,
    );
    findings.require(
      "the discharging of",
      id,
      hour,
      d,
      d > SLACK ? size * fleet.minDischargeMw : 0,
      plugged * fleet.maxDischargeMw,
    );
    findings.require("the power that flows both ways at", id, hour, Math.min(c, d), 0, 0);
    const beforeMwh = hour === 0 ? size * fleet.initialMwh : energyMwh[hour - 1];
    const balanceMwh = beforeMwh + fleet.efficiency * c - d - size * energy * drivenMwh;
    findings.require("the energy balance of", id, hour, energyMwh[hour], balanceMwh, balanceMwh);
    const leastMwh = hour === hours - 1 ? fleet.initialMwh : Math.max(fleet.minMwh, departureSoc * fleet.maxMwh);
    const mostMwh = hour === hours - 1 ? fleet.initialMwh : fleet.maxMwh;
    findings.require("the stored energy of", id, hour, energyMwh[hour], size * leastMwh, size * mostMwh);
    if (bus !== undefined)
      cost += fleet.costQuadratic * (c * c + d * d) + fleet.chargeCost * c + fleet.dischargeCost * d + fleet.costFixed;
  });
  return cost;
}
