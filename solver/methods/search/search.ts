import type { Cause } from "../../case/result.js";
import { formatList } from "../../case/wording.js";
import { choicePlanOf, choiceRulesIn } from "../../model/choices.js";
import type { Plan } from "../../model/plan.js";
import { wholeHorizon } from "../../model/span-model.js";
import type { ActorGroup } from "../actor-group.js";
import { searchCauses, searchChoiceCauses } from "../cause-search.js";
import type { Run } from "../run.js";
import { BestDispatch } from "./best-dispatch.js";
import { Budget } from "./budget.js";
import type { Dispatch } from "./dispatch.js";
import { Guide, type Rounding } from "./guide.js";
import { ScenarioStage } from "./scenario-stage.js";
import type { Searcher } from "./searcher.js";
import { SHAPE_COUNT, Sweeps, subHorizonHoursFor } from "./sweeps.js";

/** Up to this many rows, the relaxation is quick and the whole MILP may well be solved in time. */
const MOST_ROWS_TO_PROVE = 12_000;
/** A small case is mostly proven within this time, and sooner if no other process competes for the cores. */
const HEAD_START_SECONDS = 6;
/** While the relaxation is under way, a guess is repaired or refined this many times. */
const GUESS_ROUNDS = 4;
/** Within this gap of the bound so far, MILPs gain more than further relaxations around a guess. */
const REFINED_GAP = 0.015;
/** A guess from prices is for being valid early, not for being lean. */
const GUESS_CAUTIONS = [0.99];

/**
 * Large-neighbourhood search over the integer choices. Each process takes a sub-horizon, solves its MILP with the rest
 * of the best schedule held, and dispatches the whole horizon exactly with the choices that it found.
 */
class Search {
  verdict?: "relaxationInfeasible" | "choicesInfeasible";
  private readonly run: Run;
  private readonly searchers: ActorGroup<Searcher>;
  private readonly best: BestDispatch;
  private readonly budget: Budget;
  private readonly guide: Guide;
  private readonly scenarioStage?: ScenarioStage;
  private readonly guideOfLane: (Plan | undefined)[] = [];
  private sweeps: Sweeps;
  private guesses = 0;
  private lastGuess?: Plan;
  private readonly roundingsUnderWay = new Set<Promise<unknown>>();
  private lastMerge: Promise<unknown> = Promise.resolve();
  private isOver = false;

  constructor(run: Run, searchers: ActorGroup<Searcher>, usesReserveCurve: boolean) {
    this.run = run;
    this.searchers = searchers;
    this.best = new BestDispatch(run, usesReserveCurve);
    this.budget = new Budget(run);
    if (usesReserveCurve) this.scenarioStage = new ScenarioStage(run, searchers, this.budget);
    this.guide = new Guide(run.startFrom && choicePlanOf(run.grid, run.startFrom));
    this.sweeps = new Sweeps(run.grid.study.hours);
  }

  /** `relaxing` gives no plan if the relaxation is infeasible. */
  async search(relaxing = this.relax()): Promise<void> {
    // Its failure is met below, but may come before that.
    relaxing.catch(() => {});
    const lastLane = this.searchers.size - 1;
    const isSmall = (await this.searchers.askMember(lastLane, "rowCount")) <= MOST_ROWS_TO_PROVE;
    await new Promise<void>((finish, fail) => {
      const relaxed = relaxing.then((plan) => {
        this.guide.isFinal = true;
        if (plan) return this.takeGuide(plan);
        [this.verdict, this.isOver] = ["relaxationInfeasible", true];
        finish();
      });
      // The relaxation is solved in the first process, and only the last works beside it.
      const lanes = Array.from({ length: this.searchers.size }, async (_, lane) => {
        if (lane < lastLane || isSmall) await relaxed;
        if (lane > 0 && isSmall) await this.headStart();
        await this.work(lane, isSmall, relaxed);
        // A process that is still in a MILP is not waited for once another has settled the matter.
        if (this.isOver || this.isProven) finish();
      });
      Promise.all([relaxed, ...lanes]).then(() => finish(), fail);
    }).finally(() => {
      this.isOver = true;
    });
    if (this.best.isValid) await this.scenarioStage?.finish(this.best.dispatch as Dispatch);
  }

  private headStart(): Promise<void> {
    const seconds = Math.min(HEAD_START_SECONDS, this.budget.secondsLeft / 4);
    return new Promise((resolve) => setTimeout(resolve, 1000 * seconds).unref());
  }

  private async relax(): Promise<Plan | undefined> {
    const relaxed = await this.searchers.askMember(0, "relax");
    if (relaxed) this.best.raiseBound(relaxed.cost);
    return relaxed?.plan;
  }

  /** A schedule that the run started from has the prices of another policy, so it must be dispatched first. */
  private get isProven(): boolean {
    return (this.run.isOptimal || this.best.gap <= this.run.settings.tolerance) && this.best.isValid;
  }

  private get goesOn(): boolean {
    return !this.isOver && !this.isProven && (this.budget.secondsLeft > 0 || this.guide.hasRoundings);
  }

  private get costScale(): number {
    return Math.max(1, Math.abs(this.best.isValid ? (this.best.dispatch as Dispatch).cost : this.best.lowerBound));
  }

  private get subHorizonHours(): number {
    const { settings, grid } = this.run;
    if (settings.method === "central") return Infinity;
    return settings.subHorizonHours ?? subHorizonHoursFor(grid.study.hours, this.best.dispatch?.rowCount ?? 0);
  }

  private async work(lane: number, isSmall: boolean, relaxed: Promise<void>): Promise<void> {
    while (this.goesOn) {
      const rounding = this.guide.nextRounding();
      if (rounding) await this.round(lane, rounding);
      else if (!this.best.isValid && this.roundingsUnderWay.size > 0) await Promise.all(this.roundingsUnderWay);
      else if (this.best.isValid && this.scenarioStage?.hasBegun === false)
        await this.scenarioStage.begin(lane, this.best.dispatch as Dispatch);
      else if (!this.guide.isFinal && this.mayGuess) await this.guess(lane);
      else if (!this.guide.isFinal && (!this.best.dispatch || lane === 0)) await relaxed;
      else if (lane === 0 && this.guide.isFinal && this.callsForWhole(isSmall)) return this.prove(lane);
      else if (this.best.dispatch) await this.improve(lane);
      else return;
    }
  }

  /** A process that also solves the relaxation guesses only until it has a schedule to show. */
  private get mayGuess(): boolean {
    const isWorthRefining = this.searchers.size > 1 && this.best.gap > REFINED_GAP;
    const rounds = isWorthRefining || !this.best.isValid ? GUESS_ROUNDS : 0;
    return this.guesses === 0 || (this.guesses <= rounds && this.best.dispatch !== undefined);
  }

  /** The whole MILP is taken on if it is small, or if no neighbourhood has led to a valid schedule. */
  private callsForWhole(isSmall: boolean): boolean {
    if (!this.best.dispatch) return true;
    const { passesDone } = this.sweeps;
    if (!isSmall) return !this.best.isValid && passesDone >= SHAPE_COUNT;
    return passesDone >= 1 || this.searchers.size > 1 || this.subHorizonHours >= this.run.grid.study.hours;
  }

  private takeGuide(plan: Plan, cautions?: number[]): void {
    this.guide.replace(plan, cautions);
    this.sweeps = new Sweeps(this.run.grid.study.hours);
  }

  private async guideLane(lane: number, guide = this.guide.plan as Plan): Promise<void> {
    if (this.guideOfLane[lane] !== guide) await this.searchers.askMember(lane, "guideBy", guide);
    this.guideOfLane[lane] = guide;
  }

  /**
   * First a guess from prices alone. If its dispatch misses, the units that the prices of the miss call for are added.
   * Once it is valid, relaxations around it follow, each widened by what the prices of the last one call for.
   */
  private async guess(lane: number): Promise<void> {
    const { searchers, best, lastGuess } = this;
    const isRepair = this.guesses++ > 0 && !best.isValid;
    const hasFailedRepair = isRepair && this.guesses === 3;
    if (hasFailedRepair && (await searchers.askMember(lane, "isLooserInfeasible"))) {
      [this.verdict, this.isOver] = ["relaxationInfeasible", true];
      return;
    }
    let plan: Plan | undefined;
    if (this.guesses === 1) plan = await searchers.askMember(lane, "estimate");
    else if (isRepair) plan = await searchers.askMember(lane, "estimate", best.dispatch?.plan, best.missesToRepair());
    else {
      await this.guideLane(lane, lastGuess && (await searchers.askMember(lane, "estimate", lastGuess)));
      const area = { ...wholeHorizon(this.run.grid), reachHours: 2, switchHours: 1, offset: 0 };
      plan = await searchers.askMember(lane, "relaxWithin", area, (best.dispatch as Dispatch).x);
      this.lastGuess = plan;
    }
    if (plan && !this.guide.isFinal) this.takeGuide(plan, this.lastGuess ? undefined : GUESS_CAUTIONS);
  }

  private async round(lane: number, { plan, caution, isLast }: Rounding & { isLast: boolean }): Promise<void> {
    const dispatching = this.dispatch(lane, plan, caution, isLast && !this.best.isValid);
    this.roundingsUnderWay.add(dispatching);
    const found = await dispatching.finally(() => this.roundingsUnderWay.delete(dispatching));
    if (found?.missesMw.size === 0) this.guide.dropRoundingsOf(plan);
  }

  private async improve(lane: number): Promise<void> {
    const { run, best, subHorizonHours } = this;
    if (this.guide.isFinal && run.subHorizons.length === 1) run.split(subHorizonHours);
    const area = this.sweeps.next(subHorizonHours, best.promiseByHour(this.guide.plan));
    await this.guideLane(lane);
    const share = (area.endHour - area.startHour) / run.grid.study.hours;
    const effort = {
      seconds: this.budget.secondsFor(share === 1),
      allowedLoss: (share * this.costScale * Math.min(run.settings.tolerance, 1e-3)) / 5,
    };
    const marked = [...run.subHorizons.keys()].filter(
      (k) => run.subHorizons[k].startHour < area.endHour && area.startHour < run.subHorizons[k].endHour,
    );
    run.markSubHorizons("solving", marked);
    const changes = await this.searchers.askMember(
      lane,
      "improve",
      area,
      (best.dispatch as Dispatch).x,
      best.isValid,
      effort,
    );
    run.markSubHorizons("done", marked);
    if (!changes) return;
    // Others improve the schedule meanwhile, in other hours. Taking turns lets each build on the one before.
    this.lastMerge = this.lastMerge.then(() => {
      const x = (best.dispatch as Dispatch).x.slice();
      for (const [k, column] of changes.columns.entries()) x[column] = changes.values[k];
      return this.dispatch(lane, x, 0, !best.isValid);
    });
    await this.lastMerge;
  }

  /** Outer approximation on the whole MILP: each round asks for a narrower gap, with the cuts of those before. */
  private async prove(lane: number): Promise<void> {
    const { best, run } = this;
    const { incumbent, settings } = run;
    const leastGap = 0.8 * settings.tolerance;
    let gap = Math.max(leastGap, Math.min(1e-2, best.gap / 10));
    while (this.goesOn) {
      const effort = { seconds: this.budget.secondsLeft, allowedLoss: (gap * this.costScale) / 2 };
      const round = await this.searchers.askMember(lane, "prove", effort, best.isValid ? best.dispatch?.x : undefined);
      if (round.isInfeasible && !incumbent.best) this.verdict = "choicesInfeasible";
      if (round.isInfeasible) break;
      best.raiseBound(round.lowerBound);
      const before = best.dispatch;
      if (round.x) await this.dispatch(lane, round.x, 0, false);
      if (best.dispatch === before) this.record();
      if (!round.hasTightened && best.dispatch === before && gap <= leastGap) break;
      gap = Math.max(leastGap, Math.min(gap / 2, best.gap / 10));
    }
    this.isOver ||= this.budget.secondsLeft > 0;
  }

  private async dispatch(
    lane: number,
    near: Plan | Float64Array,
    caution: number,
    mayMiss: boolean,
  ): Promise<Dispatch | undefined> {
    const { run } = this;
    const startedSeconds = run.seconds;
    const found = await this.searchers.askMember(lane, "dispatch", near, caution, mayMiss);
    if (found && !this.isOver && this.best.offer(found)) this.record();
    this.budget.dispatchSeconds = run.seconds - startedSeconds;
    return found;
  }

  private record(): void {
    const { run, searchers } = this;
    if (run.incumbent.best && !this.scenarioStage)
      run.record({ cost: run.incumbent.cost, mismatch: 0, subHorizonSeconds: searchers.takeSeconds() });
  }
}

/**
 * Improves the run's schedule and bound until they meet or time runs out. Returns the causes if there is no schedule.
 * Without the case's own relaxation, it searches against a reserve curve.
 */
export async function searchChoices(run: Run, relaxing?: Promise<Plan | undefined>): Promise<Cause[] | undefined> {
  const { grid, incumbent, settings } = run;
  const subject = formatList(choiceRulesIn(grid).map(({ label }) => label));
  // Its failure is met below, but may come before that.
  relaxing?.catch(() => {});
  run.phase(`Searching for ${subject}`);
  const lanes =
    settings.method === "central" ? 1 : Math.min(run.workerCount, Math.max(2, Math.ceil(grid.study.hours / 24)));
  const usesReserveCurve = relaxing === undefined;
  const searchers = await run.spawn(
    "searcher",
    Array.from({ length: lanes }, () => [settings.engine, usesReserveCurve]),
  );
  const search = new Search(run, searchers, usesReserveCurve);
  await search.search(relaxing);
  if (search.verdict) {
    run.dismissAll();
    if (run.skipsCauses) return [];
    return search.verdict === "choicesInfeasible" ? searchChoiceCauses(run) : searchCauses(run);
  }
  if (!run.isOptimal && !(usesReserveCurve && incumbent.best))
    run.note(
      `The search for ${subject} stopped after ${run.seconds.toFixed(0)} s. A longer time limit may ${incumbent.best ? "narrow the gap" : "find a schedule"}.`,
    );
  return undefined;
}
