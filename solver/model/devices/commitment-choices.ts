import { own } from "../../case/records.js";
import type { ChoiceRules } from "../device.js";
import { Switching } from "./switching.js";
import { isCommitted } from "./units.js";

export const UNIT_STATE = { off: 1, on: 2 } as const;

const FRACTION = 1e-7;

export const unitStates: ChoiceRules = {
  label: "the commitment",
  exist: (grid) => grid.units.some((_, g) => isCommitted(grid, g)),
  areKeptBy: (_, plan) => plan.scenarios[0].series.on.every((on) => on < FRACTION || on > 1 - FRACTION),
  seriesIn: ({ units, study }, { generators }) => ({
    on: Float64Array.from(units.flatMap(({ id }) => own(generators, id)?.on ?? new Array(study.hours).fill(0))),
  }),
  nearest(grid, plan, caution) {
    const { hours } = grid.study;
    const states = new Uint8Array(grid.units.length * hours);
    // Each hour counts for running by how far its fraction lies above the threshold.
    const threshold = (1 - caution) / 2;
    for (let g = 0; g < grid.units.length; g++) {
      if (!isCommitted(grid, g)) continue;
      const wanted = plan.scenarios[0].series.on.subarray(g * hours, (g + 1) * hours);
      const on = bestRuns(
        new Switching(grid, g),
        wanted.map((fraction) => fraction - threshold),
      );
      if (!on) return undefined;
      states.set(
        on.map((isOn) => (isOn ? UNIT_STATE.on : UNIT_STATE.off)),
        g * hours,
      );
    }
    return [states];
  },
};

/**
 * The states that keep a unit's minimum times and gain the most, where running in an hour gains `gains[hour]`.
 * Dynamic programming backwards over the hours in which the unit is free to switch.
 */
function bestRuns(unit: Switching, gains: Float64Array): Uint8Array | undefined {
  const hours = gains.length;
  // By state, then hour: the best gain from that hour on if the unit was in that state before it, and its choice then.
  const best = [0, 1].map(() => new Float64Array(hours + 1));
  const switches = [0, 1].map(() => new Uint8Array(hours));
  const runEnd = (hour: number): number => {
    let end = hour;
    while (end < Math.min(hours, hour + unit.minUpHours) && !unit.isOut(end)) end++;
    return end;
  };
  const pauseEnd = (hour: number): number => Math.min(hours, hour + unit.minDownHours);
  const stays = (state: number, hour: number): number => {
    if (state === 0) return unit.mustRun(hour) ? -Infinity : best[0][hour + 1];
    return unit.mayRun(hour) ? gains[hour] + best[1][hour + 1] : -Infinity;
  };
  for (let hour = hours - 1; hour >= 0; hour--) {
    const end = runEnd(hour);
    const starts = unit.mayStart(hour) ? gains.subarray(hour, end).reduce((a, b) => a + b, best[1][end]) : -Infinity;
    const stops = unit.mayStop(hour) && !unit.mustRun(hour) ? best[0][pauseEnd(hour)] : -Infinity;
    [starts, stops].forEach((switched, state) => {
      switches[state][hour] = Number(switched > stays(state, hour));
      best[state][hour] = Math.max(switched, stays(state, hour));
    });
  }
  const { initialHours } = unit.unit;
  let state = Number(initialHours === undefined ? stays(1, 0) > stays(0, 0) : initialHours > 0);
  if (initialHours === undefined) switches[state][0] = 0;
  if ((initialHours === undefined ? stays(state, 0) : best[state][0]) === -Infinity) return undefined;
  const on = new Uint8Array(hours);
  for (let hour = 0; hour < hours; ) {
    const end = !switches[state][hour] ? hour + 1 : state === 0 ? runEnd(hour) : pauseEnd(hour);
    state ^= switches[state][hour];
    on.fill(state, hour, end);
    hour = end;
  }
  return on;
}
