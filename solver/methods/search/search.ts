import type { Cause } from "../../case/result.js";
import { formatList } from "../../case/wording.js";
import { choicePlanOf, choiceRulesIn } from "../../model/choices.js";
import type { Plan } from "../../model/plan.js";
import { wholeHorizon } from "../../model/span-model.js";
import type { ActorGroup } from "../actor-group.js";
import { searchCauses, searchChoiceCauses } from "../cause-search.js";
import type { Run } from "../run.js";
import { BestDispatch } from "./best-dispatch.js";
import type { Dispatch } from "./dispatch.js";
import type { Neighbourhood } from "./neighbourhood.js";
import type { Searcher } from "./searcher.js";
import { SHAPE_COUNT, subHorizonHoursFor, sweep } from "./sweeps.js";

/** A MILP can take any time at all, so without a time limit the search gets this long. */
const DEFAULT_SEARCH_SECONDS = 60;
/** It gets less where the schedule is this near the bound already: the last digits seldom come within a minute. */
const NEARLY_OPTIMAL = { gap: 1e-4, searchSeconds: 15 };
/** The roundings of a guide that are tried until one is valid, from the leanest on. */
const CAUTIONS = [0.2, 0.6, 0.9, 0.99];
/** Up to this many rows, the relaxation is quick and the whole MILP may well be solved in time. */
const MOST_ROWS_TO_PROVE = 12_000;
/** One neighbourhood gets at most this share of the search's time. */
const NEIGHBOURHOOD_SHARE = 0.17;
/** While the relaxation is under way, a guess is refined by this many smaller relaxations. */
const GUESS_ROUNDS = 3;

interface Rounding {
  plan: Plan;
  caution: number;
}

/**
 * Large-neighbourhood search over the integer choices. Each process takes a sub-horizon, solves its MILP with the rest
 * of the best schedule held, and dispatches the whole horizon exactly with the choices that it found.
 */
class Search {
  verdict?: "relaxationInfeasible" | "choicesInfeasible";
  private readonly run: Run;
  private readonly searchers: ActorGroup<Searcher>;
  private readonly best: BestDispatch;
  private readonly endSeconds: number;
  private readonly neighbourhoodSeconds: number;
  /** The relaxation's plan, or until that is solved a guess at it. */
  private guide?: Plan;
  private isRelaxed = false;
  private readonly guideOfLane: (Plan | undefined)[] = [];
  private guesses = 0;
  private lastGuess?: Plan;
  private roundings: Rounding[] = [];
  private readonly roundingsUnderWay = new Set<Promise<unknown>>();
  private neighbourhoods: Neighbourhood[] = [];
  private passes = 0;
  private lastMerge: Promise<unknown> = Promise.resolve();
  private dispatchSeconds = 0;
  private isOver = false;

  constructor(run: Run, searchers: ActorGroup<Searcher>) {
    const { incumbent, settings, grid, startFrom } = run;
    const searchSeconds = incumbent.gap <= NEARLY_OPTIMAL.gap ? NEARLY_OPTIMAL.searchSeconds : DEFAULT_SEARCH_SECONDS;
    this.run = run;
    this.searchers = searchers;
    this.best = new BestDispatch(run);
    this.endSeconds = settings.timeLimitSeconds ?? run.seconds + searchSeconds;
    this.neighbourhoodSeconds = Math.max(2, NEIGHBOURHOOD_SHARE * (this.endSeconds - run.seconds));
    if (startFrom) this.roundings.push({ plan: choicePlanOf(grid, startFrom), caution: 0 });
  }

  /** `relaxing` gives no plan if the relaxation is infeasible. */
  async search(relaxing: Promise<Plan | undefined>): Promise<void> {
    const lastLane = this.searchers.size - 1;
    const isSmall = (await this.searchers.askMember(lastLane, "rowCount")) <= MOST_ROWS_TO_PROVE;
    await new Promise<void>((finish, fail) => {
      const relaxed = relaxing.then((plan) => {
        this.isRelaxed = true;
        if (plan) return this.takeGuide(plan);
        [this.verdict, this.isOver] = ["relaxationInfeasible", true];
        finish();
      });
      // The relaxation is solved in the first process, and only the last works beside it.
      const lanes = Array.from({ length: this.searchers.size }, async (_, lane) => {
        if (lane < lastLane || isSmall) await relaxed;
        await this.work(lane, isSmall, relaxed);
        // A process that is still in a MILP is not waited for once another has settled the matter.
        if (this.isOver || this.isProven) finish();
      });
      Promise.all([relaxed, ...lanes]).then(() => finish(), fail);
    }).finally(() => {
      this.isOver = true;
    });
  }

  /** A schedule that the run started from has the prices of another policy, so it must be dispatched first. */
  private get isProven(): boolean {
    return this.run.isOptimal && this.best.isValid;
  }

  /** The last MILP must end early enough for its choices to be dispatched. */
  private get secondsLeft(): number {
    const marginSeconds = Math.min(0.3 * this.endSeconds, 0.3 + 0.01 * this.endSeconds + 2 * this.dispatchSeconds);
    return this.endSeconds - this.run.seconds - marginSeconds;
  }

  private get goesOn(): boolean {
    return !this.isOver && !this.isProven && (this.secondsLeft > 0 || this.roundings.length > 0);
  }

  private get costScale(): number {
    return Math.max(
      1,
      Math.abs(this.best.isValid ? (this.best.dispatch as Dispatch).cost : this.run.incumbent.lowerBound),
    );
  }

  private get subHorizonHours(): number {
    const { settings, grid } = this.run;
    if (settings.method === "central") return Infinity;
    return settings.subHorizonHours ?? subHorizonHoursFor(grid.study.hours, this.best.dispatch?.rowCount ?? 0);
  }

  private async work(lane: number, isSmall: boolean, relaxed: Promise<void>): Promise<void> {
    while (this.goesOn) {
      const rounding = this.roundings.shift();
      if (rounding) await this.round(lane, rounding);
      else if (!this.best.isValid && this.roundingsUnderWay.size > 0) await Promise.all(this.roundingsUnderWay);
      else if (!this.isRelaxed && this.mayGuess) await this.guess(lane);
      else if (!this.isRelaxed && (!this.best.dispatch || lane === 0)) await relaxed;
      else if (lane === 0 && this.isRelaxed && this.callsForWhole(isSmall)) return this.prove(lane);
      else if (this.best.dispatch) await this.improve(lane, this.nextNeighbourhood());
      else return;
    }
  }

  /** A process that also solves the relaxation guesses only until it has a schedule to show. */
  private get mayGuess(): boolean {
    const rounds = this.searchers.size > 1 || !this.best.isValid ? GUESS_ROUNDS : 0;
    return this.guesses === 0 || (this.guesses <= rounds && this.best.dispatch !== undefined);
  }

  /** The whole MILP is taken on if it is small, or if no neighbourhood has led to a valid schedule. */
  private callsForWhole(isSmall: boolean): boolean {
    if (!this.best.dispatch) return true;
    const passesDone = this.passes - Number(this.neighbourhoods.length > 0);
    if (!isSmall) return !this.best.isValid && passesDone >= SHAPE_COUNT;
    return passesDone >= 1 || this.searchers.size > 1 || this.subHorizonHours >= this.run.grid.study.hours;
  }

  private takeGuide(plan: Plan): void {
    const unguided = this.roundings.filter((rounding) => rounding.plan !== this.guide);
    this.roundings = [...unguided, ...CAUTIONS.map((caution) => ({ plan, caution }))];
    [this.guide, this.neighbourhoods, this.passes] = [plan, [], 0];
  }

  private async guideLane(lane: number, guide = this.guide as Plan): Promise<void> {
    if (this.guideOfLane[lane] !== guide) await this.searchers.askMember(lane, "guideBy", guide);
    this.guideOfLane[lane] = guide;
  }

  /** First a guess from prices alone, and then relaxations around it, each widened by what its prices call for. */
  private async guess(lane: number): Promise<void> {
    const { searchers, best, lastGuess } = this;
    let plan: Plan | undefined;
    if (this.guesses++ === 0) plan = await searchers.askMember(lane, "estimate");
    else {
      await this.guideLane(lane, lastGuess && (await searchers.askMember(lane, "estimate", lastGuess)));
      const area = { ...wholeHorizon(this.run.grid), reachHours: 2, switchHours: 1, offset: 0 };
      plan = await searchers.askMember(lane, "relaxWithin", area, (best.dispatch as Dispatch).x, best.isValid);
      this.lastGuess = plan;
    }
    if (process.env.GF_TRACE) console.error(`${this.run.seconds.toFixed(1)} guessed`);
    if (plan && !this.isRelaxed) this.takeGuide(plan);
  }

  private async round(lane: number, { plan, caution }: Rounding): Promise<void> {
    const isLast = !this.roundings.some((other) => other.plan === plan);
    const dispatching = this.dispatch(lane, plan, caution, isLast && !this.best.isValid);
    this.roundingsUnderWay.add(dispatching);
    const found = await dispatching.finally(() => this.roundingsUnderWay.delete(dispatching));
    if (found?.missesMw.size === 0) this.roundings = this.roundings.filter((other) => other.plan !== plan);
  }

  /** While the best dispatch misses the grid's rules, the hours in which it does come first. */
  private nextNeighbourhood(): Neighbourhood {
    const { run, subHorizonHours } = this;
    if (this.isRelaxed && run.subHorizons.length === 1) run.split(subHorizonHours);
    if (this.neighbourhoods.length === 0)
      this.neighbourhoods = sweep(this.passes++, run.grid.study.hours, subHorizonHours);
    const missed = [...(this.best.dispatch?.missesMw.keys() ?? [])];
    const urgent = this.neighbourhoods.findIndex(({ startHour, endHour }) =>
      missed.some((hour) => startHour <= hour && hour < endHour),
    );
    return this.neighbourhoods.splice(Math.max(0, urgent), 1)[0];
  }

  private async improve(lane: number, area: Neighbourhood): Promise<void> {
    const { run, best } = this;
    await this.guideLane(lane);
    const share = (area.endHour - area.startHour) / run.grid.study.hours;
    const effort = {
      seconds: Math.min(this.neighbourhoodSeconds * (share === 1 ? 2 : 1), this.secondsLeft),
      allowedLoss: (share * this.costScale * Math.min(run.settings.tolerance, 1e-3)) / 5,
    };
    const marked = [...run.subHorizons.keys()].filter(
      (k) => run.subHorizons[k].startHour < area.endHour && area.startHour < run.subHorizons[k].endHour,
    );
    run.markSubHorizons("solving", marked);
    const t0 = run.seconds;
    const changes = await this.searchers.askMember(
      lane,
      "improve",
      area,
      (best.dispatch as Dispatch).x,
      best.isValid,
      effort,
    );
    run.markSubHorizons("done", marked);
    if (process.env.GF_TRACE)
      console.error(
        `${run.seconds.toFixed(1)} lane ${lane} ${Object.values(area).map((v) => Math.round(v))} ${(run.seconds - t0).toFixed(1)}s ${changes?.info} changed ${changes?.columns.length}`,
      );
    if (!changes || changes.columns.length === 0) return;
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
    let gap = Math.max(leastGap, Math.min(1e-2, incumbent.gap / 10));
    while (this.goesOn) {
      const effort = { seconds: this.secondsLeft, allowedLoss: (gap * this.costScale) / 2 };
      const round = await this.searchers.askMember(lane, "prove", effort, best.isValid ? best.dispatch?.x : undefined);
      if (round.isInfeasible && !incumbent.best) this.verdict = "choicesInfeasible";
      if (round.isInfeasible) break;
      incumbent.raiseBound(round.lowerBound);
      const before = best.dispatch;
      if (round.x) await this.dispatch(lane, round.x, 0, false);
      if (best.dispatch === before) this.record();
      if (!round.hasTightened && best.dispatch === before && gap <= leastGap) break;
      gap = Math.max(leastGap, Math.min(gap / 2, incumbent.gap / 10));
    }
    this.isOver ||= this.secondsLeft > 0;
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
    if (process.env.GF_TRACE)
      console.error(
        `${run.seconds.toFixed(1)} lane ${lane} dispatch ${caution} ${(run.seconds - startedSeconds).toFixed(1)}s ${found?.cost.toFixed(0)} miss ${found?.missesMw.size} bound ${run.incumbent.lowerBound.toFixed(0)} ${this.isRelaxed}`,
      );
    if (found && !this.isOver && this.best.offer(found)) this.record();
    this.dispatchSeconds = run.seconds - startedSeconds;
    return found;
  }

  private record(): void {
    const { run, searchers } = this;
    if (run.incumbent.best)
      run.record({ cost: run.incumbent.cost, mismatch: 0, subHorizonSeconds: searchers.takeSeconds() });
  }
}

/** Improves the run's schedule and bound until they meet or time runs out. Returns the causes if there is no schedule. */
export async function searchChoices(run: Run, relaxing: Promise<Plan | undefined>): Promise<Cause[] | undefined> {
  const { grid, incumbent, settings } = run;
  const subject = formatList(choiceRulesIn(grid).map(({ label }) => label));
  // Its failure is met below, but may come before that.
  relaxing.catch(() => {});
  run.phase(`Searching for ${subject}`);
  const lanes =
    settings.method === "central" ? 1 : Math.min(run.workerCount, Math.max(2, Math.ceil(grid.study.hours / 24)));
  const search = new Search(
    run,
    await run.spawn(
      "searcher",
      Array.from({ length: lanes }, () => [settings.engine]),
    ),
  );
  await search.search(relaxing);
  if (search.verdict) {
    run.dismissAll();
    if (run.skipsCauses) return [];
    return search.verdict === "choicesInfeasible" ? searchChoiceCauses(run) : searchCauses(run);
  }
  if (!run.isOptimal)
    run.note(
      `The search for ${subject} stopped after ${run.seconds.toFixed(0)} s. A longer time limit may ${incumbent.best ? "narrow the gap" : "find a schedule"}.`,
    );
  return undefined;
}
