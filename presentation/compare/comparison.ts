import { hasSchedule } from "../../solver/case/result.js";
import { COST_PARTS, type CostPart } from "../costs.js";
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

function figureRow(
  contenders: readonly Contender[],
  baseline: number,
  { label, of, format }: Pick<Figure, "label" | "of" | "format">,
): string[][] {
  const values = contenders.map(({ world }) => of(world));
  if (values.every((value) => value === undefined)) return [];
  const first = values[baseline];
  const changeFrom = (value: number | undefined): string => {
    if (first === undefined || value === undefined) return NO_VALUE;
    const change = formatChange(value - first, format);
    const share = (value - first) / Math.abs(first);
    if (!/[1-9]/.test(change)) return "same";
    return label === FIGURES.cost.label && Math.abs(share) >= 5e-5 && Number.isFinite(share)
      ? `${change} (${formatChange(share, (part) => formatPercent(part, 2))})`
      : change;
  };
  return [
    [
      label,
      ...values.flatMap((value, run) => (run <= baseline ? [format(value)] : [format(value), changeFrom(value)])),
    ],
  ];
}

function figureTable(contenders: readonly Contender[]): TextTable {
  const baseline = Math.max(
    0,
    contenders.findIndex(({ world }) => hasSchedule(world.result)),
  );
  const hasScenarios = contenders.some(({ world }) => isStochastic(world.result));
  const parts: CostPart[] = hasScenarios
    ? ["generation", "fleetWear", "reserve", "lostLoad"]
    : ["generation", "fleetWear"];
  const format = moneyBeside(contenders.map(({ world }) => world.result.cost).find(Boolean));
  const costParts = parts.map(
    (part): Pick<Figure, "label" | "of" | "format"> => ({
      label: `${COST_PARTS[part]} cost`,
      of: ({ result }) => result.costs?.[part],
      format,
    }),
  );
  const { cost, ...others } = FIGURES;
  const paired = (text: (contender: Contender) => string, between: string): string[] =>
    contenders.flatMap((contender, run) => (run <= baseline ? [text(contender)] : [text(contender), between]));
  return {
    title: "Key figures",
    caption: `Changes are against “${contenders[baseline].name}”.${hasScenarios ? " With scenarios, costs are expected values, and power and energy are those of the base case." : ""}`,
    columns: figureColumns("Figure", ...paired(({ name }) => name, "Change")),
    rows: [
      ["Verdict", ...paired(({ world }) => STATUS_LABELS[world.result.status], "")],
      ...[{ ...cost, format }, ...costParts, ...Object.values(others)].flatMap((figure) =>
        figureRow(contenders, baseline, figure),
      ),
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
