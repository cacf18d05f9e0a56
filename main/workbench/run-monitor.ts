import type { LogLine } from "../../db/runs.js";
import type { RunProgress } from "./jobs/solve-run.js";
import type { LiveProgress } from "./protocol.js";

/** A solver may report thousands of times a second, and the window needs ten. */
const REPORT_EVERY_MS = 100;

/** Turns a solver's stream of progress into the state that the window shows, and into lines of the log. */
export class RunMonitor {
  readonly live: LiveProgress;
  private readonly log: (line: LogLine) => void;
  private readonly report: (live: LiveProgress) => void;
  private timer?: NodeJS.Timeout;

  constructor(runId: number, log: (line: LogLine) => void, report: (live: LiveProgress) => void) {
    this.live = {
      runId,
      startedAt: Date.now(),
      phase: "Starting",
      fraction: 0,
      subHorizons: [],
      history: [],
      notes: [],
    };
    this.log = log;
    this.report = report;
    report(this.live);
  }

  take(progress: RunProgress): void {
    const text = this.apply(progress);
    if (text) this.log({ at: Date.now(), text });
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.report(this.live);
    }, REPORT_EVERY_MS);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private apply(progress: RunProgress): string | undefined {
    const { live } = this;
    switch (progress.kind) {
      case "plan": {
        live.subHorizons = progress.subHorizons.map((hours) => ({ ...hours, state: "waiting" }));
        return live.subHorizons.length > 1 ? `Split into ${live.subHorizons.length} sub-horizons` : undefined;
      }
      case "phase":
        if (live.phase === progress.text) return undefined;
        live.phase = progress.text;
        return progress.text;
      case "step":
        [live.phase, live.fraction] = [progress.text, progress.fraction];
        return progress.text;
      case "subHorizon": {
        const subHorizon = live.subHorizons[progress.index];
        if (subHorizon) subHorizon.state = progress.state;
        return undefined;
      }
      case "iteration": {
        const { iteration, cost, lowerBound, mismatch } = progress.record;
        live.history.push(progress.record);
        live.fraction = progress.fraction;
        const bound = Number.isFinite(lowerBound) ? `, lower bound ${lowerBound?.toFixed(2)}` : "";
        return `Iteration ${iteration}: cost ${cost.toFixed(2)}${bound}, mismatch ${mismatch === 0 ? 0 : mismatch.toExponential(1)}`;
      }
      case "schedule": {
        const { cost, gap } = progress;
        const isNew = cost !== live.schedule?.cost;
        live.schedule = { cost, gap };
        return isNew ? `Valid schedule found: cost ${cost.toFixed(2)}` : undefined;
      }
      case "note":
        live.notes.push(progress.text);
        return progress.text;
    }
  }
}
