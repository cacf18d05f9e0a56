import type { Engine } from "../case/settings.js";
import { ProgramSolver } from "../engines/program-solver.js";
import type { Choices } from "../model/choices.js";
import type { Grid } from "../model/grid.js";
import { SpanModel, wholeHorizon } from "../model/span-model.js";
import type { Relaxed } from "./relaxation.js";

/** The whole horizon as one program, solved in one call. */
export class WholeSolver {
  readonly model: SpanModel;
  private readonly solver: ProgramSolver;

  constructor(grid: Grid, engine: Engine) {
    this.model = new SpanModel(grid, wholeHorizon(grid));
    this.solver = new ProgramSolver(this.model, engine);
  }

  async solve(tolerance: number, choices?: Choices): Promise<Relaxed & { cost?: number }> {
    if (choices) this.model.fixChoices(choices);
    const outcome = await this.solver.solve(tolerance);
    return outcome.status === "optimal"
      ? { ...outcome, status: "solved", plan: this.model.planOf(this.solver.solution) }
      : outcome;
  }

  dispose(): void {
    this.solver.dispose();
  }
}
