import type { Schedule } from "../case/result.js";
import type { Branch, Period } from "./circuit.js";
import type { Conditions } from "./conditions.js";

/** A result holds its angles to a millionth of a degree. */
const ANGLE_STEP_DEG = 1e-6;

const degreesPerUnit = ({ study }: Conditions): number => 180 / Math.PI / (study.baseMva ?? 100);

/** (4): the MW that a line carries for each degree across it. */
export const mwPerDegree = (conditions: Conditions, { line }: Branch): number =>
  1 / degreesPerUnit(conditions) / line.reactance;

/** The angles that the injections cause, in degrees, by bus and then hour. */
export function solveAngles(conditions: Conditions, periods: Period[]): Float64Array {
  const { hours } = conditions.study;
  const angles = conditions.injectionMw.slice();
  for (const { circuit, start, end } of periods) {
    for (const branch of circuit.branches) {
      const shiftMw = (branch.line.shiftDeg ?? 0) * mwPerDegree(conditions, branch);
      for (let hour = start; shiftMw !== 0 && hour < end; hour++) {
        angles[branch.from * hours + hour] += shiftMw;
        angles[branch.to * hours + hour] -= shiftMw;
      }
    }
    circuit.solve(angles, hours, start, end);
  }
  for (let at = 0, scale = degreesPerUnit(conditions); at < angles.length; at++) angles[at] *= scale;
  return angles;
}

function statedAngles({ study: { buses, hours } }: Conditions, stated: Schedule): Float64Array {
  const angleDeg = new Float64Array(buses.length * hours).fill(Number.NaN);
  for (const [bus, { id }] of buses.entries()) angleDeg.set(stated.buses[id].angleDeg, bus * hours);
  return angleDeg;
}

/**
 * Checks flows and angles by Kirchhoff's two laws, which takes no trust in the solve that gave them, and their limits.
 * The base case states its flows and angles. A scenario's follow from its injections.
 */
export function auditFlows(conditions: Conditions, periods: Period[], stated?: Schedule): void {
  const { findings, study } = conditions;
  const { hours, buses } = study;
  const angleDeg = stated ? statedAngles(conditions, stated) : solveAngles(conditions, periods);
  const imbalanceMw = conditions.injectionMw.slice();
  for (const { circuit, start, end } of periods)
    for (const branch of circuit.branches) {
      const { id, shiftDeg = 0, limitMw = Infinity, reverseLimitMw = limitMw } = branch.line;
      const [from, to, mwPerDeg] = [branch.from * hours, branch.to * hours, mwPerDegree(conditions, branch)];
      const roundingMw = Math.abs(mwPerDeg) * ANGLE_STEP_DEG;
      const flowMw = stated?.lines[id].flowMw;
      for (let hour = start; hour < end; hour++) {
        const dueMw = mwPerDeg * (angleDeg[from + hour] - angleDeg[to + hour] - shiftDeg);
        const mw = flowMw ? flowMw[hour] : dueMw;
        findings.require("the flow, against its angles, on", id, hour, mw, dueMw - roundingMw, dueMw + roundingMw);
        findings.require("the flow on", id, hour, mw, -reverseLimitMw, limitMw);
        imbalanceMw[from + hour] -= mw;
        imbalanceMw[to + hour] += mw;
      }
    }
  for (const [id, isOut] of stated ? conditions.hoursOut("line") : [])
    stated?.lines[id]?.flowMw?.forEach((mw, hour) => {
      if (isOut[hour]) findings.require("the flow on the open line", id, hour, mw, 0, 0);
    });
  for (const { circuit, start, end } of periods)
    buses.forEach(({ id, maxAngleDeg }, bus) => {
      const root = circuit.rootOf[bus];
      for (let hour = start; hour < end; hour++) {
        findings.require("the imbalance at bus", id, hour, imbalanceMw[bus * hours + hour], 0, 0);
        if (maxAngleDeg === undefined || !buses[root].reference) continue;
        const deg = angleDeg[bus * hours + hour] - angleDeg[root * hours + hour];
        findings.require("the angle at bus", id, hour, deg, -maxAngleDeg, maxAngleDeg);
      }
    });
}
