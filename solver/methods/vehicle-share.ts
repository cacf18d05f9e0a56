import type { Case } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { DeviceBlock } from "../engines/interior-point/devices/device-block.js";
import type { CostRange } from "../engines/interior-point/figures.js";
import type { Choices } from "../model/choices.js";
import type { DeviceKind, DeviceModel } from "../model/device.js";
import { Grid } from "../model/grid.js";
import type { ScenarioPlan } from "../model/plan.js";
import { SHARED_KINDS } from "../model/shares.js";
import { Span } from "../model/span.js";
import { wholeHorizon } from "../model/span-model.js";

function noNetwork(): never {
  throw new Error("A share of the vehicles has no network rows.");
}

/** Some of the fleets and sessions, over the whole horizon, in an interior-point solve of the whole. */
export class VehicleShare extends DeviceBlock {
  private readonly span: Span;
  private models?: Map<DeviceKind, DeviceModel>;

  /** `study` holds only this share's fleets and sessions. */
  constructor(policy: Policy, study: Case, deviceBuses: Set<string>) {
    const grid = new Grid(study, policy);
    const span = new Span(grid, wholeHorizon(grid), "linked", deviceBuses);
    super(span.program);
    this.span = span;
  }

  override begin(isCold: boolean): CostRange {
    this.build();
    return super.begin(isCold);
  }

  fixChoices(choices: Choices): void {
    for (const [kind, model] of this.build()) model.fixChoices?.(choices[kind.name]);
  }

  /** By scenario. */
  series(): ScenarioPlan["series"][] {
    return this.span.seriesAt(this.solution.x);
  }

  /** Not in the constructor: a coordinator that is busy with its own share cannot send the others theirs. */
  private build(): Map<DeviceKind, DeviceModel> {
    const { span } = this;
    this.models ??= new Map(
      SHARED_KINDS.filter((kind) => kind.isIn(span.grid)).map((kind) => [kind, kind.add(span, noNetwork)]),
    );
    return this.models;
  }
}
