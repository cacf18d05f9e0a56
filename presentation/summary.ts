import type { Result, Status } from "../solver/case/result.js";
import { FIGURES } from "./figures.js";
import {
  formatCount,
  formatGap,
  formatMoney,
  formatNumber,
  formatProvenGap,
  formatSeconds,
  formatSmall,
  moneyBeside,
} from "./format.js";
import { CHOICE_LABELS, describeSettings } from "./setting-labels.js";
import type { TextTable } from "./table.js";

export const STATUS_LABELS: Record<Status, string> = {
  optimal: "Optimal",
  feasible: "Feasible",
  infeasible: "Infeasible",
  cancelled: "Cancelled",
  failed: "Failed",
};

/** "V2G · Decomposed, exact · 7 sub-horizons · 0.42 s". */
export function solveLine({ settings, method, subHorizons, seconds }: Result): string {
  const pieces = subHorizons.length > 1 ? [formatCount(subHorizons.length, "sub-horizon")] : [];
  return [CHOICE_LABELS.policy[settings.policy], CHOICE_LABELS.method[method], ...pieces, formatSeconds(seconds)].join(
    " · ",
  );
}

/** Beyond this, the figures of a run are visibly less certain than they look. */
const NOTABLE_GAP = 1e-5;

export const isGapNotable = ({ status, gap = Infinity }: Pick<Result, "status" | "gap">): boolean =>
  status === "feasible" || (status === "optimal" && gap > NOTABLE_GAP);

/** For runs that are set side by side, if one of them has a notable gap. */
export function openGapsNote(runs: readonly Pick<Result, "status" | "gap">[]): string[] {
  const gaps = runs.filter(isGapNotable).map(({ gap = Infinity }) => gap);
  if (gaps.length === 0) return [];
  const widest = Math.max(...gaps);
  const size = Number.isFinite(widest) ? `gaps of up to ${formatProvenGap(widest)}` : "open gaps";
  return [
    `With ${size}, only the total costs have proven ranges. The cheapest schedules may differ more in the other figures.`,
  ];
}

/** "Optimal" alone would overstate a run that only met a wide tolerance. */
export function verdictLabel(result: Result): string {
  const isLoose = result.status === "optimal" && isGapNotable(result) && result.gap !== undefined;
  return isLoose ? `Within ${formatProvenGap(result.gap)}` : STATUS_LABELS[result.status];
}

/** "between $182,700 and $182,887": where the optimum lies, with the bound rounded down. */
export function costRange({ cost = 0, lowerBound }: Result): string | undefined {
  if (lowerBound === undefined || !Number.isFinite(lowerBound)) return undefined;
  const scale = Math.abs(cost) >= 1000 ? 1 : 100;
  const money = moneyBeside(cost);
  return `between ${money(Math.floor(lowerBound * scale) / scale)} and ${money(Math.round(cost * scale) / scale)}`;
}

export function proofSentence({ status, cost = 0, lowerBound, gap, settings }: Result): string {
  if (!Number.isFinite(lowerBound))
    return "The schedule is valid, but the solve stopped before it could prove how close to the cheapest it is.";
  const slack = cost - (lowerBound as number);
  const saving = slack < 0.01 ? "less than a cent" : `at most ${formatMoney(slack)}`;
  // Rounding up would claim more than is proven.
  const boundInCents = Math.floor((lowerBound as number) * 100);
  const proof = `No schedule can cost less than ${formatMoney(boundInCents / 100, 2)}, so a better one would save ${saving}.`;
  const tolerance = formatGap(settings.tolerance);
  return status === "optimal"
    ? `${proof} That is a gap of ${formatProvenGap(gap)}, within the tolerance of ${tolerance}.`
    : `${proof} That gap of ${formatProvenGap(gap)} is wider than the tolerance of ${tolerance}; a longer time limit may narrow it.`;
}

export function auditSentence({ audit }: Result): string {
  if (!audit) return "This result carries no audit.";
  if (!audit.passed)
    return `The audit found broken rules, the worst by ${formatSmall(audit.worstViolation)}. Do not use this schedule.`;
  const worst =
    audit.worstViolation > 0
      ? `The largest deviation is ${formatSmall(audit.worstViolation)} MW or MWh, where 0.001 is allowed.`
      : "None is broken.";
  return `An independent audit checked every balance, limit, ramp and trip against the case. ${worst}`;
}

/** How the run was set up, and what it took. */
export function solveTable(result: Result): TextTable {
  const settings = describeSettings(result.settings).filter(({ applies, name }) => applies && name !== "engine");
  return {
    title: "Settings and effort",
    columns: [{ label: "Item" }, { label: "Value", isNumeric: true }],
    rows: [
      ...settings.map(({ label, value }) => [label, value]),
      ["Engine", result.engine === "auto" ? "Interior point" : CHOICE_LABELS.engine[result.engine]],
      ["Sub-horizons", formatNumber(result.subHorizons.length)],
      [FIGURES.iterations.label, formatNumber(result.iterations)],
      [FIGURES.seconds.label, formatSeconds(result.seconds)],
      ["Critical path (a core per sub-horizon)", formatSeconds(result.criticalPathSeconds)],
    ],
  };
}
