import type { Run } from "../run.js";

/** A MILP can take any time at all, so without a time limit the search gets this long. */
const DEFAULT_SEARCH_SECONDS = 60;
/** It gets less where the schedule is this near the bound already: the last digits seldom come within a minute. */
const NEARLY_OPTIMAL = { gap: 1e-4, searchSeconds: 15 };
/** One sub-horizon's MILP gets at most this share of the search's time, and one over all hours twice as much. */
const NEIGHBOURHOOD_SHARE = 0.17;
const LEAST_NEIGHBOURHOOD_SECONDS = 2;

/** The search's time. */
export class Budget {
  /** How long the last dispatch took. */
  dispatchSeconds = 0;
  /** What is kept for the dispatch with all scenarios that follows the search. */
  keptSeconds = 0;
  private readonly run: Run;
  private readonly endSeconds: number;
  private readonly neighbourhoodSeconds: number;

  constructor(run: Run) {
    const searchSeconds =
      run.incumbent.gap <= NEARLY_OPTIMAL.gap ? NEARLY_OPTIMAL.searchSeconds : DEFAULT_SEARCH_SECONDS;
    this.run = run;
    this.endSeconds = run.settings.timeLimitSeconds ?? run.seconds + searchSeconds;
    this.neighbourhoodSeconds = Math.max(
      LEAST_NEIGHBOURHOOD_SECONDS,
      NEIGHBOURHOOD_SHARE * (this.endSeconds - run.seconds),
    );
  }

  /** For MILPs: the last one must end early enough for its choices to be dispatched. */
  get secondsLeft(): number {
    const marginSeconds = Math.min(0.3 * this.endSeconds, 0.3 + 0.01 * this.endSeconds + 2 * this.dispatchSeconds);
    return this.endSeconds - this.run.seconds - marginSeconds - this.keptSeconds;
  }

  secondsFor(isWholeHorizon: boolean): number {
    return Math.min(this.secondsLeft, (isWholeHorizon ? 2 : 1) * this.neighbourhoodSeconds);
  }
}
