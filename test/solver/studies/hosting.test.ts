import { expect, test } from "vitest";
import { scaledFleet } from "../../../solver/case/scaling.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import { solve } from "../../../solver/methods/solve.js";
import { findHostingLimit } from "../../../solver/studies/hosting.js";
import { battery, fixture, smallCase, solveWith, unit } from "../../support/cases.js";

const hostingOf = (study, settings = {}, solver = solve) =>
  findHostingLimit(study, study.fleets[0].id, resolveSettings(settings, study), { solve: solver });
const expectWithin1Percent = ({ status, vehicles }, limit) => {
  expect(status).toBe("limit");
  expect(vehicles).toBeLessThanOrEqual(limit * (1 + 1e-4));
  expect(vehicles).toBeGreaterThan(limit / 1.01);
};

/** 100 cars at B drive in hour 0 on 1 MWh, which they must get back in hours 1 to 3 over a line of 30 MW. */
const feeder = (demandMw = [10, 25, 20, 15], parts = {}) =>
  smallCase(demandMw, {
    buses: [{ id: "A", reference: true }, { id: "B" }],
    lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1, limitMw: 30 }],
    generators: [unit("G", 10)],
    loadBus: "B",
    fleets: [
      battery({
        maxMwh: 2,
        initialMwh: 2,
        maxChargeMw: 1,
        maxDischargeMw: 1,
        cycleHours: 4,
        trips: [{ depart: 0, from: "B", arrive: 1, to: "B", energyMwh: 1 }],
      }),
    ],
    ...parts,
  });

test.each([
  // All of it in hour 1, where the line has 5 MW to spare.
  ["immediate", 500, [1]],
  // The line has 5 + 10 + 15 MWh to spare.
  ["smart", 3000, expect.any(Array)],
  ["v2g", 3000, expect.any(Array)],
])("under %s the line's spare capacity sets the limit, and is named", async (policy, limit, hours) => {
  const { hosting, study, result } = await hostingOf(feeder(), { policy });
  expectWithin1Percent(hosting, limit);
  expect(hosting.causes[0]).toMatchObject({ kind: "line", ids: ["AB"], hours });
  expect([study.fleets[0].vehicles, result.status, result.settings.tolerance]).toEqual([
    hosting.vehicles,
    "optimal",
    1e-6,
  ]);
  expect(result.fleets.F.chargeMw.reduce((a, b) => a + b)).toBeGreaterThanOrEqual(hosting.vehicles / 100 - 1e-3);
});

test("a fleet without which the line is overloaded has a limit too", async () => {
  // Hour 2 needs 3 MW from the cars, so at least 300. The line then has 5 − 3 + 15 MWh to spare.
  const { hosting } = await hostingOf(feeder([10, 25, 33, 15]));
  expectWithin1Percent(hosting, 1700);
  expect(hosting.probes.slice(0, 2).map(({ verdict }) => verdict)).toEqual(["infeasible", "infeasible"]);
});

test("a case that no size mends is infeasible, with the cause that it has without the fleet", async () => {
  const { hosting, result } = await hostingOf(feeder([40, 25, 20, 15]));
  expect([hosting.status, hosting.vehicles, hosting.causesAtVehicles, result.status]).toEqual([
    "infeasible",
    0,
    0,
    "infeasible",
  ]);
  expect(hosting.causes[0]).toMatchObject({ kind: "line", hours: [0] });
});

test("a fleet that cannot keep its own rules has room for none", async () => {
  const study = feeder();
  study.fleets[0].maxChargeMw = 0.1;
  const { hosting } = await hostingOf(study);
  expect([hosting.status, hosting.vehicles, hosting.causes[0].kind]).toEqual(["limit", 0, "fleet"]);
});

test("a battery that may idle has no limit", async () => {
  const { hosting } = await hostingOf(smallCase([10, 20], { generators: [unit("G", 10)], fleets: [battery()] }));
  expect([hosting.status, hosting.causes]).toEqual(["no-limit", []]);
  expect(hosting.vehicles).toBeGreaterThan(10_000);
});

test("solves that run out of time leave the limit unproven", async () => {
  const slow = async (study, settings, options) => {
    const result = await solve(study, settings, options);
    return study.fleets[0].vehicles > 1000 ? { ...result, status: "failed" } : result;
  };
  const { hosting } = await hostingOf(feeder(), {}, slow);
  expect([hosting.status, hosting.failsAtVehicles, hosting.causes]).toEqual(["at-least", undefined, []]);
});

test("on the six-bus case the limit solves, and 2 % more does not", async () => {
  const study = { ...fixture("six-bus"), hours: 48 };
  const { hosting } = await hostingOf(study);
  const at = (vehicles) => ({ ...study, fleets: study.fleets.with(0, scaledFleet(study.fleets[0], vehicles / 3400)) });
  expect((await solveWith(at(hosting.vehicles), { tolerance: 0.01 })).status).toBe("optimal");
  expect((await solveWith(at(1.02 * hosting.vehicles))).status).toBe("infeasible");
});

test("with commitment, one size is solved in full where the looser case has the same limit", async () => {
  const committed = [];
  const counting = (study, settings, options) => {
    if (study.generators[0].committable) committed.push(study.fleets[0].vehicles);
    return solve(study, settings, options);
  };
  const generators = [unit("G", 10, { committable: true, minMw: 5 })];
  const { hosting, result } = await hostingOf(feeder(undefined, { generators }), {}, counting);
  expectWithin1Percent(hosting, 3000);
  expect([committed, result.generators.G.on]).toEqual([[hosting.vehicles], [1, 1, 1, 1]]);
  expect(hosting.causes[0]).toMatchObject({ kind: "line", ids: ["AB"] });
});

test("a limit that only the commitment sets is found below the looser case's", async () => {
  // From 23 MW in hour 0 the unit reaches 25, 27 and 29 MW, which leaves 0 + 7 + 14 MWh.
  const limits = { committable: true, minMw: 5, initialHours: 1, initialMw: 25, rampUpMw: 2 };
  const study = feeder([23, 25, 20, 15], { generators: [unit("G", 10, limits)] });
  const { hosting } = await hostingOf(study, { policy: "smart" });
  expectWithin1Percent(hosting, 2100);
});
