import type { Progress } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import type { Settings } from "../../solver/case/settings.js";
import { emptyResult } from "../../solver/methods/empty-result.js";
import type { SpawnChild } from "./child-handle.js";
import { ChildSupply, type Loan } from "./child-supply.js";
import { describeExit, fromFault, type ToChild } from "./messages.js";
import { type PackedResult, packResult } from "./packed-result.js";

export interface TaskOptions<Report> {
  signal?: AbortSignal;
  /** Asks a solve to end with the best valid schedule that it has. */
  enough?: AbortSignal;
  onProgress?: (progress: Report) => void;
}

/** Runs heavy work in child processes. The calling process only starts them and relays their messages. */
export interface SolverService {
  /** Never rejects: a cancelled or failed solve says so in its status and notes. */
  solve(study: Case, settings: Settings, options?: TaskOptions<Progress>): Promise<PackedResult>;
  /** Calls `run(input, onProgress)` of `main/workbench/jobs/NAME.ts`. Rejects when aborted. */
  runJob<Out, Report = unknown>(name: string, input: unknown, options?: TaskOptions<Report>): Promise<Out>;
  warmUp(): void;
  close(): void;
}

/** After a longer task a child holds much memory, and its warmth no longer matters. */
const KEEP_CHILDREN_WITHIN_MS = 3000;

/** Gives one child a task, and relays between it and the workers that it asks for. */
function runTask<Out, Report>(
  supply: ChildSupply,
  task: ToChild,
  { signal, enough, onProgress }: TaskOptions<Report>,
): Promise<Out> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const startedMs = performance.now();
    const workers = new Map<number, Loan>();
    const finish = (isClean: boolean, settle: () => void): void => {
      signal?.removeEventListener("abort", onAbort);
      enough?.removeEventListener("abort", onEnough);
      const keep = isClean && performance.now() - startedMs < KEEP_CHILDREN_WITHIN_MS;
      for (const loan of [leader, ...workers.values()]) keep ? loan.giveBack() : loan.kill();
      settle();
    };
    const onAbort = (): void => finish(false, () => reject(signal?.reason));
    const onEnough = (): void => leader.send({ kind: "enough" });
    const workerFor = (worker: number): Loan => {
      const loan =
        workers.get(worker) ??
        supply.lend({
          onMessage: (message) => leader.send({ kind: "fromWorker", worker, message }),
          onExit: (reason) => leader.send({ kind: "workerExit", worker, reason }),
        });
      workers.set(worker, loan);
      return loan;
    };
    const leader = supply.lend({
      onMessage: (message) => {
        if (message.kind === "toWorker") workerFor(message.worker).send(message.message as ToChild);
        else if (message.kind === "killWorker") workers.get(message.worker)?.kill();
        else if (message.kind === "progress") onProgress?.(message.progress as Report);
        else if (message.kind === "done") finish(true, () => resolve(message.value as Out));
        else if (message.kind === "fault") finish(false, () => reject(fromFault(message.fault)));
      },
      onExit: (reason) => finish(false, () => reject(new Error(describeExit(reason)))),
    });
    signal?.addEventListener("abort", onAbort);
    enough?.addEventListener("abort", onEnough);
    leader.send(task);
  });
}

async function solveInChildren(
  supply: ChildSupply,
  study: Case,
  settings: Settings,
  { signal, enough, onProgress }: TaskOptions<Progress>,
): Promise<PackedResult> {
  const startedMs = performance.now();
  // What a solve that is cut short has to show.
  const unfinished = emptyResult(settings, "failed");
  const keepAndPass = (progress: Progress): void => {
    if (progress.kind === "plan") unfinished.subHorizons = progress.subHorizons;
    if (progress.kind === "note") unfinished.notes.push(progress.text);
    if (progress.kind === "iteration") {
      unfinished.history.push(progress.record);
      unfinished.iterations = progress.record.iteration;
    }
    onProgress?.(progress);
  };
  try {
    return await runTask(supply, { kind: "solve", study, settings }, { signal, enough, onProgress: keepAndPass });
  } catch (error) {
    if (signal?.aborted) unfinished.status = "cancelled";
    else unfinished.notes.push((error as Error).message);
    return packResult({ ...unfinished, seconds: (performance.now() - startedMs) / 1000 });
  }
}

export function createSolverService(spawn: SpawnChild): SolverService {
  const supply = new ChildSupply(spawn);
  return {
    solve: (study, settings, options = {}) => solveInChildren(supply, study, settings, options),
    runJob: (name, input, options = {}) => runTask(supply, { kind: "job", name, input }, options),
    warmUp: () => supply.warmUp(),
    close: () => supply.close(),
  };
}
