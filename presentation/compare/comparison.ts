import { hasSchedule } from "../../solver/case/result.js";
import { COST_PARTS, costPartsOf } from "../costs.js";
import { formatChange, formatPercent, moneyBeside, NO_VALUE } from "../format.js";
import { FIGURES, type Figure, STATUS_LABELS } from "../summary.js";
import { figureColumns, type TextTable } from "../table.js";
import { isStochastic, type Run, worldOf } from "../world.js";
import { inputChanges, settingChanges } from "./changes.js";
import { type Contender, type Finding, methodFinding, policyFinding } from "./findings.js";

export interface Comparison {
  contenders: Contender[];
  /** Only when the runs solved the same inputs. */
  finding?: Finding;
  changes: TextTable;
  figures: TextTable;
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

type Measure = Pick<Figure, "label" | "of" | "format">;

/** With more runs, a column of changes for each would not fit, so only the cost gets a row of them. */
const MOST_RUNS_WITH_CHANGES = 3;

function changeText(value: number | undefined, from: number | undefined, { label, format }: Measure): string {
  if (value === undefined || from === undefined) return NO_VALUE;
  const change = formatChange(value - from, format);
  if (!/[1-9]/.test(change)) return "same";
  const share = (value - from) / Math.abs(from);
  const showsShare = label === FIGURES.cost.label && Math.abs(share) >= 5e-5 && Number.isFinite(share);
  return showsShare ? `${change} (${formatChange(share, (part) => formatPercent(part, 2))})` : change;
}

function figureTable(contenders: readonly Contender[]): TextTable {
  const worlds = contenders.map(({ world }) => world);
  const baseline = Math.max(
    0,
    worlds.findIndex(({ result }) => hasSchedule(result)),
  );
  const hasScenarios = worlds.some(({ result }) => isStochastic(result));
  const hasChangeColumns = worlds.length <= MOST_RUNS_WITH_CHANGES;
  const cells = (text: (run: number) => string, change: (run: number) => string): string[] =>
    worlds.flatMap((_, run) => (hasChangeColumns && run > baseline ? [text(run), change(run)] : [text(run)]));
  const rowsOf = (measure: Measure): string[][] => {
    const values = worlds.map(measure.of);
    if (values.every((value) => value === undefined)) return [];
    const change = (run: number): string => (run > baseline ? changeText(values[run], values[baseline], measure) : "");
    const row = [measure.label, ...cells((run) => measure.format(values[run]), change)];
    return hasChangeColumns || measure.label !== FIGURES.cost.label
      ? [row]
      : [row, ["Change in cost", ...cells(change, change)]];
  };
  const format = moneyBeside(worlds[baseline].result.cost);
  const parts = costPartsOf(hasScenarios).map(
    (part): Measure => ({ label: `${COST_PARTS[part]} cost`, of: ({ result }) => result.costs?.[part], format }),
  );
  const { cost, ...others } = FIGURES;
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
      [
        "Verdict",
        ...cells(
          (run) => STATUS_LABELS[worlds[run].result.status],
          () => "",
        ),
      ],
      ...[{ ...cost, format }, ...parts, ...Object.values(others)].flatMap(rowsOf),
    ],
  };
}

/** Of two or more runs, which may be of different cases, and need not have a schedule. */
export function compareRuns(runs: readonly Run[]): Comparison {
  const names = distinctNames(runs);
  const contenders = runs.map((run, index) => ({ name: names[index], world: worldOf(run) }));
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
  };
}
