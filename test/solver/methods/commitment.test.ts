import { describe, expect, it } from "vitest";
import { battery, fixture, smallCase, solveWith, unit } from "../../support/cases.js";
import { cheapestByEnumeration } from "../../support/enumerate.js";
import { dice } from "../../support/random-case.js";

const EXACT = { tolerance: 1e-6 };
const committable = (id, costLinear, more) => unit(id, costLinear, { committable: true, ...more });

function randomCommitment(seed) {
  const { real, whole, chance, maybe, pick, times } = dice(seed);
  const [units, hours] = pick([
    [1, 7],
    [2, 4],
    [2, 4],
  ]);
  const randomUnit = (g) => {
    const [minMw, maxMw] = [real(10, 30), real(50, 90)];
    const initialHours = maybe(0.7, pick([-4, -2, -1, 1, 2, 4]));
    const costs = pick([
      { costLinear: real(10, 40), costFixed: real(0, 400) },
      { costLinear: real(10, 30), costQuadratic: real(0.02, 0.2), costFixed: real(0, 300) },
      {
        costCurve: [
          [minMw, 500],
          [40, 500 + 15 * (40 - minMw)],
          [90, 1700 + 15 * (40 - minMw)],
        ],
      },
    ]);
    return committable(`G${g}`, undefined, {
      minMw,
      maxMw,
      ...costs,
      ...(chance(0.5)
        ? {
            startCurve: [
              [whole(1, 2), real(0, 100)],
              [whole(3, 4), real(100, 600)],
            ],
          }
        : { startCost: real(0, 400) }),
      minUpHours: whole(1, 4),
      minDownHours: whole(1, 3),
      rampUpMw: maybe(0.5, real(5, 30)),
      rampDownMw: maybe(0.5, real(5, 30)),
      startMw: maybe(0.5, minMw + pick([0, 10, 30])),
      stopMw: maybe(0.5, minMw + pick([0, 10, 30])),
      initialHours,
      initialMw: initialHours > 0 || chance(0.3) ? real(minMw, 50) : undefined,
      profile: maybe(0.15, "sun"),
      co2TonnesPerMwh: real(0, 1),
      reserveCost: real(0, 3),
    });
  };
  const start = whole(0, hours - 1);
  const scenario = {
    id: "S",
    weight: 1,
    profileFactors: { demand: times(hours, () => real(0.8, 1.2)) },
    outages: chance(0.5) ? [{ generator: "G0", start: 1, end: 3 }] : [],
  };
  return smallCase(
    times(hours, () => (chance(0.25) ? real(5, 20) : real(30, 50 + 30 * units))),
    {
      profiles: { sun: times(hours, () => real(0.1, 1)) },
      generators: [
        ...times(units, randomUnit),
        unit("Peaker", 70, { maxMw: pick([60, 120, 120]), rampUpMw: maybe(0.3, 70) }),
      ],
      fleets: chance(0.4) ? [battery({ initialMwh: 10 })] : [],
      co2Price: maybe(0.5, 20),
      spinningReserve: maybe(0.4, { mw: real(5, 40) }),
      outages: maybe(0.3, [{ generator: "G0", start, end: start + whole(1, 2) }]),
      scenarios: maybe(0.25, [scenario]),
    },
  );
}

it("agrees with trying every pattern of on and off", async () => {
  const verdicts = { optimal: 0, infeasible: 0 };
  for (let seed = 0; seed < 40; seed++) {
    const study = randomCommitment(seed);
    const cheapest = cheapestByEnumeration(study);
    const { status, cost, lowerBound } = await solveWith(study, { ...EXACT, engine: seed % 5 ? "auto" : "highs" });
    expect.soft(status, `seed ${seed}`).toBe(cheapest < Infinity ? "optimal" : "infeasible");
    verdicts[status]++;
    if (cheapest === Infinity) continue;
    expect.soft(Math.abs(cost / cheapest - 1), `seed ${seed}`).toBeLessThan(2e-6);
    expect.soft(lowerBound / cheapest, `seed ${seed}`).toBeLessThan(1 + 1e-7);
  }
  expect(verdicts.optimal).toBeGreaterThan(25);
  expect(verdicts.infeasible).toBeGreaterThan(0);
});

describe("worked examples", () => {
  const peaker = unit("Peaker", 50);

  it("keeps a unit on through a dip where a start costs more than running", async () => {
    const coal = (startCost) => committable("Coal", 10, { minMw: 20, costFixed: 1000, startCost });
    const solved = (startCost) => solveWith(smallCase([80, 20, 80], { generators: [coal(startCost), peaker] }), EXACT);
    // Hour 1 costs $1,200 on coal, and $1,000 on the peaker.
    expect(await solved(300)).toMatchObject({ generators: { Coal: { on: [1, 1, 1] } }, costs: { starts: 0 } });
    const stopped = await solved(100);
    expect(stopped).toMatchObject({ generators: { Coal: { on: [1, 0, 1] } }, costs: { starts: 100 } });
    expect(stopped.cost).toBeCloseTo(2 * 1800 + 1000 + 100, 2);
  });

  it("prices an hour with the commitment held, even where the relaxation is whole", async () => {
    const { buses } = await solveWith(
      smallCase([50, 70], { generators: [committable("Coal", 10, { minMw: 20, costFixed: 500 }), peaker] }),
    );
    expect(buses.A.price.map((price) => +price.toFixed(3))).toEqual([10, 10]);
  });

  it("starts a unit for spinning reserve alone", async () => {
    const generators = [unit("Base", 10), committable("Gas", 30, { minMw: 10 })];
    const result = await solveWith(smallCase([60, 90], { generators, spinningReserve: { mw: 25 } }), EXACT);
    expect(result.generators.Gas.on).toEqual([0, 1]);
    expect(result.cost).toBeCloseTo(600 + 800 + 300, 2);
  });

  it("commits many units against a reserve curve, for the scenarios that are worth their standby", async () => {
    const standby = Array.from({ length: 120 }, (_, g) => committable(`G${g}`, 30, { maxMw: 10, costFixed: 50 + g }));
    const level = (id, weight, factor) => ({ id, weight, profileFactors: { demand: Array(4).fill(factor) } });
    const calm = [1, 2, 3, 4, 5, 6].map((k) => level(`Calm ${k}`, 0.149, 1));
    const scenarios = [level("Likely", 0.1, 1.3), level("Rare", 0.006, 1.8), ...calm];
    const result = await solveWith(
      smallCase(Array(4).fill(100), { generators: [unit("Base", 10), ...standby], scenarios }),
    );
    expect(result.notes.join()).toContain("demand curve for reserve");
    // A fourth unit would save 10 MW × 0.003 × $970 an hour, which is less than its $53.
    expect(standby.filter(({ id }) => result.generators[id].on[2]).map(({ id }) => id)).toEqual(["G0", "G1", "G2"]);
    const cost = 4 * (1000 + 153 + 0.053 * 30 * 30 + 0.003 * 50 * 1000);
    expect(result.cost).toBeCloseTo(cost, 1);
    expect(result.lowerBound).toBeLessThan(cost + 0.01);
  });

  it("says at once which methods cannot commit", async () => {
    const study = smallCase([50], { generators: [committable("Coal", 10)] });
    for (const method of ["app", "benders"])
      await expect(solveWith(study, { method })).rejects.toThrow(/cannot switch units.*schur/);
  });
});

it("never ends dearer than the stricter policy's schedule that it starts from, however wide its gap", async () => {
  const study = { ...fixture("six-bus-commitment"), hours: 24, outages: [] };
  const smart = await solveWith(study, { policy: "smart", tolerance: 0.02 });
  const v2g = await solveWith(study, { tolerance: 1 }, { startFrom: smart });
  expect([smart.status, v2g.status]).toEqual(["optimal", "optimal"]);
  expect(v2g.cost).toBeLessThanOrEqual(smart.cost);
});

it("keeps the schedule that it starts from, with a true bound, when it is stopped at once", async () => {
  const study = { ...fixture("six-bus-commitment"), hours: 6, outages: [], fleets: [] };
  const first = await solveWith(study);
  const stopped = await solveWith(study, {}, { startFrom: first, enough: AbortSignal.abort() });
  expect(stopped).toMatchObject({ status: "feasible", cost: first.cost });
  expect(stopped.lowerBound).toBeGreaterThan(-1e6);
  expect(stopped.lowerBound).toBeLessThan(first.lowerBound);
});
