import type { SpawnChild } from "./child-handle.js";
import { ChildSupply, type Loan } from "./child-supply.js";
import { describeExit, fromFault, type ToChild } from "./messages.js";

export interface TaskOptions<Report> {
  signal?: AbortSignal;
  /** Asks a solve to end with the best valid schedule that it has. */
  enough?: AbortSignal;
  onProgress?: (progress: Report) => void;
}

/** Runs heavy work in child processes. The calling process only starts them and relays their messages. */
export interface SolverService {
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

export function createSolverService(spawn: SpawnChild): SolverService {
  const supply = new ChildSupply(spawn);
  return {
    runJob: (name, input, options = {}) => runTask(supply, { kind: "job", name, input }, options),
    warmUp: () => supply.warmUp(),
    close: () => supply.close(),
  };
}
