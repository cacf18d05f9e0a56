import type { StudyResults } from "../../../presentation/studies/points.js";
import type { ExportFormat } from "../../formats/export/export-file.js";
import { studySheets } from "../../formats/export/study-sheets.js";
import { csvZipBytes } from "../../formats/export/write-csv.js";
import { workbookBytes } from "../../formats/export/write-workbook.js";
import { studyPage } from "../../formats/report/study-page.js";

export interface ExportStudyJob {
  study: StudyResults;
  /** The names of the case and the study. */
  title: string;
  format: ExportFormat;
}

export async function run({ study, title, format }: ExportStudyJob): Promise<Uint8Array> {
  if (format === "html") return Buffer.from(studyPage(study, title));
  return (format === "xlsx" ? workbookBytes : csvZipBytes)(studySheets(study, title));
}
