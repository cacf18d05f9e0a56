import { expect, it } from "vitest";
import { auditSchedule } from "../../../solver/audit/audit.js";
import { battery, fixture, smallCase, solveWith, unit } from "../../support/cases.js";

const study = {
  ...fixture("six-bus"),
  hours: 24,
  scenarios: [{ id: "S", weight: 1, profileFactors: { demand: Array(24).fill(1.03) } }],
};
const result = await solveWith(study);

const add = (series, hour, amount) => series.splice(hour, 1, series[hour] + amount);

it("passes a solved schedule", () =>
  expect(auditSchedule(study, result, "v2g").verdict).toMatchObject({ passed: true, faults: [] }));

it("weights each part of the cost as worked out by hand", () => {
  const small = smallCase([30], {
    generators: [unit("G", 10, { costQuadratic: 0.1, costFixed: 5, reserveCost: 2 })],
    fleets: [battery({ initialMwh: 10, finalMinMwh: 0, dischargeCost: 3 })],
    baseProbability: 0.6,
    scenarios: [
      { id: "high", weight: 1, profileFactors: { demand: [1.5] } },
      { id: "same", weight: 3 },
    ],
  });
  const fleets = { F: { chargeMw: [0], dischargeMw: [10], energyMwh: [0] } };
  const { verdict, cost, costs } = auditSchedule(
    small,
    {
      generators: { G: { mw: [20], reserveMw: [10] } },
      fleets,
      lines: {},
      buses: { A: { angleDeg: [0] } },
      scenarios: {
        high: { generators: { G: { mw: [30] } }, fleets, buses: { A: { unservedMw: [5] } } },
        same: { generators: { G: { mw: [20] } }, fleets, buses: {} },
      },
    },
    "v2g",
  );
  expect(verdict.faults).toEqual([]);
  // The unit costs $245 at 20 MW, with probability 0.9, and $395 at 30 MW, when 5 MWh are lost.
  const near = (value) => expect.closeTo(value, 9);
  expect(costs).toEqual({ generation: near(260), fleetWear: near(30), lostLoad: near(500), reserve: 20 });
  expect(cost).toBeCloseTo(810, 9);
});

it.each([
  ["the imbalance at bus 1 in hour 3", (_, { generators }) => add(generators.G1.mw, 3, 0.002)],
  ["the output of G2 in hour 3", (_, { generators }) => add(generators.G2.mw, 3, Number.NaN)],
  ["the output of G3", ({ generators }) => Object.assign(generators[2], { maxMw: 1 })],
  [
    "the output of G3 in hour 12",
    (changed) => Object.assign(changed, { outages: [{ generator: "G3", start: 12, end: 13 }] }),
  ],
  ["the ramp of G1", ({ generators }) => Object.assign(generators[0], { rampUpMw: 0.1 })],
  ["the ramp of G1 in hour 0", ({ generators }) => Object.assign(generators[0], { initialMw: 0 })],
  ["the flow on L2", ({ lines }) => Object.assign(lines[1], { limitMw: 10 })],
  ["the flow, against its angles, on L1", ({ lines }) => Object.assign(lines[0], { reactance: 0.171 })],
  [
    "the flow on the open line L1",
    (changed) => Object.assign(changed, { outages: [{ line: "L1", start: 0, end: 1 }] }),
  ],
  ["the angle at bus 5", ({ buses }) => Object.assign(buses[4], { maxAngleDeg: 1 })],
  ["the energy balance of F1 in hour 10", (_, { fleets }) => add(fleets.F1.energyMwh, 10, -0.002)],
  ["the charging of F1 in hour 6", (_, { fleets }) => add(fleets.F1.chargeMw, 6, 1)],
  ["the charging of F1", ({ fleets }) => Object.assign(fleets[0], { minChargeMw: 24 })],
  [
    "both ways at F1 in hour 2",
    (_, { fleets }) => [add(fleets.F1.chargeMw, 2, 1), add(fleets.F1.dischargeMw, 2, 0.85)],
  ],
  ["the stored energy of F1 in hour 5", ({ fleets }) => Object.assign(fleets[0], { maxMwh: 70 })],
  ["the reserve of G", ({ generators }) => generators.map((unit) => Object.assign(unit, { reserveMaxMw: 0 }))],
  ["the redispatch of G", (_, { generators }) => Object.values(generators).map(({ reserveMw }) => reserveMw.fill(0))],
  [
    "the imbalance at bus 1 in hour 3 of scenario S",
    (_, { scenarios }) => add(scenarios.S.generators.G1.mw, 3, -0.002),
  ],
])("finds a fault in %s", (words, damage) => {
  const [changed, schedule] = structuredClone([study, result]);
  damage(changed, schedule);
  expect(auditSchedule(changed, schedule, "v2g").verdict).toMatchObject({
    passed: false,
    faults: expect.arrayContaining([expect.stringContaining(words)]),
  });
});
