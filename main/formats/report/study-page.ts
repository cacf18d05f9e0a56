import type { StudyResults } from "../../../presentation/studies/points.js";
import { studyReport, studyWarnings } from "../../../presentation/studies/study-report.js";
import { studyCharts } from "../../../presentation/studies/sweep-charts.js";
import { MOST_POINTS } from "../../../solver/case/studies.js";
import { pictureSection } from "./figures.js";
import { html, paragraphs, section, tableSection } from "./html.js";
import { page } from "./render-report.js";

/** A study as one HTML page that needs no script and no other file. */
export function studyPage(study: StudyResults, title: string): string {
  const report = studyReport(study);
  return page(title, study.notes ? [study.notes] : [], [
    section(report.title, undefined, paragraphs(report.sentences)),
    studyWarnings(study).map((text) => html`<p class="warning">${text}</p>`),
    studyCharts(study).map(pictureSection),
    report.tables.map((table) => tableSection(table, MOST_POINTS)),
  ]);
}
