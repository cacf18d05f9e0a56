import type { CaseDraft } from "../../../solver/case/draft.js";
import { unpack } from "../../../solver/case/packed.js";
import type { Result } from "../../../solver/case/result.js";
import type { Case } from "../../../solver/case/schema.js";
import { type ExportFormat, exportBytes } from "../../formats/export/export-file.js";

/** Runs come packed, as they are stored. */
export type ExportJob = { format: ExportFormat } & (
  | { draft: CaseDraft }
  | { runs: { name: string; study: Uint8Array; result: Uint8Array }[] }
);

export function run(job: ExportJob): Promise<Uint8Array> {
  if ("draft" in job) return exportBytes(job, job.format);
  const runs = job.runs.map(({ name, study, result }) => ({
    name,
    study: unpack<Case>(study),
    result: unpack<Result>(result),
  }));
  return exportBytes({ runs }, job.format);
}
