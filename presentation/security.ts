import { hourLabel } from "../solver/case/hour-labels.js";
import type { ContingencyPair, SecurityReport } from "../solver/case/result.js";
import type { Case, Line } from "../solver/case/schema.js";
import { inService, NOISE_MW } from "../solver/case/series.js";
import { formatList } from "../solver/case/wording.js";
import { formatCount, formatMw, formatMwh } from "./format.js";
import { isLimited, withEmergencyLimits } from "./line-loading.js";
import { type DataTable, dataTable } from "./table.js";

const excessMwOf = ({ worstFlowMw, limitMw }: ContingencyPair): number => worstFlowMw - limitMw;
export const isOverloaded = (pair: ContingencyPair): boolean => excessMwOf(pair) > NOISE_MW;

/** Whether the schedule survives the loss of any one line, and if not, where it is worst. */
export function securitySentence({ pairs, overloadMwh }: SecurityReport): string {
  const overloaded = pairs.filter(isOverloaded);
  if (overloaded.length === 0) {
    const binding =
      pairs.length > 0 ? ` ${formatCount(new Set(pairs.map(({ line }) => line)).size, "line")} would reach it.` : "";
    return `After the loss of any one line that is covered, no other exceeds its emergency limit.${binding}`;
  }
  const [worst] = overloaded;
  const lines = formatCount(new Set(overloaded.map(({ line }) => line)).size, "line");
  return `The schedule is not N-1 secure: the loss of one line can overload ${lines}, by ${formatMwh(overloadMwh)} in all. At worst, losing ${worst.lostLine} puts ${formatMw(worst.worstFlowMw)} on ${worst.line}, whose emergency limit is ${formatMw(worst.limitMw)}.`;
}

/** The lines that no flow can overload. */
export const unratedLines = ({ lines }: Case): Line[] =>
  inService(lines).filter((line) => !isLimited(withEmergencyLimits(line)));

/** The verdict, and what it does not cover. */
export function securityText(study: Case, report: SecurityReport, mostListed = 12): string {
  const [unrated, { skippedLines }] = [unratedLines(study).map(({ id }) => id), report];
  if (unrated.length > 0 && unrated.length === inService(study.lines).length)
    return "No line has a limit, so nothing can be said of N-1 security.";
  return [
    securitySentence(report),
    skippedLines.length > 0 &&
      `Not covered, because the loss would split the grid: ${formatList(skippedLines, mostListed)}.`,
    unrated.length > 0 && `Not checked, for lack of a limit: ${formatList(unrated, mostListed)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A row for each pair, in the report's order. */
export function securityTable(study: Case, { pairs }: SecurityReport): DataTable {
  return dataTable(
    {
      title: "N-1 security",
      caption:
        pairs.length > 0
          ? "Lines at or over their emergency limit once another is lost. Each hour counts under its worst loss."
          : undefined,
    },
    pairs,
    [
      { label: "Lost line", of: ({ lostLine }) => lostLine },
      { label: "Line", of: ({ line }) => line },
      { label: "State", of: (pair) => (isOverloaded(pair) ? "Overloaded" : "At its limit") },
      { label: "Worst hour", of: ({ worstHour }) => hourLabel(study, worstHour, true) },
      { label: "Hours", decimals: 0, of: ({ hours }) => hours.length },
      { label: "Flow after the loss", unit: "MW", decimals: 1, of: ({ worstFlowMw }) => worstFlowMw },
      { label: "Emergency limit", unit: "MW", decimals: 1, of: ({ limitMw }) => limitMw },
      { label: "Excess", unit: "MW", decimals: 2, of: (pair) => (isOverloaded(pair) ? excessMwOf(pair) : undefined) },
    ],
  );
}
