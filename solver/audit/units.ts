import type { ScenarioSchedule, Schedule } from "../case/result.js";
import type { Generator } from "../case/schema.js";
import { type Conditions, inService } from "./conditions.js";

/** (2), in $ for one hour. A convex curve is the highest of its segments, each extended. */
function generationCost(
  { costCurve, costQuadratic = 0, costLinear = 0, costFixed = 0 }: Generator,
  mw: number,
): number {
  if (!costCurve) return (costQuadratic * mw + costLinear) * mw + costFixed;
  let cost = -Infinity;
  for (let k = 1; k < costCurve.length; k++) {
    const from = costCurve[k - 1];
    const to = costCurve[k];
    cost = Math.max(cost, to[1] + ((to[1] - from[1]) / (to[0] - from[0])) * (mw - to[0]));
  }
  return cost;
}

/** Checks (6) in any hour, and (36) in a scenario. Returns the cost of generation, with its CO₂. */
export function auditOutputs(conditions: Conditions, outputs: ScenarioSchedule["generators"], base: Schedule): number {
  const { findings, study, scenario } = conditions;
  const outages = conditions.hoursOut("generator");
  let cost = 0;
  for (const unit of inService(study.generators)) {
    const { id, minMw = 0, maxMw } = unit;
    const { mw } = outputs[id];
    const { mw: baseMw, reserveMw } = base.generators[id];
    const on = unit.committable ? (base.generators[id].on ?? []) : undefined;
    const factors = conditions.profile(unit.profile);
    const isOut = outages.get(id);
    const co2Cost = (study.co2Price ?? 0) * (unit.co2TonnesPerMwh ?? 0);
    for (let hour = 0; hour < study.hours; hour++) {
      const runs = !isOut?.[hour] && (!on || on[hour] === 1);
      const mostMw = runs ? maxMw * factors[hour] : 0;
      findings.require("the output of", id, hour, mw[hour], runs ? Math.min(minMw, mostMw) : 0, mostMw);
      if (!runs) continue;
      cost += generationCost(unit, mw[hour]) + co2Cost * mw[hour];
      if (scenario)
        findings.require("the redispatch of", id, hour, mw[hour] - baseMw[hour], -reserveMw[hour], reserveMw[hour]);
    }
    conditions.inject(unit.bus, 1, mw);
  }
  return cost;
}

/** Returns the cost of the reserves that are held for the scenarios. */
export function auditReserves({ findings, study }: Conditions, { generators }: Schedule): number {
  let cost = 0;
  for (const { id, reserveCost = 0, reserveMaxMw = Infinity } of inService(study.generators)) {
    const { reserveMw } = generators[id];
    for (let hour = 0; hour < study.hours; hour++) {
      findings.require("the reserve of", id, hour, reserveMw[hour], 0, reserveMaxMw);
      cost += reserveCost * reserveMw[hour];
    }
  }
  return cost;
}
