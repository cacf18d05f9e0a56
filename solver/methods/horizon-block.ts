import { Block } from "../engines/interior-point/block.js";
import type { Choices } from "../model/choices.js";
import type { Grid } from "../model/grid.js";
import type { Plan } from "../model/plan.js";
import type { Part } from "../model/series.js";
import { SpanModel } from "../model/span-model.js";

/** One sub-horizon's part in an interior-point solve of the whole. */
export class HorizonBlock extends Block<SpanModel> {
  constructor(grid: Grid, part: Part) {
    super(new SpanModel(grid, part, "linked", "priced"));
  }

  fixChoices(choices: Choices): void {
    this.model.fixChoices(choices);
  }

  addOmittedColumns(): boolean {
    return this.model.addOmittedColumns();
  }

  plan(): Plan {
    return this.model.planOf(this.solution);
  }
}
