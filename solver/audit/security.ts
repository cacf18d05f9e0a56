import type { Circuit, Period } from "./circuit.js";
import type { Conditions } from "./conditions.js";
import { mwPerDegree, solveAngles } from "./flows.js";

/** A line that carries all but this share of a transfer between its ends is the only path between them. */
const BRIDGE_SHARE = 1e-8;
/** Transfers that are solved side by side. */
const BATCH = 32;

/** The flows of one circuit in its hours, and how near each line comes to an emergency limit. */
interface Loading {
  /** By line, then by place in the list of hours. */
  flowMw: Float64Array;
  forwardMw: Float64Array;
  backwardMw: Float64Array;
  /** By line, over all the hours: the largest flow either way, and the least room to a limit. */
  peakMw: Float64Array;
  roomMw: Float64Array;
}

function loadingOf(conditions: Conditions, { branches }: Circuit, hours: number[], angleDeg: Float64Array): Loading {
  const flowMw = new Float64Array(branches.length * hours.length);
  const [forwardMw, backwardMw, peakMw, roomMw] = Array.from({ length: 4 }, () => new Float64Array(branches.length));
  branches.forEach((branch, m) => {
    const { shiftDeg = 0, limitMw = Infinity, reverseLimitMw = limitMw, emergencyLimitMw } = branch.line;
    const [from, to] = [branch.from * conditions.study.hours, branch.to * conditions.study.hours];
    const mwPerDeg = mwPerDegree(conditions, branch);
    forwardMw[m] = emergencyLimitMw ?? limitMw;
    backwardMw[m] = emergencyLimitMw ?? reverseLimitMw;
    roomMw[m] = Infinity;
    for (let h = 0; h < hours.length; h++) {
      const mw = mwPerDeg * (angleDeg[from + hours[h]] - angleDeg[to + hours[h]] - shiftDeg);
      flowMw[m * hours.length + h] = mw;
      peakMw[m] = Math.max(peakMw[m], Math.abs(mw));
      roomMw[m] = Math.min(roomMw[m], forwardMw[m] - mw, backwardMw[m] + mw);
    }
  });
  return { flowMw, forwardMw, backwardMw, peakMw, roomMw };
}

/** Each line's worst excess over its emergency limit in each of the hours, and the loss that causes it. */
function worstExcess(
  { flowMw, forwardMw, backwardMw, peakMw, roomMw }: Loading,
  circuit: Circuit,
  hours: number,
): { excessMw: Float64Array; lost: Int32Array } {
  const { branches } = circuit;
  const [excessMw, lost] = [new Float64Array(flowMw.length), new Int32Array(flowMw.length)];
  const losses = [...branches.keys()].filter((k) => branches[k].line.contingency !== false);
  const angles = new Float64Array(circuit.rootOf.length * BATCH);
  const diverted = new Float64Array(BATCH);
  for (let first = 0; first < losses.length; first += BATCH) {
    const batch = losses.slice(first, first + BATCH);
    angles.fill(0);
    batch.forEach((k, lane) => {
      angles[branches[k].from * BATCH + lane] = 1;
      angles[branches[k].to * BATCH + lane] = -1;
    });
    circuit.solve(angles, BATCH, 0, batch.length);
    batch.forEach((k, lane) => {
      const { from, to, line } = branches[k];
      const elsewhere = 1 - (angles[from * BATCH + lane] - angles[to * BATCH + lane]) / line.reactance;
      diverted[lane] = Math.abs(elsewhere) < BRIDGE_SHARE ? 0 : 1 / elsewhere;
    });
    for (let m = 0; m < branches.length; m++) {
      const { from, to, line } = branches[m];
      const susceptance = 1 / line.reactance;
      for (let lane = 0; lane < batch.length; lane++) {
        const k = batch[lane];
        const lodf = (angles[from * BATCH + lane] - angles[to * BATCH + lane]) * susceptance * diverted[lane];
        if (Math.abs(lodf) * peakMw[k] <= roomMw[m] || k === m || diverted[lane] === 0) continue;
        for (let h = 0, at = m * hours; h < hours; h++, at++) {
          const afterMw = flowMw[at] + lodf * flowMw[k * hours + h];
          const excess = Math.max(afterMw - forwardMw[m], -afterMw - backwardMw[m]);
          if (excess <= excessMw[at]) continue;
          excessMw[at] = excess;
          lost[at] = k;
        }
      }
    }
  }
  return { excessMw, lost };
}

/** Checks the base case against the loss of any one line. Returns the cost of the overloads, if they have a price. */
export function auditSecurity(conditions: Conditions, periods: Period[]): number | undefined {
  const { findings, study } = conditions;
  if (study.security !== "n-1") return undefined;
  const angleDeg = solveAngles(conditions, periods);
  const hoursOf = new Map(periods.map(({ circuit }): [Circuit, number[]] => [circuit, []]));
  for (const { circuit, start, end } of periods)
    for (let hour = start; hour < end; hour++) hoursOf.get(circuit)?.push(hour);
  let overloadMwh = 0;
  for (const [circuit, hours] of hoursOf) {
    const { excessMw, lost } = worstExcess(loadingOf(conditions, circuit, hours, angleDeg), circuit, hours.length);
    excessMw.forEach((mw, at) => {
      overloadMwh += mw;
      if (mw === 0 || study.overloadCost !== undefined) return;
      const what = `the overload, after the loss of ${circuit.branches[lost[at]].line.id}, on`;
      const { id } = circuit.branches[Math.floor(at / hours.length)].line;
      findings.require(what, id, hours[at % hours.length], mw, 0, 0);
    });
  }
  return study.overloadCost === undefined ? undefined : study.overloadCost * overloadMwh;
}
