import type { Cause } from "../case/result.js";
import type { Engine } from "../case/settings.js";
import { modesCause } from "../diagnosis/explain.js";
import { loadHighs } from "../engines/highs/mirror.js";
import { type Switched, TangentMilp } from "../engines/highs/tangent-milp.js";
import type { Grid } from "../model/grid.js";
import { forEachModeChoice, MODE, relaxedModes } from "../model/modes.js";
import type { Plan } from "../model/plan.js";
import { SpanModel, wholeHorizon } from "../model/span-model.js";
import { engineTolerance } from "./relaxation.js";
import type { Run } from "./run.js";
import { WholeSolver } from "./whole.js";

export interface SearchRound {
  isInfeasible: boolean;
  lowerBound: number;
  /** Whether it learnt anything that could make another round end differently. */
  hasTightened: boolean;
  /** A valid schedule that is cheaper than those of earlier rounds. */
  plan?: Plan;
}

/** A MILP can take any time at all, so without a time limit the search gets this long. */
const DEFAULT_SEARCH_SECONDS = 120;
const MOST_FRACTIONAL_ROUNDS = 12;

/** Chooses the fleets' modes (13)-(15) by outer approximation: a MILP proposes them, and the true costs judge them. */
export class ModeSearch {
  private readonly grid: Grid;
  private readonly model: SpanModel;
  private readonly judge: WholeSolver;
  private readonly choices: Switched[][] = [];
  private readonly places: { world: number; place: number }[] = [];
  private milp?: TangentMilp;
  private best?: { cost: number; chosen: number[] };

  constructor(grid: Grid, engine: Engine) {
    this.grid = grid;
    this.model = new SpanModel(grid, wholeHorizon(grid));
    this.judge = new WholeSolver(grid, engine);
    forEachModeChoice(this.model, ({ world, place, fleet, charge, discharge }) => {
      this.places.push({ world, place });
      this.choices.push([
        { column: charge, least: fleet.minChargeMw },
        { column: discharge, least: fleet.minDischargeMw },
      ]);
    });
  }

  /** `allowedLoss` is how far, in $, the tangents may understate a solution's cost. */
  async round(isIntegral: boolean, seconds: number, milpGap: number, allowedLoss: number): Promise<SearchRound> {
    this.milp ??= new TangentMilp(await loadHighs(), this.model, this.choices);
    const { isInfeasible, lowerBound, found } = this.milp.solve(isIntegral, seconds, milpGap, this.best?.chosen);
    if (!found) return { isInfeasible, lowerBound, hasTightened: false };
    const hasTightened = this.model.addViolatedRows(found.x) + this.milp.addTangentsAt(found.x, allowedLoss) > 0;
    return {
      isInfeasible,
      lowerBound,
      hasTightened,
      plan: isIntegral ? await this.tryOut(found.chosen, allowedLoss) : undefined,
    };
  }

  dispose(): void {
    this.milp?.dispose();
    this.judge.dispose();
  }

  private async tryOut(chosen: number[], allowedLoss: number): Promise<Plan | undefined> {
    const modes = relaxedModes(this.grid);
    this.places.forEach(({ world, place }, k) => {
      modes[world][place] = [MODE.charge, MODE.discharge][chosen[k]] ?? MODE.idle;
    });
    const judged = await this.judge.solve(engineTolerance(0), modes);
    if (judged.status !== "solved") return undefined;
    const { cost = Infinity, plan } = judged;
    this.milp?.addTangentsAt(this.judge.solver.solution.x, allowedLoss);
    if (this.best && cost >= this.best.cost) return undefined;
    this.best = { cost, chosen };
    return plan;
  }
}

/** Improves the run's schedule and bound until they meet or time runs out. Returns the cause if no modes fit. */
export async function searchModes(run: Run): Promise<Cause[] | undefined> {
  const { incumbent, settings } = run;
  run.phase("Searching for the best modes");
  const search = await run.hire("modes", [[settings.engine]]);
  const endSeconds = settings.timeLimitSeconds ?? run.seconds + DEFAULT_SEARCH_SECONDS;
  // The last round must end early enough to judge and hand over what it found.
  const marginSeconds = Math.min(0.3 * (endSeconds - run.seconds), 0.5 + 0.03 * endSeconds + run.seconds);
  const scale = Math.max(1, Math.abs(incumbent.lowerBound));
  let fractionalRounds = MOST_FRACTIONAL_ROUNDS;
  let milpGap = Math.max(settings.tolerance / 2, Math.min(1e-2, incumbent.gap / 10));
  while (!run.isOptimal && run.seconds < endSeconds - marginSeconds) {
    const isIntegral = fractionalRounds-- <= 0;
    const round = await search.ask(
      "round",
      isIntegral,
      endSeconds - marginSeconds - run.seconds,
      milpGap,
      (milpGap * scale) / 2,
    );
    if (round.isInfeasible) return incumbent.best ? undefined : [modesCause(run.grid)];
    incumbent.raiseBound(round.lowerBound);
    if (round.plan) incumbent.offer(round.plan);
    if (incumbent.best) run.record({ cost: incumbent.cost, mismatch: 0, subHorizonSeconds: search.takeSeconds() });
    if (!round.hasTightened) fractionalRounds = 0;
    if (!isIntegral) continue;
    if (!round.hasTightened && !round.plan && milpGap <= settings.tolerance / 2) break;
    milpGap = Math.max(settings.tolerance / 2, Math.min(milpGap / 2, incumbent.gap / 10));
  }
  if (!run.isOptimal)
    run.note(
      `The search for the fleets' modes stopped after ${run.seconds.toFixed(0)} s. A longer time limit may ${incumbent.best ? "narrow the gap" : "find a schedule"}.`,
    );
  return undefined;
}
