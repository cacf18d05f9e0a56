import type { Cause } from "../../case/result.js";
import { DEFAULT_SUB_HORIZON_HOURS } from "../../case/settings.js";
import { formatList } from "../../case/wording.js";
import { choicePlanOf, choiceRulesIn } from "../../model/choices.js";
import type { Plan } from "../../model/plan.js";
import type { ActorGroup } from "../actor-group.js";
import { searchChoiceCauses } from "../cause-search.js";
import type { Run } from "../run.js";
import type { Dispatch } from "./dispatch.js";
import type { Neighbourhood } from "./neighbourhood.js";
import type { Searcher } from "./searcher.js";
import { SHAPE_COUNT, sweep } from "./sweeps.js";

/** A MILP can take any time at all, so without a time limit the search gets this long. */
const DEFAULT_SEARCH_SECONDS = 60;
/** It gets less where the schedule is this near the bound already: the last digits seldom come within a minute. */
const NEARLY_OPTIMAL = { gap: 1e-4, searchSeconds: 15 };
/** The roundings of the relaxation that are tried until one is valid, from the leanest on. */
const CAUTIONS = [0.6, 0.9, 0.99];
/** Up to this many rows, the whole MILP may well be solved in time. */
const MOST_ROWS_TO_PROVE = 12_000;
/** One neighbourhood gets at most this share of the search's time. */
const NEIGHBOURHOOD_SHARE = 0.08;

const totalMissMw = ({ missesMw }: Dispatch): number => [...missesMw.values()].reduce((sum, mw) => sum + mw, 0);

/**
 * Large-neighbourhood search over the integer choices. Each process takes a sub-horizon, solves its MILP with the rest
 * of the best schedule held, and dispatches the whole horizon exactly with the choices that it found.
 */
class Search {
  private readonly run: Run;
  private readonly searchers: ActorGroup<Searcher>;
  private readonly endSeconds: number;
  private readonly neighbourhoodSeconds: number;
  private readonly subHorizonHours: number;
  /** The cheapest valid dispatch, or while there is none the one that misses least. */
  private best?: Dispatch;
  private dispatchSeconds = 0;
  private queue: Neighbourhood[] = [];
  private passes = 0;
  private isOver = false;
  isInfeasible = false;

  constructor(run: Run, searchers: ActorGroup<Searcher>) {
    const { incumbent, settings } = run;
    const searchSeconds = incumbent.gap <= NEARLY_OPTIMAL.gap ? NEARLY_OPTIMAL.searchSeconds : DEFAULT_SEARCH_SECONDS;
    this.run = run;
    this.searchers = searchers;
    this.endSeconds = settings.timeLimitSeconds ?? run.seconds + searchSeconds;
    this.neighbourhoodSeconds = Math.max(2, NEIGHBOURHOOD_SHARE * (this.endSeconds - run.seconds));
    this.subHorizonHours =
      settings.method === "central" ? Infinity : (settings.subHorizonHours ?? DEFAULT_SUB_HORIZON_HOURS);
  }

  async search(relaxed: Plan): Promise<void> {
    const { run, searchers } = this;
    const [rows] = await searchers.all("guideBy", () => [relaxed]);
    const seeds = CAUTIONS.map((caution) => ({ plan: relaxed, caution }));
    if (run.startFrom) seeds.unshift({ plan: choicePlanOf(run.grid, run.startFrom), caution: 0 });
    const required = run.startFrom ? 2 : 1;
    const tryRoundings = async (lane: number): Promise<void> => {
      for (
        let seed = seeds[tried];
        seed && (tried < Math.max(required, lane + 1) || !this.isValid);
        seed = seeds[tried]
      ) {
        tried++;
        await this.dispatch(lane, seed.plan, seed.caution);
      }
    };
    let tried = 0;
    await Promise.all(Array.from({ length: searchers.size }, (_, lane) => tryRoundings(lane)));
    const lanes = Array.from({ length: searchers.size }, (_, lane) => this.work(lane, rows <= MOST_ROWS_TO_PROVE));
    // A process that is still in a MILP is not waited for once another has settled the matter.
    await Promise.race([
      Promise.all(lanes),
      ...lanes.map((lane) => lane.then(() => (this.isOver || run.isOptimal ? undefined : Promise.all(lanes)))),
    ]);
    this.isOver = true;
  }

  private get isValid(): boolean {
    return this.best?.missesMw.size === 0;
  }

  /** The last MILP must end early enough for its choices to be dispatched. */
  private get secondsLeft(): number {
    return (
      this.endSeconds -
      this.run.seconds -
      Math.min(0.3 * this.endSeconds, 0.3 + 0.01 * this.endSeconds + 2 * this.dispatchSeconds)
    );
  }

  private get goesOn(): boolean {
    return !this.isOver && !this.run.isOptimal && this.secondsLeft > 0;
  }

  private get costScale(): number {
    return Math.max(1, Math.abs(this.run.incumbent.lowerBound));
  }

  /** The first process takes the whole MILP if that is small, or if no neighbourhood leads to a valid schedule. */
  private async work(lane: number, isSmall: boolean): Promise<void> {
    const isProver = lane === 0;
    const isSplit = this.run.grid.study.hours > 2 * this.subHorizonHours;
    if (!isProver && (!this.best || (isSmall && !isSplit))) return;
    while (this.goesOn) {
      const passesFirst = !isSmall
        ? this.isValid
          ? Infinity
          : SHAPE_COUNT
        : Number(isSplit && this.searchers.size === 1);
      if (isProver && (!this.best || (this.passes >= passesFirst && (this.queue.length === 0 || passesFirst === 0))))
        return this.prove(lane);
      await this.improve(lane, this.nextNeighbourhood());
    }
  }

  /** While the best dispatch misses the grid's rules, the hours in which it does come first. */
  private nextNeighbourhood(): Neighbourhood {
    if (this.queue.length === 0) this.queue = sweep(this.passes++, this.run.grid.study.hours, this.subHorizonHours);
    const missed = [...(this.best?.missesMw.keys() ?? [])];
    const urgent = this.queue.findIndex(({ startHour, endHour }) =>
      missed.some((hour) => startHour <= hour && hour < endHour),
    );
    return this.queue.splice(Math.max(0, urgent), 1)[0];
  }

  private async improve(lane: number, area: Neighbourhood): Promise<void> {
    const { run } = this;
    const from = this.best as Dispatch;
    const effort = {
      seconds: Math.min(this.neighbourhoodSeconds, this.secondsLeft),
      allowedLoss:
        (this.costScale * Math.min(run.settings.tolerance, 1e-3) * (area.endHour - area.startHour)) /
        run.grid.study.hours /
        5,
    };
    const t0 = run.seconds;
    const changes = await this.searchers.askMember(lane, "improve", area, from.x, this.isValid, effort);
    if (process.env.GF_TRACE)
      console.error(
        `${run.seconds.toFixed(1)} lane ${lane} ${JSON.stringify(area)} ${(run.seconds - t0).toFixed(1)}s ${changes?.info} changed ${changes?.columns.length}`,
      );
    if (!changes || changes.columns.length === 0) return;
    // Others may improve the schedule meanwhile, in other hours. The changes are then made to theirs.
    for (let base = from; !this.isOver; ) {
      base = this.best as Dispatch;
      const x = base.x.slice();
      for (const [k, column] of changes.columns.entries()) x[column] = changes.values[k];
      const dispatch = await this.dispatch(lane, x, 0);
      if (this.best === base || (this.best === dispatch && this.replaced === base) || this.secondsLeft <= 0) return;
      if (this.best === dispatch) {
        // It has displaced a schedule that it did not build on, whose gains are worth keeping too.
        const other = this.replaced as Dispatch;
        const merged = other.x.slice();
        for (const [k, column] of changes.columns.entries()) merged[column] = changes.values[k];
        await this.dispatch(lane, merged, 0);
        return;
      }
    }
  }

  private replaced?: Dispatch;

  /** Outer approximation on the whole MILP: each round asks for a narrower gap, with the cuts of those before. */
  private async prove(lane: number): Promise<void> {
    const { incumbent, settings } = this.run;
    const leastGap = settings.tolerance / 2;
    let gap = Math.max(leastGap, Math.min(1e-2, incumbent.gap / 10));
    while (this.goesOn) {
      const effort = { seconds: this.secondsLeft, allowedLoss: (gap * this.costScale) / 2 };
      const round = await this.searchers.askMember(lane, "prove", effort, this.isValid ? this.best?.x : undefined);
      this.isInfeasible = round.isInfeasible && !incumbent.best;
      if (round.isInfeasible) break;
      incumbent.raiseBound(round.lowerBound);
      const before = this.best;
      if (round.x) await this.dispatch(lane, round.x, 0);
      if (this.best === before) this.record();
      if (!round.hasTightened && this.best === before && gap <= leastGap) break;
      gap = Math.max(leastGap, Math.min(gap / 2, incumbent.gap / 10));
    }
    this.isOver ||= this.secondsLeft > 0;
  }

  private async dispatch(lane: number, near: Plan | Float64Array, caution: number): Promise<Dispatch | undefined> {
    const { run } = this;
    const startedSeconds = run.seconds;
    const found = await this.searchers.askMember(lane, "dispatch", near, caution, !this.isValid);
    const { best } = this;
    if (process.env.GF_TRACE)
      console.error(
        `${run.seconds.toFixed(1)} lane ${lane} dispatch ${(run.seconds - startedSeconds).toFixed(1)}s ${found?.cost.toFixed(0)} miss ${found && totalMissMw(found)} best ${best?.cost.toFixed(0)}`,
      );
    if (!found || this.isOver) return found;
    const moreMissMw = best ? totalMissMw(found) - totalMissMw(best) : -1;
    if (moreMissMw < 0 || (moreMissMw === 0 && found.cost < (best as Dispatch).cost)) {
      [this.replaced, this.best] = [best, found];
      if (this.isValid) run.incumbent.offerSolved(found.plan, found.cost, run.settings.tolerance);
      this.record();
    }
    this.dispatchSeconds = run.seconds - startedSeconds;
    return found;
  }

  private record(): void {
    const { run } = this;
    if (run.incumbent.best)
      run.record({ cost: run.incumbent.cost, mismatch: 0, subHorizonSeconds: this.searchers.takeSeconds() });
  }
}

/** Improves the run's schedule and bound until they meet or time runs out. Returns the cause if no choices fit. */
export async function searchChoices(run: Run, relaxed: Plan): Promise<Cause[] | undefined> {
  const { grid, incumbent, settings } = run;
  const subject = formatList(choiceRulesIn(grid).map(({ label }) => label));
  run.phase(`Searching for ${subject}`);
  const lanes = settings.method === "central" ? 1 : Math.min(run.workerCount, Math.ceil(grid.study.hours / 12));
  const search = new Search(
    run,
    await run.spawn(
      "searcher",
      Array.from({ length: lanes }, () => [settings.engine]),
    ),
  );
  await search.search(relaxed);
  if (search.isInfeasible) return run.skipsCauses ? [] : searchChoiceCauses(run);
  if (!run.isOptimal)
    run.note(
      `The search for ${subject} stopped after ${run.seconds.toFixed(0)} s. A longer time limit may ${incumbent.best ? "narrow the gap" : "find a schedule"}.`,
    );
  return undefined;
}
