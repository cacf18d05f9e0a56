import { byId } from "../../case/records.js";
import type { DeviceKind } from "../device.js";
import type { Grid, ScenarioData } from "../grid.js";
import type { Plan } from "../plan.js";
import { NO_COLUMN } from "../series.js";
import type { Span } from "../span.js";
import { unitLayout, unitRows, unitSeries } from "./units.js";

/** (36): |p_s − p| ≤ reserve for each running unit of each scenario. A reserve that restricts nothing has no column. */
export const reserves: DeviceKind = {
  name: "reserves",
  series: ["reserveMw"],
  isRecourse: false,
  isIn: (grid) => grid.hasBaseCase,
  layout: unitLayout,
  add(span) {
    if (span.grid.scenarios.length > 1) addReserves(span);
    return {};
  },
  report(grid, plan, s, round) {
    if (s > 0) return {};
    const { hours } = grid.study;
    const reserveMw = heldReserveMw(grid, plan);
    return { generators: byId(grid.units, (_, g) => ({ reserveMw: round(reserveMw, g * hours, hours) })) };
  },
};

/** The farthest that any scenario could want a unit from its base output. */
function usefulReserveMw(grid: Grid, g: number, hour: number): number {
  const [base] = grid.scenarios;
  return grid.scenarios.reduce((most, scenario, s) => {
    if (s === 0 || scenario.isOut(g, hour)) return most;
    const [downMw, upMw] = [
      base.mostMw(g, hour) - scenario.leastMw(g, hour),
      scenario.mostMw(g, hour) - base.leastMw(g, hour),
    ];
    return Math.max(most, downMw, upMw);
  }, 0);
}

function addReserves(span: Span): void {
  const { program, grid } = span;
  const held = unitSeries(span, "reserveMw");
  const [baseOutputs, ...scenarioOutputs] = grid.scenarios
    .slice(0, span.networkScenarios)
    .map((_, s) => unitSeries(span, "outputMw", s));
  baseOutputs.forEachColumn((base, g, hour) => {
    const { reserveCost, reserveMaxMw = Infinity } = grid.units[g];
    const usefulMw = usefulReserveMw(grid, g, hour);
    if (usefulMw === 0 || (reserveCost === 0 && reserveMaxMw >= usefulMw)) return;
    const reserve = held.set(g, hour, program.addColumn(hour, 0, Math.min(reserveMaxMw, usefulMw + 1), reserveCost));
    program.denseColumns.push(base, reserve);
    for (const outputs of scenarioOutputs)
      if (outputs.at(g, hour) !== NO_COLUMN) program.addBand(outputs.at(g, hour), base, reserve);
    if (span.networkScenarios < grid.scenarios.length) addReachRows(span, g, hour, base, reserve);
  });
}

/** Where the scenarios are left out, the reserve must still reach into the range that each of them leaves the unit. */
function addReachRows(span: Span, g: number, hour: number, base: number, reserve: number): void {
  const { lower, upper } = span.program;
  const running = span.grid.scenarios.slice(1).filter((scenario) => !scenario.isOut(g, hour));
  const mostMw = Math.min(...running.map((scenario) => scenario.mostMw(g, hour)));
  const leastMw = Math.max(...running.map((scenario) => scenario.leastMw(g, hour)));
  const [isAbove, isBelow] = [mostMw < upper[base], leastMw > lower[base]];
  const rows = unitRows(span).of(g);
  if (isAbove)
    rows.atMost(
      "reserveReach",
      hour,
      [
        [1, base],
        [-1, reserve],
      ],
      mostMw,
    );
  if (isBelow)
    rows.atLeast(
      "reserveReach",
      hour,
      [
        [1, base],
        [1, reserve],
      ],
      leastMw,
    );
}

/**
 * The reserve of a plan, by unit, then hour: the least that covers every scenario in which a unit runs. Reserve that
 * costs nothing is not withheld: it reaches across the unit's whole range, as far as its limit allows.
 */
export function heldReserveMw(grid: Grid, { scenarios: plans }: Plan): Float64Array {
  const { study, scenarios, units } = grid;
  const { outputMw: baseMw, on } = plans[0].series;
  const reserveMw = new Float64Array(baseMw.length);
  for (let g = 0, at = 0; g < units.length && scenarios.length > 1; g++) {
    const { reserveCost, reserveMaxMw = Infinity, minMw, maxMw, profile, committable } = units[g];
    const floorMw = profile === undefined ? minMw : Math.min(minMw, 0);
    for (let hour = 0; hour < study.hours; hour++, at++) {
      if (reserveCost === 0 && !scenarios[0].isOut(g, hour) && (!committable || on[at] > 0.5)) {
        const ceilingMw = Math.max(maxMw, scenarios[0].mostMw(g, hour));
        reserveMw[at] = Math.min(reserveMaxMw, Math.max(ceilingMw - baseMw[at], baseMw[at] - floorMw));
      }
      for (let s = 1; s < scenarios.length; s++)
        if (!scenarios[s].isOut(g, hour))
          reserveMw[at] = Math.max(reserveMw[at], Math.abs(plans[s].series.outputMw[at] - baseMw[at]));
    }
  }
  return reserveMw;
}

/** A scenario whose units stay within their reserve of the base output, as far as their own range allows. */
export function withinReserves(
  scenario: ScenarioData,
  { units }: Grid,
  baseMw: (g: number, hour: number) => number,
  boughtMw: (g: number, hour: number) => number,
): ScenarioData {
  const edgeMw = (side: 1 | -1) => (g: number, hour: number) => {
    const { reserveCost, reserveMaxMw = Infinity } = units[g];
    const wantedMw = baseMw(g, hour) + side * (reserveCost === 0 ? reserveMaxMw : boughtMw(g, hour));
    return Math.min(scenario.mostMw(g, hour), Math.max(scenario.leastMw(g, hour), wantedMw));
  };
  return { ...scenario, leastMw: edgeMw(-1), mostMw: edgeMw(1) };
}

/** Each unit's limit on its reserve, by unit, then hour. */
export function mostReserveMw({ units, study }: Grid): Float64Array {
  return new Float64Array(units.length * study.hours).map(
    (_, at) => units[Math.floor(at / study.hours)].reserveMaxMw ?? Infinity,
  );
}
