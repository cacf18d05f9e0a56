import { hasSchedule } from "../../solver/case/result.js";
import { isToldFromZero, rangeText, savingText, sharersOf } from "../compare/savings.js";
import { FIGURES } from "../figures.js";
import { formatMoney, formatProvenGap, NO_VALUE } from "../format.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { figureColumns } from "../table.js";
import { variantLabel } from "./names.js";
import { obstacleOf, type Points, policyInText, type StudyResults, type StudyTable, verdictOf } from "./points.js";

export type FigureName = keyof typeof FIGURES;

const SHOWN_FIGURES: FigureName[] = [
  "peak",
  "residualPeak",
  "fedBack",
  "co2",
  "curtailed",
  "congestion",
  "congestionRent",
];

/** Those of the figures that a study shows which some run has. */
export function shownFigures({ runs }: Points): FigureName[] {
  return SHOWN_FIGURES.filter((name) => runs.some(({ outcome }) => outcome?.figures?.[name] !== undefined));
}

export function runTable(points: Points): StudyTable {
  const names = shownFigures(points);
  return {
    title: "Runs",
    columns: figureColumns(
      "Run",
      "Verdict",
      FIGURES.cost.label,
      "Proven gap",
      ...names.map((name) => FIGURES[name].label),
    ),
    rows: points.runs.map((run) => [
      run.name,
      verdictOf(run),
      formatMoney(run.outcome?.cost),
      formatProvenGap(run.outcome?.gap),
      ...names.map((name) => FIGURES[name].format(run.outcome?.figures?.[name])),
    ]),
    runs: points.runs,
  };
}

/** None if every run that has ended has a schedule. */
export function obstacleTables({ runs }: Points): StudyTable[] {
  const failing = runs.filter((run) => run.outcome && !hasSchedule(run.outcome) && obstacleOf(run) !== "");
  const columns = [{ label: "Run" }, { label: "Cause" }];
  const rows = failing.map((run) => [run.name, obstacleOf(run)]);
  return rows.length > 0 ? [{ title: "Runs without a schedule", columns, rows, runs: failing }] : [];
}

/** For each policy, what it saves against the next stricter one. */
export function savingTables({ definition }: StudyResults, points: Points, variantHeader: string): StudyTable[] {
  return points.steps.map(([policy, stricter]) => {
    const sharers = points.variants.map((variant) => {
      const point = points.at(variant, policy)?.point;
      return point && sharersOf(point);
    });
    const sharer = sharers.find(Boolean)?.[1];
    return {
      title: `What ${policyInText(policy)} saves against ${policyInText(stricter)}`,
      caption: `The range follows from both runs' costs and proven bounds. ${CHOICE_LABELS.policy[policy]} cannot cost more.`,
      columns: figureColumns(variantHeader, "Saving", "Proven range", ...(sharer ? [`Per ${sharer}`] : [])),
      rows: points.variants.map((variant, index) => {
        const [saving, count] = [points.saving(variant, policy, stricter), sharers[index]?.[0]];
        const each = saving && count && isToldFromZero(saving) ? formatMoney(saving.value / count, 2) : NO_VALUE;
        return [
          variantLabel(definition, variant),
          saving ? savingText(saving) : NO_VALUE,
          saving ? rangeText(saving) : NO_VALUE,
          ...(sharer ? [each] : []),
        ];
      }),
    };
  });
}
