import { compareRuns } from "../../../presentation/compare/comparison.js";
import { BASE_CASE_LABEL, COST_PARTS, type CostPart, outcomesOf } from "../../../presentation/costs.js";
import { FIGURES } from "../../../presentation/figures.js";
import { type Run, type ScenarioView, scenarioView } from "../../../presentation/scenario-view.js";
import { type SeriesColumn, seriesTables } from "../../../presentation/series-tables.js";
import { describeSettings } from "../../../presentation/setting-labels.js";
import { auditSentence, STATUS_LABELS } from "../../../presentation/summary.js";
import { type Calendar, hourLabel } from "../../../solver/case/hour-labels.js";
import { hasSchedule, type Result } from "../../../solver/case/result.js";
import { RESULT_PREFIX } from "../book-layout.js";
import { type OutCell, type OutSheet, withUnit } from "./out-sheet.js";

/** These are the same in every scenario, and stand once, with the base case. */
const SHARED_SERIES = new Set(["Reserve", "Fleet location", "Prices"]);
/** A sheet has 16,384 columns. */
const MOST_SERIES_IN_SHEET = 16_000;

const sheetName = (title: string): string => `${RESULT_PREFIX} ${title.toLowerCase()}`;

function listSheet(name: string, headers: string[], rows: OutCell[][]): OutSheet {
  return { name, headers, rows: () => rows, keyColumns: 1, isRounded: true };
}

/** The key figures as numbers, with a column for each run. */
function figureRows(runs: readonly Run[]): OutCell[][] {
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
    ofResult("Verdict", "", ({ status }) => STATUS_LABELS[status]),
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
    ofResult("Audit", "", (result) => result.audit && auditSentence(result)),
    ofResult("Notes", "", ({ notes }) => notes.join(" ") || undefined),
  ].filter((cells) => cells.slice(2).some((cell) => cell !== undefined));
}

/** An hour on each row, in a block for each view. A series that a view lacks, such as unserved load, is 0 there. */
function hourlySheets(
  name: string,
  unit: string,
  calendar: Calendar,
  blocks: { scenario?: string; columns: SeriesColumn[] }[],
): OutSheet[] {
  const units = new Map(blocks.flatMap(({ columns }) => columns.map((column) => [column.id, column.unit ?? unit])));
  const allIds = [...units.keys()];
  const keyHeaders = [...(blocks[0].scenario === undefined ? [] : ["Scenario"]), "Hour", "Time"];
  return Array.from({ length: Math.ceil(allIds.length / MOST_SERIES_IN_SHEET) }, (_, part) => {
    const ids = allIds.slice(part * MOST_SERIES_IN_SHEET, (part + 1) * MOST_SERIES_IN_SHEET);
    return {
      name: part === 0 ? name : `${name} ${part + 1}`,
      headers: [...keyHeaders, ...ids.map((id) => withUnit(id, units.get(id)))],
      keyColumns: keyHeaders.length,
      isRounded: true,
      *rows() {
        for (const { scenario, columns } of blocks) {
          const byId = new Map(columns.map(({ id, values }) => [id, values]));
          const series = ids.map((id) => byId.get(id));
          for (let hour = 0; hour < calendar.hours; hour++)
            yield [
              ...(scenario === undefined ? [] : [scenario]),
              hour,
              hourLabel(calendar, hour, true),
              ...series.map((values) => (values ? values[hour] : 0)),
            ];
        }
      },
    };
  });
}

function scenarioSheets(run: Run): OutSheet[] {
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
    tables.filter(({ title }) => !SHARED_SERIES.has(title)).map(({ title, unit }) => [title, unit]),
  );
  const series = [...unitsByTitle].flatMap(([title, unit]) => {
    const blocks = tables
      .filter((table) => table.title === title)
      .map(({ scenario, columns }) => ({ scenario, columns: columns() }));
    return hourlySheets(sheetName(`scenario ${title}`), unit, run.study, blocks);
  });
  return [listSheet(sheetName("scenario costs"), headers, outcomes), ...series];
}

/** The summary of a run, and its every hourly series or else why it has none. */
export function runSheets(run: Run): OutSheet[] {
  const { name, study, result } = run;
  const summary = listSheet(sheetName("summary"), ["Item", "Unit", "Value"], [["Run", "", name], ...figureRows([run])]);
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
  const series = seriesTables(scenarioView(run)).flatMap(({ title, unit, columns }) =>
    hourlySheets(sheetName(title), unit, study, [{ columns: columns() }]),
  );
  return [summary, ...series, ...scenarioSheets(run)];
}

/** The figures of several runs side by side, what differs between them, and their hourly totals. */
export function comparisonSheets(runs: readonly Run[]): OutSheet[] {
  const { contenders, changes } = compareRuns(runs);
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
    listSheet(
      "What changed",
      changes.columns.map(({ label }) => label),
      changes.rows,
    ),
    ...hourlySheets("Hourly totals", "", calendar, [{ columns: totals }]),
  ];
}
