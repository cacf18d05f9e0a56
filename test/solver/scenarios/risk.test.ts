import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sum } from "../../../solver/case/series.js";
import { generateScenarios } from "../../../solver/scenarios/generate.js";
import { outageImpactsMw } from "../../../solver/scenarios/outage-impact.js";
import { replay } from "../../../solver/scenarios/replay.js";
import { replayShare } from "../../../solver/scenarios/replay-share.js";
import { createSampler } from "../../../solver/scenarios/sampler.js";
import { strataEdges, worstShare } from "../../../solver/scenarios/strata.js";
import { smallCase, solveWith, unit } from "../../support/cases.js";
import { commuters, mean, twoBusDay } from "./support.js";

const byRisk = (study, options = {}) => generateScenarios(study, { reduction: "risk", ...options }).study;
const checked = async (study, draws) =>
  replay(study, await solveWith(study, { method: "central" }), { draws }, { count: 1, replayShare });
const NO_ERRORS = { demandErrorPercent: 0, windErrorPercent: 0, fleetSizeErrorPercent: 0, drivingErrorPercent: 0 };

it("gives every stratum some outcomes, whatever their number", () => {
  const worst = fc.double({ min: 0.003, max: 0.25, noNaN: true });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 200 }), fc.nat(500), worst, (count, more, share) => {
      const edges = strataEdges(count + more, count, share);
      expect([edges.length, edges[0], edges.at(-1)]).toEqual([count + 1, 0, count + more]);
      expect(edges.every((edge, k) => k === 0 || edge > edges[k - 1])).toBe(true);
    }),
    { seed: 1 },
  );
});

it("weighs the worst stratum so that reserve for it pays", () => {
  const study = smallCase([50], { generators: [unit("G", 20, { reserveCost: 4 })] });
  // $4 against 0.5 × $1,000 breaks even at 0.8 %.
  expect(worstShare(study)).toBeCloseTo(0.01, 9);
  expect(worstShare({ ...study, lostLoadCost: 0 })).toBe(0.25);
});

it("ranks a running unit by its output and half its headroom, and a line by the overload or island that it leaves", () => {
  const line = (id, from, to) => ({ id, from, to, reactance: 0.1, limitMw: 70 });
  const study = smallCase([60, 125], {
    loadBus: "C",
    buses: [{ id: "A" }, { id: "B" }, { id: "C" }],
    lines: [line("P1", "A", "B"), line("P2", "A", "B"), { ...line("Spur", "B", "C"), limitMw: 200 }],
    generators: [unit("Dear", 50), unit("Cheap", 20)],
    uncertainty: { unitOutageRate: 0.1, lineOutageRate: 0.1 },
  });
  const impacts = outageImpactsMw(study, createSampler(study, 1, "plan").outages);
  expect(impacts.flatMap((mw) => [...mw])).toEqual(
    [0, 62.5, 80, 100, 0, 55, 0, 55, 60, 125].map((mw) => expect.closeTo(mw)),
  );
});

describe("scenarios by risk", () => {
  it("stand for the strata of a normal error, the worst first", () => {
    const study = smallCase(Array(4).fill(100), { generators: [unit("G", 20, { maxMw: 200, reserveCost: 4 })] });
    const { scenarios } = byRisk(study, { draws: 10_000 });
    const levels = scenarios.map(({ profileFactors }) => mean(profileFactors.demand));
    expect(levels).toEqual(levels.toSorted((a, b) => b - a));
    expect(sum(scenarios.map(({ weight }) => weight))).toBeCloseTo(1, 9);
    expect(sum(scenarios.map(({ weight }, k) => weight * levels[k]))).toBeCloseTo(1, 2);
    // A normal error that is cut at 3 deviations passes 2.67 of them in a quarter of its top 1 %.
    expect(Math.abs((levels[0] - 1) / 0.03 - 2.67)).toBeLessThan(0.1);
  });

  it("have a rare outage in every hour, at its rate", () => {
    const generators = [unit("Big", 20, { forcedOutageRate: 0.01 }), unit("Spare", 50, { reserveCost: 4 })];
    const { scenarios } = byRisk(smallCase(Array(6).fill(80), { generators, uncertainty: NO_ERRORS }), { keep: 4 });
    expect(scenarios[0]).toMatchObject({
      weight: expect.closeTo(0.01, 3),
      outages: [{ generator: "Big", start: 0, end: 6 }],
    });
    expect(scenarios.slice(1).flatMap(({ outages = [] }) => outages)).toEqual([]);
  });

  it("lose a different one of several alike units in each stratum of the tail", () => {
    const generators = ["G1", "G2", "G3"].map((id) => unit(id, 20, { forcedOutageRate: 0.02, reserveCost: 6 }));
    const { scenarios } = byRisk(smallCase([290], { generators }), { keep: 6 });
    const lost = scenarios.slice(0, 3).flatMap(({ outages }) => outages.map(({ generator }) => generator));
    expect(lost.toSorted()).toEqual(["G1", "G2", "G3"]);
  });

  it.each([1, 2, 30])("come %d at a time, the same for one seed, with the fleets' driving in order", (keep) => {
    const study = twoBusDay({ uncertainty: { unitOutageRate: 0.05, lineOutageRate: 0.01 } });
    const { scenarios } = byRisk(study, { draws: 30, keep });
    expect([scenarios.length, scenarios]).toEqual([keep, byRisk(study, { draws: 30, keep }).scenarios]);
    const driving = scenarios.map(({ fleets: { F } }) => F.vehicles * F.energy);
    expect(driving).toEqual(driving.toSorted((a, b) => b - a));
  });

  it("give a cheaper plan than forward reduction, which is short in far fewer hours", async () => {
    const study = twoBusDay({ fleets: [] });
    const risk = await checked(byRisk(study, { draws: 300, keep: 5 }), 25);
    const forward = await checked(generateScenarios(study, { draws: 300, keep: 5 }).study, 25);
    expect(risk.expectedCost.mean).toBeLessThan(forward.expectedCost.mean);
    expect(risk.lossOfLoadProbability.mean).toBeLessThan(forward.lossOfLoadProbability.mean / 3);
    expect(risk.plannedCost / risk.expectedCost.mean).toBeCloseTo(1, 1);
  });
});

describe("the planning model", () => {
  it("replays at the run's own cost when nothing is uncertain: starts, session wear, CO₂, overload and links", async () => {
    const parallel = { from: "A", to: "B", reactance: 0.1, limitMw: 100, emergencyLimitMw: 20 };
    const study = smallCase([60, 150, 60], {
      loadBus: "B",
      buses: [{ id: "A" }, { id: "B" }],
      lines: [
        { id: "L1", ...parallel },
        { id: "L2", ...parallel },
      ],
      links: [{ id: "DC", from: "A", to: "B", limitMw: 10 }],
      generators: [
        unit("Base", 20, { co2TonnesPerMwh: 1 }),
        unit("Peak", 80, { minMw: 10, committable: true, startCost: 700, initialHours: -5 }),
      ],
      sessions: [
        {
          id: "S",
          bus: "B",
          start: 0,
          end: 3,
          energyKwh: 0,
          maxChargeKw: 10,
          maxDischargeKw: 10,
          maxDrainKwh: 10,
          dischargeCost: 5,
          count: 1000,
        },
      ],
      co2Price: 10,
      security: "n-1",
      overloadCost: 2,
      uncertainty: NO_ERRORS,
    });
    const result = await solveWith(study, { method: "central" });
    // The lines carry 270 − 30 MWh, which is 180 over what either may carry alone, at $2 for each of the two.
    expect(result.costs).toMatchObject({
      starts: 700,
      sessionWear: expect.closeTo(50, 1),
      overload: expect.closeTo(720, 0),
    });
    const report = await replay(study, result, { draws: 2 }, { count: 1, replayShare });
    expect(report.expectedCost.mean).toBeCloseTo(result.cost, 1);
  });

  it("draws only driving that a partly plugged-in fleet can make up by its final energy", () => {
    const trips = commuters().trips.map((trip) => ({ ...trip, pluggedShare: 0.06 }));
    const study = twoBusDay({
      fleets: [commuters({ trips, finalMinMwh: 10 })],
      uncertainty: { drivingErrorPercent: 30 },
    });
    const sampler = createSampler(study, 1, "plan");
    const ratios = Array.from({ length: 60 }, (_, index) => sampler.draw(index).fleets.F.energy);
    // 22 hours at 0.3 MW make up 6.6 MWh, which is 1.1 times the forecast. Any less driving may end fuller.
    expect(Math.max(...ratios)).toBe(1.1);
    expect(Math.min(...ratios)).toBeLessThan(0.6);
  });
});
