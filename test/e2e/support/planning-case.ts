import { battery, smallCase, unit } from "../../support/cases.js";

/** Twelve hours on three buses with every kind of device: a committable unit, wind, a fleet, sessions and a link. */
export function planningCase(parts = {}) {
  const line = (from, to) => ({ id: from + to, from, to, reactance: 0.1, limitMw: 60 });
  const session = (k) => ({
    id: `S${k}`,
    bus: "C",
    start: k + 0.5,
    end: k + 6,
    energyKwh: 10,
    maxChargeKw: 7,
    count: 20,
  });
  return smallCase([40, 35, 35, 40, 50, 60, 70, 80, 75, 60, 50, 45], {
    name: "Three towns",
    buses: [{ id: "A", reference: true }, { id: "B" }, { id: "C" }],
    lines: [line("A", "B"), line("B", "C"), line("A", "C")],
    links: [{ id: "DC", from: "A", to: "C", limitMw: 2 }],
    loadBus: "C",
    generators: [
      unit("Coal", 0, {
        maxMw: 120,
        costCurve: [
          [0, 0],
          [30, 450],
          [120, 4050],
        ],
        co2TonnesPerMwh: 1,
      }),
      unit("Peaker", 90, { bus: "C", minMw: 2, maxMw: 30, committable: true, startCost: 100, co2TonnesPerMwh: 0.6 }),
      unit("Wind", 0, { maxMw: 50, profile: "wind" }),
    ],
    profiles: { wind: [1, 1, 0.9, 0.6, 0.4, 0.2, 0.1, 0.1, 0.2, 0.4, 0.6, 0.8] },
    fleets: [
      battery({
        id: "Vans",
        vehicles: 500,
        minMwh: 5,
        maxMwh: 30,
        initialMwh: 20,
        maxChargeMw: 5,
        maxDischargeMw: 5,
        efficiency: 0.9,
        dischargeCost: 5,
        cycleHours: 12,
        trips: [{ depart: 3, from: "C", arrive: 5, to: "C", energyMwh: 4 }],
      }),
    ],
    sessions: [0, 2, 4].map(session),
    ...parts,
  });
}
