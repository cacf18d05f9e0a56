import { z } from "zod";
import type { Fan } from "../../../solver/case/scenario-reports.js";
import type { Case } from "../../../solver/case/schema.js";
import type { Generated } from "../../../solver/scenarios/generate.js";
import { draftSchema, idSchema, operation } from "../operation.js";
import { replayInChildren } from "../replay-in-children.js";
import { loadRun } from "./runs.js";

/** The jobs validate what they are given, so that the main process need not. */
export const scenarioOperations = {
  "scenarios.generate": operation(
    z.strictObject({ draft: draftSchema, reduction: z.string() }),
    (input, { solvers, signal, onProgress }) =>
      solvers.runJob<Generated>("generate-scenarios", input, { signal, onProgress }),
  ),

  "scenarios.fan": operation(draftSchema, (draft, { solvers, signal }) =>
    solvers.runJob<Fan>("draw-fan", draft, { signal }),
  ),

  /** Takes the uncertainty as it is now, so that all runs of a case can meet the same draws. */
  "scenarios.replay": operation(
    z.strictObject({ runId: idSchema, uncertainty: z.unknown().optional(), draws: z.number(), seed: z.number() }),
    async ({ runId, uncertainty, ...options }, context) => {
      const { queue, solvers, signal, onProgress } = context;
      const { study, result } = await loadRun(context, runId);
      const report = await replayInChildren(solvers, { ...study, uncertainty } as Case, result, options, {
        signal,
        onProgress,
      });
      await queue.saveCheck(runId, report);
      return report;
    },
  ),

  "scenarios.lastCheck": operation(z.strictObject({ runId: idSchema }), ({ runId }, { queue }) => queue.check(runId)),
};
