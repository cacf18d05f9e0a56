import { type InteriorOptions, solveInterior } from "../engines/interior-point/coordinator.js";
import { joinPlans } from "../model/join-plans.js";
import { engineTolerance, type Relaxation } from "./relaxation.js";
import type { Run } from "./run.js";

/** Fixing choices moves the optimum little, so the next solve starts near the end of the last. */
const WARM_SHARE = 1e-10;

/** One interior-point solve over the sub-horizons. With only one, it is the centralised method, and needs no child. */
export async function startSchur(
  run: Run,
  subHorizonHours: number,
  accuracy?: Pick<InteriorOptions, "tolerance" | "aimedGap">,
): Promise<Relaxation> {
  const subHorizons = run.split(subHorizonHours);
  const blocks = await run.spawn(
    "block",
    subHorizons.map((hours) => [hours]),
    subHorizons.length > 1 ? "workers" : "here",
  );
  return {
    async solve(choices) {
      run.markSubHorizons("solving");
      if (choices) await blocks.all("fixChoices", () => [choices]);
      const options: InteriorOptions = {
        tolerance: engineTolerance(run.settings.tolerance),
        ...accuracy,
        warmShare: choices && WARM_SHARE,
        onIteration: ({ cost, lowerBound, residual, violation }) => {
          if (!choices) run.incumbent.raiseBound(lowerBound);
          run.record({ cost, mismatch: Math.max(residual, violation), subHorizonSeconds: blocks.takeSeconds() });
        },
      };
      let outcome = await solveInterior(blocks, options);
      // Columns that arrive late can jam the method, and a fresh start with all of them is much quicker than HiGHS.
      if (outcome.status === "stalled" && (await blocks.all("addOmittedColumns", () => [])).includes(true))
        outcome = await solveInterior(blocks, { ...options, warmShare: undefined });
      run.markSubHorizons("done");
      if (outcome.status !== "optimal") return outcome;
      return {
        status: "solved",
        plan: joinPlans(run.grid, await blocks.all("plan", () => [])),
        lowerBound: outcome.lowerBound,
      };
    },
  };
}
