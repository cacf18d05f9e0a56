import { committableCount } from "../../case/settings.js";
import type { Grid } from "../../model/grid.js";
import type { ActorGroup } from "../actor-group.js";
import type { Run } from "../run.js";
import type { Budget } from "./budget.js";
import type { Dispatch } from "./dispatch.js";
import type { Searcher } from "./searcher.js";

/** Committable units squared, times hours, times scenarios. The relaxation takes some seconds at this size. */
const MOST_RELAXED_SIZE = 400_000;
/** The last dispatch gets this many times as long as the first took. */
const TIME_MARGIN = 1.5;
const CURVE_NOTE =
  "There are too many units and scenarios to commit together, so the commitment was chosen against a demand curve for reserve, and then dispatched exactly with every scenario. The lower bound is weak, and the gap overstates what a better commitment could save.";

/** Whether the relaxation of the commitment with all scenarios is out of reach. */
export function needsReserveCurve({ units, scenarios, study }: Grid): boolean {
  return scenarios.length > 1 && committableCount(units) ** 2 * study.hours * scenarios.length > MOST_RELAXED_SIZE;
}

/** Turns commitments that were found against a reserve curve into schedules. That is slow, so it takes the first and the last. */
export class ScenarioStage {
  private readonly run: Run;
  private readonly searchers: ActorGroup<Searcher>;
  private readonly budget: Budget;
  private first?: { lane: number; found: Dispatch; ended: Promise<void> };

  constructor(run: Run, searchers: ActorGroup<Searcher>, budget: Budget) {
    this.run = run;
    this.searchers = searchers;
    this.budget = budget;
  }

  get hasBegun(): boolean {
    return this.first !== undefined;
  }

  begin(lane: number, found: Dispatch): Promise<void> {
    this.first = { lane, found, ended: this.dispatch(lane, found) };
    return this.first.ended;
  }

  async finish(found: Dispatch): Promise<void> {
    const { first, run } = this;
    await first?.ended;
    if (found !== first?.found && !run.isOptimal) await this.dispatch(first?.lane ?? 0, found);
  }

  private async dispatch(lane: number, { plan }: Dispatch): Promise<void> {
    const { run, searchers } = this;
    const startedSeconds = run.seconds;
    const found = await searchers.askMember(lane, "dispatchScenarios", plan.scenarios[0].series.on);
    if (!found) return;
    run.incumbent.raiseBound(found.lowerBound);
    run.incumbent.offer(found.plan);
    run.note(CURVE_NOTE);
    run.record({ cost: run.incumbent.cost, mismatch: 0, subHorizonSeconds: searchers.takeSeconds() });
    this.budget.keptSeconds = TIME_MARGIN * (run.seconds - startedSeconds);
  }
}
