import { z } from "zod";
import type { ReplayReport } from "../../../solver/case/scenario-reports.js";
import { fileNameFor } from "../file-name.js";
import type { ExportJob } from "../jobs/export-file.js";
import type { ImportJob } from "../jobs/import-file.js";
import { type Context, draftSchema, fileSchema, idSchema, operation } from "../operation.js";
import { type PackedRun, packedRun } from "../packed-run.js";
import type { FileData } from "../protocol.js";
import { importOptionsSchema } from "./import-options.js";
import { withCaseName } from "./runs.js";

const format = z.enum(["xlsx", "zip", "html"]);

async function storedRun(
  context: Context,
  runId: number,
): Promise<PackedRun & { name: string; caseId: number; check?: ReplayReport }> {
  const { name, caseId } = await context.storage.runs.get(runId);
  return { name, caseId, check: await context.queue.check(runId), ...(await packedRun(context, runId)) };
}

export const fileOperations = {
  /**
   * Works out what an import would give, and changes nothing: the window applies the outcome's draft. Several files
   * are the CSV files of one case. The outcome is packed, so that the main process only relays bytes.
   */
  "files.import": operation(
    z.strictObject({
      files: z.array(fileSchema).min(1).max(100),
      into: draftSchema.optional(),
      options: importOptionsSchema,
    }),
    (input, { solvers, signal }) => solvers.runJob<Uint8Array>("import-file", input satisfies ImportJob, { signal }),
  ),

  "files.exportCase": operation(
    z.strictObject({ draft: draftSchema, format }),
    async (input, { solvers, signal }): Promise<FileData> => ({
      name: fileNameFor(input.draft.name, input.format),
      bytes: await solvers.runJob<Uint8Array>("export-file", input satisfies ExportJob, { signal }),
    }),
  ),

  /** One run, or a comparison of several. */
  "files.exportRuns": operation(
    z.strictObject({ runIds: z.array(idSchema).min(1).max(100), format }),
    async ({ runIds, format }, context): Promise<FileData> => {
      const runs = [];
      for (const runId of runIds) runs.push(await storedRun(context, runId));
      const name = runs.length > 1 ? `Comparison of ${runs.length} runs` : runs[0].name;
      const job: ExportJob = { runs, format };
      return {
        name: fileNameFor(await withCaseName(context.storage, runs[0].caseId, name), format),
        bytes: await context.solvers.runJob<Uint8Array>("export-file", job, { signal: context.signal }),
      };
    },
  ),

  /** The bill and the schedule of each fleet and session of a run, or of those with these ids. */
  "files.exportVehicles": operation(
    z.strictObject({ runId: idSchema, format: format.exclude(["html"]), ids: z.array(z.string()).min(1).optional() }),
    async ({ runId, format, ids }, context): Promise<FileData> => {
      const run = await storedRun(context, runId);
      const job: ExportJob = { runs: [run], vehicles: ids ?? "all", format };
      return {
        name: fileNameFor(await withCaseName(context.storage, run.caseId, run.name), `vehicles.${format}`),
        bytes: await context.solvers.runJob<Uint8Array>("export-file", job, { signal: context.signal }),
      };
    },
  ),
};
