import { own } from "../../case/records.js";
import type { ChoiceRules } from "../device.js";
import { BestRuns } from "./best-runs.js";
import { estimateCommitment, repairCommitment, repriceCommitment } from "./commitment-estimate.js";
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
  estimate(grid, plan, missesMw) {
    if (!plan) return { on: estimateCommitment(grid) };
    return { on: missesMw ? repairCommitment(grid, plan, missesMw) : repriceCommitment(grid, plan) };
  },
  nearest(grid, plan, caution) {
    const { hours } = grid.study;
    const states = new Uint8Array(grid.units.length * hours);
    // Each hour counts for running by how far its fraction lies above the threshold.
    const threshold = (1 - caution) / 2;
    for (let g = 0; g < grid.units.length; g++) {
      if (!isCommitted(grid, g)) continue;
      const wanted = plan.scenarios[0].series.on.subarray(g * hours, (g + 1) * hours);
      const on = new BestRuns(new Switching(grid, g), hours).find({
        gains: wanted.map((fraction) => fraction - threshold),
      });
      if (!on) return undefined;
      states.set(
        on.map((isOn) => (isOn ? UNIT_STATE.on : UNIT_STATE.off)),
        g * hours,
      );
    }
    return [states];
  },
};
