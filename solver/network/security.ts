import { InputError } from "../case/problem.js";
import { byId, own } from "../case/records.js";
import type { ContingencyPair, Schedule, SecurityReport } from "../case/result.js";
import type { Case } from "../case/schema.js";
import { NOISE_MW } from "../case/series.js";
import { contingenciesOf, lodfColumn } from "./contingencies.js";
import { Network, type Topology } from "./network.js";
import { rounded } from "./power-flow.js";

type Flows = Pick<Schedule, "lines">;

export interface FlowsAfterLoss extends Flows {
  /** The hours in which the loss would split an island. Their flows are those before the loss. */
  skippedHours: number[];
}

const flowsOf = ({ lines }: Network, schedule: Flows): number[][] =>
  lines.map(({ id }) => {
    const flowMw = own(schedule.lines, id)?.flowMw;
    if (!flowMw) throw new InputError(`The run has no flows for line "${id}".`);
    return flowMw;
  });

/** How the base case of any finished run stands up to the loss of any one line, whether or not it was planned for that. */
export function screenSecurity(study: Case, schedule: Flows, network = new Network(study)): SecurityReport {
  const { lines, emergencyLowerMw, emergencyUpperMw } = network;
  const series = flowsOf(network, schedule);
  const flowMw = new Float64Array(lines.length);
  const found = new Map<number, { pair: ContingencyPair; excessMw: number }>();
  const bridges = new Set<number>();
  let overloadMwh = 0;
  for (let hour = 0; hour < study.hours; hour++) {
    const contingencies = contingenciesOf(network.topologyAt(hour));
    for (const line of contingencies.bridges) bridges.add(line);
    for (let line = 0; line < lines.length; line++) flowMw[line] = series[line][hour];
    contingencies.screen(
      flowMw,
      () => -NOISE_MW,
      (line, lost, lodf, afterMw, excessMw) => {
        if (excessMw > NOISE_MW) overloadMwh += excessMw;
        // A line that sits at its limit whatever is lost is not held there by security.
        else if (lodf === 0) return;
        const key = line * lines.length + lost;
        const before = found.get(key);
        const hours = before?.pair.hours ?? [];
        hours.push(hour);
        if (before && before.excessMw >= excessMw) return;
        const isForward = afterMw - emergencyUpperMw[line] >= emergencyLowerMw[line] - afterMw;
        const pair = {
          lostLine: lines[lost].id,
          line: lines[line].id,
          hours,
          worstHour: hour,
          worstFlowMw: rounded(Math.abs(afterMw)),
          limitMw: Math.abs(isForward ? emergencyUpperMw[line] : emergencyLowerMw[line]),
        };
        found.set(key, { pair, excessMw });
      },
    );
  }
  const overloadOf = ({ excessMw }: { excessMw: number }): number => (excessMw > NOISE_MW ? excessMw : 0);
  return {
    pairs: [...found.values()]
      .sort((a, b) => overloadOf(b) - overloadOf(a) || b.pair.hours.length - a.pair.hours.length)
      .map(({ pair }) => pair),
    overloadMwh: rounded(overloadMwh),
    skippedLines: lines.filter((_, line) => bridges.has(line)).map(({ id }) => id),
  };
}

/** The base case's flows in each hour once a line is lost, with the injections and the links' flows unchanged. */
export function flowsAfterLoss(study: Case, schedule: Flows, lineId: string): FlowsAfterLoss {
  const network = new Network(study);
  const lost = network.lines.findIndex(({ id }) => id === lineId);
  if (lost < 0) throw new InputError(`The case has no line "${lineId}" in service.`);
  const before = flowsOf(network, schedule);
  const after = before.map((flowMw) => [...flowMw]);
  const columns = new Map<Topology, Float64Array | undefined>();
  const skippedHours: number[] = [];
  for (let hour = 0; hour < study.hours; hour++) {
    const topology = network.topologyAt(hour);
    if (!topology.holds(lost)) continue;
    if (!columns.has(topology)) columns.set(topology, lodfColumn(topology, lost));
    const lodfs = columns.get(topology);
    if (!lodfs) skippedHours.push(hour);
    lodfs?.forEach((lodf, line) => {
      after[line][hour] = rounded(before[line][hour] + lodf * before[lost][hour]);
    });
  }
  return { lines: byId(network.lines, (_, line) => ({ flowMw: after[line] })), skippedHours };
}
