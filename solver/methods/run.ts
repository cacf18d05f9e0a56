import type { IterationRecord, Progress, Schedule, SubHorizon } from "../case/result.js";
import type { Engine, Settings } from "../case/settings.js";
import { relativeGap } from "../engines/lagrangian.js";
import type { Grid } from "../model/grid.js";
import { ActorGroup } from "./actor-group.js";
import { localWorkers } from "./actor-host.js";
import type { ActorKind, ActorOf, CreationOf } from "./actors.js";
import { Incumbent } from "./incumbent.js";
import { subHorizonsOf } from "./time-split.js";
import type { Reply, Workers } from "./workers.js";

export interface SolveOptions {
  /** Without them, everything runs in the caller's process. */
  workers?: Workers;
  /** Cancels the run. */
  signal?: AbortSignal;
  /** Ends the run as its time limit would, with the best valid schedule so far. */
  enough?: AbortSignal;
  /** A schedule of the same case under a stricter policy. The run starts from it, and so never ends dearer. */
  startFrom?: Schedule;
  /** Reports an infeasible case without searching for its causes. */
  skipsCauses?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** Unwinds a method when the run is cancelled, has had enough or is out of time. */
export class Stopped extends Error {}

/** The longest delay that a timer takes. */
const MOST_TIMER_MS = 2 ** 31 - 1;

/** What every method needs during one solve: workers, the clock, the record of progress, and the best schedule so far. */
export class Run {
  readonly grid: Grid;
  readonly settings: Settings;
  readonly incumbent: Incumbent;
  readonly notes: string[] = [];
  readonly history: IterationRecord[] = [];
  subHorizons: SubHorizon[] = [];
  engine: Engine;
  private readonly options: SolveOptions;
  private readonly local: Workers;
  private readonly startedMs = performance.now();
  private readonly timer?: ReturnType<typeof setTimeout>;
  /** One for each call that is being waited for. */
  private readonly interrupts = new Set<(reason: Stopped) => void>();
  /** Time that one core per actor would have saved. */
  private queuedSeconds = 0;
  private actors = 0;
  private fraction = 0;
  private isClosed = false;

  constructor(grid: Grid, settings: Settings, options: SolveOptions) {
    this.grid = grid;
    this.settings = settings;
    this.options = options;
    this.engine = settings.engine;
    this.incumbent = new Incumbent(grid);
    this.local = localWorkers(grid);
    for (const signal of [options.signal, options.enough]) signal?.addEventListener("abort", this.stop);
    if (1000 * this.secondsLeft < MOST_TIMER_MS) this.timer = setTimeout(this.stop, 1000 * this.secondsLeft);
  }

  get seconds(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  get secondsLeft(): number {
    return (this.settings.timeLimitSeconds ?? Infinity) - this.seconds;
  }

  get criticalPathSeconds(): number {
    return this.seconds - this.queuedSeconds;
  }

  get iterations(): number {
    return this.history.at(-1)?.iteration ?? 0;
  }

  get workerCount(): number {
    return this.options.workers?.most ?? 1;
  }

  get startFrom(): Schedule | undefined {
    return this.options.startFrom;
  }

  get skipsCauses(): boolean {
    return this.options.skipsCauses === true;
  }

  get isCancelled(): boolean {
    return this.options.signal?.aborted === true;
  }

  get isOptimal(): boolean {
    return this.incumbent.gap <= this.settings.tolerance;
  }

  /**
   * Makes one actor for each list of arguments. Those made `here` stay in this process, and must answer quickly.
   * With `both`, only the last one stays.
   */
  async spawn<Kind extends ActorKind>(
    kind: Kind,
    creations: CreationOf<Kind>[],
    where: "here" | "workers" | "both" = "workers",
  ): Promise<ActorGroup<ActorOf<Kind>>> {
    const inWorkers = { here: 0, both: creations.length - 1, workers: creations.length }[where];
    const hostOf = (member: number): Workers => (member < inWorkers && this.options.workers) || this.local;
    const first = this.actors;
    this.actors += creations.length;
    const group = new ActorGroup<ActorOf<Kind>>(creations.length, {
      // A call after the end would start a child that nothing ends.
      perform: (member, method, args) =>
        this.isClosed
          ? Promise.reject(new Stopped())
          : hostOf(member).perform(member, { actor: first + member, kind, method, args }),
      gather: (replies) => this.gather(replies),
    });
    await (group as ActorGroup<unknown> as ActorGroup<{ create(...args: unknown[]): void }>).all("create", (member) => [
      this.settings.policy,
      ...creations[member],
    ]);
    return group;
  }

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  phase(text: string): void {
    this.report({ kind: "phase", text });
  }

  note(text: string): void {
    if (this.notes.includes(text)) return;
    this.notes.push(text);
    this.report({ kind: "note", text });
  }

  split(lengthHours: number): SubHorizon[] {
    this.subHorizons = subHorizonsOf(this.grid.study.hours, lengthHours);
    this.report({ kind: "plan", subHorizons: this.subHorizons });
    return this.subHorizons;
  }

  markSubHorizons(state: "solving" | "done", indices: Iterable<number> = this.subHorizons.keys()): void {
    for (const index of indices) this.report({ kind: "subHorizon", index, state });
  }

  record(step: Pick<IterationRecord, "mismatch" | "cost" | "subHorizonSeconds">, isInitialisation = false): void {
    const { lowerBound } = this.incumbent;
    const record: IterationRecord = {
      iteration: this.iterations + Number(!isInitialisation || this.history.length > 0),
      ...step,
      seconds: this.seconds,
    };
    if (Number.isFinite(lowerBound)) record.lowerBound = lowerBound;
    this.history.push(record);
    // Digits of consensus come at a roughly steady rate.
    const digits = -Math.log10(Math.abs(relativeGap(step.cost, lowerBound)) + 1e-3 * step.mismatch + 1e-12);
    this.fraction = Math.max(this.fraction, Math.min(0.98, (digits + 1) / 10));
    this.report({ kind: "iteration", record, fraction: this.fraction });
  }

  /** Forgets every actor, before a fresh start. */
  dismissAll(): void {
    this.options.workers?.reset();
    this.local.reset();
  }

  /** Also ends a part of the solve that is still under way. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    for (const signal of [this.options.signal, this.options.enough]) signal?.removeEventListener("abort", this.stop);
    this.local.reset();
  }

  private readonly stop = (): void => {
    for (const interrupt of this.interrupts) interrupt(new Stopped());
  };

  private async gather(pending: Promise<Reply>[]): Promise<Reply[]> {
    if (this.incumbent.best) this.report({ kind: "schedule", cost: this.incumbent.cost, gap: this.incumbent.gap });
    const startedSeconds = this.seconds;
    const replies = await new Promise<Reply[]>((resolve, reject) => {
      this.interrupts.add(reject);
      Promise.all(pending)
        .then(resolve, reject)
        .finally(() => this.interrupts.delete(reject));
      if (this.isClosed || this.isCancelled || this.options.enough?.aborted || this.secondsLeft <= 0) this.stop();
    });
    const slowestSeconds = replies.reduce((most, { seconds }) => Math.max(most, seconds), 0);
    this.queuedSeconds += Math.max(0, this.seconds - startedSeconds - slowestSeconds);
    return replies;
  }
}
