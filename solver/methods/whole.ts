import type { Engine } from "../case/settings.js";
import { ProgramSolver } from "../engines/program-solver.js";
import type { Grid } from "../model/grid.js";
import { fixModes, type Modes } from "../model/modes.js";
import { readPlan } from "../model/plan.js";
import { SpanModel, wholeHorizon } from "../model/span-model.js";
import { engineTolerance, type Relaxation, type Relaxed } from "./relaxation.js";
import type { Run } from "./run.js";

/** The whole horizon as one program, solved in one call. */
export class WholeSolver {
  readonly model: SpanModel;
  readonly solver: ProgramSolver;

  constructor(grid: Grid, engine: Engine) {
    this.model = new SpanModel(grid, wholeHorizon(grid));
    this.solver = new ProgramSolver(this.model, engine);
  }

  async solve(tolerance: number, modes?: Modes): Promise<Relaxed & { cost?: number }> {
    if (modes) fixModes(this.model, modes);
    const outcome = await this.solver.solve(tolerance);
    return outcome.status === "optimal"
      ? { ...outcome, status: "solved", plan: readPlan(this.model, this.solver.solution) }
      : outcome;
  }

  dispose(): void {
    this.solver.dispose();
  }
}

/** HiGHS cannot be interrupted, so it runs in a child that can be ended. */
export async function startHighs(run: Run): Promise<Relaxation> {
  run.split(Infinity);
  run.engine = "highs";
  const whole = await run.spawn("whole", [["highs"]]);
  return {
    async solve(modes) {
      run.markSubHorizons("solving");
      const relaxed = await whole.ask("solve", engineTolerance(run.settings.tolerance), modes);
      run.markSubHorizons("done");
      if (relaxed.status === "solved" && !modes) run.incumbent.raiseBound(relaxed.lowerBound);
      if (relaxed.cost !== undefined)
        run.record({ cost: relaxed.cost, mismatch: 0, subHorizonSeconds: whole.takeSeconds() });
      return relaxed;
    },
  };
}
