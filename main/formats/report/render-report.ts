import { caveatsOf } from "../../../presentation/caveats.js";
import { peakMwByFleet, timelineTitle } from "../../../presentation/charts/timeline.js";
import { checkWarning } from "../../../presentation/compare/checks.js";
import { compareRuns } from "../../../presentation/compare/comparison.js";
import { overlayCharts, sharedCalendar } from "../../../presentation/compare/overlays.js";
import type { Run } from "../../../presentation/scenario-view.js";
import { solveLine } from "../../../presentation/summary.js";
import { runShortageWarning } from "../../../presentation/unserved.js";
import { InputError } from "../../../solver/case/problem.js";
import { hasSchedule, type Result } from "../../../solver/case/result.js";
import { formatList } from "../../../solver/case/wording.js";
import { caseSections, sizeLine } from "./case-sections.js";
import { timeSection } from "./figures.js";
import { type Content, Html, html, paragraphs, section, tableSection } from "./html.js";
import { causeSection, runSections, timelineSections } from "./run-sections.js";
import { REPORT_STYLE } from "./style.js";

export type ReportEntry = Omit<Run, "result"> & { result?: Result };

/** Unrelated cases differ in every cell, which would fill pages. */
const MOST_CHANGES = 30;

export function page(title: string, subtitles: string[], body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="GridFleet">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(REPORT_STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1>${subtitles.map((text) => html`<p class="caption">${text}</p>`)}</header>
<main>${body}</main>
</body>
</html>
`.text;
}

function comparisonPage(runs: readonly Run[]): string {
  const { contenders, finding, changes, checks, figures, notes } = compareRuns(runs);
  const calendar = sharedCalendar(contenders);
  const peakMw = peakMwByFleet(contenders.map(({ view }) => view));
  const caseNames = formatList([...new Set(runs.map(({ study }) => study.name))], 3);
  const subtitles = contenders.map(({ name, view }) => `${name} — ${solveLine(view.result)}`);
  const timelines = contenders.map(({ name, view }) =>
    timelineSections(view, calendar, { title: `${timelineTitle(view)} of “${name}”`, peakMw, density: "compact" }),
  );
  return page(
    `${caseNames}: ${runs.length} runs compared`,
    [...subtitles, ...notes],
    [
      finding && [
        section(finding.title, undefined, paragraphs(finding.sentences)),
        finding.table && tableSection(finding.table),
      ],
      contenders.map((contender) => {
        const { name, view } = contender;
        const caveats = hasSchedule(view.result) ? caveatsOf(view).filter(({ tone }) => tone === "warning") : [];
        const warning = [...caveats.map(({ text }) => text), checkWarning(contender) ?? runShortageWarning(view)]
          .join(" ")
          .trim();
        return warning && html`<p class="warning"><strong>${name}.</strong> ${warning}</p>`;
      }),
      tableSection(changes, MOST_CHANGES),
      checks && tableSection(checks),
      tableSection(figures),
      contenders.map(({ name, view }) => causeSection(view, `Why “${name}” has no schedule`)),
      overlayCharts(contenders).map((chart) => timeSection(chart, calendar)),
      timelines.some(Boolean) && html`<div class="new-page">${timelines}</div>`,
    ],
  );
}

/** A case, a run or a comparison of runs as one HTML page that needs no script and no other file. */
export function renderReport(entries: readonly ReportEntry[]): string {
  const runs = entries.flatMap(({ result, ...rest }) => (result ? [{ ...rest, result }] : []));
  if (entries.length === 0 || (entries.length > 1 && runs.length < entries.length))
    throw new InputError("A report is of one case, or of runs that each have a result.");
  if (runs.length > 1) return comparisonPage(runs);
  const [{ name, study }] = entries;
  if (runs.length === 0) return page(name, [sizeLine(study)], caseSections(study));
  const title = name.includes(study.name) ? name : `${study.name}: ${name}`;
  return page(title, [sizeLine(study), solveLine(runs[0].result)], runSections(runs[0]));
}
