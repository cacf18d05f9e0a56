import { formatCount, formatGap, formatMoney, formatMwh, formatSeconds } from "../../presentation/format.js";
import { hasSchedule, type Result, type SecurityReport } from "../../solver/case/result.js";
import { NOISE_MW, sum } from "../../solver/case/series.js";

const total = (series: number[][]): number =>
  sum(series.map((values) => values.reduce((size, value) => size + Math.abs(value), 0)));

function describeSecurity({ overloadMwh, skippedLines }: SecurityReport, overloadCost?: number): string {
  const verdict =
    overloadMwh > NOISE_MW && overloadCost
      ? `${formatMwh(overloadMwh)} over the emergency limits, at ${formatMoney(overloadCost)}`
      : "every emergency limit holds";
  return skippedLines.length === 0
    ? verdict
    : `${verdict}; not covered: ${formatCount(skippedLines.length, "line")} whose loss would split the grid`;
}

function scheduleRows(result: Result): [string, string][] {
  const { cost, lowerBound, gap, costs, audit, fleets, scenarios, security } = result;
  const rows: [string, string][] = [
    ["Cost", formatMoney(cost, 2)],
    ["Lower bound", `${formatMoney(lowerBound, 2)} (proven gap ${formatGap(gap)})`],
    [
      "Audit",
      audit?.worstViolation
        ? `passed: no rule is off by more than ${audit.worstViolation.toExponential(0)}`
        : "passed: every rule holds exactly",
    ],
  ];
  const [plans, outcomes] = [Object.values(fleets), Object.values(scenarios)];
  const [chargedMwh, fedBackMwh] = [
    total(plans.map(({ chargeMw }) => chargeMw)),
    total(plans.map(({ dischargeMw }) => dischargeMw)),
  ];
  if (plans.length > 0) rows.push(["Fleets", `charge ${formatMwh(chargedMwh)} and feed back ${formatMwh(fedBackMwh)}`]);
  if (result.sessions)
    rows.push([
      "Sessions",
      `${formatCount(Object.keys(result.sessions).length, "session")}, with wear that costs ${formatMoney(costs?.sessionWear)}`,
    ]);
  if (costs?.starts !== undefined) rows.push(["Commitment", `starts cost ${formatMoney(costs.starts)}`]);
  if (security) rows.push(["N-1", describeSecurity(security, costs?.overload)]);
  if (outcomes.length === 0) return rows;
  const unserved = outcomes.filter(
    ({ buses }) => total(Object.values(buses).map(({ unservedMw }) => unservedMw)) > NOISE_MW,
  ).length;
  rows.push(["Scenarios", `${outcomes.length}, with reserves that cost ${formatMoney(costs?.reserve)}`]);
  if (unserved > 0)
    rows.push(["Lost load", `in ${formatCount(unserved, "scenario")}, at an expected ${formatMoney(costs?.lostLoad)}`]);
  return rows;
}

export function solveSummary(caseName: string, result: Result): string {
  const { status, method, engine, settings, subHorizons, iterations, seconds, criticalPathSeconds, causes } = result;
  const how = [
    method,
    ...(engine === "highs" ? ["HiGHS"] : []),
    formatCount(subHorizons.length, "sub-horizon"),
    formatCount(iterations, "iteration"),
  ];
  const rows: [string, string][] = [
    ...(hasSchedule(result) ? scheduleRows(result) : []),
    ["Policy", settings.policy],
    ["Method", subHorizons.length > 0 ? how.join(", ") : method],
    ["Time", `${formatSeconds(seconds)} (critical path ${formatSeconds(criticalPathSeconds)})`],
  ];
  return [
    `${caseName}: ${status}`,
    ...causes.map(({ message }) => `  - ${message}`),
    ...rows.map(([label, text]) => `  ${label.padEnd(13)}${text}`),
  ].join("\n");
}
