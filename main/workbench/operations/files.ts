import { z } from "zod";
import type { ReplayReport } from "../../../solver/case/scenario-reports.js";
import { IMPORT_CHOICES, IMPORT_NUMBERS } from "../../formats/import-types.js";
import { fileNameFor } from "../file-name.js";
import type { ExportJob } from "../jobs/export-file.js";
import type { ImportJob } from "../jobs/import-file.js";
import { type Context, draftSchema, fileSchema, idSchema, operation } from "../operation.js";
import { type PackedRun, packedRun } from "../packed-run.js";
import type { FileData } from "../protocol.js";

const text = z.string().max(1000);
const wholeNumber = ({ min, max }: { min: number; max: number }): z.ZodNumber => z.number().int().min(min).max(max);

const importOptionsSchema = z
  .strictObject({
    table: z.enum(IMPORT_CHOICES.table),
    rows: z.enum(IMPORT_CHOICES.rows),
    short: z.enum(IMPORT_CHOICES.short),
    values: z.enum(IMPORT_CHOICES.values),
    dates: z.enum(IMPORT_CHOICES.dates),
    decimal: z.enum(IMPORT_CHOICES.decimal),
    hours: wholeNumber(IMPORT_NUMBERS.hours),
    headerRow: wholeNumber(IMPORT_NUMBERS.headerRow),
    stepMinutes: wholeNumber(IMPORT_NUMBERS.stepMinutes),
    mappings: z.array(
      z.strictObject({ from: z.union([text, z.number()]), to: text.optional(), unit: text.optional() }),
    ),
    sheet: text,
    start: text,
    zone: text,
    encoding: text,
  })
  .partial();

const MOST_CASE_CHARACTERS = 36;

const format = z.enum(["xlsx", "zip", "html"]);

async function storedRun(
  context: Context,
  runId: number,
): Promise<PackedRun & { name: string; caseName: string; check?: ReplayReport }> {
  const { runs, cases } = context.storage;
  const { name, caseId } = await runs.get(runId);
  const caseName = (await cases.list()).find(({ id }) => id === caseId)?.name ?? "";
  return { name, caseName, check: await runs.check(runId), ...(await packedRun(context, runId)) };
}

/** "Case - Run 1.xlsx". A long name of the case is cut, so that the run's still shows. */
function runFileName(caseName: string, runName: string, extension: string): string {
  const shortName = [...caseName].slice(0, MOST_CASE_CHARACTERS).join("");
  return fileNameFor(runName.includes(caseName) ? runName : `${shortName} - ${runName}`, extension);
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
      const caseNames = [...new Set(runs.map(({ caseName }) => caseName))].join(", ");
      const job: ExportJob = { runs, format };
      return {
        name: runFileName(caseNames, runs.length > 1 ? `${runs.length} runs compared` : runs[0].name, format),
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
        name: runFileName(run.caseName, run.name, `vehicles.${format}`),
        bytes: await context.solvers.runJob<Uint8Array>("export-file", job, { signal: context.signal }),
      };
    },
  ),
};
