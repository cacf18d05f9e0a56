import type { ItineraryHour } from "../solver/case/itinerary.js";
import { own } from "../solver/case/records.js";
import type { Case, Fleet, Scenario, Session } from "../solver/case/schema.js";
import { inService } from "../solver/case/series.js";
import { stopsOf } from "./scenario-view.js";
import { KW_PER_MW, pluggedShareAt } from "./sessions.js";

/** Two ways to charge that need no solve: at full power from arrival, or evenly over the hours that are plugged in. */
export type ChargingRule = "immediate" | "even";

interface ScaledFleet {
  fleet: Fleet;
  stops: ItineraryHour[];
  size: number;
  drivingRatio: number;
}

/** The policy `immediate`, but for minimum rates. A fleet that must end where it began stops when only its driving is left. */
function addImmediate(totalMw: number[], { fleet, stops, size, drivingRatio }: ScaledFleet): void {
  const { efficiency, maxChargeMw, maxMwh, initialMwh, finalMinMwh } = fleet;
  const finalMwh = size * (finalMinMwh === undefined ? initialMwh : maxMwh);
  let stillToDriveMwh = drivingRatio * stops.reduce((total, { drivenMwh }) => total + drivenMwh, 0);
  let storedMwh = size * initialMwh;
  for (let hour = 0; hour < stops.length; hour++) {
    const { drivenMwh, pluggedShare } = stops[hour];
    stillToDriveMwh -= drivingRatio * drivenMwh;
    storedMwh -= drivingRatio * drivenMwh;
    const roomMwh = Math.min(size * maxMwh, finalMwh + stillToDriveMwh) - storedMwh;
    const mw = Math.max(0, Math.min(size * pluggedShare * maxChargeMw, roomMwh / efficiency));
    storedMwh += efficiency * mw;
    totalMw[hour] += mw;
  }
}

function addEven(totalMw: number[], { fleet, stops, size, drivingRatio }: ScaledFleet): void {
  const { efficiency, initialMwh, finalMinMwh = initialMwh } = fleet;
  const drivenMwh = drivingRatio * stops.reduce((total, stop) => total + stop.drivenMwh, 0);
  const neededMwh = Math.max(0, drivenMwh + size * (finalMinMwh - initialMwh)) / efficiency;
  const pluggedHours = stops.reduce((total, { pluggedShare }) => total + pluggedShare, 0);
  for (let hour = 0; pluggedHours > 0 && hour < stops.length; hour++)
    totalMw[hour] += (neededMwh * stops[hour].pluggedShare) / pluggedHours;
}

function addSession(totalMw: number[], session: Session, rule: ChargingRule): void {
  const { start, end, energyKwh, maxChargeKw, efficiency = 1, count = 1 } = session;
  let neededKwh = energyKwh / efficiency;
  const powerKw = rule === "immediate" ? maxChargeKw : neededKwh / (end - start);
  for (let hour = Math.floor(start); hour < end && neededKwh > 0; hour++) {
    const kwh = Math.min(neededKwh, powerKw * pluggedShareAt(session, hour));
    neededKwh -= kwh;
    totalMw[hour] += (count * kwh) / KW_PER_MW;
  }
}

/** What all fleets and sessions would draw in each hour under a rule, whatever the grid can give. */
export function evDemandMw(study: Case, rule: ChargingRule, scenario?: Scenario): number[] {
  const totalMw = new Array<number>(study.hours).fill(0);
  for (const fleet of inService(study.fleets)) {
    const { vehicles: size = 1, energy = 1 } = own(scenario?.fleets, fleet.id) ?? {};
    const scaled = { fleet, stops: stopsOf(study)(fleet), size, drivingRatio: size * energy };
    (rule === "immediate" ? addImmediate : addEven)(totalMw, scaled);
  }
  for (const session of inService(study.sessions ?? [])) addSession(totalMw, session, rule);
  return totalMw;
}
