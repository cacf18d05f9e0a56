import { describe, expect, it } from "vitest";
import { resolveSettings } from "../../../solver/case/settings.js";
import { solve } from "../../../solver/methods/solve.js";
import { generateScenarios } from "../../../solver/scenarios/generate.js";
import { replay as replayWith } from "../../../solver/scenarios/replay.js";
import { replayShare } from "../../../solver/scenarios/replay-share.js";
import { createSampler } from "../../../solver/scenarios/sampler.js";
import { commuters, mean, twoBusDay } from "./support.js";

const solved = (study, policy = "v2g") => solve(study, resolveSettings({ method: "central", policy }));
const replay = (study, result, options = {}, count = 1) => replayWith(study, result, options, { count, replayShare });
const level = (id, factor) => ({ id, weight: 1, profileFactors: { demand: Array(24).fill(factor) } });
const oneUnit = (changes = {}) =>
  twoBusDay({
    generators: [{ id: "G", bus: "A", maxMw: 200, costLinear: 20, reserveCost: 2 }],
    fleets: [],
    ...changes,
  });

it("gives the deterministic cost, with no reserve, when the one scenario is the base case", async () => {
  const generators = twoBusDay().generators.map((unit) => ({ ...unit, reserveCost: 2 }));
  const study = twoBusDay({ generators, fleets: [commuters({ efficiency: 0.9, costQuadratic: 0.1 })] });
  const [plain, planned] = [await solved(study), await solved({ ...study, scenarios: [{ id: "Same", weight: 1 }] })];
  expect(planned.cost / plain.cost).toBeCloseTo(1, 5);
  expect(Math.max(...Object.values(planned.generators).flatMap(({ reserveMw }) => reserveMw))).toBeLessThan(1e-3);
});

it.each(["v2g", "smart", "immediate"])(
  "draws only what %s can solve, even for a fleet at its limits",
  async (policy) => {
    const trips = [{ depart: 7, from: "A", arrive: 8, to: "A", energyMwh: 14, departureSoc: 1 }];
    const fleets = [commuters({ trips, minChargeMw: 2, minDischargeMw: 2 })];
    const uncertainty = {
      drivingErrorPercent: 40,
      fleetSizeErrorPercent: 30,
      lineOutageRate: 0.2,
      unitOutageRate: 0.1,
    };
    const { study, report } = generateScenarios(twoBusDay({ fleets, uncertainty }), { draws: 8, keep: 8 });
    expect(report.notes.join()).toContain("moved towards the forecast");
    const result = await solve(study, resolveSettings({ method: "central", policy, tolerance: 0.01 }));
    expect([result.status, result.audit.passed]).toEqual(["optimal", true]);
  },
);

describe("replaying", () => {
  it("prices each draw as the hand calculation does, for one unit that holds 3 MW of reserve", async () => {
    const study = oneUnit({ scenarios: [level("High", 1.03), level("Low", 0.97)] });
    const report = await replay(study, await solved(study), { draws: 30, seed: 5 });
    const sampler = createSampler(study, 5, "check");
    const expected = Array.from({ length: 30 }, (_, index) => {
      const errors = sampler.draw(index).profileFactors.demand.map((factor) => 100 * (factor - 1));
      const total = (mw) => 24 * mean(errors.map(mw));
      const [short, surplus] = [total((error) => Math.max(0, error - 3)), total((error) => Math.max(0, -error - 3))];
      const cost = 20 * (total((error) => 100 + error) - short + surplus) + 1000 * (short + surplus) + 2 * 3 * 24;
      return { cost, short, surplus, hours: total((error) => Number(error > 3.001)) };
    });
    const meanOf = (name) => mean(expected.map((draw) => draw[name]));
    expect(report.expectedCost.mean / meanOf("cost")).toBeCloseTo(1, 4);
    expect(report.expectedUnservedMwh.mean).toBeCloseTo(meanOf("short"), 2);
    expect(report.expectedSurplusMwh.mean).toBeCloseTo(meanOf("surplus"), 2);
    expect(report.lossOfLoadProbability.mean).toBeCloseTo(meanOf("hours") / 24, 9);
    expect(report.plannedCost).toBeCloseTo(20 * 100 * 24 + 2 * 3 * 24, 0);
    // The reserve is one deviation, which a normal error passes 15.9 % of the time.
    expect(report.lossOfLoadProbability.low).toBeLessThan(0.159);
    expect(report.lossOfLoadProbability.high).toBeGreaterThan(0.159);
  });

  it("does not claim certainty when no load was lost", async () => {
    const study = oneUnit({ scenarios: [level("High", 1.1), level("Low", 0.9)] });
    const { lossOfLoadProbability } = await replay(study, await solved(study), { draws: 5 });
    expect([lossOfLoadProbability.mean, lossOfLoadProbability.high > 0]).toEqual([0, true]);
  });

  it("gives the run's own cost when nothing is uncertain", async () => {
    const uncertainty = {
      demandErrorPercent: 0,
      windErrorPercent: 0,
      fleetSizeErrorPercent: 0,
      drivingErrorPercent: 0,
    };
    const study = twoBusDay({ uncertainty });
    const result = await solved(study);
    const report = await replay(study, result, { draws: 2 });
    expect(report.expectedCost.mean / result.cost).toBeCloseTo(1, 4);
    expect(report.notes[0]).toContain("bought no reserve");
  });

  it("gives the same report however the draws are shared out", async () => {
    const study = twoBusDay({
      uncertainty: { drivingErrorPercent: 100 },
      fleets: [commuters({ maxMwh: 10, minMwh: 6 })],
    });
    const result = await solved(study);
    const alone = await replay(study, result, { draws: 11 });
    expect(alone.notes.join()).toContain("of 11 draws");
    expect(await replay(study, result, { draws: 11 }, 3)).toEqual(alone);
  });

  it("refuses a run with no schedule", async () => {
    const study = oneUnit({ loads: [{ id: "D", bus: "B", mw: 999 }] });
    await expect(replay(study, await solved(study))).rejects.toThrow("its status is infeasible");
  });
});
