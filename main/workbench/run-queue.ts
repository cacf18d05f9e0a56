import type { LogLine, RunEnding, RunStore, StoredRun } from "../../db/runs.js";
import { hasSchedule } from "../../solver/case/result.js";
import type { ReplayReport } from "../../solver/case/scenario-reports.js";
import { POLICY_ORDER } from "../../solver/case/studies.js";
import type { SolverService } from "../workers/solver-service.js";
import { solveChains } from "./chains.js";
import type { RunProgress, Solved, SolveJob } from "./jobs/solve-run.js";
import type { LiveProgress, RunSummary, WorkbenchEvent } from "./protocol.js";
import { RunMonitor } from "./run-monitor.js";

/** How often the log of the running run, and any ending or check that the disk refused, are written. */
const WRITE_EVERY_MS = 1000;

interface Entry {
  run: StoredRun;
  state: "queued" | "running";
  abort: AbortController;
  enough: AbortController;
  unwrittenLog: LogLine[];
  /** Settles when its turn in the queue is over. */
  turn?: Promise<Uint8Array | undefined>;
  /** There while it is solved. */
  monitor?: RunMonitor;
  ending?: RunEnding;
  saveFault?: string;
}

/** Of the runs in the same chain, the one under the nearest stricter policy. */
function stricterRun({ point, settings }: StoredRun, others: readonly StoredRun[]): StoredRun | undefined {
  const rank = (run: Pick<StoredRun, "settings">): number => POLICY_ORDER.indexOf(run.settings.policy);
  const stricter = others.filter((other) => other.point?.chain === point?.chain && rank(other) < rank({ settings }));
  return stricter.sort((a, b) => rank(b) - rank(a))[0];
}

/**
 * Solves runs one at a time, so that each has all the cores and their timings can be compared. Only the points of one
 * study may go side by side. The database never says "running": a run with no outcome that is not in this queue was interrupted.
 */
export class RunQueue {
  private readonly runs: RunStore;
  private readonly solvers: SolverService;
  private readonly emit: (event: WorkbenchEvent) => void;
  private readonly entries = new Map<number, Entry>();
  private readonly unwrittenChecks = new Map<number, ReplayReport>();
  private readonly timer = setInterval(() => void this.writePending(), WRITE_EVERY_MS).unref();
  private working: Promise<void> = Promise.resolve();
  private writing: Promise<void> = Promise.resolve();
  private isClosing = false;

  constructor(runs: RunStore, solvers: SolverService, emit: (event: WorkbenchEvent) => void) {
    this.runs = runs;
    this.solvers = solvers;
    this.emit = emit;
  }

  /** Of the first run that is being solved. */
  get progress(): LiveProgress | undefined {
    return [...this.entries.values()].find(({ monitor }) => monitor)?.monitor?.live;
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

  /** Queues runs that were asked for together. They may start from the schedules of their study's `solved` runs. */
  add(runs: readonly StoredRun[], solved: readonly StoredRun[] = []): RunSummary[] {
    const entries = runs.map((run) => {
      const [abort, enough] = [new AbortController(), new AbortController()];
      const entry: Entry = { run, state: "queued", abort, enough, unwrittenLog: [] };
      this.entries.set(run.id, entry);
      this.announce(entry);
      return { ...run, entry };
    });
    this.working = this.working.then(async () => {
      await solveChains(entries, ({ entry }, startFrom) => {
        entry.turn = this.solve(entry, startFrom ?? stricterRun(entry.run, solved)?.id);
        return entry.turn;
      });
      if (!this.isClosing) this.solvers.warmUp();
    });
    return runs.map((run) => this.summarise(run));
  }

  /** Takes over a new name or notes, and tells the window. */
  update(run: StoredRun): void {
    const entry = this.entries.get(run.id);
    if (entry) entry.run = run;
    this.emit({ kind: "run", run: this.summarise(run) });
  }

  /** Resolves when the runs have ended, and the window has been told. None starts because another one stops. */
  async cancel(runIds: readonly number[]): Promise<void> {
    const entries = runIds.flatMap((id) => this.entries.get(id) ?? []);
    const endings = entries
      .filter(({ abort, ending }) => !abort.signal.aborted && !ending)
      .map((entry) => {
        entry.abort.abort();
        if (entry.state === "running") return entry.turn;
        return this.end(entry, { outcome: { status: "cancelled" } }, "Cancelled before it started");
      });
    await Promise.all(endings);
  }

  /** Ends a running run with its best valid schedule, or a hosting search with its largest size. Any other goes on. */
  keepBest(runId: number): void {
    const entry = this.entries.get(runId);
    if (!entry?.monitor) return;
    if (entry.monitor.live.schedule || entry.run.point?.hostedFleet !== undefined) entry.enough.abort();
  }

  async packedInputs(runId: number): Promise<Uint8Array> {
    return this.entries.get(runId)?.ending?.inputs ?? this.runs.packed(runId, "inputs");
  }

  async packedResult(runId: number): Promise<Uint8Array> {
    return this.entries.get(runId)?.ending?.result ?? this.runs.packed(runId, "result");
  }

  /** A check can take minutes, so one that the disk refuses is kept until it can be stored. */
  async saveCheck(runId: number, report: ReplayReport): Promise<void> {
    this.unwrittenChecks.set(runId, report);
    await this.writeCheck(runId, report).catch(({ message }: Error) =>
      this.emit({ kind: "warning", text: `The check is not saved. ${message} GridFleet keeps it, and keeps trying.` }),
    );
  }

  async check(runId: number): Promise<ReplayReport | undefined> {
    return this.unwrittenChecks.get(runId) ?? this.runs.check(runId);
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

  /** `startFrom` is a packed schedule, or the id of a run that has one. Resolves to the schedule that was found. */
  private async solve(entry: Entry, startFrom?: Uint8Array | number): Promise<Uint8Array | undefined> {
    const { signal } = entry.abort;
    if (signal.aborted) return undefined;
    const { id, settings, point } = entry.run;
    entry.state = "running";
    this.announce(entry);
    this.note(entry, `Started with method ${settings.method} and policy ${settings.policy}`);
    const monitor = new RunMonitor(
      id,
      (line) => entry.unwrittenLog.push(line),
      (progress) => this.emit({ kind: "progress", progress }),
    );
    entry.monitor = monitor;
    let ending: RunEnding;
    try {
      const job: SolveJob = {
        inputs: await this.runs.packed(id, "inputs"),
        settings,
        point,
        studyNotes: point && entry.run.notes,
        startFrom: typeof startFrom === "number" ? await this.packedResult(startFrom) : startFrom,
      };
      const { notes, ...solved } = await this.solvers.runJob<Solved, RunProgress>("solve-run", job, {
        signal,
        enough: entry.enough.signal,
        onProgress: (step) => monitor.take(step),
      });
      for (const text of notes) if (!monitor.live.notes.includes(text)) this.note(entry, text);
      ending = solved;
    } catch (error) {
      const reason = signal.aborted ? undefined : (error as Error).message;
      if (reason) this.note(entry, reason);
      ending = { outcome: { status: signal.aborted ? "cancelled" : "failed", reason } };
    }
    monitor.stop();
    entry.monitor = undefined;
    if (!(this.isClosing && ending.outcome.status === "cancelled"))
      await this.end(entry, ending, `Ended: ${ending.outcome.status}`);
    return hasSchedule(ending.outcome) ? ending.result : undefined;
  }

  private end(entry: Entry, ending: RunEnding, text: string): Promise<void> {
    entry.ending = ending;
    this.note(entry, text);
    return this.writePending();
  }

  private writePending(): Promise<void> {
    this.writing = this.writing.then(async () => {
      for (const entry of this.entries.values()) await this.write(entry);
      for (const [runId, report] of this.unwrittenChecks) await this.writeCheck(runId, report).catch(() => {});
    });
    return this.writing;
  }

  private async writeCheck(runId: number, report: ReplayReport): Promise<void> {
    await this.runs.saveCheck(runId, report);
    if (this.unwrittenChecks.get(runId) === report) this.unwrittenChecks.delete(runId);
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
