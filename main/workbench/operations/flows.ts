import { z } from "zod";
import { idSchema, operation } from "../operation.js";

export const flowOperations = {
  /** The line flows of one scenario of a run, packed. */
  "runs.scenarioFlows": operation(
    z.strictObject({ runId: idSchema, scenarioId: z.string() }),
    async ({ runId, scenarioId }, { storage, queue, solvers, signal }) => {
      const [study, result] = [await storage.runs.packed(runId, "inputs"), await queue.packedResult(runId)];
      return solvers.runJob<Uint8Array>("scenario-flows", { study, result, scenarioId }, { signal });
    },
  ),
};
