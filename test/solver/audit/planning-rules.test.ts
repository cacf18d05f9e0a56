import { describe, expect, it } from "vitest";
import { auditSchedule } from "../../../solver/audit/audit.js";
import { battery, smallCase, unit } from "../../support/cases.js";

const zeros = (series) => series.map(() => 0);
const output = (mw, on) => ({ mw, reserveMw: zeros(mw), on });
const oneBus = (hours, parts) => ({
  fleets: {},
  lines: {},
  buses: { A: { angleDeg: Array(hours).fill(0) } },
  scenarios: {},
  ...parts,
});

/** The schedule must pass at these costs, and each change to it or its case must bring its own fault first. */
function checkRules(study, schedule, costs, damages, policy = "v2g") {
  it("passes, at the costs worked out by hand", () => {
    const audit = auditSchedule(study, schedule, policy);
    expect(audit.verdict.faults).toEqual([]);
    const parts = Object.entries({ fleetWear: 0, lostLoad: 0, reserve: 0, ...costs });
    expect(audit.costs).toEqual(Object.fromEntries(parts.map(([name, cost]) => [name, expect.closeTo(cost, 6)])));
  });
  it.each(damages)("finds a fault in %s", (words, damage) => {
    const [changed, damaged] = structuredClone([study, schedule]);
    const settings = { policy };
    damage(changed, damaged, settings);
    const { verdict } = auditSchedule(changed, damaged, settings.policy);
    expect(verdict.passed).toBe(false);
    expect(verdict.faults[0]).toContain(words);
  });
}

const change = (table, values) => (study) => Object.assign(study[table][0], values);
const under = (policy) => (_study, _schedule, settings) => Object.assign(settings, { policy });

describe("commitment", () => {
  const limits = { minMw: 10, rampUpMw: 15, rampDownMw: 10, startMw: 25, stopMw: 20, minUpHours: 3, minDownHours: 2 };
  const startCurve = [
    [1, 100],
    [2, 200],
    [3, 900],
  ];
  const state = { committable: true, initialHours: 2, initialMw: 30, costFixed: 7, co2TonnesPerMwh: 0.5 };
  const study = smallCase([20, 0, 0, 22, 30], {
    generators: [unit("G", 1, { ...limits, ...state, startCurve }), unit("wind", 0, { profile: "demand" })],
    co2Price: 4,
    spinningReserve: { mw: 1, profile: "reserve" },
    profiles: { reserve: [0, 0, 0, 3, 7] },
  });
  const generators = { G: output([20, 0, 0, 22, 30], [1, 0, 0, 1, 1]), wind: output([0, 0, 0, 0, 0]) };
  const schedule = oneBus(5, { generators });
  const set = (values) => change("generators", values);
  const reserve = (hour, mw) => (changed) => changed.profiles.reserve.splice(hour, 1, mw);
  checkRules(study, schedule, { generation: 72 * 3 + 3 * 7, starts: 200 }, [
    ["the run before the stop of G in hour 1", set({ initialHours: 1 })],
    ["the pause before the start of G in hour 3", set({ minDownHours: 3 })],
    ["the pause before the start of G in hour 0", set({ initialHours: -1 })],
    ["the output at the start of G in hour 3", set({ startMw: 21 })],
    ["the output before the stop of G in hour 0", set({ stopMw: 19 })],
    ["the ramp of G in hour 3", set({ rampUpMw: 11 })],
    ["the ramp of G in hour 1", set({ rampDownMw: 9, initialMw: 20 })],
    ["the output of G in hour 1", (_, { generators }) => generators.G.mw.splice(1, 1, 0.01)],
    ["the output of G in hour 2", (_, { generators }) => generators.G.on.splice(2, 1, 1)],
    ["the on/off state of G in hour 2", (_, { generators }) => generators.G.on.splice(2, 1, 0.0001)],
    ["the spinning reserve of all units in hour 0", reserve(0, 0.01)],
    ["the spinning reserve of all units in hour 1", reserve(1, 0.01)],
    ["the spinning reserve of all units in hour 3", reserve(3, 3.01)],
    ["the spinning reserve of all units in hour 4", reserve(4, 7.01)],
    ["the spinning reserve of all units in hour 4", set({ maxMw: 36 })],
  ]);

  it("lets a planned outage end a run whatever its limits", () => {
    const cutShort = structuredClone({ ...study, outages: [{ generator: "G", start: 1, end: 2 }] });
    Object.assign(cutShort.generators[0], { minUpHours: 9, stopMw: 1, rampDownMw: 0, initialMw: 20 });
    expect(auditSchedule(cutShort, schedule, "v2g").verdict.faults).toEqual([]);
  });

  it("holds the output before hour 0 to the stop limit, and takes a free first state as held for ever", () => {
    const off = oneBus(2, { generators: { G: output([0, 5], [0, 1]) } });
    const audit = (more) =>
      auditSchedule(smallCase([0, 5], { generators: [unit("G", 0, { committable: true, ...more })] }), off, "v2g");
    expect(audit({ initialHours: 1, initialMw: 9, stopMw: 8 }).verdict.faults[0]).toContain("before the stop of G");
    expect(audit({ minDownHours: 50, startCurve })).toMatchObject({ verdict: { passed: true }, cost: 900 });
  });

  it("makes a scenario share the commitment, and pays the starts once", () => {
    const uncertain = { ...study, scenarios: [{ id: "S", weight: 1 }] };
    const both = structuredClone({ ...schedule, scenarios: { S: { generators: structuredClone(generators) } } });
    expect(auditSchedule(uncertain, both, "v2g")).toMatchObject({ verdict: { passed: true }, cost: 437 });
    both.scenarios.S.generators.G.mw[1] = 10;
    expect(auditSchedule(uncertain, both, "v2g").verdict.faults[0]).toContain("output of G in hour 1 of scenario S");
  });
});

describe("sessions", () => {
  const session = { id: "__proto__", bus: "A", start: 0.5, end: 2.5, maxChargeKw: 10, efficiency: 0.8, count: 1000 };
  const withSchedule = (chargeKw, dischargeKw) =>
    oneBus(3, {
      generators: { G: output(chargeKw.map((kw, hour) => 10 + kw - (dischargeKw?.[hour] ?? 0))) },
      sessions: Object.fromEntries([[session.id, { chargeKw, dischargeKw }]]),
    });
  const withSession = (more) =>
    smallCase([10, 10, 10], { generators: [unit("G", 1)], sessions: [{ ...session, ...more }] });
  const set = (values) => change("sessions", values);

  describe("that feed back", () => {
    const v2g = { energyKwh: 4, maxDischargeKw: 8, maxDrainKwh: 2, maxGainKwh: 6, dischargeCost: 5 };
    checkRules(withSession(v2g), withSchedule([0, 10, 0], [2, 0, 2]), { generation: 36, sessionWear: 20 }, [
      ["the energy gained by session __proto__ in hour 0", set({ maxDrainKwh: 1.99 })],
      ["the energy gained by session __proto__ in hour 1", set({ maxGainKwh: 5.99 })],
      ["the energy gained by session __proto__ in hour 2", set({ energyKwh: 4.01 })],
      ["the charging of session __proto__ in hour 1", set({ maxChargeKw: 9.99 })],
      ["the discharging of session __proto__ in hour 2", set({ end: 2.2 })],
      [
        "the charging of session __proto__ in hour 0",
        (_, { sessions }) => sessions[session.id].chargeKw.splice(0, 1, 2.6),
      ],
      ["the discharging of session __proto__ in hour 0", under("smart")],
      ["the imbalance at bus A in hour 0", set({ count: 1001 })],
    ]);
  });

  describe("that charge at once", () => {
    const late = (_, schedule) => Object.assign(schedule, withSchedule([4, 6, 0]));
    const damages = [["under the immediate policy, of session __proto__ in hour 0", late]];
    const costs = { generation: 40, sessionWear: 0 };
    checkRules(withSession({ energyKwh: 8 }), withSchedule([5, 5, 0]), costs, damages, "immediate");
  });
});

describe("fleets", () => {
  const trips = [{ depart: 2, from: "A", arrive: 3, to: "A", energyMwh: 12, pluggedShare: 0.5 }];
  const withFleet = (more) =>
    smallCase([10, 10, 10, 10], {
      generators: [unit("G", 1)],
      fleets: [battery({ trips, cycleHours: 4, initialMwh: 12, maxChargeMw: 12, ...more })],
    });
  const withSchedule = (netMw, energyMwh) =>
    oneBus(4, {
      generators: { G: output(netMw.map((mw) => 10 + mw)) },
      fleets: {
        F: {
          chargeMw: netMw.map((mw) => Math.max(0, mw)),
          dischargeMw: netMw.map((mw) => Math.max(0, -mw)),
          energyMwh,
        },
      },
    });
  const set = (values) => change("fleets", values);
  const replace = (netMw, energyMwh) => (_, schedule) => Object.assign(schedule, withSchedule(netMw, energyMwh));

  describe("with a least final energy and a share plugged in", () =>
    checkRules(withFleet({ finalMinMwh: 5 }), withSchedule([6, -5, 0, 6], [18, 13, 1, 7]), { generation: 47 }, [
      ["the stored energy of F in hour 3", set({ finalMinMwh: 7.01 })],
      ["the stored energy of F in hour 3", set({ finalMinMwh: undefined })],
      ["the charging of F in hour 0", set({ maxChargeMw: 11.9 })],
      ["the discharging of F in hour 1", set({ maxDischargeMw: 9.9 })],
      ["the discharging, under the smart policy, of F in hour 1", under("smart")],
    ]));

  const late = "the energy, under the immediate policy, of F in hour";
  describe.each([
    ["end where they began", {}, [6, 2, 0, 4], [18, 20, 8, 12], 1, [6, 1, 0, 5], [18, 19, 7, 12]],
    ["fill up", { finalMinMwh: 5 }, [6, 2, 0, 6], [18, 20, 8, 14], 3, [6, 2, 0, 4], [18, 20, 8, 12]],
    ["keep their least rate", { minChargeMw: 5 }, [6, 0, 0, 6], [18, 18, 6, 12], 0, [0, 6, 0, 6], [12, 18, 6, 12]],
  ])("that charge at once, and %s", (_, more, netMw, energyMwh, hour, lateMw, lateMwh) => {
    const costs = { generation: netMw.reduce((sum, mw) => sum + mw, 40) };
    const damages = [[`${late} ${hour}`, replace(lateMw, lateMwh)]];
    checkRules(withFleet(more), withSchedule(netMw, energyMwh), costs, damages, "immediate");
  });

  it("holds a single car to a thousandth of its battery", () => {
    const car = withFleet({ trips: undefined, bus: "A", maxMwh: 0.06, initialMwh: 0.03 });
    const off = (mwh) => auditSchedule(car, withSchedule([0, 0, 0, 0], [0.03, 0.03 + mwh, 0.03, 0.03]), "v2g").verdict;
    expect([off(0.00005).passed, off(0.00007).passed]).toEqual([true, false]);
  });
});

describe("links and security", () => {
  const line = (id, more) => ({ id, from: "A", to: "B", reactance: 0.1, limitMw: 25, emergencyLimitMw: 40, ...more });
  const study = smallCase([50], {
    loadBus: "B",
    buses: [{ id: "A", reference: true }, { id: "B" }],
    generators: [unit("G", 1)],
    lines: [line("L1"), line("L2")],
    links: [{ id: "DC", from: "B", to: "A", limitMw: 0, reverseLimitMw: 10 }],
    security: "n-1",
  });
  const schedule = oneBus(1, {
    generators: { G: output([50]) },
    links: { DC: { flowMw: [-10] } },
    lines: { L1: { flowMw: [20] }, L2: { flowMw: [20] } },
    buses: { A: { angleDeg: [0] }, B: { angleDeg: [(-0.02 * 180) / Math.PI] } },
  });
  checkRules(study, schedule, { generation: 50 }, [
    ["the flow on link DC in hour 0", change("links", { reverseLimitMw: 9.99 })],
    ["the imbalance at bus A", (_, { links }) => links.DC.flowMw.fill(-9)],
    ["the overload, after the loss of L2, on L1 in hour 0", change("lines", { emergencyLimitMw: 39.99 })],
    ["the overload, after the loss of L2, on L1 in hour 0", change("lines", { emergencyLimitMw: undefined })],
  ]);

  it("prices each line's worst excess, and leaves out a loss that is not a contingency", () => {
    const lines = [line("L1", { emergencyLimitMw: 30 }), line("L2", { emergencyLimitMw: 36 })];
    const audit = () => auditSchedule({ ...study, lines, overloadCost: 100 }, schedule, "v2g");
    expect(audit()).toMatchObject({ verdict: { passed: true }, cost: expect.closeTo(1450, 6) });
    lines[1].contingency = false;
    expect(audit().costs.overload).toBeCloseTo(400, 6);
  });
});
