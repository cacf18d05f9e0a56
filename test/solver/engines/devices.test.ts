import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { forkChild } from "../../../main/workers/fork-child.js";
import { WorkerPool } from "../../../main/workers/worker-pool.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import { Block } from "../../../solver/engines/interior-point/block.js";
import { solveInterior } from "../../../solver/engines/interior-point/coordinator.js";
import { lagrangianBound } from "../../../solver/engines/lagrangian.js";
import { groupOfOne } from "../../../solver/engines/worker-group.js";
import { childrenOf, divisionOf } from "../../../solver/methods/time-split.js";
import { Grid } from "../../../solver/model/grid.js";
import { SpanModel, wholeHorizon } from "../../../solver/model/span-model.js";
import { ROOT } from "../../e2e/support/server.js";
import { fixture, solveWith } from "../../support/cases.js";
import { dice } from "../../support/random-case.js";

const HOURS = 14;
const HIGHS = { method: "central", engine: "highs" };

/** The six-bus grid with many different cars and sessions, each standing for `size` vehicles. */
function crowded(seed, { cars = 70, sessions = 60, size = 1, ...more } = {}) {
  const { real, whole, chance, pick, times } = dice(seed);
  const study = fixture("six-bus");
  const buses = study.loads.map(({ bus }) => bus);
  const car = (k) => {
    const [home, work, maxMwh, mw] = [pick(buses), pick(buses), size * real(0.04, 0.09), size * pick([0.004, 0.011])];
    const trip = (depart, from, to) => ({ depart, from, arrive: depart + 1, to, energyMwh: size * real(0.002, 0.006) });
    return {
      id: `V${k}`,
      vehicles: size,
      minMwh: 0.2 * maxMwh,
      maxMwh,
      initialMwh: 0.6 * maxMwh,
      maxChargeMw: mw,
      maxDischargeMw: chance(0.5) ? mw : 0,
      efficiency: real(0.9, 0.99),
      dischargeCost: real(0, 1),
      trips: [trip(whole(2, 4), home, work), trip(whole(8, 10), work, home)],
    };
  };
  const session = (k) => {
    const start = real(0, HOURS - 1);
    const end = Math.min(HOURS, start + real(0.3, 12));
    const energyKwh = pick([real(0.1, 0.9), real(0.1, 0.9), 0.9999, 1]) * 7 * (end - start);
    const feedsBack = chance(0.4) && { maxDischargeKw: 7, maxDrainKwh: 10, dischargeCost: real(0, 1) };
    return { id: `S${k}`, bus: pick(buses), start, end, energyKwh, maxChargeKw: 7, count: size, ...feedsBack };
  };
  return { ...study, hours: HOURS, outages: [], fleets: times(cars, car), sessions: times(sessions, session), ...more };
}

function expectSameOptimum(result, reference) {
  expect(result).toMatchObject({ status: "optimal", engine: "auto", notes: [] });
  expect(Math.abs(result.cost / reference.cost - 1)).toBeLessThan(1e-6);
  expect(result.lowerBound / reference.cost).toBeLessThan(1 + 1e-8);
}

it.each([
  [1, 1],
  [2, 40],
])("agrees with HiGHS however the vehicles are shared (seed %i, %i to a row)", async (seed, size) => {
  const study = crowded(seed, { size });
  expect(divisionOf(study, resolveSettings({}, study), 1).by).toBe("vehicle");
  const reference = await solveWith(study, HIGHS);
  expectSameOptimum(await solveWith(study, { method: "central" }), reference);
  const byStart = await solveWith(study, { subHorizonHours: 5 });
  expectSameOptimum(byStart, reference);
  expect(byStart.history[0].subHorizonSeconds).toHaveLength(3);
});

it("shares fleets that each scenario schedules anew, and fixes their modes", async () => {
  const scenarios = [{ id: "High", weight: 1, profileFactors: { demand: Array(168).fill(1.01) } }];
  const study = crowded(3, { cars: 40, sessions: 0, size: 5, scenarios });
  // At its least rate this car could not end exactly where it began.
  Object.assign(study.fleets[7], {
    minChargeMw: 0.9 * study.fleets[7].maxChargeMw,
    finalMinMwh: study.fleets[7].initialMwh,
  });
  const phases = [];
  const onProgress = ({ kind, text }) => kind === "phase" && phases.push(text);
  const result = await solveWith(study, { subHorizonHours: 7, tolerance: 1e-5 }, { onProgress });
  expect(divisionOf(study, result.settings, 1)).toMatchObject({ by: "vehicle", parts: 2 });
  expect(phases.join()).toContain("Fixing");
  expect(result).toMatchObject({ status: "optimal", engine: "auto" });
  expect(result.cost / (await solveWith(study, { ...HIGHS, tolerance: 1e-5 })).cost).toBeCloseTo(1, 4);
});

it("proves that cars overload a grid, although each of them can be served", async () => {
  const study = crowded(4, { size: 30_000, sessions: 0 });
  const grid = new Grid(study, "v2g");
  const block = new Block(new SpanModel(grid, wholeHorizon(grid)));
  onTestFinished(() => block.dispose());
  expect(await solveInterior(groupOfOne(block), { tolerance: 1e-7 })).toEqual({ status: "infeasible" });
  expect(block.split).toBeDefined();
});

it("takes a block's devices out by itself, with multipliers that prove its bound, also when one gains a row", async () => {
  const grid = new Grid(crowded(5, { size: 20 }), "v2g");
  const model = new SpanModel(grid, wholeHorizon(grid));
  const { program } = model;
  const block = new Block(model);
  onTestFinished(() => block.dispose());
  const first = await solveInterior(groupOfOne(block), { tolerance: 1e-8 });
  expect(block.split).toBeDefined();
  expect(lagrangianBound(program, block.solution.y) / first.cost).toBeCloseTo(1, 7);

  const charges = [...model.span.seriesByName[0].get("chargeMw").columns.subarray(0, HOURS)].filter((j) => j >= 0);
  const busiest = charges.reduce((a, b) => (block.solution.x[a] > block.solution.x[b] ? a : b));
  const mostMw = block.solution.x[busiest] / 2;
  const onIteration = ({ gap }) => {
    if (gap < 1e-3 && !onIteration.row)
      onIteration.row = program.addRow({ kind: "local", hour: 0, group: -1 }, -1, mostMw, [busiest], [1]);
  };
  const second = await solveInterior(groupOfOne(block), { tolerance: 1e-8, onIteration });
  expect(block.solution.x[busiest]).toBeLessThan(mostMw + 1e-6);
  expect(lagrangianBound(program, block.solution.y) / second.cost).toBeCloseTo(1, 7);
});

it("sends each child only its own vehicles", async () => {
  const study = crowded(6);
  const [fork, sent] = [forkChild(join(ROOT, "dist/child.cjs")), []];
  const spawn = () => {
    const child = fork();
    return { ...child, send: (message) => sent.push(message) && child.send(message) };
  };
  const workers = new WorkerPool(spawn, study, 2);
  onTestFinished(() => workers.reset());
  expectSameOptimum(await solveWith(study, { workers: 2 }, { workers }), await solveWith(study));
  const cases = sent.flatMap(
    ({ study, calls = [] }) => study ?? calls.flatMap(({ args }) => args.filter((arg) => arg?.fleets)),
  );
  expect(cases.map(({ fleets, sessions }) => [fleets.length, sessions.length])).toEqual([
    [35, 30],
    [35, 30],
  ]);
});

it("starts children for a large case or when told to, and leaves the coordinator a part only by default", () => {
  const [small, large] = [fixture("six-bus"), crowded(7, { cars: 12000 })];
  const children = (study, settings) => childrenOf(study, resolveSettings(settings, study), settings.workers ?? 4);
  expect([{}, { subHorizonHours: 84 }, { workers: 2 }].map((settings) => children(small, settings))).toEqual([0, 2, 7]);
  expect(children(crowded(7, { cars: 3000 }), {})).toBe(0);
  expect([{}, { workers: 3 }, { method: "central" }].map((settings) => children(large, settings))).toEqual([3, 3, 0]);
});
