import { Block } from "../engines/interior-point/block.js";
import type { DeviceBlock } from "../engines/interior-point/devices/device-block.js";
import type { WorkerGroup } from "../engines/worker-group.js";
import type { Choices } from "../model/choices.js";
import type { Grid } from "../model/grid.js";
import type { Plan } from "../model/plan.js";
import type { Part } from "../model/series.js";
import type { Sharing } from "../model/shares.js";
import { SpanModel } from "../model/span-model.js";

/** One sub-horizon's part in an interior-point solve of the whole. */
export class HorizonBlock extends Block<SpanModel> {
  /** With `shared`, it leaves the fleets and sessions to those shares, and must live in the coordinator's process. */
  constructor(grid: Grid, part: Part, shared?: { sharing: Sharing; shares: WorkerGroup<DeviceBlock> }) {
    super(
      new SpanModel(shared ? grid.withoutVehicles() : grid, part, "linked", "priced", shared?.sharing),
      shared?.shares,
    );
  }

  fixChoices(choices: Choices): void {
    this.model.fixChoices(choices);
  }

  addOmittedColumns(): void {
    this.model.addOmittedColumns();
  }

  plan(): Plan {
    return this.model.planOf(this.solution, this.sharedInjections);
  }
}
