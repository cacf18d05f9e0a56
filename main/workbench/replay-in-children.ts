import { availableParallelism } from "node:os";
import type { Result } from "../../solver/case/result.js";
import type { DrawProgress, ReplayReport } from "../../solver/case/scenario-reports.js";
import type { Case } from "../../solver/case/schema.js";
import { type Replayers, type ReplayOptions, replay } from "../../solver/scenarios/replay.js";
import type { SolverService, TaskOptions } from "../workers/solver-service.js";

/** Each child holds a whole model of the case. */
const MOST_CHILDREN = 8;

export async function replayInChildren(
  solvers: SolverService,
  study: Case,
  result: Result,
  options: ReplayOptions,
  { signal, onProgress }: TaskOptions<DrawProgress>,
): Promise<ReplayReport> {
  signal?.throwIfAborted();
  const shares = new AbortController();
  signal?.addEventListener("abort", () => shares.abort(signal.reason), { signal: shares.signal });
  const replayers: Replayers = {
    count: Math.min(MOST_CHILDREN, availableParallelism()),
    replayShare: (share, onDraw) =>
      solvers.runJob("replay-share", share, { signal: shares.signal, onProgress: onDraw }),
  };
  // When one share fails, the others must stop too.
  return replay(study, result, options, replayers, onProgress).finally(() => shares.abort());
}
