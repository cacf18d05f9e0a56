import type { Policy } from "../../solver/case/settings.js";
import { QUANTITIES } from "../../solver/case/studies.js";
import { capitalised, formatList } from "../../solver/case/wording.js";
import { differenceOf, isToldFromZero, savingSentence, sharersOf } from "../compare/savings.js";
import { formatMoney } from "../format.js";
import { rankBy } from "../hourly.js";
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
    const all = points.variants.flatMap((variant) => {
      const [saving, point] = [points.saving(variant, policy, stricter), points.at(variant, policy)?.point];
      return saving && point ? [{ variant, saving, point }] : [];
    });
    // The ends alone would hide a saving that rises and falls again.
    const ends = firstAndLast(all);
    const [largest] = rankBy(all, ({ saving }) => saving.value);
    const isPeak = ends.every(({ saving }) => isToldFromZero(differenceOf(largest.saving, saving)));
    return all
      .filter((at) => ends.includes(at) || (at === largest && isPeak))
      .map(({ variant, saving, point }) => {
        const context = { cost: points.solved(variant, stricter)?.cost as number, sharers: sharersOf(point) };
        return savingSentence(`At ${named(variant)}, ${policyInText(policy)}`, policyInText(stricter), saving, context);
      });
  });
  const infeasibleAt = (policy: Policy): string =>
    formatList(
      points.variants.filter((variant) => points.at(variant, policy)?.outcome?.status === "infeasible").map(named),
    );
  const failures = [...new Set(points.policies.map(infeasibleAt))].filter(Boolean).map((values) => {
    const failing = points.policies.filter((policy) => infeasibleAt(policy) === values);
    return `${capitalised(formatList(failing.map(policyInText)))} ${failing.length > 1 ? "are" : "is"} infeasible at ${values}.`;
  });
  const isHeldToImmediate = study.definition.hasFairEnds && points.policies[0] === "immediate";
  if (isHeldToImmediate && points.policies.slice(1).some(infeasibleAt))
    failures.push(
      "The fair ends may be the cause, if it lies in the last hours: sweep without immediate charging to tell.",
    );
  return {
    title: `${label}: ${formatList(points.variants.map(named), 8)}`,
    sentences: [...costs, ...savings, ...failures],
    tables: [...obstacleTables(points), ...savingTables(study, points, label), runTable(points)],
  };
}
