import { hasSchedule, type Result } from "../../solver/case/result.js";
import { COST_PARTS, costPartsIn } from "../costs.js";
import { FIGURES, type Figure } from "../figures.js";
import { formatChange, formatNumber, formatPercent, formatProvenGap, moneyBeside, NO_VALUE } from "../format.js";
import { isStochastic, type Run, scenarioView } from "../scenario-view.js";
import { isGapNotable, verdictLabel } from "../summary.js";
import { figureColumns, type TextTable } from "../table.js";
import { inputChanges, settingChanges } from "./changes.js";
import { checkComparison } from "./checks.js";
import { type Contender, type Finding, methodFinding, policyFinding } from "./findings.js";
import { isToldFromZero, rangeText, savingOf } from "./savings.js";

export interface Comparison {
  contenders: Contender[];
  /** Only when the runs solved the same inputs. */
  finding?: Finding;
  changes: TextTable;
  figures: TextTable;
  /** How the runs fared out of sample. Only if one of them has scenarios or a check. */
  checks?: TextTable;
  /** Those that every run has, such as what their study did to the inputs. */
  notes: string[];
}

/** Runs may share a name, which would make a key useless. */
function distinctNames(runs: readonly Run[]): string[] {
  const acrossCases = runs.some(({ study }) => study.name !== runs[0].study.name);
  const names = runs.map(({ name, study }) =>
    acrossCases && !name.includes(study.name) ? `${study.name}: ${name}` : name,
  );
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${index + 1})`,
  );
}

type Measure = Pick<Figure, "label" | "unit" | "of" | "format">;

const formatPoints = (points: number | undefined): string => `${formatNumber(points, 1)} points`;

/** With more runs, a column of changes for each would not fit, so only the cost gets a row of them. */
const MOST_RUNS_WITH_CHANGES = 3;

function changeText(value: number | undefined, from: number | undefined, format: Measure["format"]): string {
  if (value === undefined || from === undefined) return NO_VALUE;
  const change = formatChange(value - from, format);
  return /[1-9]/.test(change) ? change : "same";
}

/** The change in cost from one run to another, and the range in which that of their optima lies. */
function costChange(result: Result, from: Result, format: Measure["format"]): { change: string; range: string } {
  if (!hasSchedule(result) || !hasSchedule(from)) return { change: NO_VALUE, range: NO_VALUE };
  // What the baseline saves against a run is that run's rise in cost.
  const rise = savingOf(from, result);
  const [change, range] = [changeText(result.cost, from.cost, format), rangeText(rise)];
  if (change === "same") return { change, range };
  if (!isToldFromZero(rise)) return { change: `${change} (not proven)`, range };
  const share = rise.value / Math.abs(from.cost as number);
  const showsShare = Math.abs(share) >= 5e-5 && Number.isFinite(share);
  return {
    change: showsShare ? `${change} (${formatChange(share, (part) => formatPercent(part, 2))})` : change,
    range,
  };
}

function figureTable(contenders: readonly Contender[]): TextTable {
  const views = contenders.map(({ view }) => view);
  const baseline = Math.max(
    0,
    views.findIndex(({ result }) => hasSchedule(result)),
  );
  const hasScenarios = views.some(({ result }) => isStochastic(result));
  const hasChangeColumns = views.length <= MOST_RUNS_WITH_CHANGES;
  const cells = (text: (run: number) => string, change: (run: number) => string): string[] =>
    views.flatMap((_, run) => (hasChangeColumns && run > baseline ? [text(run), change(run)] : [text(run)]));
  const rowsOf = (measure: Measure): string[][] => {
    const values = views.map(measure.of);
    if (values.every((value) => value === undefined)) return [];
    const formatStep = measure.unit === "%" ? formatPoints : measure.format;
    const change = (run: number): string => changeText(values[run], values[baseline], formatStep);
    return [[measure.label, ...cells((run) => measure.format(values[run]), change)]];
  };
  const resultRow = (label: string, text: (result: Result) => string): string[] => [
    label,
    ...cells(
      (run) => text(views[run].result),
      () => "",
    ),
  ];
  const format = moneyBeside(views[baseline].result.cost);
  const costText = (run: number): string => format(views[run].result.cost);
  const [change, range] = (["change", "range"] as const).map(
    (part) => (run: number) =>
      run > baseline ? costChange(views[run].result, views[baseline].result, format)[part] : "",
  );
  const costRows = [
    [FIGURES.cost.label, ...cells(costText, change)],
    ...(hasChangeColumns ? [] : [["Change in cost", ...cells(change, change)]]),
    ["Proven range of the change", ...cells(hasChangeColumns ? () => "" : range, range)],
  ];
  const parts = costPartsIn(views.map(({ result }) => result)).map(
    (part): Measure => ({
      label: `${COST_PARTS[part]} cost`,
      unit: "$",
      of: ({ result }) => result.costs?.[part],
      format,
    }),
  );
  const { cost: _, ...others } = FIGURES;
  const basis = hasScenarios
    ? " With scenarios, costs are expected values, and power and energy are those of the base case."
    : "";
  return {
    title: "Key figures",
    caption: `Changes are against “${contenders[baseline].name}”.${basis}`,
    columns: figureColumns(
      "Figure",
      ...cells(
        (run) => contenders[run].name,
        () => "Change",
      ),
    ),
    rows: [
      resultRow("Verdict", verdictLabel),
      ...(views.some(({ result }) => isGapNotable(result))
        ? [resultRow("Proven gap", ({ gap }) => formatProvenGap(gap))]
        : []),
      ...(views.some(({ result }) => hasSchedule(result)) ? costRows : []),
      ...[...parts, ...Object.values(others)].flatMap(rowsOf),
    ],
  };
}

/** Of two or more runs, which may be of different cases, and need not have a schedule. */
export function compareRuns(runs: readonly Run[]): Comparison {
  const names = distinctNames(runs);
  const contenders = runs.map((run, index) => ({ name: names[index], view: scenarioView(run), check: run.check }));
  const inputs = inputChanges(runs.map(({ study }) => study));
  const settings = settingChanges(runs.map(({ result }) => result.settings));
  const policiesDiffer = runs.some(({ result }) => result.settings.policy !== runs[0].result.settings.policy);
  const isTelling = inputs.length === 0 && settings.length > 0 && runs.some(({ result }) => hasSchedule(result));
  const sameness =
    settings.length > 0 ? "The inputs are the same." : "Nothing: the inputs and the settings are the same.";
  return {
    contenders,
    finding: isTelling ? (policiesDiffer ? policyFinding : methodFinding)(contenders) : undefined,
    changes: {
      title: "What changed",
      caption: inputs.length === 0 ? sameness : undefined,
      columns: figureColumns("Setting or input", ...names),
      rows: [...settings, ...inputs].map(({ label, values }) => [label, ...values]),
    },
    figures: figureTable(contenders),
    notes: runs[0].result.notes.filter((note) => runs.every(({ result }) => result.notes.includes(note))),
    checks: checkComparison(contenders),
  };
}
