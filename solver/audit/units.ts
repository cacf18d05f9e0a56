import type { Schedule } from "../case/result.js";
import type { Generator } from "../case/schema.js";
import { inService, profileFactors } from "../case/series.js";
import type { WorldSchedule } from "../network/power-flow.js";
import type { Findings } from "./findings.js";

/** (2), in $ for one hour. A convex curve is the highest of its segments, each extended. */
function generationCost(
  { costCurve, costQuadratic = 0, costLinear = 0, costFixed = 0 }: Generator,
  mw: number,
): number {
  if (!costCurve) return (costQuadratic * mw + costLinear) * mw + costFixed;
  let cost = -Infinity;
  for (let k = 1; k < costCurve.length; k++) {
    const [from, to] = [costCurve[k - 1], costCurve[k]];
    cost = Math.max(cost, to[1] + ((to[1] - from[1]) / (to[0] - from[0])) * (mw - to[0]));
  }
  return cost;
}

/** Checks outputs, and ramps in the base case or reserves in a scenario. Returns the cost of generation. */
export function auditUnits(findings: Findings, world: WorldSchedule, base: Schedule): number {
  const { study, scenario } = findings;
  const outages = findings.hoursOut("generator");
  let cost = 0;
  for (const unit of inService(study.generators)) {
    const { id, minMw = 0, rampUpMw = Infinity, rampDownMw = Infinity } = unit;
    const { mw } = world.generators[id];
    const { mw: baseMw, reserveMw } = base.generators[id];
    const factors = profileFactors(study, unit.profile, scenario);
    const isOut = outages.get(id);
    for (let hour = 0; hour < study.hours; hour++) {
      const availableMw = isOut?.[hour] ? 0 : unit.maxMw * factors[hour];
      findings.require(
        "the output of",
        id,
        hour,
        mw[hour],
        isOut?.[hour] ? 0 : Math.min(minMw, availableMw),
        availableMw,
      );
      if (isOut?.[hour]) continue;
      cost += generationCost(unit, mw[hour]);
      const beforeMw = hour === 0 ? unit.initialMw : isOut?.[hour - 1] ? undefined : mw[hour - 1];
      if (scenario)
        findings.require("the redispatch of", id, hour, mw[hour] - baseMw[hour], -reserveMw[hour], reserveMw[hour]);
      else if (beforeMw !== undefined)
        findings.require("the ramp of", id, hour, mw[hour] - beforeMw, -rampDownMw, rampUpMw);
    }
  }
  return cost;
}

/** Returns the cost of the reserves. */
export function auditReserves(findings: Findings, { generators }: Schedule): number {
  let cost = 0;
  for (const { id, reserveCost = 0, reserveMaxMw = Infinity } of inService(findings.study.generators))
    generators[id].reserveMw.forEach((mw, hour) => {
      findings.require("the reserve of", id, hour, mw, 0, reserveMaxMw);
      cost += reserveCost * mw;
    });
  return cost;
}
