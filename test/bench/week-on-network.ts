import { readFileSync } from "node:fs";
import { readMatpower } from "../../main/formats/matpower/read-matpower.js";
import { randomStream } from "../../solver/scenarios/random.js";

/** A synthetic week on a MATPOWER network: a daily demand shape, ramps of a quarter of capacity, and commuting fleets. */
export function weekOnNetwork(path, fleetCount = 20) {
  const { study } = readMatpower(readFileSync(path, "utf8"), path, 168);
  const random = randomStream("week on network")(0);
  const demand = Array.from(
    { length: 168 },
    (_, hour) => (hour >= 120 ? 0.95 : 1) * (0.87 - 0.1 * Math.cos((2 * Math.PI * (hour - 4)) / 24) + 0.02 * random()),
  );
  const largest = study.loads.toSorted((a, b) => b.mw - a.mw).slice(0, 40);
  const anyBus = () => largest[Math.floor(random() * largest.length)].bus;
  const fleets = Array.from({ length: fleetCount }, (_, k) => {
    const [maxMwh, home, work] = [Math.round(30 + 60 * random()), anyBus(), anyBus()];
    const trip = (depart, from, to) => ({
      depart,
      from,
      arrive: depart + 1,
      to,
      energyMwh: 0.07 * maxMwh,
      departureSoc: 0.6,
    });
    return {
      id: `F${k + 1}`,
      vehicles: 17 * maxMwh,
      minMwh: 0.2 * maxMwh,
      maxMwh,
      initialMwh: 0.6 * maxMwh,
      maxChargeMw: 0.12 * maxMwh,
      maxDischargeMw: 0.1 * maxMwh,
      efficiency: 0.85,
      costQuadratic: 12 / maxMwh,
      chargeCost: 1.5,
      dischargeCost: 1.5,
      trips: [trip(6 + (k % 3), home, work), trip(16 + (k % 4), work, home)],
    };
  });
  const withRamps = (unit) => ({
    ...unit,
    rampUpMw: (unit.maxMw - Math.min(0, unit.minMw ?? 0)) / 4,
    rampDownMw: (unit.maxMw - Math.min(0, unit.minMw ?? 0)) / 4,
  });
  return {
    ...study,
    profiles: { demand },
    loads: study.loads.map((load) => ({ ...load, profile: "demand" })),
    generators: study.generators.map(withRamps),
    fleets,
  };
}
