import type { Policy } from "../../solver/case/settings.js";
import { differenceOf, isToldFromZero, rangeText, type Saving, savingOf, savingText } from "../compare/savings.js";
import { formatMoney, formatPercent, NO_VALUE } from "../format.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { figureColumns } from "../table.js";
import { obstacleTables, runTable, savingTables } from "./point-tables.js";
import { Points, policyInText, type ResultsOf, type StudyReport, type StudyResults } from "./points.js";

const proven = (saving: Saving): string => `(proven: ${rangeText(saving)})`;

/** What N-1 security costs under each policy, and how much of that V2G saves. */
export function securityReport(study: ResultsOf<"security">): StudyReport {
  const points = new Points(study);
  const { overloadCost } = study.definition;
  const costOf = (policy: Policy): Saving | undefined => {
    const [free, secure] = [points.solved("none", policy), points.solved("n-1", policy)];
    return free && secure && savingOf(free, secure, true);
  };
  const sentences = points.policies.flatMap((policy) => {
    const under = points.policies.length > 1 ? ` under ${policyInText(policy)}` : "";
    const [cost, free] = [costOf(policy), points.solved("none", policy)];
    if (free && points.at("n-1", policy)?.outcome?.status === "infeasible")
      return [`No schedule${under} is N-1 secure. Start the study with an overload cost to price the excess instead.`];
    if (!cost) return [];
    if (!isToldFromZero(cost)) return [`The cost of N-1 security${under} cannot be told from zero ${proven(cost)}.`];
    const share = formatPercent(cost.value / Math.abs(free?.cost as number), 2);
    return [`N-1 security costs ${formatMoney(cost.value)}${under} ${proven(cost)}: ${share} more.`];
  });
  const [smart, v2g] = [costOf("smart"), costOf("v2g")];
  if (smart && v2g) {
    const relief = differenceOf(smart, v2g);
    const amount = formatMoney(Math.abs(relief.value));
    if (!isToldFromZero(relief)) sentences.push(`What V2G saves of it cannot be told from zero ${proven(relief)}.`);
    else if (relief.value < 0) sentences.push(`Security takes ${amount} off what V2G saves ${proven(relief)}.`);
    else
      sentences.push(
        `V2G saves ${amount} of that cost ${proven(relief)}, or ${formatPercent(relief.value / smart.value, 1)}.`,
      );
  }
  if (overloadCost !== undefined)
    sentences.push(
      `Overloads after a loss are allowed at ${formatMoney(overloadCost)}/MWh, which is part of the cost.`,
    );
  const table = {
    title: "The cost of security",
    columns: figureColumns("Policy", "Without N-1", "With N-1", "Difference", "Proven range"),
    rows: points.policies.map((policy) => {
      const cost = costOf(policy);
      return [
        CHOICE_LABELS.policy[policy],
        ...["none", "n-1"].map((variant) => formatMoney(points.solved(variant, policy)?.cost)),
        ...(cost ? [savingText(cost), rangeText(cost)] : [NO_VALUE, NO_VALUE]),
      ];
    }),
  };
  return {
    title: "What N-1 security costs",
    sentences,
    tables: [...obstacleTables(points), table, ...savingTables(study, points, "Case"), runTable(points)],
  };
}

/** How far summing a fleet's cars into one battery misstates what each policy saves. */
export function vehiclesReport(study: ResultsOf<"vehicles">): StudyReport {
  const points = new Points(study);
  const sentences = points.steps.flatMap(([policy, stricter]) => {
    const [summed, single] = ["summed", "single"].map((variant) => points.saving(variant, policy, stricter));
    if (!summed || !single) return [];
    const what = `what ${policyInText(policy)} saves against ${policyInText(stricter)}`;
    const excess = differenceOf(summed, single);
    if (!isToldFromZero(excess))
      return [`On ${what}, summed batteries and single cars cannot be told apart ${proven(excess)}.`];
    const amount = (saving: Saving): string => (isToldFromZero(saving) ? formatMoney(saving.value) : "nothing proven");
    const signed = excess.value > 0 ? excess : differenceOf(single, summed);
    const share = isToldFromZero(single) ? `, or ${formatPercent(signed.value / single.value)}` : "";
    return [
      `Summed batteries ${excess.value > 0 ? "overstate" : "understate"} ${what} by ${formatMoney(signed.value)} ${proven(signed)}${share}: ${amount(summed)} where single cars give ${amount(single)}.`,
    ];
  });
  return {
    title: "Summed batteries against single cars",
    sentences,
    tables: [...obstacleTables(points), ...savingTables(study, points, "Model"), runTable(points)],
  };
}

/** For the studies that the window shows as a comparison of their runs. */
export function plainReport(study: StudyResults): StudyReport {
  const points = new Points(study);
  const tables = [...obstacleTables(points), ...savingTables(study, points, "Case"), runTable(points)];
  return { title: study.name, sentences: [], tables };
}
