import { type ChoiceRules, RELAXED } from "../device.js";
import { type FleetLimits, mostChargeMw, mostDischargeMw } from "../fleet-limits.js";
import { nearestValidMoves } from "../fleet-reach.js";
import type { Grid } from "../grid.js";
import type { ScenarioPlan } from "../plan.js";
import type { Range } from "../series.js";

const MODE = { idle: 1, charge: 2, discharge: 3 } as const;

/** A tenth of what the audit lets pass. */
function idleMwOf({ fleets }: Grid, f: number): number {
  return 1e-4 * Math.min(1, fleets[f].maxMwh || 1);
}

/** (13)-(15): a fleet charges, discharges or idles, and never runs below its least rate. */
export const fleetModes: ChoiceRules = {
  label: "the fleets' modes",
  exist: ({ fleets, policy }) => fleets.length > 0 && policy !== "immediate",
  areKeptBy: (grid, plan) =>
    plan.scenarios.every((scenarioPlan, s) => grid.fleets.every((_, f) => keepsModes(grid, s, f, scenarioPlan))),
  seriesIn: (grid, { fleets }) =>
    Object.fromEntries(
      (["chargeMw", "dischargeMw", "energyMwh"] as const).map((name) => [
        name,
        Float64Array.from(grid.fleets.flatMap(({ id }) => fleets[id][name])),
      ]),
    ),
  nearest(grid, plan) {
    const { hours } = grid.study;
    const tables = plan.scenarios.map(() => new Uint8Array(grid.fleets.length * hours));
    for (const [s, table] of tables.entries())
      for (let f = 0; f < grid.fleets.length; f++) {
        const modes = nearestModes(grid, s, f, plan.scenarios[s]);
        if (!modes) return undefined;
        table.set(modes, f * hours);
      }
    return tables;
  },
};

function keepsModes(grid: Grid, s: number, f: number, { series: { chargeMw, dischargeMw } }: ScenarioPlan): boolean {
  const { hours } = grid.study;
  const idleMw = idleMwOf(grid, f);
  const hasLeastRates = grid.fleets[f].minChargeMw > 0 || grid.fleets[f].minDischargeMw > 0;
  const { minChargeMw, minDischargeMw } = hasLeastRates ? grid.scenarios[s].fleetAt(f) : grid.fleets[f];
  for (let at = f * hours; at < (f + 1) * hours; at++) {
    const [charges, discharges] = [chargeMw[at] > idleMw, dischargeMw[at] > idleMw];
    if (charges && (discharges || chargeMw[at] < minChargeMw - idleMw)) return false;
    if (discharges && dischargeMw[at] < minDischargeMw - idleMw) return false;
  }
  return true;
}

/** The modes of the fleet's valid schedule that stays nearest to the energy in a plan. */
function nearestModes(grid: Grid, s: number, f: number, { series }: ScenarioPlan): number[] | undefined {
  const fleet = grid.scenarios[s].fleetAt(f);
  const [first, idleMw] = [f * grid.study.hours, idleMwOf(grid, f)];
  const wantedMwh = (hour: number): number => series.energyMwh[first + hour];
  const directions = fleet.bus.map((_, hour) => {
    const mwh = fleet.efficiency * series.chargeMw[first + hour] - series.dischargeMw[first + hour];
    return Math.abs(mwh) > idleMw ? Math.sign(mwh) : 0;
  });
  // Making up for rounding is cheapest in the hours that the plan already uses.
  const moves = nearestValidMoves({ ...fleet, directions }, wantedMwh) ?? nearestValidMoves(fleet, wantedMwh);
  // Without a least rate, charging includes idling and leaves the next solve more room.
  const idle = fleet.minChargeMw === 0 ? MODE.charge : fleet.minDischargeMw === 0 ? MODE.discharge : MODE.idle;
  return moves?.map((mwh) => (mwh > 0 ? MODE.charge : mwh < 0 ? MODE.discharge : idle));
}

/** The power that a mode allows each way. */
export function powerRanges(fleet: FleetLimits, hour: number, mode = RELAXED): { chargeMw: Range; dischargeMw: Range } {
  const rangeIn = (own: number, leastMw: number, mostMw: number): Range =>
    mode === own ? [Math.min(leastMw, mostMw), mostMw] : [0, mode === RELAXED ? mostMw : 0];
  return {
    chargeMw: rangeIn(MODE.charge, fleet.minChargeMw, mostChargeMw(fleet, hour)),
    dischargeMw: rangeIn(MODE.discharge, fleet.minDischargeMw, mostDischargeMw(fleet, hour)),
  };
}

/** The energies at the end of an hour that a fleet can both reach and go on from, in the modes given by hour. */
export function energyRangeAt(fleet: FleetLimits, hour: number, modes?: Uint8Array): Range {
  const { leastMwh, mostMwh, initialMwh, efficiency, drivenMwh } = fleet;
  const lastHour = leastMwh.length - 1;
  const changeMwh = (at: number): Range => {
    const { chargeMw, dischargeMw } = powerRanges(fleet, at, modes?.[at]);
    return [
      efficiency * chargeMw[0] - dischargeMw[1] - drivenMwh[at],
      efficiency * chargeMw[1] - dischargeMw[0] - drivenMwh[at],
    ];
  };
  let [reachedLeast, reachedMost] = [initialMwh, initialMwh];
  for (let at = 0; at <= hour; at++) {
    const [least, most] = changeMwh(at);
    reachedLeast = Math.max(leastMwh[at], reachedLeast + least);
    reachedMost = Math.min(mostMwh[at], reachedMost + most);
  }
  let [viableLeast, viableMost] = [leastMwh[lastHour], mostMwh[lastHour]];
  for (let at = lastHour; at > hour; at--) {
    const [least, most] = changeMwh(at);
    viableLeast = Math.max(leastMwh[at - 1], viableLeast - most);
    viableMost = Math.min(mostMwh[at - 1], viableMost - least);
  }
  const least = Math.max(reachedLeast, viableLeast);
  return [least, Math.max(least, Math.min(reachedMost, viableMost))];
}
