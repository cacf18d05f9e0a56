import { engineTolerance, type Relaxation } from "./relaxation.js";
import type { Run } from "./run.js";

/** HiGHS cannot be interrupted, so it runs in a child that can be ended. */
export async function startHighs(run: Run): Promise<Relaxation> {
  run.split(Infinity);
  run.engine = "highs";
  const whole = await run.spawn("whole", [["highs"]]);
  return {
    async solve(choices) {
      run.markSubHorizons("solving");
      const relaxed = await whole.ask("solve", engineTolerance(run.settings.tolerance), choices);
      run.markSubHorizons("done");
      if (relaxed.status === "solved" && !choices) run.incumbent.raiseBound(relaxed.lowerBound);
      if (relaxed.cost !== undefined)
        run.record({ cost: relaxed.cost, mismatch: 0, subHorizonSeconds: whole.takeSeconds() });
      return relaxed;
    },
  };
}
