import type { FleetLimits } from "./fleet-limits.js";
import { nearestValidMoves, type Range } from "./fleet-reach.js";
import type { Grid } from "./grid.js";
import type { Plan, WorldPlan } from "./plan.js";
import { NO_COLUMN } from "./span.js";
import type { SpanModel } from "./span-model.js";

export const MODE = { relaxed: 0, idle: 1, charge: 2, discharge: 3 } as const;

/** For each world, a `MODE` by fleet, then hour of the whole horizon. */
export type Modes = Uint8Array[];

/** A tenth of what the audit lets pass. */
const IDLE_MW = 1e-4;

type Worlds = Pick<Grid, "study" | "worlds">;

export function relaxedModes({ worlds, study }: Worlds): Modes {
  return worlds.map(({ fleets }) => new Uint8Array(fleets.length * study.hours));
}

/** (13)-(15): charging, discharging or idle, and never below the least rate. */
function breaksModes({ chargeMw, dischargeMw }: WorldPlan, at: number, fleet: FleetLimits): boolean {
  if (chargeMw[at] > IDLE_MW) return dischargeMw[at] > IDLE_MW || chargeMw[at] < fleet.minChargeMw - IDLE_MW;
  return dischargeMw[at] > IDLE_MW && dischargeMw[at] < fleet.minDischargeMw - IDLE_MW;
}

export function keepsModes({ worlds, study }: Worlds, plan: Plan): boolean {
  return worlds.every(({ fleets }, world) =>
    plan.worlds[world].chargeMw.every(
      (_, at) => !breaksModes(plan.worlds[world], at, fleets[Math.floor(at / study.hours)]),
    ),
  );
}

/** The modes of each fleet's valid schedule that stays nearest to the energy in a plan of the whole horizon. */
export function nearestModes(grid: Worlds, plan: Plan): Modes | undefined {
  const { hours } = grid.study;
  const modes = relaxedModes(grid);
  for (const [world, { fleets }] of grid.worlds.entries())
    for (const [f, fleet] of fleets.entries()) {
      const { chargeMw, dischargeMw, energyMwh } = plan.worlds[world];
      const wantedMwh = (hour: number): number => energyMwh[f * hours + hour];
      const directions = fleet.bus.map((_, hour) => {
        const mwh = fleet.efficiency * chargeMw[f * hours + hour] - dischargeMw[f * hours + hour];
        return Math.abs(mwh) > IDLE_MW ? Math.sign(mwh) : 0;
      });
      // Making up for rounding is cheapest in the hours that the plan already uses.
      const moves = nearestValidMoves({ ...fleet, directions }, wantedMwh) ?? nearestValidMoves(fleet, wantedMwh);
      if (!moves) return undefined;
      // Without a least rate, charging includes idling and leaves the next solve more room.
      const idle = fleet.minChargeMw === 0 ? MODE.charge : fleet.minDischargeMw === 0 ? MODE.discharge : MODE.idle;
      modes[world].set(
        moves.map((mwh) => (mwh > 0 ? MODE.charge : mwh < 0 ? MODE.discharge : idle)),
        f * hours,
      );
    }
  return modes;
}

/** Calls `visit` for each plugged-in hour in which the policy leaves a fleet a choice. `place` is its index in `Modes`. */
export function forEachModeChoice(
  { span, fleets }: SpanModel,
  visit: (choice: { world: number; place: number; fleet: FleetLimits; charge: number; discharge: number }) => void,
): void {
  fleets.forEach(({ charge, discharge }, world) => {
    span.worlds[world].fleets.forEach((fleet, f) => {
      for (let hour = span.startHour, at = span.at(f, hour); hour < span.endHour && !fleet.fixedChargeMw; hour++, at++)
        if (charge[at] !== NO_COLUMN)
          visit({
            world,
            place: f * span.grid.study.hours + hour,
            fleet,
            charge: charge[at],
            discharge: discharge[at],
          });
    });
  });
}

/**
 * Rows that every valid schedule keeps, and that leave a relaxation less room to charge and discharge at once:
 * each must fit the battery without the other.
 */
export function addExclusionRows(model: SpanModel): void {
  const { program, span, fleets } = model;
  forEachModeChoice(model, ({ world, place, fleet, charge, discharge }) => {
    const [f, hour] = [Math.floor(place / span.grid.study.hours), place % span.grid.study.hours];
    const energy = fleets[world].energy[span.at(f, hour)];
    const { leastMwh, mostMwh, initialMwh, efficiency } = fleet;
    const row = { kind: "local", hour, group: f } as const;
    program.addRow(
      row,
      -Infinity,
      Math.max(mostMwh[hour], mostMwh[hour - 1] ?? initialMwh),
      [energy, discharge],
      [1, 1],
    );
    program.addRow(
      row,
      Math.min(leastMwh[hour], leastMwh[hour - 1] ?? initialMwh),
      Infinity,
      [energy, charge],
      [1, -efficiency],
    );
  });
}

/** The power that a mode allows each way. */
function powerRanges(fleet: FleetLimits, mode: number): { chargeMw: Range; dischargeMw: Range } {
  const rangeIn = (own: number, leastMw: number, mostMw: number): Range =>
    mode === own ? [leastMw, mostMw] : [0, mode === MODE.relaxed ? mostMw : 0];
  return {
    chargeMw: rangeIn(MODE.charge, fleet.minChargeMw, fleet.maxChargeMw),
    dischargeMw: rangeIn(MODE.discharge, fleet.minDischargeMw, fleet.maxDischargeMw),
  };
}

export function fixModes(model: SpanModel, modes: Modes): void {
  const { lower, upper } = model.program;
  forEachModeChoice(model, ({ world, place, fleet, charge, discharge }) => {
    const { chargeMw, dischargeMw } = powerRanges(fleet, modes[world][place]);
    [lower[charge], upper[charge]] = chargeMw;
    [lower[discharge], upper[discharge]] = dischargeMw;
  });
}

/** The energies at the end of an hour that a fleet can both reach and go on from, in the modes given by hour. */
export function energyRangeAt(fleet: FleetLimits, hour: number, modes?: Uint8Array): Range {
  const { leastMwh, mostMwh, initialMwh, efficiency, drivenMwh } = fleet;
  const changeMwh = (at: number): Range => {
    const { chargeMw, dischargeMw } = powerRanges(
      fleet,
      fleet.bus[at] === undefined ? MODE.idle : (modes?.[at] ?? MODE.relaxed),
    );
    const [leastMw, mostMw] = chargeMw.map((mw) => fleet.fixedChargeMw?.[at] ?? mw);
    return [
      efficiency * leastMw - dischargeMw[1] - drivenMwh[at],
      efficiency * mostMw - dischargeMw[0] - drivenMwh[at],
    ];
  };
  let [reachedLeast, reachedMost, viableLeast, viableMost] = [initialMwh, initialMwh, initialMwh, initialMwh];
  for (let at = 0; at <= hour; at++) {
    const [least, most] = changeMwh(at);
    [reachedLeast, reachedMost] = [
      Math.max(leastMwh[at], reachedLeast + least),
      Math.min(mostMwh[at], reachedMost + most),
    ];
  }
  for (let at = leastMwh.length - 1; at > hour; at--) {
    const [least, most] = changeMwh(at);
    [viableLeast, viableMost] = [
      Math.max(leastMwh[at - 1], viableLeast - most),
      Math.min(mostMwh[at - 1], viableMost - least),
    ];
  }
  const least = Math.max(reachedLeast, viableLeast);
  return [least, Math.max(least, Math.min(reachedMost, viableMost))];
}
