import { describe, expect, it } from "vitest";
import { sum } from "../../../solver/case/series.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { withSingleVehicles } from "../../../solver/scenarios/single-vehicles.js";
import { fixture, solveWith } from "../../support/cases.js";

const twoDays = requireValidCase({ ...fixture("six-bus"), hours: 48 });
const NO_SPREAD = { timeSpreadHours: 0, drivingSpreadPercent: 0, batterySpreadPercent: 0, chargerSpreadPercent: 0 };

describe("withSingleVehicles", () => {
  it("keeps a fleet's totals, with vehicles that differ", () => {
    const fleet = { ...twoDays.fleets[0], vehicles: 101, costFixed: 3, finalMinMwh: 40 };
    const { fleets } = withSingleVehicles({ ...twoDays, fleets: [fleet] }).study;
    expect(fleets.map(({ vehicles }) => vehicles)).toEqual(Array(101).fill(1));
    for (const field of ["minMwh", "maxMwh", "initialMwh", "finalMinMwh", "maxChargeMw", "maxDischargeMw", "costFixed"])
      expect(sum(fleets.map((car) => car[field])) / fleet[field]).toBeCloseTo(1, 6);
    expect(sum(fleets.map(({ trips }) => trips[1].energyMwh))).toBeCloseTo(15.3, 5);
    expect(sum(fleets.map(({ trips }) => trips[0].depart)) / 101).toBe(6);
    expect(new Set(fleets.map(({ trips }) => trips[0].depart)).size).toBeGreaterThan(3);
    expect(new Set(fleets.map(({ maxMwh }) => maxMwh)).size).toBeGreaterThan(90);
  });

  it("gives the same vehicles for one seed, and others for another", () => {
    const draw = (seed) => withSingleVehicles(twoDays, { mostRows: 20, seed }).study;
    expect(draw(1)).toEqual(draw(1));
    expect(draw(2)).not.toEqual(draw(1));
  });

  it("costs what the fleets do when nothing is spread", async () => {
    const { study } = withSingleVehicles(twoDays, { mostRows: 20, ...NO_SPREAD });
    const [cars, fleets] = [await solveWith(study), await solveWith(twoDays)];
    expect(study.fleets.length).toBeGreaterThan(15);
    expect(cars.cost / fleets.cost).toBeCloseTo(1, 5);
  });

  it("moves vehicles that could not drive towards the mean, so that the case still solves without V2G", async () => {
    const fleets = [{ ...twoDays.fleets[0], maxChargeMw: 4.5 }];
    const wide = { mostRows: 30, timeSpreadHours: 5, chargerSpreadPercent: 60 };
    const { study, notes } = withSingleVehicles({ ...twoDays, fleets }, wide);
    expect(notes).toContainEqual(expect.stringContaining("moved towards the mean"));
    expect((await solveWith(study, { policy: "smart" })).status).toBe("optimal");
  });

  it("draws only the named fleets, and hands their scenario ratios on", () => {
    const scenarios = [{ id: "S", weight: 1, fleets: { F2: { vehicles: 0.9 }, F3: { energy: 1.1 } } }];
    const { study } = withSingleVehicles({ ...twoDays, scenarios }, { fleetIds: ["F2"], mostRows: 2 });
    expect(study.fleets.map(({ id }) => id)).toEqual(["F1", "F2-1", "F2-2", "F3", "F4", "F5"]);
    expect(study.scenarios[0].fleets).toEqual({
      "F2-1": { vehicles: 0.9 },
      "F2-2": { vehicles: 0.9 },
      F3: { energy: 1.1 },
    });
  });

  it("refuses a fleet that cannot drive its own trips", () => {
    expect(() => withSingleVehicles(requireValidCase(fixture("infeasible-fleet")))).toThrow("Fleet F3 cannot drive");
  });
});
