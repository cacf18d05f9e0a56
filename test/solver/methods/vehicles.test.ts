import { describe, expect, it } from "vitest";
import { scaledFleet } from "../../../solver/case/scaling.js";
import { battery, smallCase, solveWith, unit } from "../../support/cases.js";
import { dice, randomCase } from "../../support/random-case.js";

const seeds = (count) => Array.from({ length: count }, (_, k) => k);
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const HIGHS = { method: "central", engine: "highs" };

/** The price in each hour is given, by a unit that can give or take any amount. */
function atPrices(prices, parts) {
  const profiles = Object.fromEntries(prices.map((_, hour) => [`h${hour}`, prices.map((_, t) => Number(t === hour))]));
  const generators = prices.map((price, hour) => unit(`G${hour}`, price, { profile: `h${hour}` }));
  return smallCase(
    prices.map(() => 50),
    { profiles, generators, ...parts },
  );
}

function withRandomSessions(study, seed) {
  const { real, whole, chance, maybe, pick, times } = dice(seed);
  const sessions = times(whole(3, 12), (k) => {
    const start = chance(0.2) ? whole(0, study.hours - 1) : real(0, study.hours - 0.2);
    const end = Math.min(study.hours, start + pick([0.15, 1, real(2, 9), 20]));
    const [maxChargeKw, efficiency] = [pick([3.7, 11, 50]), pick([1, real(0.8, 0.95)])];
    const energyKwh = pick([0, real(0.1, 0.9), real(0.1, 0.9), 1]) * efficiency * maxChargeKw * (end - start);
    const feedsBack = chance(0.5) && {
      maxDischargeKw: pick([3, 11]),
      maxDrainKwh: pick([0, 15]),
      dischargeCost: maybe(0.7, real(0, 4)),
    };
    const maxGainKwh = maybe(0.5, energyKwh + real(0, 10));
    const count = pick([undefined, 0.5, 40, 150]);
    return {
      id: `S${k}`,
      bus: pick(study.loads).bus,
      start,
      end,
      energyKwh,
      maxChargeKw,
      efficiency,
      maxGainKwh,
      count,
      ...feedsBack,
    };
  });
  // Wind that is paid to run makes prices negative, so that burning energy in a battery pays.
  const paidWind = seed % 3 === 0 ? [{ id: "Paid", bus: study.loads[0].bus, maxMw: 300, costLinear: -20 }] : [];
  const [from, to] = [study.buses[0].id, study.buses.at(-1).id];
  const links = from !== to && chance(0.5) ? [{ id: "DC", from, to, limitMw: 15, reverseLimitMw: 5 }] : [];
  const scenarios = study.scenarios?.map((scenario) => ({ ...scenario, fleets: {} }));
  const spinningReserve = maybe(0.3, { mw: 10 });
  return {
    ...study,
    fleets: [],
    scenarios,
    sessions,
    links,
    spinningReserve,
    generators: [...study.generators, ...paidWind],
  };
}

async function expectAsHighs(study, policy, variants) {
  const reference = await solveWith(study, { ...HIGHS, policy });
  for (const settings of variants) {
    const result = await solveWith(study, { ...settings, policy });
    const which = `${study.name}, ${policy}, ${JSON.stringify(settings)}`;
    expect.soft(result.status, which).toBe(reference.status);
    expect.soft(result.engine, which).toBe("auto");
    if (reference.status === "optimal")
      expect
        .soft(Math.abs(result.cost - reference.cost) / Math.abs(reference.cost), which)
        .toBeLessThan(1.01 * result.settings.tolerance);
  }
  return Number(reference.status === "optimal");
}

describe("charging sessions", () => {
  it("agree with HiGHS in part hours, across cuts, at negative prices and with no time to spare", async () => {
    let solved = 0;
    for (const seed of seeds(18)) {
      const study = withRandomSessions(randomCase(700 + seed, { horizons: [5, 13, 24] }), seed);
      const variants = [
        { method: "central" },
        { subHorizonHours: 1 + (seed % 5) },
        ...(seed % 3 === 1 ? [{ method: "app", subHorizonHours: 6 }] : []),
      ];
      solved += await expectAsHighs(study, ["v2g", "v2g", "smart", "v2g", "immediate"][seed % 5], variants);
    }
    expect(solved).toBeGreaterThan(12);
  });

  it("keep one schedule for every scenario, by every method", async () => {
    let solved = 0;
    for (const seed of seeds(6)) {
      const study = withRandomSessions(randomCase(800 + seed, { scenarios: 2, horizons: [5, 8] }), seed);
      solved += await expectAsHighs(study, "v2g", [
        { method: "central" },
        { subHorizonHours: 3 },
        { method: "benders", tolerance: 1e-4 },
      ]);
    }
    expect(solved).toBeGreaterThan(3);
  });

  it("follow each policy as worked out by hand", async () => {
    const session = {
      id: "S",
      bus: "A",
      start: 0.5,
      end: 3.25,
      energyKwh: 8,
      maxChargeKw: 10,
      maxDischargeKw: 10,
      maxDrainKwh: 4,
      count: 100,
    };
    const study = atPrices([30, 90, 10, 20], { sessions: [session] });
    const scheduleUnder = async (policy) => (await solveWith(study, { policy })).sessions.S;
    expect(await scheduleUnder("immediate")).toEqual({ chargeKw: near([5, 3, 0, 0]) });
    expect(await scheduleUnder("smart")).toEqual({ chargeKw: near([0, 0, 8, 0]) });
    // It sells all that it may at $90, and buys it back in the cheapest hours.
    const { chargeKw, dischargeKw } = await scheduleUnder("v2g");
    expect(chargeKw.map((kw, k) => kw - dischargeKw[k])).toEqual(near([5, -9, 10, 2]));
  });
});

describe("fleets", () => {
  it("cost the same as k alike vehicles or as one fleet of k", async () => {
    let compared = 0;
    for (const seed of seeds(12)) {
      const study = randomCase(900 + seed, { horizons: [24, 30] });
      if (study.fleets.length === 0) continue;
      const fleet = { ...study.fleets[0], minChargeMw: 0, minDischargeMw: 0, chargeCost: 1 };
      const count = 5 + 5 * seed;
      const alike = seeds(count).map((k) => ({ ...scaledFleet(fleet, 1 / count), id: `V${k}` }));
      const [whole, apart] = [
        await solveWith({ ...study, fleets: [fleet] }),
        await solveWith({ ...study, fleets: alike }),
      ];
      expect(apart.status, study.name).toBe(whole.status);
      if (whole.status !== "optimal") continue;
      expect(Math.abs(apart.cost / whole.cost - 1), study.name).toBeLessThan(2e-6);
      compared++;
    }
    expect(compared).toBeGreaterThan(5);
  });

  it("may end fuller than their least final energy, and no emptier", async () => {
    const energyAt = async (prices, policy) =>
      (
        await solveWith(atPrices(prices, { fleets: [battery({ initialMwh: 10, finalMinMwh: 4 })] }), { policy })
      ).fleets.F.energyMwh.at(-1);
    expect([
      await energyAt([50, 60], "v2g"),
      await energyAt([-5, -6], "v2g"),
      await energyAt([50, 60], "immediate"),
    ]).toEqual(near([4, 20, 20]));
  });

  it("draw only with the share that is plugged in", async () => {
    const trips = [{ depart: 0, from: "A", arrive: 1, to: "A", energyMwh: 9, pluggedShare: 0.4 }];
    const { fleets } = await solveWith(
      atPrices([1, 10, 30, 20], { fleets: [battery({ initialMwh: 10, maxDischargeMw: 0, trips })] }),
    );
    expect(fleets.F.chargeMw).toEqual(near([0, 4, 1, 4]));
  });
});

it("lets a DC link join two islands, up to its limit each way", async () => {
  const solved = (link) =>
    solveWith(
      smallCase([50], {
        buses: [{ id: "A" }, { id: "B" }],
        generators: [unit("Dear", 40), unit("Cheap", 10, { bus: "B" })],
        links: [{ id: "DC", limitMw: 30, reverseLimitMw: 20, ...link }],
      }),
    );
  expect((await solved({ from: "B", to: "A" })).links.DC.flowMw).toEqual(near([30]));
  const reversed = await solved({ from: "A", to: "B" });
  expect([...reversed.links.DC.flowMw, reversed.cost]).toEqual(near([-20, 20 * 10 + 30 * 40]));
});

it("does not withhold reserve that costs nothing", async () => {
  const generators = [
    unit("Free", 10, { minMw: 10 }),
    unit("Capped", 20, { reserveMaxMw: 15 }),
    unit("Paid", 30, { reserveCost: 1 }),
  ];
  const result = await solveWith(smallCase([70], { generators, scenarios: [{ id: "S", weight: 1 }] }));
  expect(Object.values(result.generators).flatMap(({ reserveMw }) => reserveMw)).toEqual(near([60, 15, 0]));
});
