import { describe, expect, it } from "vitest";
import { fitForEveryPolicy } from "../../../solver/diagnosis/policy-fit.js";
import { battery, fixture, smallCase, solveWith, unit } from "../../support/cases.js";

const twoBuses = [{ id: "A", reference: true }, { id: "B" }];
const lineAB = { id: "AB", from: "A", to: "B", reactance: 0.1 };

describe.each([
  { method: "central" },
  { method: "schur" },
  { method: "app" },
  { method: "benders" },
  { engine: "highs" },
])("the one cause, %j", (settings) => {
  async function causeOf(study, more = {}) {
    const { status, causes, cost } = await solveWith(study, { ...settings, ...more });
    expect([status, causes.length, cost]).toEqual(["infeasible", 1, undefined]);
    return causes[0];
  }

  it.each([
    ["capacity", { kind: "capacity", hours: [37] }, /Tuesday 13:00.* 500.0 MW exceeds the 407.0 MW.* 93.0 MW short/],
    [
      "fleet",
      { kind: "fleet", ids: ["F3"], hours: [4] },
      /F3 can reach only 24.0 of the 27.4 MWh it needs by Monday 05:00.* 0.5 MW/,
    ],
    ["ramp", { kind: "ramp", hours: [24] }, /rises by 45.0 MW.* ramp only 30.0 MW/],
    ["lines", { kind: "line", ids: ["L6", "L7"], hours: [15, 16, 39, 40] }, /L6 and L7.* 2.4 MW is missing at bus 5/],
  ])("of infeasible-%s", async (name, expected, words) => {
    expect(await causeOf(fixture(`infeasible-${name}`))).toMatchObject({
      ...expected,
      message: expect.stringMatching(words),
    });
  });

  it("of a climb that no single hour or sub-horizon shows", async () => {
    // The slow unit can be at 20 MW at most in hour 0, so at 50 in hour 3, and the quick one adds 20.
    const study = smallCase([20, 40, 55, 75], {
      generators: [unit("slow", 10, { rampUpMw: 10 }), unit("quick", 30, { maxMw: 20 })],
    });
    expect(await causeOf(study, { subHorizonHours: 2 })).toMatchObject({
      kind: "ramp",
      ids: ["slow"],
      message: expect.stringContaining("5.0 M"),
    });
  });

  it("of a battery with the power but not the energy", async () => {
    const study = smallCase([50, 108, 108, 108], { generators: [unit("G", 10)], fleets: [battery()] });
    expect(await causeOf(study, { subHorizonHours: 2 })).toMatchObject({
      kind: "capacity",
      ids: ["F"],
      message: expect.stringContaining("14.0 MWh in all"),
    });
  });

  it("of an outage that cuts off a bus", async () => {
    const study = smallCase([5, 5, 5], {
      buses: twoBuses,
      lines: [lineAB],
      generators: [unit("G", 10)],
      outages: [{ line: "AB", start: 1, end: 3 }],
      loadBus: "B",
    });
    expect(await causeOf(study)).toMatchObject({ kind: "island", ids: ["B"], hours: [1, 2] });
  });

  it("of an angle limit", async () => {
    const study = smallCase([50], {
      buses: [twoBuses[0], { id: "B", maxAngleDeg: 1 }],
      lines: [lineAB],
      generators: [unit("G", 10)],
      loadBus: "B",
    });
    expect(await causeOf(study)).toMatchObject({
      kind: "angle",
      ids: ["B"],
      places: expect.arrayContaining([{ table: "buses", row: 1, id: "B", field: "maxAngleDeg" }]),
    });
  });

  it("of a scenario that a fleet cannot drive", async () => {
    const trips = [{ depart: 1, from: "A", arrive: 2, to: "A", energyMwh: 8 }];
    const scenarios = [{ id: "cold", weight: 1, fleets: { F: { energy: 2 } } }];
    const study = smallCase([10, 10, 10], { generators: [unit("G", 10)], fleets: [battery({ trips })], scenarios });
    expect(await causeOf(study)).toMatchObject({
      kind: "fleet",
      scenario: "cold",
      hours: [1],
      message: expect.stringContaining("-6.0 MWh"),
    });
  });

  it("of a calm scenario that the reserve cannot reach", async () => {
    const generators = [unit("W", 0, { profile: "wind", reserveMaxMw: 10 })];
    const study = smallCase([50], {
      generators,
      profiles: { wind: [1] },
      scenarios: [{ id: "calm", weight: 1, profileFactors: { wind: [0.2] } }],
    });
    expect(await causeOf(study)).toMatchObject({
      kind: "reserve",
      ids: ["W"],
      scenario: "calm",
      message: expect.stringContaining("20.0 MW"),
    });
  });

  it("of a surplus that only charging and discharging at once could burn", async () => {
    const study = smallCase([10], {
      generators: [unit("G", 10, { minMw: 12 })],
      fleets: [battery({ efficiency: 0.5 })],
    });
    expect(await causeOf(study)).toMatchObject({ kind: "modes", ids: ["F"] });
  });

  it("of a start from which a unit cannot ramp into its range", async () => {
    const study = smallCase([50], {
      generators: [unit("G", 10, { minMw: 40, initialMw: 0, rampUpMw: 30 }), unit("H", 10)],
    });
    expect(await causeOf(study)).toMatchObject({ kind: "ramp", ids: ["G"], hours: [0] });
  });
});

it("finds a conflict within a day and one between days on a large grid", async () => {
  const buses = Array.from({ length: 1100 }, (_, k) => ({ id: k ? `B${k}` : "A" }));
  const lines = buses.slice(1).map(({ id }) => ({ id: `L${id}`, from: "A", to: id, reactance: 0.1, limitMw: 90 }));
  const causesOf = async (demandMw, generators) =>
    (await solveWith(smallCase(demandMw, { buses, lines, generators, loadBus: "B7" }))).causes;
  const peak = Array(48).fill(50).with(30, 95);
  expect(await causesOf(peak, [unit("G", 10)])).toMatchObject([{ kind: "line", ids: ["LB7"], hours: [30] }]);
  const climb = [...Array(23).fill(20), 40, 55, ...Array(23).fill(75)];
  const generators = [unit("slow", 10, { rampUpMw: 10 }), unit("quick", 30, { maxMw: 20 })];
  expect(await causesOf(climb, generators)).toMatchObject([{ kind: "ramp", ids: ["slow"] }]);
});

it("fits fleets that must feed back so that every policy has a schedule", async () => {
  const sixBus = { ...fixture("six-bus"), hours: 24 };
  expect((await solveWith(sixBus, { policy: "smart" })).causes.map(({ ids }) => ids[0])).toEqual([
    "F2",
    "F3",
    "F4",
    "F5",
  ]);
  const { study, raised } = fitForEveryPolicy(sixBus);
  expect(raised[1]).toEqual({ id: "F3", fromMwh: 21.92, toMwh: expect.closeTo(27.4 - 4.5 + 0.274) });
  for (const policy of ["v2g", "smart", "immediate"])
    expect((await solveWith(study, { policy })).status).toBe("optimal");
});
