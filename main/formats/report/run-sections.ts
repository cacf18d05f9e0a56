import { billTable } from "../../../presentation/bill-table.js";
import {
  adequacyChart,
  CAUSE_ADVICE,
  concernsTheGrid,
  placeLabel,
  policyHint,
  remedyOf,
} from "../../../presentation/causes.js";
import { caveatsOf } from "../../../presentation/caveats.js";
import { longestRunningFirst, runningUnitsChart } from "../../../presentation/charts/commitment.js";
import { convergenceChart } from "../../../presentation/charts/convergence.js";
import { costDistributionChart, unitCostChart } from "../../../presentation/charts/cost-charts.js";
import { loadDurationCurve, priceDurationCurve } from "../../../presentation/charts/duration-curves.js";
import { generationChart } from "../../../presentation/charts/generation.js";
import { loadingHeatMap, mostUnusualFirst, priceHeatMap } from "../../../presentation/charts/heat-maps.js";
import {
  fleetPowerChart,
  pluggedInChart,
  priceChart,
  reserveChart,
  spinningReserveChart,
} from "../../../presentation/charts/schedule-charts.js";
import { type TimelineOptions, timelineChart } from "../../../presentation/charts/timeline.js";
import { checkTable, checkVerdict } from "../../../presentation/check-verdict.js";
import { congestionTable } from "../../../presentation/congestion.js";
import { costTable, outcomesOf, outcomeTable } from "../../../presentation/costs.js";
import { energyMwhOf, evRows, usualGrouping } from "../../../presentation/ev-rows.js";
import { figuresOf, HEADLINE_FIGURES } from "../../../presentation/figures.js";
import { fitRange, hoursLabel } from "../../../presentation/hour-range.js";
import { rankBy } from "../../../presentation/hourly.js";
import { lineTracks, linkTracks, mostCongestedFirst } from "../../../presentation/line-loading.js";
import { isLongHorizon, periodsOf, periodTable } from "../../../presentation/periods.js";
import { pricesOf } from "../../../presentation/prices.js";
import {
  hasEvs,
  isStochastic,
  type Run,
  type ScenarioView,
  scenarioView,
} from "../../../presentation/scenario-view.js";
import { securityTable, securityText } from "../../../presentation/security.js";
import {
  auditSentence,
  proofSentence,
  STATUS_LABELS,
  solveTable,
  verdictLabel,
} from "../../../presentation/summary.js";
import { asText } from "../../../presentation/table.js";
import { generationTable } from "../../../presentation/unit-tables.js";
import { hasCommitment } from "../../../presentation/units.js";
import { runShortageWarning, scenarioWarning, shortScenarios } from "../../../presentation/unserved.js";
import { type Calendar, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { hasSchedule, type SecurityReport } from "../../../solver/case/result.js";
import { formatList } from "../../../solver/case/wording.js";
import { networkSection, notesSection } from "./case-sections.js";
import { pictureSection, timeSection } from "./figures.js";
import { type Content, html, paragraphs, section, tableSection } from "./html.js";

const MOST_DETAILED_FLEETS = 16;
const MOST_HEAT_MAP_ROWS = 24;
const MOST_WARNINGS = 5;
const MOST_COMMITTED_UNITS = 60;
const MOST_LINES = 40;
const MOST_DAYS = 62;

/** In detail where the rows and hours fit a page, and otherwise all at once, followed by a part in detail. */
export function timelineSections(view: ScenarioView, calendar: Calendar, options: TimelineOptions = {}): Content {
  if (!hasEvs(view)) return undefined;
  const usual = evRows(view, usualGrouping(view));
  const isByBus = usualGrouping(view) === "buses";
  const rows = isByBus ? rankBy(usual, (row) => energyMwhOf(row, "charge")) : usual;
  const order = isByBus ? "busiest" : undefined;
  const detail = timelineChart(view, { ...options, rows });
  const range = fitRange(0, WEEK_HOURS, calendar.hours);
  if (rows.length <= MOST_DETAILED_FLEETS && calendar.hours <= WEEK_HOURS) return timeSection(detail, calendar);
  return [
    timeSection(timelineChart(view, { ...options, rows, density: "overview" }), calendar, { order }),
    timeSection({ ...detail, title: `${detail.title}, in detail` }, calendar, {
      range,
      order,
      mostRows: MOST_DETAILED_FLEETS / 2,
    }),
  ];
}

export function causeSection({ study, result }: Omit<Run, "name">, title = "Why there is no schedule"): Content {
  const causes = result.causes.map((cause) => {
    const { kind, message, hours, places = [] } = cause;
    const where = [
      hours.length > 0 && `When: ${hoursLabel(study, hours)}.`,
      places.length > 0 &&
        `Look at: ${formatList(
          places.map((place) => placeLabel(study, place)),
          4,
        )}.`,
    ];
    return html`<li><h3>${CAUSE_ADVICE[kind].title}</h3><p>${message}</p><p class="caption">${[remedyOf(cause), ...where].filter(Boolean).join(" ")}</p></li>`;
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

function verdictSections(run: Run): Content {
  const { result, check } = run;
  const figures = figuresOf(scenarioView(run), HEADLINE_FIGURES).map(
    ({ label, format, value }) => html`<div><dt>${label}</dt><dd>${format(value)}</dd></div>`,
  );
  const { state, label, text } = checkVerdict(result, check);
  const caveats = caveatsOf(run);
  const warnings = [
    ...caveats.filter(({ tone }) => tone === "warning").map((caveat) => caveat.text),
    ...(state === "worse" ? [text] : []),
  ];
  const remarks = [
    ...caveats.filter(({ tone }) => tone === "info").map((caveat) => caveat.text),
    isStochastic(result) &&
      "The cost is the expected value over all scenarios. Schedules, flows and other figures are those of the base case.",
    state === "holds" && text,
    state === "unchecked" && `${text} Check it in the Scenarios tab, or with gridfleet replay.`,
  ].filter((remark) => remark !== false);
  return [
    html`<dl>${figures}<div><dt>Out of sample</dt><dd>${label}</dd></div></dl>`,
    warnings.map((warning) => html`<p class="warning">${warning}</p>`),
    shortageWarning(run),
    section(verdictLabel(result), undefined, paragraphs([proofSentence(result), auditSentence(result), ...remarks])),
    check && tableSection(checkTable(result, check)),
  ];
}

function hourlySections(view: ScenarioView): Content {
  const { study, result } = view;
  const charts = [
    hasEvs(view) ? fleetPowerChart(view) : undefined,
    pluggedInChart(view),
    isStochastic(result) ? reserveChart(view) : undefined,
    spinningReserveChart(view),
    priceChart(view),
  ];
  return [
    timelineSections(view, study),
    timeSection(generationChart(view), study),
    hasCommitment(view) &&
      timeSection(runningUnitsChart(view, longestRunningFirst(view)), study, {
        order: "longest running",
        mostRows: MOST_COMMITTED_UNITS,
      }),
    charts.map((chart) => chart && timeSection(chart, study)),
  ];
}

function gridSections(view: ScenarioView, screening: SecurityReport | undefined): Content {
  const { study, result } = view;
  const lines = mostCongestedFirst([...lineTracks(result.lines, study), ...linkTracks(view)]);
  const congestion = congestionTable(view);
  const security = result.security ?? screening;
  const mostRows = MOST_HEAT_MAP_ROWS;
  const securitySection = (report: SecurityReport): Content => {
    const table = asText(securityTable(study, report));
    const sentences = [
      screening && "This run was not planned for N-1.",
      securityText(study, report, 60),
      table.caption,
    ];
    return tableSection({ ...table, caption: sentences.filter(Boolean).join(" ") }, MOST_LINES);
  };
  return [
    study.buses.length > 1 &&
      timeSection(priceHeatMap(view, mostUnusualFirst(pricesOf(view))), study, { mostRows, order: "most unusual" }),
    lines.length > 0 && timeSection(loadingHeatMap(view, lines), study, { mostRows, order: "most congested" }),
    isLongHorizon(study) && [priceDurationCurve(view), loadDurationCurve(view)].map(pictureSection),
    congestion.rows.length > 0 && tableSection(asText(congestion), MOST_LINES),
    security && securitySection(security),
    networkSection(study, view),
  ];
}

function costSections(view: ScenarioView): Content {
  const { study, result } = view;
  const outcomes = isStochastic(result) ? outcomesOf(view) : undefined;
  const generation = generationTable(view);
  const periods = isLongHorizon(study) ? periodsOf(study) : [];
  return [
    tableSection(costTable(view)),
    outcomes && [pictureSection(costDistributionChart(outcomes)), tableSection(outcomeTable(outcomes))],
    view.units.length > 0 && pictureSection(unitCostChart(view)),
    generation && tableSection(asText(generation)),
    hasEvs(view) && tableSection(asText(billTable(view))),
    periods
      .filter((period) => period !== "day" || study.hours <= 24 * MOST_DAYS)
      .map((period) => tableSection(asText(periodTable(view, period)))),
  ];
}

function scheduleSections(run: Run): Content {
  const view = scenarioView(run);
  const { history } = run.result;
  return [
    verdictSections(run),
    hourlySections(view),
    gridSections(view, run.screening),
    costSections(view),
    history.length > 1 && pictureSection(convergenceChart(history)),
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
          concernsTheGrid(result.causes) &&
            timeSection(adequacyChart(study, result.causes, result.settings.policy), study),
        ],
    result.notes.length > 0 && section("Notes from the solver", undefined, paragraphs(result.notes)),
    tableSection(solveTable(result)),
    notesSection(study),
  ];
}
