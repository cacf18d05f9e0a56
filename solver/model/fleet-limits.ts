import { withDefaults } from "../case/field.js";
import type { ItineraryHour } from "../case/itinerary.js";
import { FLEET_FIELDS, type Fleet, type FleetRatios } from "../case/schema.js";
import type { Policy } from "../case/settings.js";

/** What one fleet may do in the base case or one scenario, after its size ratio and the charging policy. */
export interface FleetLimits {
  /** By hour: where it is plugged in, or undefined on the road. */
  bus: (string | undefined)[];
  drivenMwh: number[];
  /** By hour: the factor on both max powers. */
  pluggedShare: number[];
  /** By hour: the range of the energy stored at its end. */
  leastMwh: number[];
  mostMwh: number[];
  initialMwh: number;
  efficiency: number;
  minChargeMw: number;
  maxChargeMw: number;
  minDischargeMw: number;
  maxDischargeMw: number;
  /** The charging by hour, where the policy leaves no choice. */
  fixedChargeMw?: number[];
}

/** (14)-(18), and (29)-(33) in a scenario */
export function fleetLimits(row: Fleet, hours: ItineraryHour[], policy: Policy, ratios: FleetRatios = {}): FleetLimits {
  const fleet = withDefaults(FLEET_FIELDS, row);
  const { vehicles: size = 1, energy = 1 } = ratios;
  const feedsBack = policy === "v2g" ? size : 0;
  const initialMwh = size * fleet.initialMwh;
  const leastMwh = hours.map(({ departureSoc }) => size * Math.max(fleet.minMwh, departureSoc * fleet.maxMwh));
  const mostMwh = hours.map(() => size * fleet.maxMwh);
  leastMwh[hours.length - 1] = size * (fleet.finalMinMwh ?? fleet.initialMwh);
  if (fleet.finalMinMwh === undefined) mostMwh[hours.length - 1] = initialMwh;
  return {
    bus: hours.map(({ bus }) => bus),
    drivenMwh: hours.map(({ drivenMwh }) => size * energy * drivenMwh),
    pluggedShare: hours.map(({ pluggedShare }) => pluggedShare),
    leastMwh,
    mostMwh,
    initialMwh,
    efficiency: fleet.efficiency,
    minChargeMw: size * fleet.minChargeMw,
    maxChargeMw: size * fleet.maxChargeMw,
    minDischargeMw: feedsBack * fleet.minDischargeMw,
    maxDischargeMw: feedsBack * fleet.maxDischargeMw,
  };
}

/** The most that a fleet can draw in an hour. It is 0 where too few are plugged in to reach the least rate. */
export function mostChargeMw({ pluggedShare, minChargeMw, maxChargeMw }: FleetLimits, hour: number): number {
  return pluggedShare[hour] * maxChargeMw < minChargeMw ? 0 : pluggedShare[hour] * maxChargeMw;
}

export function mostDischargeMw({ pluggedShare, minDischargeMw, maxDischargeMw }: FleetLimits, hour: number): number {
  return pluggedShare[hour] * maxDischargeMw < minDischargeMw ? 0 : pluggedShare[hour] * maxDischargeMw;
}
