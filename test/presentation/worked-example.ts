import { resolveSettings } from "../../solver/case/settings.js";
import { emptyResult } from "../../solver/methods/empty-result.js";

const all = (value) => Array(6).fill(value);

/**
 * Six hours, small enough to check on paper. Power at A costs $10 and at B $30. The line is full in hours 1 and 2.
 * The fleet charges 10 MW at A, drives to B, feeds back 4 MW at the peak, idles, and drives home.
 */
export function workedRun({ name = "Run", fleetId = "Vans", settings = {}, study = {}, result = {} } = {}) {
  return {
    name,
    study: {
      format: "gridfleet-case",
      version: 1,
      name: "Two towns",
      hours: 6,
      buses: [{ id: "A" }, { id: "B" }],
      lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1, limitMw: 50 }],
      generators: [
        { id: "Dear", bus: "B", maxMw: 100, costLinear: 30 },
        { id: "Cheap", bus: "A", maxMw: 100, costLinear: 10 },
      ],
      loads: [
        { id: "DA", bus: "A", mw: 10 },
        { id: "DB", bus: "B", mw: 1, profile: "town" },
      ],
      profiles: { town: [30, 50, 70, 40, 30, 20] },
      fleets: [
        {
          id: fleetId,
          vehicles: 100,
          minMwh: 0,
          maxMwh: 20,
          initialMwh: 10,
          maxChargeMw: 10,
          maxDischargeMw: 4,
          efficiency: 0.8,
          chargeCost: 1,
          dischargeCost: 2,
          cycleHours: 6,
          trips: [
            { depart: 1, from: "A", arrive: 2, to: "B", energyMwh: 2 },
            { depart: 4, from: "B", arrive: 5, to: "A", energyMwh: 2 },
          ],
        },
      ],
      ...study,
    },
    result: {
      ...emptyResult(resolveSettings(settings), "optimal"),
      cost: 3398,
      lowerBound: 3398,
      gap: 0,
      costs: { generation: 3380, fleetWear: 18, lostLoad: 0, reserve: 0 },
      baseCosts: { generation: 3380, fleetWear: 18, lostLoad: 0 },
      audit: { passed: true, worstViolation: 0, faults: [] },
      iterations: 9,
      seconds: 2,
      criticalPathSeconds: 1,
      subHorizons: [
        { startHour: 0, endHour: 3 },
        { startHour: 3, endHour: 6 },
      ],
      generators: {
        Cheap: { mw: [50, 60, 60, 50, 40, 30], reserveMw: all(0) },
        Dear: { mw: [0, 0, 16, 0, 0, 0], reserveMw: all(0) },
      },
      fleets: {
        [fleetId]: {
          chargeMw: [10, 0, 0, 0, 0, 0],
          dischargeMw: [0, 0, 4, 0, 0, 0],
          energyMwh: [18, 16, 12, 12, 10, 10],
        },
      },
      lines: { AB: { flowMw: [30, 50, 50, 40, 30, 20] } },
      buses: { A: { price: all(10), angleDeg: all(0) }, B: { price: [10, 10, 30, 10, 10, 10], angleDeg: all(-2) } },
      ...result,
    },
  };
}

/** The same with one scenario, of probability 0.2: the dear unit is out at the peak, so B is 16 MW short. */
export function stormyRun() {
  const base = workedRun().result;
  return workedRun({
    name: "Stormy",
    study: {
      baseProbability: 0.8,
      scenarios: [{ id: "Storm", weight: 1, outages: [{ generator: "Dear", start: 2, end: 3 }] }],
    },
    result: {
      cost: 6502,
      costs: { generation: 3284, fleetWear: 18, lostLoad: 3200, reserve: 0 },
      scenarios: {
        Storm: {
          probability: 0.2,
          costs: { generation: 2900, fleetWear: 18, lostLoad: 16_000 },
          generators: { Cheap: { mw: base.generators.Cheap.mw }, Dear: { mw: all(0) } },
          fleets: base.fleets,
          buses: { B: { unservedMw: [0, 0, 16, 0, 0, 0] } },
        },
      },
    },
  });
}

export function infeasibleRun(settings = {}) {
  const places = [{ table: "fleets", row: 0, id: "Vans", field: "maxChargeMw" }];
  const causes = [{ kind: "fleet", ids: ["Vans"], hours: [0], message: "Fleet Vans cannot be full in time.", places }];
  return { ...workedRun(), result: { ...emptyResult(resolveSettings(settings), "infeasible"), causes } };
}

/**
 * Four hours with commitment, a DC link and a session. Wind at A is free; gas at B costs $30 plus $5 of CO₂ and is off
 * in hour 1. Line and link are full in hour 2. The session stands for 1,000 cars, so its kW are the grid's MW.
 */
export function committedRun({ study = {}, result = {} } = {}) {
  const none = [0, 0, 0, 0];
  return workedRun({
    study: {
      name: "Wind and gas",
      hours: 4,
      co2Price: 10,
      spinningReserve: { mw: 5, profile: "reserve" },
      buses: [{ id: "A", name: "Moor" }, { id: "B" }],
      lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1, limitMw: 30 }],
      links: [{ id: "DC", from: "A", to: "B", limitMw: 10 }],
      generators: [
        { id: "W", kind: "Wind", bus: "A", maxMw: 100, profile: "wind" },
        {
          id: "G",
          kind: "Gas",
          bus: "B",
          committable: true,
          minMw: 10,
          maxMw: 60,
          costLinear: 30,
          costFixed: 100,
          co2TonnesPerMwh: 0.5,
          startCurve: [
            [1, 200],
            [3, 500],
          ],
          initialHours: -3,
          startMw: 40,
          stopMw: 32,
          rampUpMw: 25,
        },
      ],
      loads: [{ id: "D", bus: "B", mw: 1, profile: "town" }],
      profiles: { town: [46, 25, 65, 40], wind: [0.2, 0.6, 0.6, 0.1], reserve: [0.2, 0, 1, 1] },
      fleets: [],
      sessions: [
        {
          id: "S",
          group: "Home",
          bus: "B",
          start: 0.5,
          end: 3,
          energyKwh: 9,
          maxChargeKw: 10,
          maxDischargeKw: 5,
          maxGainKwh: 14,
          dischargeCost: 2,
          count: 1000,
        },
      ],
      ...study,
    },
    result: {
      cost: 3810,
      lowerBound: 3810,
      costs: { generation: 3100, fleetWear: 0, lostLoad: 0, reserve: 0, starts: 700, sessionWear: 10 },
      baseCosts: { generation: 3100, fleetWear: 0, lostLoad: 0 },
      subHorizons: [{ startHour: 0, endHour: 4 }],
      generators: {
        W: { mw: [20, 35, 40, 10], reserveMw: none },
        G: { mw: [30, 0, 20, 30], reserveMw: none, on: [1, 0, 1, 1] },
      },
      fleets: {},
      sessions: { S: { chargeKw: [4, 10, 0], dischargeKw: [0, 0, 5] } },
      links: { DC: { flowMw: [0, 5, 10, 0] } },
      lines: { AB: { flowMw: [20, 30, 30, 10], shadowPrice: [0, 0, 35, 0] } },
      buses: { A: { price: [35, 0, 0, 35], angleDeg: none }, B: { price: [35, 0, 35, 35], angleDeg: none } },
      ...result,
    },
  });
}

/** An out-of-sample check of 100 draws. */
export function checkOf({ plannedCost = 3398, cost = plannedCost, unservedMwh = 0, shortShare = 0 } = {}) {
  const estimate = (mean) => ({ mean, low: 0.9 * mean, high: 1.1 * mean });
  return {
    format: "gridfleet-replay",
    version: 1,
    draws: 100,
    seed: 7,
    plannedCost,
    expectedCost: estimate(cost),
    lossOfLoadProbability: estimate(shortShare / 6),
    shortDrawShare: estimate(shortShare),
    expectedUnservedMwh: estimate(unservedMwh),
    expectedSurplusMwh: estimate(0),
    outcomes: [],
    hourlyLossOfLoad: all(shortShare / 6),
    notes: [],
  };
}
