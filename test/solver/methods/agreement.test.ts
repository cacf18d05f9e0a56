import { expect, it } from "vitest";
import { fixture, solveWith } from "../../support/cases.js";
import { commandLine } from "../../support/command-line.js";
import { randomCase } from "../../support/random-case.js";
import { hasShared, sharedPath } from "../../support/shared.js";

const { node, write } = commandLine();
const seeds = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

/** Each way to solve gives the verdict of the first, at the same cost, and no bound passes another's cost. */
async function expectAgreement(study, variants) {
  const first = await solveWith(study, variants[0]);
  expect(["optimal", "infeasible"], study.name).toContain(first.status);
  expect(first.causes.length > 0, study.name).toBe(first.status === "infeasible");
  for (const settings of variants.slice(1)) {
    const result = await solveWith(study, settings);
    const which = `${study.name}, ${JSON.stringify(settings)}`;
    expect(result.status, which).toBe(first.status);
    expect(result.notes.join(), which).not.toContain("did not converge");
    if (first.status === "infeasible") continue;
    const scale = Math.max(1, Math.abs(first.cost));
    expect(Math.abs(result.cost - first.cost) / scale, which).toBeLessThan(1.01 * result.settings.tolerance);
    expect(Math.max(result.lowerBound - first.cost, first.lowerBound - result.cost) / scale, which).toBeLessThan(1e-7);
  }
  return first.status;
}

async function countOptimal(studies, variants) {
  let count = 0;
  for (const study of studies) count += Number((await expectAgreement(study, variants)) === "optimal");
  return count;
}

it("gets one answer from every method and both engines on random cases", async () => {
  const variants = [
    { method: "central" },
    { subHorizonHours: 7 },
    { method: "app" },
    { method: "central", engine: "highs" },
  ];
  expect(
    await countOptimal(
      seeds(0, 50).map((seed) => randomCase(seed)),
      variants,
    ),
  ).toBeGreaterThan(35);
});

it("takes any sub-horizon length, also through a trip", async () => {
  const variants = [
    { method: "central" },
    { subHorizonHours: 1 },
    { subHorizonHours: 500 },
    { method: "app", subHorizonHours: 7 },
    { method: "app", subHorizonHours: 17, engine: "highs" },
  ];
  expect(
    await countOptimal(
      seeds(100, 115).map((seed) => randomCase(seed, { horizons: [13, 30] })),
      variants,
    ),
  ).toBeGreaterThan(8);
});

it("agrees on random cases with scenarios", async () => {
  const variants = [
    { method: "central" },
    { subHorizonHours: 3 },
    { method: "central", engine: "highs" },
    { method: "app", subHorizonHours: 4 },
    { method: "benders", tolerance: 1e-4 },
    { method: "benders", subHorizonHours: 4, tolerance: 1e-4 },
  ];
  expect(
    await countOptimal(
      seeds(200, 220).map((seed) => randomCase(seed, { scenarios: 2, horizons: [1, 5, 13] })),
      variants,
    ),
  ).toBeGreaterThan(12);
});

it("agrees where scenarios lose load, at any price", async () => {
  const scarce = (seed) => {
    const study = randomCase(seed, { scenarios: 3, horizons: [2, 6, 13] });
    for (const { profileFactors } of study.scenarios)
      profileFactors.demand = profileFactors.demand.map((factor) => factor ** 6);
    for (const unit of study.generators) unit.reserveMaxMw = unit.maxMw / 8;
    return {
      ...study,
      fleets: [],
      scenarios: study.scenarios.map((scenario) => ({ ...scenario, fleets: {} })),
      lostLoadCost: [50, 300, 1e4, 1e5][seed % 4],
    };
  };
  let losses = 0;
  for (const study of seeds(600, 630).map(scarce)) {
    await expectAgreement(study, [
      { method: "central", engine: "highs" },
      { method: "central" },
      { subHorizonHours: 4 },
    ]);
    losses += Number((await solveWith(study)).costs?.lostLoad > 0);
  }
  expect(losses).toBeGreaterThan(15);
});

it("proves a tolerance that rounding to the watt would spoil", async () => {
  for (const seed of [43, 144, 213, 249, 254])
    expect((await solveWith(randomCase(seed), { tolerance: 1e-8 })).status, `seed ${seed}`).toBe("optimal");
});

it("stays on the fast path where the optimum costs nothing, so that its gap is in dollars", async () => {
  const study = randomCase(16, { scenarios: 1, horizons: [5, 24, 48] });
  const free = (row) => Object.fromEntries(Object.entries(row).filter(([name]) => !/cost/i.test(name)));
  const result = await solveWith({ ...study, generators: study.generators.map(free), fleets: study.fleets.map(free) });
  expect(result).toMatchObject({
    status: "optimal",
    engine: "auto",
    notes: [expect.stringContaining("No unit has a cost")],
  });
});

it("cuts the horizon in halves, not days, where many fleets would cross each cut", async () => {
  const sixBus = { ...fixture("six-bus"), hours: 72 };
  const scenarios = seeds(0, 23).map((k) => ({
    id: `S${k}`,
    weight: 1,
    profileFactors: { demand: Array(168).fill(0.95 + k / 230) },
  }));
  const many = { ...sixBus, scenarios };
  const [few, halves, days] = [
    await solveWith(sixBus, { workers: 1 }),
    await solveWith(many, { workers: 1 }),
    await solveWith(many, { subHorizonHours: 24 }),
  ];
  expect([few, halves, days].map(({ subHorizons }) => subHorizons.length)).toEqual([3, 2, 3]);
  expect(halves.cost / days.cost).toBeCloseTo(1, 6);
});

it("agrees where large least rates make the modes matter", async () => {
  const studies = seeds(300, 315).map((seed) => randomCase(seed, { hasLargeMinimums: true, horizons: [2, 5, 9] }));
  expect(
    await countOptimal(studies, [
      { method: "central" },
      { subHorizonHours: 4 },
      { method: "central", engine: "highs" },
    ]),
  ).toBeGreaterThan(8);
});

it("never pays more for more freedom to charge", async () => {
  let compared = 0;
  for (const study of seeds(400, 440).map((seed) => randomCase(seed, { horizons: [24, 48] }))) {
    const costs = [];
    for (const policy of ["v2g", "smart", "immediate"])
      costs.push((await solveWith(study, { policy })).cost ?? Infinity);
    // A policy may lack a schedule only if the stricter ones do too.
    for (const k of [0, 1])
      if (costs[k + 1] < Infinity)
        expect(costs[k], study.name).toBeLessThanOrEqual(costs[k + 1] + 2e-6 * Math.abs(costs[k + 1]));
    compared += Number(costs[2] < Infinity && costs[0] < costs[2] - 1);
  }
  expect(compared).toBeGreaterThan(5);
});

it("gives the deterministic cost, with no reserve, for one scenario equal to the base case", async () => {
  const sixBus = fixture("six-bus");
  const study = {
    ...sixBus,
    hours: 48,
    generators: sixBus.generators.map((unit) => ({ ...unit, rampUpMw: undefined, rampDownMw: undefined })),
  };
  const [plain, uncertain] = [
    await solveWith(study),
    await solveWith({ ...study, scenarios: [{ id: "same", weight: 1 }] }),
  ];
  expect(uncertain.cost).toBeCloseTo(plain.cost, 1);
  expect(Math.max(...Object.values(uncertain.generators).flatMap(({ reserveMw }) => reserveMw))).toBeLessThan(1e-3);
});

it("reports as the price what one more MW costs", async () => {
  const study = { ...fixture("six-bus-tight"), hours: 48 };
  const { buses } = await solveWith(study);
  for (const [bus, hour] of [
    ["5", 16],
    ["3", 24],
    ["1", 3],
  ]) {
    const costWith = async (mw) => {
      const profiles = { ...study.profiles, extra: Array.from({ length: 48 }, (_, t) => Number(t === hour)) };
      return (
        await solveWith({ ...study, profiles, loads: [...study.loads, { id: "extra", bus, mw, profile: "extra" }] })
      ).cost;
    };
    expect(buses[bus].price[hour]).toBeCloseTo(((await costWith(0.1)) - (await costWith(-0.1))) / 0.2, 1);
  }
});

it("passes the separate audit on random cases", async ({ skip }) => {
  skip(!hasShared, "the folder of reference cases is absent");
  let audited = 0;
  for (const seed of seeds(500, 524)) {
    const study = randomCase(seed, { scenarios: seed % 3, horizons: [5, 30] });
    const result = await solveWith(study, { method: seed % 2 ? "schur" : "app", subHorizonHours: 11, tolerance: 1e-5 });
    if (result.status === "infeasible") continue;
    write("case.json", study);
    write("result.json", result);
    expect((await node(sharedPath("audit.mjs"), "case.json", "result.json")).out, study.name).toMatch(/^ok/);
    audited++;
  }
  expect(audited).toBeGreaterThan(15);
});
