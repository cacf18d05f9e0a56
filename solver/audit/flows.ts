import { CASE_FIELDS } from "../case/schema.js";
import type { Network } from "../network/network.js";
import { netInjectionMw, type PowerFlow, STEPS_PER_UNIT, type WorldSchedule } from "../network/power-flow.js";
import type { Findings } from "./findings.js";

/** Checks flows and angles by Kirchhoff's two laws, which takes no trust in the factorisation that gave them, and their limits. */
export function auditFlows(
  findings: Findings,
  network: Network,
  world: WorldSchedule,
  { flowMw, angleDeg }: PowerFlow,
): void {
  const { study, scenario } = findings;
  const { hours, buses, baseMva = CASE_FIELDS.baseMva.default } = study;
  const imbalanceMw = netInjectionMw(study, network, world, scenario);
  const outages = findings.hoursOut("line");
  network.lines.forEach(({ id, reactance, shiftDeg = 0, limitMw = Infinity, reverseLimitMw = limitMw }, line) => {
    const [from, to, flows, isOut] = [network.from[line], network.to[line], flowMw[line], outages.get(id)];
    const [fromDeg, toDeg] = [angleDeg[from], angleDeg[to]];
    const mwPerDeg = (baseMva * Math.PI) / 180 / reactance;
    const roundingMw = Math.abs(mwPerDeg) / STEPS_PER_UNIT;
    for (let hour = 0; hour < hours; hour++) {
      const mw = flows[hour];
      const fromAnglesMw = mwPerDeg * (fromDeg[hour] - toDeg[hour] - shiftDeg);
      if (isOut?.[hour]) findings.require("the flow on the open line", id, hour, mw, 0, 0);
      else {
        findings.require(
          "the flow, against its angles, on",
          id,
          hour,
          mw,
          fromAnglesMw - roundingMw,
          fromAnglesMw + roundingMw,
        );
        findings.require("the flow on", id, hour, mw, -reverseLimitMw, limitMw);
      }
      imbalanceMw[hour * buses.length + from] -= mw;
      imbalanceMw[hour * buses.length + to] += mw;
    }
  });
  for (let hour = 0; hour < hours; hour++) {
    const { rootOf } = network.topologyAt(hour, scenario);
    for (let bus = 0; bus < buses.length; bus++)
      findings.require("the imbalance at bus", buses[bus].id, hour, imbalanceMw[hour * buses.length + bus], 0, 0);
    for (const bus of network.angleLimitedBuses) {
      const { id, maxAngleDeg = Infinity } = buses[bus];
      if (buses[rootOf[bus]].reference)
        findings.require("the angle at bus", id, hour, angleDeg[bus][hour], -maxAngleDeg, maxAngleDeg);
    }
  }
}
