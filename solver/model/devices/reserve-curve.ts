import { sum } from "../../case/series.js";
import type { DeviceKind } from "../device.js";
import type { Grid, ScenarioData } from "../grid.js";
import type { Term } from "../rows.js";
import { NO_COLUMN } from "../series.js";
import type { Span } from "../span.js";
import { estimateCommitment } from "./commitment-estimate.js";
import { isCommitted, unitLayout, unitRows, unitSeries } from "./units.js";

/** The base case alone, with a demand curve for reserve in place of the scenarios. Its optimum bounds nothing. */
export function withReserveCurve(grid: Grid): Grid {
  const [base, ...standsFor] = grid.scenarios;
  return grid.withScenarios([{ ...base, weight: 1, standsFor }]);
}

/**
 * An operating reserve demand curve: in each hour, a MW of reserve is worth the lost load that it saves in the scenarios
 * which need that much. It ignores where the reserve is, and surpluses.
 */
export const reserveCurve: DeviceKind = {
  name: "reserveCurve",
  series: [],
  isRecourse: false,
  isIn: ({ scenarios }) => scenarios[0].standsFor !== undefined,
  layout: unitLayout,
  add(span) {
    const { program, grid } = span;
    const scenarios = grid.scenarios[0].standsFor as ScenarioData[];
    const blockAt = span.addBlocks();
    const onFirstTerminal = new Float64Array(program.terminals).fill(1, 0, 1);
    const supply = (column: number): void =>
      program.inject(column, blockAt(program.columnHour[column]) * program.terminals, 1);
    unitSeries(span, "outputMw").forEachColumn((output, g, hour) => {
      limitToReach(span, scenarios, output, g, hour);
      const reserve = addReserve(span, output, g, hour);
      if (reserve !== NO_COLUMN) supply(reserve);
    });
    const likelyOn = estimateCommitment(grid);
    for (let hour = span.startHour; hour < span.endHour; hour++) {
      const needs = scenarios
        .map((scenario) => ({ mw: neededMw(grid, scenario, hour, likelyOn), cost: scenario.unservedCost as number }))
        .filter(({ mw }) => mw > 0)
        .sort((a, b) => b.mw - a.mw);
      if (needs.length === 0) continue;
      // Each step down from the largest need leaves one more scenario short.
      let cost = 0;
      needs.forEach((need, k) => {
        cost += need.cost;
        supply(program.addColumn(hour, 0, need.mw - (needs[k + 1]?.mw ?? -1), cost));
      });
      program.addNetworkRow(blockAt(hour), needs[0].mw, 2 * needs[0].mw + 1, onFirstTerminal);
    }
    return {};
  },
};

/** A scenario's extra demand, and the capacity that it lacks in the units that are likely to run. */
function neededMw(grid: Grid, scenario: ScenarioData, hour: number, likelyOn: Float64Array): number {
  const needOf = ({ demandAt, isOut, mostMw }: ScenarioData): number => {
    const capacityMw = grid.units.map((_, g) =>
      isOut(g, hour) ? 0 : mostMw(g, hour) * (isCommitted(grid, g) ? likelyOn[g * grid.study.hours + hour] : 1),
    );
    return demandAt(hour).reduce((total, mw) => total + mw, 0) - sum(capacityMw);
  };
  return needOf(scenario) - needOf(grid.scenarios[0]);
}

/** The base output stays within the reserve limit of each scenario's range, so that a schedule also suits those. */
function limitToReach(
  { program, grid }: Span,
  scenarios: ScenarioData[],
  output: number,
  g: number,
  hour: number,
): void {
  const { reserveMaxMw = Infinity } = grid.units[g];
  for (const { isOut, mostMw } of scenarios)
    if (!isOut(g, hour))
      program.upper[output] = Math.max(
        program.lower[output],
        Math.min(program.upper[output], Math.max(0, mostMw(g, hour) + reserveMaxMw)),
      );
}

/** p + reserve ≤ most·u. Returns the reserve's column, if the unit has any room. */
function addReserve(span: Span, output: number, g: number, hour: number): number {
  const { program, grid } = span;
  const { reserveCost, reserveMaxMw = Infinity } = grid.units[g];
  const [leastMw, mostMw] = [grid.scenarios[0].leastMw(g, hour), grid.scenarios[0].mostMw(g, hour)];
  if (Math.min(reserveMaxMw, mostMw - leastMw) <= 0) return NO_COLUMN;
  const reserve = program.addColumn(hour, 0, Math.min(reserveMaxMw, mostMw - leastMw + 1), reserveCost);
  const terms: Term[] = [
    [1, output],
    [1, reserve],
  ];
  const rows = unitRows(span).of(g);
  if (isCommitted(grid, g))
    rows.atMost("reserveRoom", hour, [...terms, [-mostMw, unitSeries(span, "on").at(g, hour)]], 0);
  else rows.atMost("reserveRoom", hour, terms, mostMw);
  return reserve;
}
