import { z } from "zod";
import { IMPORT_CHOICES, IMPORT_NUMBERS } from "../../formats/import-types.js";
import { fileNameFor } from "../file-name.js";
import type { ExportJob } from "../jobs/export-file.js";
import type { ImportJob } from "../jobs/import-file.js";
import { draftSchema, fileSchema, idSchema, operation } from "../operation.js";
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

const format = z.enum(["xlsx", "zip", "html"]);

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
    async ({ runIds, format }, { storage, queue, solvers, signal }): Promise<FileData> => {
      const runs = [];
      for (const runId of runIds) {
        const { name } = await storage.runs.get(runId);
        runs.push({ name, study: await storage.runs.packed(runId, "inputs"), result: await queue.packedResult(runId) });
      }
      return {
        name: fileNameFor(runs.length > 1 ? `Comparison of ${runs.length} runs` : runs[0].name, format),
        bytes: await solvers.runJob<Uint8Array>("export-file", { runs, format } satisfies ExportJob, { signal }),
      };
    },
  ),
};
