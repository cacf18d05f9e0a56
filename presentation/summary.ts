import { hasSchedule, type Result, type Status } from "../solver/case/result.js";
import { sum } from "../solver/case/series.js";
import {
  formatCount,
  formatGap,
  formatMoney,
  formatMw,
  formatMwh,
  formatNumber,
  formatPrice,
  formatSeconds,
  formatSmall,
} from "./format.js";
import { highest, hourlyTotal } from "./hourly.js";
import { lineTracks } from "./line-loading.js";
import { pricesOf } from "./prices.js";
import { CHOICE_LABELS, describeSettings } from "./setting-labels.js";
import type { TextTable } from "./table.js";
import { expectedUnservedMwh } from "./unserved.js";
import { isStochastic, netDemandMw, type World } from "./world.js";

export const STATUS_LABELS: Record<Status, string> = {
  optimal: "Optimal",
  feasible: "Feasible",
  infeasible: "Infeasible",
  cancelled: "Cancelled",
  failed: "Failed",
};

export interface Figure {
  label: string;
  unit: string;
  meaning: string;
  format: (value: number | undefined) => string;
  /** Undefined where the figure does not apply to the run. */
  of: (world: World) => number | undefined;
}

const scheduled =
  (of: Figure["of"]): Figure["of"] =>
  (world) =>
    hasSchedule(world.result) ? of(world) : undefined;
const stochastic = (of: Figure["of"]): Figure["of"] =>
  scheduled((world) => (isStochastic(world.result) ? of(world) : undefined));
const withFleets =
  (of: Figure["of"]): Figure["of"] =>
  (world) =>
    world.fleets.length > 0 ? of(world) : undefined;

/** The key figures of a run, declared once for its header, comparisons, reports and workbooks. */
export const FIGURES = {
  cost: {
    label: "Total cost",
    unit: "$",
    meaning: "Generation, battery wear, reserve and lost load. With scenarios, weighted by their probability.",
    format: (value) => formatMoney(value),
    of: ({ result }) => result.cost,
  },
  peak: {
    label: "Peak net demand",
    unit: "MW",
    meaning: "The highest hour of demand plus charging, less what the fleets feed back.",
    format: formatMw,
    of: scheduled((world) => highest(netDemandMw(world))),
  },
  fedBack: {
    label: "Fed back (V2G)",
    unit: "MWh",
    meaning: "Energy that the fleets return to the grid.",
    format: formatMwh,
    of: withFleets(({ dischargeMw }) => sum(dischargeMw)),
  },
  charged: {
    label: "Charged",
    unit: "MWh",
    meaning: "Energy that the fleets draw from the grid.",
    format: formatMwh,
    of: withFleets(({ chargeMw }) => sum(chargeMw)),
  },
  averagePrice: {
    label: "Average price",
    unit: "$/MWh",
    meaning: "The cost of one more MWh, averaged over buses and hours by their demand.",
    format: formatPrice,
    of: scheduled((world) => pricesOf(world).overall),
  },
  peakPrice: {
    label: "Highest price",
    unit: "$/MWh",
    meaning: "The highest price at any bus in any hour.",
    format: formatPrice,
    of: scheduled((world) => pricesOf(world).peak),
  },
  congestion: {
    label: "Congested lines",
    unit: "lines",
    meaning: "Lines at their limit in at least one hour of the base case.",
    format: (value) => formatNumber(value),
    of: scheduled(
      ({ study, result }) => lineTracks(result.lines, study).filter(({ congestedHours }) => congestedHours > 0).length,
    ),
  },
  reserve: {
    label: "Peak reserve",
    unit: "MW",
    meaning: "The most reserve that the units together hold in one hour.",
    format: formatMw,
    of: stochastic(({ study, units }) =>
      highest(
        hourlyTotal(
          study.hours,
          units.map(({ reserveMw }) => reserveMw),
        ),
      ),
    ),
  },
  unserved: {
    label: "Expected unserved",
    unit: "MWh",
    meaning: "Load that goes unserved in the scenarios, weighted by their probability.",
    format: formatMwh,
    of: stochastic(({ result }) => expectedUnservedMwh(result)),
  },
  iterations: {
    label: "Iterations",
    unit: "",
    meaning: "Iterations of the method, after its initialisation.",
    format: (value) => formatNumber(value),
    of: ({ result }) => result.iterations,
  },
  seconds: {
    label: "Wall time",
    unit: "s",
    meaning: "How long the solve took.",
    format: formatSeconds,
    of: ({ result }) => result.seconds,
  },
  criticalPath: {
    label: "Critical path",
    unit: "s",
    meaning: "How long the solve would take with a core for each sub-horizon.",
    format: formatSeconds,
    of: ({ result }) => result.criticalPathSeconds,
  },
} satisfies Record<string, Figure>;

const { cost, peak, fedBack, charged, averagePrice, congestion, reserve, unserved } = FIGURES;
export const HEADLINE_FIGURES = [cost, peak, fedBack, charged, averagePrice, congestion, reserve, unserved];

/** The figures that apply to a world, with their values. */
export function figuresOf(
  world: World,
  figures: readonly Figure[] = Object.values(FIGURES),
): (Figure & { value: number })[] {
  return figures.flatMap((figure) => {
    const value = figure.of(world);
    return value === undefined ? [] : [{ ...figure, value }];
  });
}

/** "V2G · Decomposed, exact · 7 sub-horizons · 0.42 s". */
export function solveLine({ settings, method, subHorizons, seconds }: Result): string {
  const pieces = subHorizons.length > 1 ? [formatCount(subHorizons.length, "sub-horizon")] : [];
  return [CHOICE_LABELS.policy[settings.policy], CHOICE_LABELS.method[method], ...pieces, formatSeconds(seconds)].join(
    " · ",
  );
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
    ? `${proof} That is a gap of ${formatGap(gap)}, within the tolerance of ${tolerance}.`
    : `${proof} That gap of ${formatGap(gap)} is wider than the tolerance of ${tolerance}; a longer time limit may close it.`;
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
