import type { ScenarioSchedule } from "../case/result.js";
import { type Conditions, inService } from "./conditions.js";

/** Takes the demand from the buses, less what a scenario leaves unserved. Returns the cost of that. */
export function auditLoads(conditions: Conditions, unserved: ScenarioSchedule["buses"] = {}): number {
  const { loads, lostLoadCost = 1000 } = conditions.study;
  for (const { bus, mw, profile } of inService(loads)) conditions.inject(bus, -mw, conditions.profile(profile));
  let unservedMwh = 0;
  for (const [bus, { unservedMw }] of Object.entries(unserved)) {
    conditions.inject(bus, 1, unservedMw);
    for (const mw of unservedMw) unservedMwh += Math.abs(mw);
  }
  return lostLoadCost * unservedMwh;
}
