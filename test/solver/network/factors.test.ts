import { describe, expect, it } from "vitest";
import { auditSchedule } from "../../../solver/audit/audit.js";
import { contingenciesOf } from "../../../solver/network/contingencies.js";
import { Network } from "../../../solver/network/network.js";
import { powerFlow } from "../../../solver/network/power-flow.js";
import { flowsAfterLoss, screenSecurity } from "../../../solver/network/security.js";
import { smallCase } from "../../support/cases.js";
import {
  denseFlows,
  dice,
  everyLoss,
  excessOf,
  islandsOf,
  liveLines,
  randomNetwork,
  worstExcesses,
} from "./support.js";

const flowOf = ({ ptdf, offset }, injectionMw) =>
  ptdf.reduce((mw, factor, bus) => mw + factor * injectionMw[bus], offset);

/** A random network with a free unit at each bus, whose outputs balance each island, and the answers of dense solves. */
function trial(seed) {
  const network = randomNetwork(seed);
  const { buses, hours } = network;
  const { real } = dice(-seed);
  const byHour = Array.from({ length: hours }, (_, hour) => {
    const lines = liveLines(network, hour);
    // The first hour is light, so that later flows outgrow the scales by which the screening ranks the losses.
    const injectionMw = buses.map(() => real(-40, 40) * (hour === 0 ? 0.01 : 1));
    islandsOf(buses, lines).forEach((root, bus) => {
      injectionMw[root] -= injectionMw[bus];
    });
    return {
      lines,
      injectionMw,
      flows: denseFlows(buses, lines, injectionMw),
      ...everyLoss(buses, lines, injectionMw),
    };
  });
  const study = { ...network, generators: buses.map(({ id }) => ({ id, bus: id, minMw: -1e4, maxMw: 1e4 })) };
  const series = (rows, make) => Object.fromEntries(rows.map(({ id }, k) => [id, make(k, id)]));
  const schedule = {
    generators: series(buses, (bus) => ({
      mw: byHour.map(({ injectionMw }) => injectionMw[bus]),
      reserveMw: Array(hours).fill(0),
    })),
    fleets: {},
    lines: series(study.lines, (_, id) => ({ flowMw: byHour.map(({ flows }) => flows.get(id) ?? 0) })),
    buses: series(buses, () => ({ angleDeg: Array(hours).fill(0) })),
  };
  const overloadMwh = byHour
    .flatMap(({ lines, flowsAfter }) => worstExcesses(lines, flowsAfter))
    .reduce((sum, mw) => sum + Math.max(0, mw), 0);
  return { seed, study, schedule, byHour, overloadMwh };
}

const trials = Array.from({ length: 30 }, (_, k) => trial(k + 1));

it("draws every awkward kind of network", () => {
  const lines = trials.flatMap(({ study }) => study.lines);
  expect(lines.filter(({ reactance }) => reactance < 0).length).toBeGreaterThan(10);
  expect(lines.filter(({ shiftDeg }) => shiftDeg).length).toBeGreaterThan(10);
  expect(trials.filter(({ byHour }) => byHour[0].bridges.length > 0).length).toBeGreaterThan(10);
  expect(trials.filter(({ overloadMwh }) => overloadMwh > 1).length).toBeGreaterThan(10);
});

describe.each(trials)("network $seed, against dense solves", ({ study, schedule, byHour, overloadMwh }) => {
  const network = new Network(study);
  const indexOf = (id) => network.lines.findIndex((line) => line.id === id);

  it("has the same flows, by power flow and by PTDFs", () => {
    const { flowMw } = powerFlow(study, network, { ...schedule, buses: {} });
    byHour.forEach(({ flows, injectionMw }, hour) => {
      for (const [id, mw] of flows) {
        expect(flowMw[indexOf(id)][hour]).toBeCloseTo(mw, 5);
        expect(flowOf(network.topologyAt(hour).ptdfRow(indexOf(id)), injectionMw)).toBeCloseTo(mw, 7);
      }
    });
  });

  it("has the same flows after each loss, by LODFs and by their rows", () => {
    for (const { id: lost, contingency } of study.lines) {
      const { lines, skippedHours } = flowsAfterLoss(study, schedule, lost);
      byHour.forEach(({ flowsAfter, bridges, injectionMw }, hour) => {
        if (contingency !== false) expect(skippedHours.includes(hour)).toBe(bridges.includes(lost));
        if (!flowsAfter.has(lost)) return;
        const contingencies = contingenciesOf(network.topologyAt(hour));
        const misses = [...flowsAfter.get(lost)].flatMap(([id, mw]) => [
          lines[id].flowMw[hour] - mw,
          flowOf(contingencies.ptdfRow(indexOf(id), indexOf(lost)), injectionMw) - mw,
        ]);
        expect(Math.max(...misses.map(Math.abs), Math.abs(lines[lost].flowMw[hour]))).toBeLessThan(1e-6);
      });
    }
  });

  it("finds the same overloads and bridges, in the screening and in the audit", () => {
    const report = screenSecurity(study, schedule);
    expect(report.overloadMwh).toBeCloseTo(overloadMwh, 4);
    expect(new Set(report.skippedLines)).toEqual(new Set(byHour.flatMap(({ bridges }) => bridges)));
    for (const { lostLine, line, hours, worstHour, worstFlowMw, limitMw } of report.pairs) {
      const excessIn = (hour) => excessOf(study.lines[indexOf(line)], byHour[hour].flowsAfter.get(lostLine).get(line));
      expect(worstFlowMw - limitMw).toBeCloseTo(Math.max(...hours.map(excessIn)), 5);
      expect(excessIn(worstHour)).toBeCloseTo(worstFlowMw - limitMw, 5);
    }
    const excesses = report.pairs.map(({ worstFlowMw, limitMw }) => worstFlowMw - limitMw);
    expect(excesses).toEqual(excesses.toSorted((a, b) => b - a));
    const { costs } = auditSchedule({ ...study, security: "n-1", overloadCost: 2 }, schedule, "v2g");
    expect(costs.overload).toBeCloseTo(2 * overloadMwh, 5);
  });
});

it("puts sessions and links into the flows", () => {
  const study = smallCase([0, 0], {
    buses: [{ id: "A", reference: true }, { id: "B" }],
    lines: [{ id: "L", from: "A", to: "B", reactance: 0.1 }],
    links: [{ id: "DC", from: "A", to: "B", limitMw: 5 }],
    sessions: [{ id: "S", bus: "B", start: 1.5, end: 2, energyKwh: 3, maxChargeKw: 10, count: 2000 }],
  });
  const schedule = { links: { DC: { flowMw: [1, 2] } }, sessions: { S: { chargeKw: [4], dischargeKw: [1] } } };
  expect(powerFlow(study, new Network(study), schedule).flowMw).toEqual([[-1, 4]]);
});
