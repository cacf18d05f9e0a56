import { hoursOutById } from "../case/outages.js";
import type { Case, Generator } from "../case/schema.js";
import { inService, profileFactors, sum } from "../case/series.js";
import { generationCost } from "../case/unit-costs.js";
import { lodfColumn } from "../network/contingencies.js";
import { demandByBus } from "../network/demand.js";
import { Network } from "../network/network.js";
import type { ForcedOutage } from "./sampler.js";

/** Each unit's range is offered in this many equal blocks. */
const BLOCKS = 8;

/** Each unit's output by hour when demand is met in merit order, heedless of lines, ramps and fleets. */
function meritOrderMw(
  study: Case,
  units: Generator[],
  availableMw: Float64Array[],
  demandMw: number[],
): Float64Array[] {
  const outputMw = units.map(({ minMw = 0, committable }, g) =>
    availableMw[g].map((mw) => (committable ? 0 : Math.min(Math.max(minMw, 0), mw))),
  );
  const blocks = units.flatMap((unit, g) => {
    const costAt = (share: number): number => generationCost(unit, share * unit.maxMw, study.co2Price);
    return Array.from({ length: unit.maxMw > 0 ? BLOCKS : 0 }, (_, k) => {
      const marginal = (BLOCKS * (costAt((k + 1) / BLOCKS) - costAt(k / BLOCKS))) / unit.maxMw;
      // A unit that may stay off is started for its mean cost at full output.
      return { g, share: (k + 1) / BLOCKS, price: unit.committable ? costAt(1) / unit.maxMw : marginal };
    });
  });
  blocks.sort((a, b) => a.price - b.price);
  demandMw.forEach((mw, hour) => {
    let unmetMw = mw - sum(outputMw.map((series) => series[hour]));
    for (const { g, share } of blocks) {
      const takenMw = Math.max(0, Math.min(unmetMw, share * availableMw[g][hour] - outputMw[g][hour]));
      outputMw[g][hour] += takenMw;
      unmetMw -= takenMw;
    }
  });
  return outputMw;
}

/** By line, then hour. Flows are cut at their limits, since a schedule would keep to them. */
function typicalFlowsMw(network: Network, injectionsMw: Float64Array[]): Float64Array[] {
  const { lines, lowerLimit, upperLimit } = network;
  const flowsMw = lines.map(() => new Float64Array(injectionsMw.length));
  const limited = new Float64Array(upperLimit.length);
  injectionsMw.forEach((angles, hour) => {
    const topology = network.topologyAt(hour);
    topology.solveAngles(angles);
    topology.limitedValues(angles, limited);
    for (let line = 0; line < lines.length; line++)
      flowsMw[line][hour] = Math.max(lowerLimit[line], Math.min(upperLimit[line], limited[line]));
  });
  return flowsMw;
}

/** The worst overload that the loss of a line leaves on another, or its whole flow if it splits an island. */
function lineImpactMw(network: Network, flowsMw: Float64Array[], peaksMw: number[], lost: number): Float64Array {
  const { lowerLimit, upperLimit } = network;
  const lodfs = lodfColumn(network.topologyAt(-1), lost);
  if (!lodfs) return flowsMw[lost].map(Math.abs);
  const impactMw = new Float64Array(flowsMw[lost].length);
  lodfs.forEach((lodf, line) => {
    if (peaksMw[line] + Math.abs(lodf) * peaksMw[lost] <= Math.min(upperLimit[line], -lowerLimit[line])) return;
    for (let hour = 0; hour < impactMw.length; hour++) {
      const afterMw = flowsMw[line][hour] + lodf * flowsMw[lost][hour];
      impactMw[hour] = Math.max(impactMw[hour], afterMw - upperLimit[line], lowerLimit[line] - afterMw);
    }
  });
  return impactMw;
}

/**
 * For each outage, by hour: about how many MW it takes away. It only ranks outages. A running unit counts with its output and
 * half its headroom, since the reserve that it holds fails with it.
 */
export function outageImpactsMw(study: Case, outages: ForcedOutage[]): Float64Array[] {
  if (outages.length === 0) return [];
  const network = new Network(study);
  const units = inService(study.generators);
  const demandAt = demandByBus(study, network);
  const injectionsMw = Array.from({ length: study.hours }, (_, hour) => demandAt(hour).map((mw) => -mw));
  const demandMw = injectionsMw.map((byBus) => -byBus.reduce((total, mw) => total + mw, 0));
  const planned = hoursOutById(study, "generator");
  const availableMw = units.map(({ id, maxMw, profile }) =>
    profileFactors(study, profile).map((factor, hour) => (planned.get(id)?.[hour] ? 0 : maxMw * factor)),
  );
  const outputMw = meritOrderMw(study, units, availableMw, demandMw);
  units.forEach(({ bus }, g) => {
    for (const [hour, byBus] of injectionsMw.entries()) byBus[network.indexOf(bus)] += outputMw[g][hour];
  });
  const flowsMw = outages.some(({ kind }) => kind === "line") ? typicalFlowsMw(network, injectionsMw) : [];
  const peaksMw = flowsMw.map((series) => series.reduce((most, mw) => Math.max(most, Math.abs(mw)), 0));
  return outages.map(({ kind, index }) =>
    kind === "generator"
      ? availableMw[index].map((mw, hour) => (outputMw[index][hour] > 0 ? (outputMw[index][hour] + mw) / 2 : 0))
      : lineImpactMw(network, flowsMw, peaksMw, index),
  );
}
