import { billTable } from "../../../presentation/bill-table.js";
import { caveatsOf } from "../../../presentation/caveats.js";
import { checkVerdict } from "../../../presentation/check-verdict.js";
import { compareRuns } from "../../../presentation/compare/comparison.js";
import { congestionTable } from "../../../presentation/congestion.js";
import { BASE_CASE_LABEL, COST_PARTS, type CostPart, outcomesOf } from "../../../presentation/costs.js";
import { evRows, usualGrouping } from "../../../presentation/ev-rows.js";
import { FIGURES } from "../../../presentation/figures.js";
import { lineTracks, linkTracks, mostCongestedFirst } from "../../../presentation/line-loading.js";
import { isLongHorizon, periodsOf, periodTable } from "../../../presentation/periods.js";
import { hasEvs, type Run, type ScenarioView, scenarioView } from "../../../presentation/scenario-view.js";
import { securityTable, securityText } from "../../../presentation/security.js";
import { type SeriesTable, seriesTables } from "../../../presentation/series-tables.js";
import { describeSettings } from "../../../presentation/setting-labels.js";
import { auditSentence, verdictLabel } from "../../../presentation/summary.js";
import type { DataTable, TextTable } from "../../../presentation/table.js";
import { hasKinds } from "../../../presentation/unit-groups.js";
import { generationTable, unitTable } from "../../../presentation/unit-tables.js";
import { hasSchedule, type Result } from "../../../solver/case/result.js";
import type { ReplayReport } from "../../../solver/case/scenario-reports.js";
import { formatList } from "../../../solver/case/wording.js";
import type { OutCell, OutSheet } from "./out-sheet.js";
import { hourlySheets, listSheet, sheetName, tableSheet } from "./sheet-shapes.js";
import { scheduleCells, scheduleSheets } from "./vehicle-sheets.js";

/** A cell holds 32,767 characters. */
const MOST_LISTED_LINES = 200;
const SERIES_PER_FLEET = 5;

function checkRows(runs: readonly Run[]): OutCell[][] {
  const row = (label: string, unit: string, of: (check: ReplayReport) => number): OutCell[] => [
    label,
    unit,
    ...runs.map(({ check }) => check && of(check)),
  ];
  return [
    [
      "Out-of-sample check",
      "",
      ...runs.map(({ result, check }) => (hasSchedule(result) ? checkVerdict(result, check).text : undefined)),
    ],
    row("Planned cost of a draw", "$", ({ plannedCost }) => plannedCost),
    row("Cost out of sample", "$", ({ expectedCost }) => expectedCost.mean),
    row("Unserved out of sample", "MWh", ({ expectedUnservedMwh }) => expectedUnservedMwh.mean),
    row("Draws with lost load", "%", ({ shortDrawShare }) => 100 * shortDrawShare.mean),
  ];
}

/** The key figures as numbers, with a column for each run. */
export function figureRows(runs: readonly Run[]): OutCell[][] {
  const views = runs.map((run) => scenarioView(run));
  const row = (label: string, unit: string, of: (view: ScenarioView) => OutCell): OutCell[] => [
    label,
    unit,
    ...views.map(of),
  ];
  const ofResult = (label: string, unit: string, of: (result: Result) => OutCell): OutCell[] =>
    row(label, unit, ({ result }) => of(result));
  const { cost, ...others } = FIGURES;
  const settings = runs.map(({ result }) => describeSettings(result.settings));
  return [
    row("Case", "", ({ study }) => study.name),
    ofResult("Verdict", "", verdictLabel),
    row(cost.label, cost.unit, cost.of),
    ...Object.entries(COST_PARTS).map(([part, label]) =>
      ofResult(`${label} cost`, "$", ({ costs }) => costs?.[part as CostPart]),
    ),
    ofResult("Proven lower bound", "$", ({ lowerBound }) => lowerBound),
    ofResult("Gap", "", ({ gap }) => gap?.toExponential(2)),
    ...Object.values(others).map(({ label, unit, of }) => row(label, unit, of)),
    ...settings[0].map(({ label }, k) => [
      label,
      "",
      ...settings.map((all) => (all[k].applies ? all[k].value : undefined)),
    ]),
    ...checkRows(runs),
    row(
      "Caveats",
      "",
      (view) =>
        (hasSchedule(view.result) &&
          caveatsOf(view)
            .map(({ text }) => text)
            .join(" ")) ||
        undefined,
    ),
    ofResult(
      "Not covered by N-1",
      "",
      ({ security }) => (security && formatList(security.skippedLines, MOST_LISTED_LINES)) || undefined,
    ),
    ofResult("Audit", "", (result) => result.audit && auditSentence(result)),
    ofResult("Notes", "", ({ notes }) => notes.join(" ") || undefined),
  ].filter((cells) => cells.slice(2).some((cell) => cell !== undefined));
}

function scenarioSheets(run: Run, isWanted: (table: SeriesTable) => boolean): OutSheet[] {
  const ids = (run.study.scenarios ?? []).map(({ id }) => id);
  if (ids.length === 0) return [];
  const outcomes = outcomesOf(run).map(
    ({ scenarioId = BASE_CASE_LABEL, probability, generation, fleetWear, lostLoad, total, unservedMwh }) => [
      scenarioId,
      probability,
      generation,
      fleetWear,
      lostLoad,
      total,
      unservedMwh,
    ],
  );
  const headers = [
    "Scenario",
    "Probability",
    "Generation ($)",
    "Wear ($)",
    "Lost load ($)",
    "Total with reserve ($)",
    "Unserved (MWh)",
  ];
  const tables = ids.flatMap((scenario) =>
    seriesTables(scenarioView(run, scenario)).map((table) => ({ ...table, scenario })),
  );
  const unitsByTitle = new Map(
    tables.filter((table) => !table.isBaseOnly && isWanted(table)).map(({ title, unit }) => [title, unit]),
  );
  const series = [...unitsByTitle].flatMap(([title, unit]) => {
    const blocks = tables
      .filter((table) => table.title === title)
      .map(({ scenario, columns }) => ({ scenario, columns: columns() }));
    return hourlySheets(sheetName(`scenario ${title}`), unit, run.study, blocks);
  });
  return [listSheet(sheetName("scenario costs"), headers, outcomes), ...series];
}

function totalSheets({ screening, ...run }: Run): OutSheet[] {
  const view = scenarioView(run);
  const { study, result } = view;
  const security = result.security ?? screening;
  const branches = mostCongestedFirst([...lineTracks(result.lines, study), ...linkTracks(view)]);
  const tables: [string, DataTable | false | undefined][] = [
    ["bills", hasEvs(view) && billTable(view, evRows(view, "each"))],
    ["bills by group", usualGrouping(view) !== "each" && billTable(view)],
    ["units", unitTable(view)],
    ["kinds", hasKinds(view.units) && generationTable(view)],
    ["congestion", congestionTable(view, branches)],
    ["security", security && securityTable(study, security)],
    ...(isLongHorizon(study) ? periodsOf(study) : []).map((period): [string, DataTable] => [
      `${period}s`,
      periodTable(view, period),
    ]),
  ];
  return tables.flatMap(([title, table]) => (table && table.rows.length > 0 ? [tableSheet(title, table)] : []));
}

function vehicleCells({ study, result, fleets, sessions }: ScenarioView): number {
  const fleetHours = fleets.length * study.hours * (1 + Object.keys(result.scenarios).length);
  return SERIES_PER_FLEET * fleetHours + scheduleCells(sessions);
}

/** The summary of a run, and its totals and every hourly series, or else why it has none. */
export function runSheets(run: Run, mostVehicleCells = Infinity): OutSheet[] {
  const { name, study, result, screening } = run;
  const view = scenarioView(run);
  const hasVehicles = vehicleCells(view) <= mostVehicleCells;
  const remarks = [
    screening && ["N-1 screening", "", securityText(study, screening, MOST_LISTED_LINES)],
    !hasVehicles && [
      "Left out",
      "",
      "The hourly series of each fleet and session, which are too many for this workbook. The CSV files have them, and so has the export of each schedule and bill.",
    ],
  ].filter((row) => Array.isArray(row));
  const summary = listSheet(
    sheetName("summary"),
    ["Item", "Unit", "Value"],
    [["Run", "", name], ...figureRows([run]), ...remarks],
  );
  if (!hasSchedule(result)) {
    const causes = result.causes.map(({ kind, message, ids, hours, scenario }) => [
      kind,
      message,
      ids.join(", "),
      hours.slice(0, 1000).join(", "),
      scenario,
    ]);
    return [summary, listSheet(sheetName("causes"), ["Item", "Cause", "Ids", "Hours", "Scenario"], causes)];
  }
  const isWanted = ({ isPerFleet }: SeriesTable): boolean => hasVehicles || !isPerFleet;
  const series = seriesTables(view)
    .filter(isWanted)
    .flatMap(({ title, unit, columns }) => hourlySheets(sheetName(title), unit, study, [{ columns: columns() }]));
  const sessions = hasVehicles ? scheduleSheets("session schedules", view, view.sessions) : [];
  return [summary, ...totalSheets(run), ...series, ...sessions, ...scenarioSheets(run, isWanted)];
}

const textSheet = (name: string, { columns, rows }: TextTable): OutSheet =>
  listSheet(
    name,
    columns.map(({ label }) => label),
    rows,
  );

/** The figures of several runs side by side, what differs between them, and their hourly totals. */
export function comparisonSheets(runs: readonly Run[]): OutSheet[] {
  const { contenders, finding, changes, checks } = compareRuns(runs);
  const names = contenders.map(({ name }) => name);
  const solved = contenders.filter(({ view }) => hasSchedule(view.result));
  const totals = solved.flatMap(({ name, view }) =>
    seriesTables(view)[0]
      .columns()
      .map((column) => ({ ...column, id: `${name}: ${column.id}` })),
  );
  const calendar = { start: runs[0].study.start, hours: Math.max(...runs.map(({ study }) => study.hours)) };
  return [
    listSheet("Key figures", ["Item", "Unit", ...names], figureRows(runs)),
    ...(finding
      ? [
          listSheet(
            "Findings",
            ["Finding"],
            finding.sentences.map((sentence) => [sentence]),
          ),
        ]
      : []),
    textSheet("What changed", changes),
    ...(checks ? [textSheet(checks.title, checks)] : []),
    ...hourlySheets("Hourly totals", "", calendar, [{ columns: totals }]),
  ];
}
