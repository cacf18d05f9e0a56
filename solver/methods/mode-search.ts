import type { Cause } from "../case/result.js";
import type { Engine } from "../case/settings.js";
import { modesCause } from "../diagnosis/explain.js";
import { loadHighs } from "../engines/highs/mirror.js";
import { type Switched, TangentMilp } from "../engines/highs/tangent-milp.js";
import type { Grid } from "../model/grid.js";
import { addExclusionRows, forEachModeChoice, keepsModes, MODE, nearestModes, relaxedModes } from "../model/modes.js";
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
const DEFAULT_SEARCH_SECONDS = 60;
/** It gets less where the schedule is this near the bound already: the last digits seldom come within a minute. */
const NEARLY_OPTIMAL = { gap: 1e-4, searchSeconds: 15 };
const MOST_FRACTIONAL_ROUNDS = 20;

/** Chooses the fleets' modes (13)-(15) by outer approximation: a MILP proposes them, and the true costs judge them. */
export class ModeSearch {
  private readonly grid: Grid;
  private readonly model: SpanModel;
  private readonly judge: WholeSolver;
  private readonly choices: Switched[][] = [];
  private readonly places: { world: number; place: number }[] = [];
  private milp?: TangentMilp;
  private best?: { cost: number; x: Float64Array };

  constructor(grid: Grid, engine: Engine) {
    this.grid = grid;
    this.model = new SpanModel(grid, wholeHorizon(grid));
    addExclusionRows(this.model);
    this.judge = new WholeSolver(grid, engine);
    forEachModeChoice(this.model, ({ world, place, fleet, charge, discharge }) => {
      this.places.push({ world, place });
      this.choices.push([
        { column: charge, least: fleet.minChargeMw },
        { column: discharge, least: fleet.minDischargeMw },
      ]);
    });
  }

  /** Finds the rows, tangents and switches that matter while the modes may be fractions, which is quick. Returns a bound. */
  async prepare(seconds: number, allowedLoss: number): Promise<number> {
    const endMs = performance.now() + 1000 * seconds;
    this.milp = new TangentMilp(await loadHighs(), this.model, this.choices);
    if ((await this.judge.solve(engineTolerance(0))).status === "solved")
      this.tightenAt(this.judge.solver.solution.x, allowedLoss);
    for (let round = 1; ; round++) {
      const { lowerBound, x } = this.milp.solve((endMs - performance.now()) / 1000);
      if (!x || !this.tightenAt(x, allowedLoss) || round === MOST_FRACTIONAL_ROUNDS) return lowerBound;
    }
  }

  /** `allowedLoss` is how far, in $, the tangents may understate a solution's cost. */
  async round(seconds: number, gap: number, allowedLoss: number): Promise<SearchRound> {
    const milp = this.milp as TangentMilp;
    const { isInfeasible, lowerBound, x } = milp.solve(seconds, { gap, start: this.best?.x });
    if (!x) return { isInfeasible, lowerBound, hasTightened: false };
    const chosen = milp.chosenAt(x);
    const hasTightened = this.tightenAt(x, allowedLoss);
    return { isInfeasible, lowerBound, hasTightened, plan: await this.tryOut(chosen, allowedLoss) };
  }

  dispose(): void {
    this.milp?.dispose();
    this.judge.dispose();
  }

  private tightenAt(x: Float64Array, allowedLoss: number): boolean {
    return this.model.addViolatedRows(x) + (this.milp as TangentMilp).tightenAt(x, allowedLoss) > 0;
  }

  private async tryOut(chosen: (number | undefined)[], allowedLoss: number): Promise<Plan | undefined> {
    const { grid, judge } = this;
    const modes = relaxedModes(grid);
    chosen.forEach((column, choice) => {
      const { world, place } = this.places[choice];
      if (column !== undefined) modes[world][place] = [MODE.charge, MODE.discharge][column] ?? MODE.idle;
    });
    let judged = await judge.solve(engineTolerance(0), modes);
    if (judged.status !== "solved") return undefined;
    this.tightenAt(judge.solver.solution.x, allowedLoss);
    if (!keepsModes(grid, judged.plan)) judged = await judge.solve(engineTolerance(0), nearestModes(grid, judged.plan));
    if (judged.status !== "solved" || !keepsModes(grid, judged.plan)) return undefined;
    const { cost = Infinity, plan } = judged;
    if (this.best && cost >= this.best.cost) return undefined;
    this.best = { cost, x: judge.solver.solution.x };
    return plan;
  }
}

/** Improves the run's schedule and bound until they meet or time runs out. Returns the cause if no modes fit. */
export async function searchModes(run: Run): Promise<Cause[] | undefined> {
  const { incumbent, settings } = run;
  run.phase("Searching for the best modes");
  const search = await run.spawn("modes", [[settings.engine]]);
  const endSeconds =
    settings.timeLimitSeconds ??
    run.seconds + (incumbent.gap <= NEARLY_OPTIMAL.gap ? NEARLY_OPTIMAL.searchSeconds : DEFAULT_SEARCH_SECONDS);
  // The last round must end early enough to judge and hand over what it found.
  const marginSeconds = Math.min(0.3 * (endSeconds - run.seconds), 0.5 + 0.03 * endSeconds + run.seconds);
  const scale = Math.max(1, Math.abs(incumbent.lowerBound));
  const secondsLeft = (): number => endSeconds - marginSeconds - run.seconds;
  let milpGap = Math.max(settings.tolerance / 2, Math.min(1e-2, incumbent.gap / 10));
  incumbent.raiseBound(await search.ask("prepare", secondsLeft(), (milpGap * scale) / 10));
  while (!run.isOptimal && secondsLeft() > 0) {
    const round = await search.ask("round", secondsLeft(), milpGap, (milpGap * scale) / 2);
    if (round.isInfeasible) return incumbent.best ? undefined : [modesCause(run.grid)];
    incumbent.raiseBound(round.lowerBound);
    if (round.plan) incumbent.offer(round.plan);
    if (incumbent.best) run.record({ cost: incumbent.cost, mismatch: 0, subHorizonSeconds: search.takeSeconds() });
    if (!round.hasTightened && !round.plan && milpGap <= settings.tolerance / 2) break;
    milpGap = Math.max(settings.tolerance / 2, Math.min(milpGap / 2, incumbent.gap / 10));
  }
  if (!run.isOptimal)
    run.note(
      `The search for the fleets' modes stopped after ${run.seconds.toFixed(0)} s. A longer time limit may ${incumbent.best ? "narrow the gap" : "find a schedule"}.`,
    );
  return undefined;
}
