import type { SubHorizon } from "../case/result.js";
import { Block } from "../engines/interior-point/block.js";
import { type InteriorOptions, solveInterior } from "../engines/interior-point/coordinator.js";
import type { Grid } from "../model/grid.js";
import { fixModes, type Modes } from "../model/modes.js";
import { joinPlans, type Plan, readPlan } from "../model/plan.js";
import { SpanModel } from "../model/span-model.js";
import { engineTolerance, type Relaxation } from "./relaxation.js";
import type { Run } from "./run.js";

/** One sub-horizon's part in an interior-point solve of the whole. */
export class HorizonBlock extends Block<SpanModel> {
  constructor(grid: Grid, hours: SubHorizon) {
    super(new SpanModel(grid, hours, "linked", grid.worlds, "priced"));
  }

  fixModes(modes: Modes): void {
    fixModes(this.model, modes);
  }

  completeLostLoad(): boolean {
    return this.model.lostLoad.complete();
  }

  plan(): Plan {
    return readPlan(this.model, this.solution);
  }
}

/** Fixing modes moves the optimum little, so the next solve starts near the end of the last. */
const WARM_SHARE = 1e-10;

/** One interior-point solve over the sub-horizons. With only one, it is the centralised method, and needs no child. */
export async function startSchur(run: Run, subHorizonHours: number): Promise<Relaxation> {
  const subHorizons = run.split(subHorizonHours);
  const blocks = await run.spawn(
    "block",
    subHorizons.map((hours) => [hours]),
    subHorizons.length > 1 ? "workers" : "here",
  );
  return {
    async solve(modes) {
      run.markSubHorizons("solving");
      if (modes) await blocks.all("fixModes", () => [modes]);
      const options: InteriorOptions = {
        tolerance: engineTolerance(run.settings.tolerance),
        warmShare: modes && WARM_SHARE,
        onIteration: ({ cost, lowerBound, residual, violation }) => {
          if (!modes) run.incumbent.raiseBound(lowerBound);
          run.record({ cost, mismatch: Math.max(residual, violation), subHorizonSeconds: blocks.takeSeconds() });
        },
      };
      let outcome = await solveInterior(blocks, options);
      // Columns that arrive late can jam the method, and a fresh start with all of them is much quicker than HiGHS.
      if (outcome.status === "stalled" && (await blocks.all("completeLostLoad", () => [])).includes(true))
        outcome = await solveInterior(blocks, { ...options, warmShare: undefined });
      run.markSubHorizons("done");
      if (outcome.status !== "optimal") return outcome;
      return { status: "solved", plan: joinPlans(await blocks.all("plan", () => [])), lowerBound: outcome.lowerBound };
    },
  };
}
