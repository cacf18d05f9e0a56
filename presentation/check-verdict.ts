import type { Result } from "../solver/case/result.js";
import type { ReplayReport } from "../solver/case/scenario-reports.js";
import { sum } from "../solver/case/series.js";
import { formatCount, formatMoney, formatMwh, formatPercent } from "./format.js";
import { isStochastic } from "./scenario-view.js";
import { figureColumns, type TextTable } from "./table.js";
import { replayFigures } from "./uncertainty-summary.js";
import { shortScenarios } from "./unserved.js";

/** A check is much worse than the plan if its mean cost is higher by this share… */
const COST_OVERRUN = 0.05;
/** …or if it loses this many times the planned energy, in more than a few draws. */
const UNSERVED_FACTOR = 2;
const FEW_DRAWS_SHARE = 0.05;
/** By the rule of three, fewer draws cannot rule out an outcome of that share. */
const ENOUGH_DRAWS = 3 / FEW_DRAWS_SHARE;

export interface CheckVerdict {
  state: "unchecked" | "holds" | "worse";
  /** A word or two, for a cell or a headline. */
  label: string;
  /** A few sentences, with the figures. */
  text: string;
}

/** What the plan expected of its own scenarios. Like a replay, it leaves out the base case, which is never short. */
function plannedShortage(result: Result): { unservedMwh: number; shortShare: number; hourShare: number } {
  const total = sum(Object.values(result.scenarios).map(({ probability }) => probability));
  const short = shortScenarios(result);
  const mean = (of: (scenario: (typeof short)[number]) => number): number =>
    total > 0 ? sum(short.map((scenario) => scenario.probability * of(scenario))) / total : 0;
  const hours = Object.values(result.buses)[0]?.price.length ?? 1;
  return {
    unservedMwh: mean(({ mwh }) => mwh),
    shortShare: mean(() => 1),
    hourShare: mean((scenario) => scenario.hours.length / hours),
  };
}

/** How a run with a schedule fared out of sample, against what it planned on. */
export function checkVerdict(result: Result, check: ReplayReport | undefined): CheckVerdict {
  if (!check) {
    const basis = isStochastic(result) ? "its own few scenarios" : "the forecast";
    const text = `This run has had no out-of-sample check. Its figures hold for ${basis}, and may be worse in what really happens.`;
    return { state: "unchecked", label: "Unchecked", text };
  }
  const { draws, plannedCost, expectedCost, expectedUnservedMwh, shortDrawShare } = check;
  const planned = plannedShortage(result);
  const overruns = (dollars: number): boolean => dollars - plannedCost > COST_OVERRUN * Math.abs(plannedCost);
  const costsMore = overruns(expectedCost.mean);
  const losesMore =
    expectedUnservedMwh.mean > UNSERVED_FACTOR * planned.unservedMwh && shortDrawShare.mean > FEW_DRAWS_SHARE;
  const cost = `Over ${formatCount(draws, "fresh draw")} it costs ${formatMoney(expectedCost.mean)} on average, against ${formatMoney(plannedCost)} planned${isStochastic(result) ? " for its scenarios" : ""}.`;
  const shortage =
    shortDrawShare.mean > 0
      ? `It loses load in ${formatPercent(shortDrawShare.mean, shortDrawShare.mean < 0.01 ? 1 : 0)} of them: ${formatMwh(expectedUnservedMwh.mean)} on average, against ${formatMwh(planned.unservedMwh)} planned.`
      : "It loses load in none of them.";
  if (!costsMore && !losesMore) {
    if (draws >= ENOUGH_DRAWS && !overruns(expectedCost.high))
      return { state: "holds", label: "Holds", text: `The plan holds out of sample. ${cost} ${shortage}` };
    const doubt =
      draws < ENOUGH_DRAWS
        ? "So few draws can miss a rare, costly outcome."
        : `The true mean may be as high as ${formatMoney(expectedCost.high)}: more draws would tell.`;
    return { state: "holds", label: "Holds so far", text: `${cost} ${shortage} ${doubt}` };
  }
  const what = costsMore ? "does much worse out of sample" : "loses more load out of sample than it planned on";
  const sentences = [`This plan ${what}.`, cost, shortage];
  if (losesMore && isStochastic(result))
    sentences.push("To hold more reserve, solve again with more scenarios, kept by risk.");
  else if (losesMore)
    sentences.push(
      "That is no measure of the grid's reliability: the run was planned on the forecast alone, and the check starts no unit and calls on no reserve that was not bought.",
      "Generate scenarios, and solve again.",
    );
  return { state: "worse", label: "Worse", text: sentences.join(" ") };
}

/** The check's estimates beside the plan's own. */
export function checkTable(result: Result, check: ReplayReport): TextTable {
  const { unservedMwh, shortShare, hourShare } = plannedShortage(result);
  const planned = [
    formatMoney(check.plannedCost),
    formatPercent(hourShare, 2),
    formatPercent(shortShare),
    formatMwh(unservedMwh),
  ];
  const basis = isStochastic(result)
    ? " Planned figures are means over the run's scenarios, without the base case."
    : "";
  return {
    title: "Out-of-sample check",
    caption: `${formatCount(check.draws, "fresh draw")}, with seed ${check.seed}.${basis}`,
    columns: figureColumns("Figure", "Planned", "Out of sample", "95% confidence interval"),
    rows: replayFigures(check)
      .slice(0, planned.length)
      .map(({ label, value, interval }, row) => [label, planned[row], value, interval]),
  };
}
