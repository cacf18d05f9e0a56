import type { Estimate, ReductionReport, ReplayReport } from "../solver/case/scenario-reports.js";
import { formatCount, formatMoney, formatMw, formatMwh, formatNumber, formatPercent } from "./format.js";

export function describeReduction(report: ReductionReport): string[] {
  const { kept, draws, seed, reduction, distanceLostMw, singleScenarioDistanceMw } = report;
  if (reduction === "risk")
    return [
      `Sorted each hour of ${formatCount(draws, "draw")} by risk into ${formatCount(kept, "scenario")}, the worst first, with seed ${seed}.`,
      `An hour's extra demand and lost supply lie on average ${formatMw(distanceLostMw)} from those of its scenario, against ${formatMw(singleScenarioDistanceMw)} with one scenario alone.`,
    ];
  const share =
    singleScenarioDistanceMw > 0
      ? `, which is ${formatPercent(distanceLostMw / singleScenarioDistanceMw)} of what one scenario alone would lose`
      : "";
  return [
    `Kept ${formatNumber(kept)} of ${formatCount(draws, "draw")} by ${reduction} reduction, with seed ${seed}.`,
    `Distance lost: ${formatMw(distanceLostMw)} on average from a draw to its nearest kept scenario${share}.`,
  ];
}

export interface ReplayFigure {
  label: string;
  meaning: string;
  value: string;
  /** The 95 % confidence interval. */
  interval: string;
}

export function replayFigures(report: ReplayReport): ReplayFigure[] {
  const figure = (
    label: string,
    meaning: string,
    { mean, low, high }: Estimate,
    format: (value: number) => string,
  ): ReplayFigure => ({
    label,
    meaning,
    value: format(mean),
    interval: `${format(low)} to ${format(high)}`,
  });
  const percent = (share: number): string => formatPercent(share, 2);
  return [
    figure(
      "Expected cost",
      `With reserves and lost load. The run planned on ${formatMoney(report.plannedCost)}.`,
      report.expectedCost,
      formatMoney,
    ),
    figure(
      "Loss-of-load probability",
      "Share of hours in which some load goes unserved.",
      report.lossOfLoadProbability,
      percent,
    ),
    figure("Draws with lost load", "Share of draws with at least one such hour.", report.shortDrawShare, formatPercent),
    figure(
      "Expected unserved energy",
      "Demand that is not met, over the whole horizon.",
      report.expectedUnservedMwh,
      formatMwh,
    ),
    figure(
      "Expected surplus energy",
      "Output that cannot be turned down, over the whole horizon.",
      report.expectedSurplusMwh,
      formatMwh,
    ),
  ];
}
