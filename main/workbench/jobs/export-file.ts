import type { CaseDraft } from "../../../solver/case/draft.js";
import type { ReplayReport } from "../../../solver/case/scenario-reports.js";
import { type ExportFormat, exportBytes } from "../../formats/export/export-file.js";
import { type PackedRun, unpackRun } from "../packed-run.js";

export type ExportJob = { format: ExportFormat } & (
  | { draft: CaseDraft }
  | { runs: (PackedRun & { name: string; check?: ReplayReport })[]; vehicles?: "all" | string[] }
);

export function run(job: ExportJob): Promise<Uint8Array> {
  if ("draft" in job) return exportBytes(job, job.format);
  const runs = job.runs.map((packed) => ({ ...packed, ...unpackRun(packed) }));
  return exportBytes({ runs, vehicles: job.vehicles }, job.format);
}
