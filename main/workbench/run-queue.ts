import type { LogLine, RunEnding, RunStore, StoredRun } from "../../db/runs.js";
import { unpack } from "../../solver/case/packed.js";
import type { Case } from "../../solver/case/schema.js";
import type { PackedResult } from "../workers/packed-result.js";
import type { SolverService } from "../workers/solver-service.js";
import type { LiveProgress, RunSummary, WorkbenchEvent } from "./protocol.js";
import { RunMonitor } from "./run-monitor.js";

/** How often the log of the running run, and any ending that the disk refused, are written. */
const WRITE_EVERY_MS = 1000;

interface Entry {
  run: StoredRun;
  state: "queued" | "running";
  abort: AbortController;
  enough: AbortController;
  unwrittenLog: LogLine[];
  /** Settles when its turn in the queue is over. */
  turn?: Promise<void>;
  ending?: RunEnding;
  saveFault?: string;
}

function endingOf({ status, cost, gap, iterations, seconds, bytes }: PackedResult): RunEnding {
  const finite = (value?: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  return { outcome: { status, cost: finite(cost), gap: finite(gap), iterations, seconds }, result: bytes };
}

/**
 * Solves runs one at a time, so that each has all the cores and their timings can be compared. The
 * database never says "running": a run with no outcome that is not in this queue was interrupted.
 */
export class RunQueue {
  private readonly runs: RunStore;
  private readonly solvers: SolverService;
  private readonly emit: (event: WorkbenchEvent) => void;
  private readonly entries = new Map<number, Entry>();
  private readonly timer = setInterval(() => void this.writePending(), WRITE_EVERY_MS).unref();
  private monitor?: RunMonitor;
  private working: Promise<void> = Promise.resolve();
  private writing: Promise<void> = Promise.resolve();
  private isClosing = false;

  constructor(runs: RunStore, solvers: SolverService, emit: (event: WorkbenchEvent) => void) {
    this.runs = runs;
    this.solvers = solvers;
    this.emit = emit;
  }

  get progress(): LiveProgress | undefined {
    return this.monitor?.live;
  }

  /** The runs that quitting would cut short or lose. */
  get unfinished(): RunSummary[] {
    return [...this.entries.values()].map(({ run }) => this.summarise(run));
  }

  summarise(run: StoredRun): RunSummary {
    const entry = this.entries.get(run.id);
    const outcome = run.outcome ?? (entry?.saveFault ? entry.ending?.outcome : undefined);
    return { ...run, outcome, state: outcome?.status ?? entry?.state ?? "interrupted", saveFault: entry?.saveFault };
  }

  add(run: StoredRun): RunSummary {
    const entry: Entry = {
      run,
      state: "queued",
      abort: new AbortController(),
      enough: new AbortController(),
      unwrittenLog: [],
    };
    this.entries.set(run.id, entry);
    this.announce(entry);
    this.working = this.working.then(() => this.solve(entry));
    entry.turn = this.working;
    return this.summarise(run);
  }

  /** Takes over a new name or notes, and tells the window. */
  update(run: StoredRun): void {
    const entry = this.entries.get(run.id);
    if (entry) entry.run = run;
    this.emit({ kind: "run", run: this.summarise(run) });
  }

  /** Resolves when the run has ended, and the window has been told. */
  async cancel(runId: number): Promise<void> {
    const entry = this.entries.get(runId);
    if (!entry || entry.abort.signal.aborted) return;
    entry.abort.abort();
    if (entry.state === "queued")
      await this.end(entry, { outcome: { status: "cancelled" } }, "Cancelled before it started");
    else await entry.turn;
  }

  /** Ends the running run with its best valid schedule. One that has none yet goes on. */
  keepBest(runId: number): void {
    if (this.progress?.runId === runId && this.progress.schedule) this.entries.get(runId)?.enough.abort();
  }

  async packedResult(runId: number): Promise<Uint8Array> {
    return this.entries.get(runId)?.ending?.result ?? this.runs.packed(runId, "result");
  }

  log(runId: number): Promise<LogLine[]> {
    return this.writing.then(async () => [
      ...(await this.runs.log(runId)),
      ...(this.entries.get(runId)?.unwrittenLog ?? []),
    ]);
  }

  async close(): Promise<void> {
    this.isClosing = true;
    clearInterval(this.timer);
    for (const entry of this.entries.values()) {
      if (!entry.ending) this.note(entry, "Interrupted: GridFleet was closed");
      entry.abort.abort();
    }
    await this.working;
    await this.writePending();
  }

  private note(entry: Entry, text: string): void {
    entry.unwrittenLog.push({ at: Date.now(), text });
  }

  private announce({ run }: Entry): void {
    this.emit({ kind: "run", run: this.summarise(run) });
  }

  private async solve(entry: Entry): Promise<void> {
    const { signal } = entry.abort;
    if (signal.aborted) return;
    const { id, settings } = entry.run;
    entry.state = "running";
    this.announce(entry);
    this.note(entry, `Started with method ${settings.method} and policy ${settings.policy}`);
    const monitor = new RunMonitor(
      id,
      (line) => entry.unwrittenLog.push(line),
      (progress) => this.emit({ kind: "progress", progress }),
    );
    this.monitor = monitor;
    let ending: RunEnding;
    try {
      const study = unpack<Case>(await this.runs.packed(id, "inputs"));
      const result = await this.solvers.solve(study, settings, {
        signal,
        enough: entry.enough.signal,
        onProgress: (step) => monitor.take(step),
      });
      for (const text of result.notes) if (!monitor.live.notes.includes(text)) this.note(entry, text);
      for (const { message } of result.causes) this.note(entry, message);
      ending = endingOf(result);
    } catch (error) {
      this.note(entry, (error as Error).message);
      ending = { outcome: { status: "failed" } };
    }
    monitor.stop();
    this.monitor = undefined;
    if (!this.isClosing) this.solvers.warmUp();
    if (!(this.isClosing && ending.outcome.status === "cancelled"))
      await this.end(entry, ending, `Ended: ${ending.outcome.status}`);
  }

  private end(entry: Entry, ending: RunEnding, text: string): Promise<void> {
    entry.ending = ending;
    this.note(entry, text);
    return this.writePending();
  }

  private writePending(): Promise<void> {
    this.writing = this.writing.then(async () => {
      for (const entry of this.entries.values()) await this.write(entry);
    });
    return this.writing;
  }

  private async write(entry: Entry): Promise<void> {
    const { ending, run } = entry;
    const lines = entry.unwrittenLog.splice(0);
    try {
      if (!ending) return lines.length > 0 ? await this.runs.appendLog(run.id, lines) : undefined;
      await this.runs.finish(run.id, ending, lines);
      this.entries.delete(run.id);
      this.update({ ...entry.run, outcome: ending.outcome });
    } catch (error) {
      entry.unwrittenLog = [...lines, ...entry.unwrittenLog];
      if (!ending || entry.saveFault === (error as Error).message) return;
      entry.saveFault = (error as Error).message;
      this.announce(entry);
    }
  }
}
