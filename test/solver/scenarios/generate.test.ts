import { describe, expect, it } from "vitest";
import { FAN_LEVELS } from "../../../solver/case/scenario-reports.js";
import { totalDemandMw } from "../../../solver/case/series.js";
import { estimateMean, estimateShare } from "../../../solver/scenarios/estimates.js";
import { drawFan } from "../../../solver/scenarios/fan.js";
import { generateScenarios } from "../../../solver/scenarios/generate.js";
import { twoBusDay } from "./support.js";

const study = twoBusDay({ uncertainty: { unitOutageRate: 0.05 } });

describe("generating", () => {
  it.each(["forward", "backward"])(
    "by %s reduction keeps the total weight, and loses less the more it keeps",
    (reduction) => {
      const made = [1, 5, 20, 60].map((keep) => generateScenarios(study, { draws: 60, keep, reduction }));
      for (const {
        study: { scenarios },
        report,
      } of made) {
        expect(scenarios).toHaveLength(report.kept);
        expect(scenarios.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 12);
      }
      const lost = made.map(({ report }) => report.distanceLostMw);
      expect([new Set(lost).size, lost.at(-1)]).toEqual([4, 0]);
      expect(lost).toEqual([...lost].sort((a, b) => b - a));
    },
  );

  it("records its numbers in the case, so that the case alone gives the same scenarios again", () => {
    const first = generateScenarios(study, { draws: 50, keep: 3, seed: -7 }).study;
    expect(generateScenarios(first).study).toEqual(first);
    expect({ ...first, scenarios: undefined, uncertainty: study.uncertainty }).toEqual(study);
  });

  it("copes with a case in which nothing is uncertain", () => {
    const certain = twoBusDay({ hours: 1, loads: [], generators: [], fleets: [] });
    expect(generateScenarios(certain, { draws: 4, keep: 1 }).study.scenarios).toEqual([{ id: "S1", weight: 1 }]);
  });

  it.each([
    [{ draws: 5, keep: 6 }, "Cannot keep 6 scenarios out of 5 draws."],
    [{ draws: 0 }, "Draws must be at least 1, not 0."],
    [{ draws: 1e9 }, "Draws must be at most 10000"],
    [{ seed: 1.5 }, "Seed must be a whole number"],
    [{ reduction: "constructor" }, "must be forward, backward or risk"],
  ])("refuses %o", (options, message) => {
    expect(() => generateScenarios(study, options)).toThrow(message);
  });
});

it("draws the fan from the very draws that scenarios are kept from", () => {
  const all = generateScenarios(study, { draws: 21, keep: 21, seed: 9 }).study;
  const atNoon = all.scenarios.map((scenario) => Math.fround(totalDemandMw(all, scenario)[12])).sort((a, b) => a - b);
  expect(drawFan(all).demandMw.map((series) => series[12])).toEqual(FAN_LEVELS.map((level) => atNoon[20 * level]));
});

it("gives the intervals of the textbooks", () => {
  // Student's t is 12.706, 2.262 and 1.984 for 1, 9 and 99 degrees of freedom.
  for (const [count, t] of [
    [2, 12.706],
    [10, 2.262],
    [100, 1.984],
  ]) {
    const { mean, high } = estimateMean(Array.from({ length: count }, (_, k) => (k % 2 ? 1 : -1)));
    expect([mean, high * Math.sqrt(count - 1)]).toEqual([0, expect.closeTo(t, 3)]);
  }
  expect(estimateShare(0, 100)).toEqual({ mean: 0, low: expect.closeTo(0), high: expect.closeTo(0.037, 3) });
  expect(estimateShare(5, 10)).toEqual({ mean: 0.5, low: expect.closeTo(0.2366, 4), high: expect.closeTo(0.7634, 4) });
});

it("refuses more scenarios than a solve can hold before it draws any", () => {
  const year = twoBusDay({ hours: 8760, profiles: { demand: Array(8760).fill(1), wind: Array(8760).fill(0.5) } });
  const steps = [];
  expect(() => generateScenarios(year, { draws: 1000, keep: 1000 }, (step) => steps.push(step))).toThrow(
    /the limit is/,
  );
  expect(steps).toEqual([]);
});
