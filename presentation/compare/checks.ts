import { hasSchedule } from "../../solver/case/result.js";
import { checkTable, checkVerdict } from "../check-verdict.js";
import { formatNumber, NO_VALUE } from "../format.js";
import { isStochastic } from "../scenario-view.js";
import { figureColumns, type TextTable } from "../table.js";
import type { Contender } from "./findings.js";

/** Each run's out-of-sample figures beside its planned ones. */
export function checkComparison(all: readonly Contender[]): TextTable | undefined {
  const contenders = all.filter(({ view }) => hasSchedule(view.result));
  if (!contenders.some(({ view, check }) => check || isStochastic(view.result))) return undefined;
  const tables = contenders.map(({ view, check }) => check && checkTable(view.result, check).rows);
  const figureRows = (tables.find(Boolean) ?? []).flatMap(([label], row) => [
    [`${label}, planned`, ...tables.map((rows) => rows?.[row][1] ?? NO_VALUE)],
    [`${label}, out of sample`, ...tables.map((rows) => (rows ? `${rows[row][2]} (${rows[row][3]})` : NO_VALUE))],
  ]);
  const draws = contenders.map(({ check }) =>
    check ? `${formatNumber(check.draws)}, with seed ${check.seed}` : NO_VALUE,
  );
  return {
    title: "Out-of-sample check",
    caption:
      figureRows.length > 0
        ? "With 95% confidence intervals. Planned figures are means over a run's scenarios, without the base case."
        : "No run has been checked against fresh draws, so each may do worse than it planned. Open a run to check it.",
    columns: figureColumns("Figure", ...contenders.map(({ name }) => name)),
    rows: [
      ["Verdict", ...contenders.map(({ view, check }) => checkVerdict(view.result, check).label)],
      ...(figureRows.length > 0 ? [["Fresh draws", ...draws], ...figureRows] : []),
    ],
  };
}

/** What a reader must know of a run whose check is much worse than its plan. */
export function checkWarning({ view: { result }, check }: Contender): string | undefined {
  const verdict = check && hasSchedule(result) ? checkVerdict(result, check) : undefined;
  return verdict?.state === "worse" ? verdict.text : undefined;
}
