import { byId } from "../../case/records.js";
import { generationCost } from "../../case/unit-costs.js";
import type { DeviceKind } from "../device.js";
import type { Unit } from "../grid.js";
import type { Term } from "../rows.js";
import type { Span } from "../span.js";
import { carbonCost, costSegments, isCommitted, unitLayout, unitRows, unitSeries } from "./units.js";

/** The output and cost of units that run unless an outage says otherwise. A unit in an outage has no column. */
export const generators: DeviceKind = {
  name: "generators",
  series: ["outputMw"],
  isRecourse: true,
  isIn: () => true,
  layout: unitLayout,
  buses: ({ units }) => units.map(({ bus }) => bus),
  add(span) {
    for (let s = 0; s < span.networkScenarios; s++) addOutputs(span, s);
    return {};
  },
  report: ({ units, study: { hours } }, plan, s, round) => ({
    generators: byId(units, (_, g) => ({ mw: round(plan.scenarios[s].series.outputMw, g * hours, hours) })),
  }),
};

function addOutputs(span: Span, s: number): void {
  const { program, grid } = span;
  const scenario = grid.scenarios[s];
  const outputs = unitSeries(span, "outputMw", s);
  outputs.layout.forEachDevice((g, startHour, endHour) => {
    if (isCommitted(grid, g)) return;
    const unit = grid.units[g];
    const bus = grid.network.indexOf(unit.bus);
    for (let hour = startHour; hour < endHour; hour++) {
      if (scenario.isOut(g, hour)) continue;
      // (6), (23), (37): least ≤ p ≤ most
      const output = outputs.set(g, hour, program.addColumn(hour, scenario.leastMw(g, hour), scenario.mostMw(g, hour)));
      if (hour === 0 && scenario.id === undefined) limitToInitialRamp(span, output, unit);
      addGenerationCost(span, output, g, scenario.weight);
      span.inject(output, s, bus, 1);
    }
  });
}

/** (7), (8) for hour 0. A start that leaves no room is reported before any model is built. */
function limitToInitialRamp({ program: { lower, upper } }: Span, output: number, unit: Unit): void {
  const { initialMw, rampUpMw = Infinity, rampDownMw = Infinity } = unit;
  if (initialMw === undefined) return;
  lower[output] = Math.max(lower[output], initialMw - rampDownMw);
  upper[output] = Math.max(lower[output], Math.min(upper[output], initialMw + rampUpMw));
}

/** (2): a·p² + b·p + c, or the unit's curve as p = least + Σ segments. The curve is convex, so the cheaper fill first. */
function addGenerationCost(span: Span, output: number, g: number, weight: number): void {
  const { program, grid } = span;
  const unit = grid.units[g];
  if (!unit.costCurve) {
    program.quadratic[output] = weight * unit.costQuadratic;
    program.linear[output] = weight * (unit.costLinear + carbonCost(grid, unit));
    program.constant += weight * unit.costFixed;
    return;
  }
  const [leastMw, hour] = [program.lower[output], program.columnHour[output]];
  const segments = costSegments(grid, unit, leastMw, program.upper[output]);
  program.constant += weight * generationCost(unit, leastMw, grid.study.co2Price);
  if (segments.length <= 1) {
    program.linear[output] = weight * (segments[0]?.slope ?? 0);
    program.constant -= program.linear[output] * leastMw;
    return;
  }
  const filled = segments.map(({ slope, widthMw }): Term => [-1, program.addColumn(hour, 0, widthMw, weight * slope)]);
  unitRows(span)
    .of(g)
    .equal("costSegments", hour, [[1, output], ...filled], leastMw);
}

/**
 * Where an output is held at an end of its range, its curve's multiplier may be arbitrarily steep. This brings each
 * back among the slopes of its segments, which never weakens the Lagrangian bound.
 */
export function flattenCurveMultipliers(span: Span, y: Float64Array): void {
  const { rowStart, entryColumn, linear } = span.program;
  for (const { row } of span.rowsNamed("costSegments")) {
    const [cheapest, dearest] = [entryColumn[rowStart[row] + 1], entryColumn[rowStart[row + 1] - 1]];
    y[row] = Math.max(-linear[dearest], Math.min(-linear[cheapest], y[row]));
  }
}
