import { QUANTITIES } from "../../solver/case/studies.js";
import { formatList } from "../../solver/case/wording.js";
import { savingSentence, sharersOf } from "../compare/savings.js";
import { formatMoney } from "../format.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { variantLabel } from "./names.js";
import { obstacleTables, runTable, savingTables } from "./point-tables.js";
import { Points, policyInText, type ResultsOf, type StudyReport, type Variant } from "./points.js";

const firstAndLast = <Item>(items: Item[]): Item[] => (items.length > 2 ? [items[0], items[items.length - 1]] : items);

export function sweepReport(study: ResultsOf<"sweep">): StudyReport {
  const points = new Points(study);
  const { label } = QUANTITIES[study.definition.quantity];
  const named = (variant: Variant): string => variantLabel(study.definition, variant);

  const costs = points.policies.slice(-1).flatMap((policy) => {
    const ends = firstAndLast(points.variants.filter((variant) => points.solved(variant, policy)));
    const texts = ends.map((variant) => `${formatMoney(points.solved(variant, policy)?.cost)} at ${named(variant)}`);
    return ends.length > 0 ? [`Under ${policyInText(policy)}, the cost is ${formatList(texts)}.`] : [];
  });
  const savings = points.steps.slice(0, 1).flatMap(([policy, stricter]) => {
    const sentences = points.variants.flatMap((variant) => {
      const [saving, point] = [points.saving(variant, policy, stricter), points.at(variant, policy)?.point];
      if (!saving || !point) return [];
      const context = { cost: points.solved(variant, stricter)?.cost as number, sharers: sharersOf(point) };
      return [savingSentence(`At ${named(variant)}, ${policyInText(policy)}`, policyInText(stricter), saving, context)];
    });
    return firstAndLast(sentences);
  });
  const failures = points.policies.flatMap((policy) => {
    const failing = points.variants.filter((variant) => points.at(variant, policy)?.outcome?.status === "infeasible");
    return failing.length > 0
      ? [`${CHOICE_LABELS.policy[policy]} is infeasible at ${formatList(failing.map(named))}.`]
      : [];
  });
  return {
    title: `${label}: ${formatList(points.variants.map(named), 8)}`,
    sentences: [...costs, ...savings, ...failures],
    tables: [...obstacleTables(points), ...savingTables(study, points, label), runTable(points)],
  };
}
