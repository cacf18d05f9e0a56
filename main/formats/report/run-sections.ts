import { adequacyChart, CAUSE_ADVICE, concernsTheGrid, placeLabel, policyHint } from "../../../presentation/causes.js";
import { convergenceChart } from "../../../presentation/charts/convergence.js";
import { costDistributionChart, unitCostChart } from "../../../presentation/charts/cost-charts.js";
import { generationChart } from "../../../presentation/charts/generation.js";
import { loadingHeatMap, mostUnusualFirst, priceHeatMap } from "../../../presentation/charts/heat-maps.js";
import { fleetPowerChart, priceChart, reserveChart } from "../../../presentation/charts/schedule-charts.js";
import { type TimelineOptions, timelineChart } from "../../../presentation/charts/timeline.js";
import { costTable, fleetTable, outcomesOf, outcomeTable } from "../../../presentation/costs.js";
import { figuresOf, HEADLINE_FIGURES } from "../../../presentation/figures.js";
import { fitRange, hoursLabel } from "../../../presentation/hour-range.js";
import { lineTracks, mostCongestedFirst } from "../../../presentation/line-loading.js";
import { pricesOf } from "../../../presentation/prices.js";
import { isStochastic, type Run, type ScenarioView, scenarioView } from "../../../presentation/scenario-view.js";
import { auditSentence, proofSentence, STATUS_LABELS, solveTable } from "../../../presentation/summary.js";
import { runShortageWarning, scenarioWarning, shortScenarios } from "../../../presentation/unserved.js";
import { type Calendar, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { hasSchedule } from "../../../solver/case/result.js";
import { formatList } from "../../../solver/case/wording.js";
import { networkSection, notesSection } from "./case-sections.js";
import { pictureSection, timeSection } from "./figures.js";
import { type Content, html, paragraphs, section, tableSection } from "./html.js";

const MOST_DETAILED_FLEETS = 16;
const MOST_HEAT_MAP_ROWS = 24;
const MOST_WARNINGS = 5;

/** In detail where the fleets and hours fit a page, and otherwise all at once, followed by a part in detail. */
export function timelineSections(view: ScenarioView, calendar: Calendar, options: TimelineOptions = {}): Content {
  if (view.fleets.length === 0) return undefined;
  const detail = timelineChart(view, options);
  const range = fitRange(0, WEEK_HOURS, calendar.hours);
  if (view.fleets.length <= MOST_DETAILED_FLEETS && calendar.hours <= WEEK_HOURS) return timeSection(detail, calendar);
  return [
    timeSection(timelineChart(view, { ...options, density: "overview" }), calendar),
    timeSection({ ...detail, title: `${detail.title}, in detail` }, calendar, {
      range,
      mostRows: MOST_DETAILED_FLEETS / 2,
    }),
  ];
}

export function causeSection({ study, result }: Omit<Run, "name">, title = "Why there is no schedule"): Content {
  const causes = result.causes.map(({ kind, message, hours, places = [] }) => {
    const where = [
      hours.length > 0 && `When: ${hoursLabel(study, hours)}.`,
      places.length > 0 &&
        `Look at: ${formatList(
          places.map((place) => placeLabel(study, place)),
          4,
        )}.`,
    ];
    return html`<li><h3>${CAUSE_ADVICE[kind].title}</h3><p>${message}</p><p class="caption">${[CAUSE_ADVICE[kind].remedy, ...where].filter(Boolean).join(" ")}</p></li>`;
  });
  const hint = policyHint(result);
  return (
    causes.length > 0 &&
    section(title, "The most telling cause comes first.", [html`<ol>${causes}</ol>`, paragraphs(hint ? [hint] : [])])
  );
}

function shortageWarning(run: Run): Content {
  const warning = runShortageWarning(run);
  const details = shortScenarios(run.result)
    .slice(0, MOST_WARNINGS)
    .map(({ id }) => scenarioWarning(run, id) ?? "");
  return warning && html`<div class="warning"><p><strong>${warning}</strong></p>${paragraphs(details)}</div>`;
}

function scheduleSections(run: Run): Content {
  const { study, result } = run;
  const view = scenarioView(run);
  const figures = figuresOf(view, HEADLINE_FIGURES).map(
    ({ label, format, value }) => html`<div><dt>${label}</dt><dd>${format(value)}</dd></div>`,
  );
  const lines = mostCongestedFirst(lineTracks(result.lines, study));
  const outcomes = isStochastic(result) ? outcomesOf(run) : undefined;
  const hasFleets = view.fleets.length > 0;
  const basis = outcomes
    ? [
        "The cost is the expected value over all scenarios. Schedules, flows and other figures are those of the base case.",
      ]
    : [];
  const mostRows = MOST_HEAT_MAP_ROWS;
  return [
    html`<dl>${figures}</dl>`,
    shortageWarning(run),
    section(
      STATUS_LABELS[result.status],
      undefined,
      paragraphs([proofSentence(result), auditSentence(result), ...basis]),
    ),
    timelineSections(view, study),
    timeSection(generationChart(view), study),
    hasFleets && timeSection(fleetPowerChart(view), study),
    outcomes && timeSection(reserveChart(view), study),
    timeSection(priceChart(view), study),
    study.buses.length > 1 &&
      timeSection(priceHeatMap(view, mostUnusualFirst(pricesOf(view))), study, { mostRows, order: "most unusual" }),
    lines.length > 0 && timeSection(loadingHeatMap(view, lines), study, { mostRows, order: "most congested" }),
    networkSection(study, view),
    tableSection(costTable(view)),
    outcomes && [pictureSection(costDistributionChart(outcomes)), tableSection(outcomeTable(outcomes))],
    view.units.length > 0 && pictureSection(unitCostChart(view)),
    hasFleets && tableSection(fleetTable(view)),
    result.history.length > 1 && pictureSection(convergenceChart(result.history)),
  ];
}

export function runSections(run: Run): Content {
  const { study, result } = run;
  const verdict =
    result.status === "infeasible"
      ? "No schedule can keep all the rules of this case."
      : "The run ended without a schedule.";
  return [
    hasSchedule(result)
      ? scheduleSections(run)
      : [
          html`<p class="warning"><strong>${STATUS_LABELS[result.status]}.</strong> ${verdict}</p>`,
          causeSection(run),
          concernsTheGrid(result.causes) && timeSection(adequacyChart(study, result.causes), study),
        ],
    result.notes.length > 0 && section("Notes from the solver", undefined, paragraphs(result.notes)),
    tableSection(solveTable(result)),
    notesSection(study),
  ];
}
