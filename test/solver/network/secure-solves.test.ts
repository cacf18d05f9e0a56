import { describe, expect, it } from "vitest";
import { loadHighs } from "../../../solver/engines/highs/mirror.js";
import { smallCase, solveWith, unit } from "../../support/cases.js";
import { denseFlows, dice, everyLoss, islandsOf, liveLines, randomNetwork, worstExcesses } from "./support.js";

const HOURS = 4;

/** Cheap units that ramp slowly, dear ones at most buses, a link and a session. Odd seeds price their overloads. */
function secureCase(seed, isCommitted = false) {
  const network = randomNetwork(seed, { hours: HOURS, mostBuses: 6 });
  const { real, whole, maybe } = dice(1000 + seed);
  const ids = network.buses.map(({ id }) => id);
  const anyBus = () => ids[whole(0, ids.length - 1)];
  const cheap = isCommitted ? { committable: true, minMw: 15, costFixed: 150 } : { rampUpMw: 25, rampDownMw: 25 };
  return {
    ...network,
    security: "n-1",
    overloadCost: seed % 2 ? real(10, 80) : undefined,
    profiles: { demand: Array.from({ length: HOURS }, () => real(0.6, 1.2)) },
    loads: ids.map((bus) => ({ id: bus, bus, mw: real(10, 60), profile: "demand" })),
    generators: [
      ...[0, 1].map((k) => ({ id: `cheap${k}`, bus: anyBus(), maxMw: 200, costLinear: real(5, 20), ...cheap })),
      ...ids.map((bus) => ({ id: `dear${bus}`, bus, maxMw: maybe(0.1, 20) ?? 90, costLinear: real(50, 90) })),
    ],
    links: [{ id: "DC", from: ids[0], to: ids.at(-1), limitMw: 15 }],
    sessions: [{ id: "S", bus: anyBus(), start: 0, end: HOURS, energyKwh: 20, maxChargeKw: 10, count: 1000 }],
  };
}

/** The injections in an hour, as [bus, MW per unit, the variable's name in the reference program, its value in a result]. */
const injectors = ({ generators, links: [link], sessions: [session] }, hour) => [
  ...generators.map(({ id, bus }) => [bus, 1, `${id}_${hour}`, (result) => result.generators[id].mw[hour]]),
  [link.from, -1, `link_${hour}`, (result) => result.links.DC.flowMw[hour]],
  [link.to, 1, `link_${hour}`, (result) => result.links.DC.flowMw[hour]],
  [session.bus, -1, `charge_${hour}`, (result) => result.sessions.S.chargeKw[hour]],
];
const idleMw = ({ loads, profiles }, hour) => loads.map(({ mw }) => -mw * profiles.demand[hour]);

/** The same problem written out whole for HiGHS, with a row for every line in every network that lacks one line. */
async function referenceCost(study) {
  const { buses, generators, overloadCost } = study;
  const [costs, rows, bounds, binaries] = [[], [], [], []];
  const sum = (terms) => {
    const byName = new Map();
    for (const [factor, name] of terms) byName.set(name, (byName.get(name) ?? 0) + factor);
    return [...byName]
      .map(([name, factor]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor).toFixed(12)} ${name}`)
      .join(" ");
  };
  const atMost = (terms, most) => most < Infinity && rows.push(`${sum(terms)} <= ${most.toFixed(12)}`);
  const negated = (terms) => terms.map(([factor, name]) => [-factor, name]);
  const between = (terms, least, most, relief = []) => [
    atMost([...terms, ...relief], most),
    atMost([...negated(terms), ...relief], -least),
  ];
  for (let hour = 0; hour < HOURS; hour++) {
    const [live, idle] = [liveLines(study, hour), idleMw(study, hour)];
    const devices = injectors(study, hour).map(([id, ...rest]) => [buses.findIndex((bus) => bus.id === id), ...rest]);
    const island = islandsOf(buses, live);
    for (const root of new Set(island)) {
      const demandMw = -idle.reduce((total, mw, bus) => total + (island[bus] === root ? mw : 0), 0);
      between(
        devices.map(([bus, sign, name]) => [island[bus] === root ? sign : 0, name]),
        demandMw,
        demandMw,
      );
    }
    for (const lost of [undefined, ...everyLoss(buses, live, idle).flowsAfter.keys()]) {
      const lines = live.filter(({ id }) => id !== lost);
      const own = denseFlows(buses, lines, idle);
      const pushed = buses.map((_, bus) => denseFlows(buses, lines, idle.with(bus, idle[bus] + 1)));
      for (const { id, limitMw = Infinity, reverseLimitMw = limitMw, emergencyLimitMw } of lines) {
        const terms = devices.map(([bus, sign, name]) => [sign * (pushed[bus].get(id) - own.get(id)), name]);
        const [most, back] = [limitMw, reverseLimitMw].map((mw) => (lost ? (emergencyLimitMw ?? mw) : mw));
        const relief = lost && overloadCost ? [[-1, `over${id}_${hour}`]] : [];
        between(terms, -back - own.get(id), most - own.get(id), relief);
      }
    }
    for (const { id } of overloadCost ? live : []) costs.push([overloadCost, `over${id}_${hour}`]);
    for (const { id, minMw, maxMw, costLinear, costFixed, rampUpMw, committable } of generators) {
      const [output, on] = [`${id}_${hour}`, `on${id}_${hour}`];
      costs.push([costLinear, output]);
      bounds.push(`0 <= ${output} <= ${maxMw}`);
      if (rampUpMw && hour > 0)
        between(
          [
            [1, output],
            [-1, `${id}_${hour - 1}`],
          ],
          -rampUpMw,
          rampUpMw,
        );
      if (!committable) continue;
      binaries.push(on);
      costs.push([costFixed, on]);
      atMost(
        [
          [1, output],
          [-maxMw, on],
        ],
        0,
      );
      atMost(
        [
          [-1, output],
          [minMw, on],
        ],
        0,
      );
    }
    bounds.push(`-15 <= link_${hour} <= 15`, `0 <= charge_${hour} <= 10`);
  }
  between(
    Array.from({ length: HOURS }, (_, hour) => [1, `charge_${hour}`]),
    20,
    20,
  );
  const text = ["Minimize", sum(costs), "Subject To", ...rows, "Bounds", ...bounds, "Binary", ...binaries, "End"];
  const { Status, ObjectiveValue } = (await loadHighs()).solve(text.join("\n"), { mip_rel_gap: 0, output_flag: false });
  return Status === "Optimal" ? ObjectiveValue : undefined;
}

function overloadMwhOf(study, result) {
  let mwh = 0;
  for (let hour = 0; hour < HOURS; hour++) {
    const [live, injectionMw] = [liveLines(study, hour), idleMw(study, hour)];
    for (const [id, sign, , valueIn] of injectors(study, hour))
      injectionMw[study.buses.findIndex((bus) => bus.id === id)] += sign * valueIn(result);
    for (const mw of worstExcesses(live, everyLoss(study.buses, live, injectionMw).flowsAfter)) mwh += Math.max(0, mw);
  }
  return mwh;
}

const trialsOf = (seeds, isCommitted) =>
  Promise.all(
    seeds.map(async (seed) => {
      const study = secureCase(seed, isCommitted);
      return { study, cost: await referenceCost(study) };
    }),
  );
const trials = await trialsOf(Array.from({ length: 12 }, (_, k) => k + 1));

async function expectAgreement({ study, cost }, settings) {
  const result = await solveWith(study, { tolerance: 1e-6, subHorizonHours: 2, ...settings });
  expect(result.status, `${study.name} ${result.notes}`).toBe(cost === undefined ? "infeasible" : "optimal");
  if (cost === undefined) {
    expect(
      result.causes.map(({ kind }) => kind),
      study.name,
    ).not.toContain("unknown");
    return;
  }
  expect(Math.abs(result.cost / cost - 1), study.name).toBeLessThan(2e-6);
  expect(result.lowerBound / cost, study.name).toBeLessThan(1 + 1e-8);
  const overloadMwh = overloadMwhOf(study, result);
  expect(result.security.overloadMwh).toBeCloseTo(overloadMwh, 2);
  if (study.overloadCost === undefined) expect(overloadMwh).toBeLessThan(1e-3);
}

describe("against a program with every line removed in turn", () => {
  it("has cases in which security costs money, with hard and with priced limits", async () => {
    const dearer = [];
    for (const { study, cost } of trials)
      if (cost > (await solveWith({ ...study, security: "none" }, { method: "central" })).cost + 1) dearer.push(study);
    expect(dearer.filter(({ overloadCost }) => overloadCost).length).toBeGreaterThan(2);
    expect(dearer.filter(({ overloadCost }) => !overloadCost).length).toBeGreaterThan(2);
  });

  it.each([{ method: "central" }, { method: "schur" }, { method: "app" }, { method: "benders" }, { engine: "highs" }])(
    "agrees by %j",
    async (settings) => {
      for (const trial of trials) await expectAgreement(trial, settings);
    },
  );

  it("agrees with commitment", async () => {
    for (const trial of await trialsOf(
      Array.from({ length: 6 }, (_, k) => k + 1),
      true,
    ))
      await expectAgreement(trial, { method: "central" });
  });
});

describe("two parallel lines to a town", () => {
  const line = (id, emergencyLimitMw) => ({ id, from: "A", to: "B", reactance: 0.1, limitMw: 50, emergencyLimitMw });
  const town = (more) =>
    smallCase([40, 80], {
      buses: [{ id: "A", reference: true }, { id: "B" }],
      lines: [line("weak", 60), line("strong", 100)],
      generators: [unit("far", 10), unit("near", 50, { bus: "B" })],
      loadBus: "B",
      security: "n-1",
      ...more,
    });
  const near = (values) => values.map((value) => expect.closeTo(value, 3));

  it.each([
    [undefined, 400 + 600 + 1000, 50, 60],
    [25, 400 + 800 + 500, 35, 80],
  ])("with an overload cost of %s, prices the limit after a loss", async (overloadCost, cost, price, worstFlowMw) => {
    const result = await solveWith(town({ overloadCost }));
    expect(result.cost).toBeCloseTo(cost, 2);
    expect(result.buses.B.price).toEqual(near([10, price]));
    expect(result.lines.weak.shadowPrice).toEqual(near([0, price - 10]));
    expect(result.security.pairs).toMatchObject([
      { lostLine: "strong", line: "weak", hours: [1], limitMw: 60, worstFlowMw: expect.closeTo(worstFlowMw, 3) },
    ]);
  });

  it.each(["central", "app", "benders"])(
    "secures only the base case, and does not weight overloads: %s",
    async (method) => {
      const study = town({ overloadCost: 15, scenarios: [{ id: "S", weight: 1 }] });
      const { cost, costs } = await solveWith(study, { method });
      // Both cases buy 120 MWh from afar. Each MWh from nearby would cost 0.5 × $40 more, and save $15.
      expect([cost, costs.overload]).toEqual([expect.closeTo(1200 + 300, 2), expect.closeTo(300, 2)]);
    },
  );
});
