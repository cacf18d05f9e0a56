import { withDefaults } from "../case/field.js";
import { WEEK_HOURS } from "../case/hour-labels.js";
import { itinerary } from "../case/itinerary.js";
import { own } from "../case/records.js";
import { type Case, FLEET_FIELDS, type Fleet } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { formatList } from "../case/wording.js";
import { fitForEveryPolicy } from "../diagnosis/policy-fit.js";

/** A share of the battery that counts as rounding. */
const ROUNDING = 1e-9;

/** The energy at the end of each hour of a fleet that charges as soon as it can. */
function immediateEnergyMwh(row: Fleet, hours: number, fromMwh: number, drivingRatio = 1): number[] {
  const { maxMwh, efficiency, minChargeMw, maxChargeMw } = withDefaults(FLEET_FIELDS, row);
  let [storedMwh, lastMw] = [fromMwh, 0];
  return itinerary(row, hours).map(({ pluggedShare, drivenMwh }) => {
    const wantedMw = Math.min(pluggedShare * maxChargeMw, (maxMwh - storedMwh) / efficiency);
    // A remainder below the least rate can be charged only by giving it a part of the hour before.
    lastMw = wantedMw >= minChargeMw || lastMw + wantedMw >= 2 * minChargeMw ? wantedMw : 0;
    storedMwh += efficiency * lastMw - drivingRatio * drivenMwh;
    return storedMwh;
  });
}

/** The fleet in the periodic steady state of immediate charging. One that cannot recharge its driving has none. */
function periodicFleet(fleet: Fleet, { hours, scenarios = [] }: Case): Fleet {
  // Without driving, ending where it began is already periodic.
  if (!fleet.trips?.some(({ energyMwh }) => energyMwh > 0)) return { ...fleet, finalMinMwh: undefined };
  const { cycleHours = FLEET_FIELDS.cycleHours.default, minMwh, maxMwh } = fleet;
  const settling = immediateEnergyMwh(fleet, 2 * cycleHours, maxMwh);
  const initialMwh = Math.min(maxMwh, settling[cycleHours - 1]);
  if (initialMwh < minMwh || initialMwh - settling[2 * cycleHours - 1] > ROUNDING * maxMwh) return fleet;
  const drivingRatio = Math.max(1, ...scenarios.map(({ fleets }) => own(fleets, fleet.id)?.energy ?? 1));
  const finalMwh = immediateEnergyMwh(fleet, hours, initialMwh, drivingRatio)[hours - 1];
  return { ...fleet, initialMwh, finalMinMwh: Math.max(minMwh, Math.min(maxMwh, finalMwh)) };
}

const PERIODIC_NOTE =
  "Each fleet starts with the energy that immediate charging leaves it at that hour, week after week, and under every " +
  "policy it must end as full as immediate charging does. So all policies store the same energy, but none can " +
  "leave the last evening's charging for the night.";

/**
 * The case with the fleets' first and last energy set so that these policies can be compared, and what was done.
 * An arbitrary initial energy would make immediate charging start with a spike and stop days before the end.
 */
export function withFairEnds(study: Case, policies: readonly Policy[]): { study: Case; note?: string } {
  if (policies.includes("immediate")) {
    const fleets = study.fleets.map((fleet) => (fleet.inService === false ? fleet : periodicFleet(fleet, study)));
    const drives = fleets.some((fleet, row) => fleet !== study.fleets[row] && fleet.finalMinMwh !== undefined);
    const caution = study.hours < WEEK_HOURS ? " On less than a week, that can change the savings much." : "";
    return { study: { ...study, fleets }, note: drives ? PERIODIC_NOTE + caution : undefined };
  }
  if (!policies.includes("smart")) return { study };
  const { study: fitted, raised } = fitForEveryPolicy(study);
  const names = formatList(raised.map(({ id }) => id));
  const note = `The initial energy was raised for ${names}, which could return to it only by feeding back.`;
  return { study: fitted, note: raised.length > 0 ? note : undefined };
}
