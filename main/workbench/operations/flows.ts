import { z } from "zod";
import type { SecurityReport } from "../../../solver/case/result.js";
import { idSchema, operation } from "../operation.js";
import { packedRun } from "../packed-run.js";

export const flowOperations = {
  /** The line flows of one scenario of a run, packed. */
  "runs.scenarioFlows": operation(
    z.strictObject({ runId: idSchema, scenarioId: z.string() }),
    async ({ runId, scenarioId }, context) =>
      context.solvers.runJob<Uint8Array>(
        "scenario-flows",
        { ...(await packedRun(context, runId)), scenarioId },
        { signal: context.signal },
      ),
  ),

  /** The base case's flows once a line is lost, and the hours in which that would split the grid, packed. */
  "runs.flowsAfterLoss": operation(
    z.strictObject({ runId: idSchema, lineId: z.string() }),
    async ({ runId, lineId }, context) =>
      context.solvers.runJob<Uint8Array>(
        "flows-after-loss",
        { ...(await packedRun(context, runId)), lineId },
        { signal: context.signal },
      ),
  ),

  "runs.screenSecurity": operation(z.strictObject({ runId: idSchema }), async ({ runId }, context) =>
    context.solvers.runJob<SecurityReport>("screen-security", await packedRun(context, runId), {
      signal: context.signal,
    }),
  ),
};
