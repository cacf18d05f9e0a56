import type { Run } from "../../../presentation/scenario-view.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { renderReport } from "../report/render-report.js";
import { caseSheets } from "./case-sheets.js";
import type { OutSheet } from "./out-sheet.js";
import { comparisonSheets, runSheets } from "./run-sheets.js";
import { vehicleSheets } from "./vehicle-sheets.js";
import { csvZipBytes } from "./write-csv.js";
import { workbookBytes } from "./write-workbook.js";

export type ExportFormat = "xlsx" | "zip" | "html";
/** A case, which may be half finished, or one run, or several to compare, or the vehicles of one run: all, or some by id. */
export type ExportSubject = { draft: CaseDraft } | { runs: Run[]; vehicles?: "all" | string[] };

/** Beyond this, the vehicles' hourly series would make a workbook slow to write and to open. */
const MOST_VEHICLE_CELLS = 2_000_000;

/** A run carries its case along, so that it can be imported and solved again. */
export function sheetsOf(subject: ExportSubject, mostVehicleCells = Infinity): OutSheet[] {
  if ("draft" in subject) return caseSheets(subject.draft);
  const { runs, vehicles } = subject;
  if (vehicles) return vehicleSheets(runs[0], vehicles === "all" ? undefined : vehicles);
  return runs.length > 1
    ? comparisonSheets(runs)
    : [...runSheets(runs[0], mostVehicleCells), ...caseSheets(runs[0].study)];
}

export async function exportBytes(subject: ExportSubject, format: ExportFormat): Promise<Uint8Array> {
  if (format === "xlsx") return workbookBytes(sheetsOf(subject, MOST_VEHICLE_CELLS));
  if (format === "zip") return csvZipBytes(sheetsOf(subject));
  const entries =
    "draft" in subject ? [{ name: subject.draft.name, study: requireValidCase(subject.draft) }] : subject.runs;
  return Buffer.from(renderReport(entries));
}
