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
