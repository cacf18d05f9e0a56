import type { FleetLimits } from "./fleet-limits.js";
import { nearestValidMoves } from "./fleet-reach.js";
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

export function fixModes(model: SpanModel, modes: Modes): void {
  const { lower, upper } = model.program;
  forEachModeChoice(model, ({ world, place, fleet, charge, discharge }) => {
    const mode = modes[world][place];
    lower[charge] = mode === MODE.charge ? fleet.minChargeMw : 0;
    upper[charge] = mode === MODE.charge || mode === MODE.relaxed ? fleet.maxChargeMw : 0;
    lower[discharge] = mode === MODE.discharge ? fleet.minDischargeMw : 0;
    upper[discharge] = mode === MODE.discharge || mode === MODE.relaxed ? fleet.maxDischargeMw : 0;
  });
}
