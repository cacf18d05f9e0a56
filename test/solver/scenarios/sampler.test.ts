import { describe, expect, it } from "vitest";
import { totalDemandMw } from "../../../solver/case/series.js";
import { createSampler } from "../../../solver/scenarios/sampler.js";
import { commuters, correlation, deviation, mean, twoBusDay } from "./support.js";

function drawMany(study, count = 4000, seed = 1, purpose = "plan") {
  const sampler = createSampler(study, seed, purpose);
  return Array.from({ length: count }, (_, index) => sampler.draw(index));
}

const factorsAt = (draws, name, hour) => draws.map(({ profileFactors }) => profileFactors[name][hour]);
/** The standard deviation of a standard normal cut at ±1, ±2 and ±3, from tables. */
const SHRINKAGE = { 1: 0.5396, 2: 0.8796, 3: 0.9866 };

describe("errors", () => {
  it.each([1, 2, 3])("have the stated mean and spread when cut at %i deviations", (cut) => {
    const uncertainty = {
      demandErrorPercent: 4,
      windErrorPercent: 20,
      fleetSizeErrorPercent: 10,
      drivingErrorPercent: 8,
    };
    const draws = drawMany(twoBusDay({ uncertainty: { ...uncertainty, truncationDeviations: cut } }));
    for (const [ratios, stated] of [
      [factorsAt(draws, "demand", 0), 0.04],
      [factorsAt(draws, "demand", 23), 0.04],
      [factorsAt(draws, "wind", 11), 0.2],
      [draws.map(({ fleets }) => fleets.F.vehicles), 0.1],
      [draws.map(({ fleets }) => fleets.F.energy), 0.08],
    ]) {
      const sizes = ratios.map((ratio) => Math.abs(ratio - 1) / stated);
      expect(Math.abs(mean(ratios) - 1) / stated).toBeLessThan(0.05);
      expect(Math.abs(deviation(ratios) / stated / SHRINKAGE[cut] - 1)).toBeLessThan(0.035);
      expect(Math.max(...sizes)).toBeLessThanOrEqual(cut + 1e-9);
      expect(Math.max(...sizes)).toBeGreaterThan(0.9 * cut);
      // Truncated, not clipped: nothing piles up at the cut.
      expect(sizes.filter((size) => size > 0.99 * cut).length / sizes.length).toBeLessThan(0.02);
    }
  });

  it("never turn a quantity negative, and still average 1", () => {
    const ratios = factorsAt(drawMany(twoBusDay({ uncertainty: { demandErrorPercent: 100 } })), "demand", 5);
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(0);
    expect(mean(ratios)).toBeCloseTo(1, 1);
  });

  it("are correlated from hour to hour and between profiles of one kind only", () => {
    const study = twoBusDay({ uncertainty: { hourlyCorrelation: 0.7, profileCorrelation: 0.4 } });
    study.profiles.town = study.profiles.demand;
    study.loads.push({ id: "T", bus: "A", mw: 10, profile: "town" });
    const draws = drawMany(study);
    const withNoon = (name, hour) => correlation(factorsAt(draws, "demand", 12), factorsAt(draws, name, hour));
    expect(withNoon("demand", 13)).toBeCloseTo(0.7, 1);
    expect(withNoon("demand", 14)).toBeCloseTo(0.49, 1);
    expect(withNoon("town", 12)).toBeCloseTo(0.4, 1);
    expect(withNoon("wind", 12)).toBeCloseTo(0, 1);
  });

  it("never lift wind above the unit's max output", () => {
    const study = twoBusDay({ profiles: { demand: Array(24).fill(1), wind: Array(24).fill(0.9) } });
    const shares = factorsAt(drawMany(study, 500), "wind", 3).map((ratio) => 0.9 * ratio);
    expect(Math.max(...shares)).toBeLessThanOrEqual(1);
    expect(Math.max(...shares)).toBeGreaterThan(0.999);
  });

  it("reach loads that have no profile, and leave the forecast as it was", () => {
    const study = twoBusDay({ loads: [{ id: "D", bus: "B", mw: 100 }] });
    const sampler = createSampler(study, 1, "plan");
    const noon = Array.from({ length: 2000 }, (_, index) => totalDemandMw(sampler.study, sampler.draw(index))[12]);
    expect(totalDemandMw(sampler.study)).toEqual(totalDemandMw(study));
    expect(deviation(noon)).toBeCloseTo(3, 0);
    expect(sampler.studyNotes[0]).toContain("1 load had no profile");
  });

  it("leave stationary batteries and rows out of service alone", () => {
    const fleets = [commuters({ trips: undefined, bus: "A" }), commuters({ id: "Off", inService: false })];
    const lines = [{ id: "L", from: "A", to: "B", reactance: 0.1, forcedOutageRate: 1, inService: false }];
    expect(Object.keys(drawMany(twoBusDay({ fleets, lines }), 1)[0])).toEqual(["id", "weight", "profileFactors"]);
  });
});

describe("outages", () => {
  const isOut = (kind, id, hour) => (draw) =>
    Number((draw.outages ?? []).some((outage) => outage[kind] === id && outage.start <= hour && hour < outage.end));

  it.each([
    [0.1, 8],
    [0.3, 1],
    [0.9, 2],
    [1, 5],
    [0, 5],
  ])("hold the rate %f in every hour, with %i hours to repair", (forcedOutageRate, repairHours) => {
    const study = twoBusDay();
    Object.assign(study.generators[0], { forcedOutageRate, repairHours });
    const draws = drawMany(study);
    for (const hour of [0, 1, 12, 23])
      expect(Math.abs(mean(draws.map(isOut("generator", "G", hour))) - forcedOutageRate)).toBeLessThan(0.02);
  });

  it("last the repair time on average, and take the case's rates where a row has none", () => {
    const uncertainty = { lineOutageRate: 0.2, lineRepairHours: 6 };
    const outages = drawMany(twoBusDay({ uncertainty })).flatMap((draw) => draw.outages ?? []);
    const hoursAtRisk = outages.reduce((sum, { start, end }) => sum + Math.min(end, 23) - start, 0);
    const repairs = outages.filter(({ end }) => end < 24).length;
    expect(outages.every(({ line }) => line === "L")).toBe(true);
    expect(hoursAtRisk / repairs).toBeCloseTo(6, 0);
  });

  it("keep their rates and their independence when stratified, with far less spread between seeds", () => {
    const study = twoBusDay({ fleets: [], uncertainty: { unitOutageRate: 0.1, lineOutageRate: 0.1 } });
    const bySeed = (strata?) =>
      Array.from({ length: 40 }, (_, seed) => {
        const sampler = createSampler(study, seed, "check", strata);
        return Array.from({ length: 50 }, (_, index) => sampler.draw(index));
      });
    const shareOut = ({ outages = [] }) =>
      outages.reduce((hours, { line, start, end }) => hours + (line ? end - start : 0), 0) / 24;
    const errorOf = (seeds) => Math.sqrt(mean(seeds.map((draws) => (mean(draws.map(shareOut)) - 0.1) ** 2)));
    const stratified = bySeed(50);
    expect(errorOf(stratified)).toBeLessThan(errorOf(bySeed()) / 3);
    const both = (draw) => isOut("line", "L", 12)(draw) * isOut("generator", "G", 12)(draw);
    expect(mean(stratified.flat().map(both))).toBeCloseTo(0.01, 2);
  });
});

describe("seeds", () => {
  it("give the same draws each time, and others for another seed or for checking", () => {
    const first = drawMany(twoBusDay(), 3);
    expect(drawMany(twoBusDay(), 3)).toEqual(first);
    expect(drawMany(twoBusDay(), 3, 2)).not.toEqual(first);
    expect(drawMany(twoBusDay(), 3, 1, "check")).not.toEqual(first);
  });

  it("keep the other quantities when a fleet is added, whatever its name", () => {
    const [before] = drawMany(twoBusDay(), 1);
    const [after] = drawMany(twoBusDay({ fleets: [commuters({ id: "__proto__" }), commuters()] }), 1);
    expect(Object.keys(after.fleets)).toEqual(["__proto__", "F"]);
    expect([after.profileFactors, after.fleets.F]).toEqual([before.profileFactors, before.fleets.F]);
  });
});
