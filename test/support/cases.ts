import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { resolveSettings } from "../../solver/case/settings.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { solve } from "../../solver/methods/solve.js";

export const fixturePath = (name) => resolve(import.meta.dirname, `../fixtures/cases/${name}.json`);
export const fixture = (name) => JSON.parse(readFileSync(fixturePath(name), "utf8"));

/** One bus, A, with this demand by hour. */
export function smallCase(demandMw, parts = {}) {
  return requireValidCase({
    format: "gridfleet-case",
    version: 1,
    name: "Small case",
    hours: demandMw.length,
    buses: [{ id: "A", reference: true }],
    loads: [{ id: "D", bus: parts.loadBus ?? "A", mw: 1, profile: "demand" }],
    ...parts,
    loadBus: undefined,
    profiles: { demand: demandMw, ...parts.profiles },
  });
}

export const unit = (id, costLinear, more = {}) => ({ id, bus: "A", maxMw: 100, costLinear, ...more });

export const battery = (more = {}) => ({
  id: "F",
  vehicles: 100,
  bus: more.trips ? undefined : "A",
  minMwh: 0,
  maxMwh: 20,
  initialMwh: 0,
  maxChargeMw: 10,
  maxDischargeMw: 10,
  efficiency: 1,
  ...more,
});

export const solveWith = (study, settings = {}, options = {}) =>
  solve(study, resolveSettings(settings, study), options);

/** Two weeks whose search for the best modes outlasts any test, at a tight tolerance. A valid schedule comes at once. */
export function endlessCase() {
  const study = fixture("six-bus-modes");
  const profiles = Object.entries(study.profiles).map(([name, days]) => [name, Array(7).fill(days).flat()]);
  return { ...study, hours: 336, profiles: Object.fromEntries(profiles) };
}
