import type { CostCurve } from "../case/field.js";
import type { Program } from "../engines/program.js";
import type { Unit } from "./grid.js";
import type { Span } from "./span.js";

/** Returns the table of output columns. A unit in an outage has none. */
export function addOutputs(span: Span, worldIndex: number): Int32Array {
  const { program, grid } = span;
  const world = span.worlds[worldIndex];
  const outputs = span.table(grid.units.length);
  if (world.fleetsOnly) return outputs;
  const buses = grid.units.map(({ bus }) => grid.network.indexOf(bus));
  for (let hour = span.startHour; hour < span.endHour; hour++)
    for (let g = 0; g < buses.length; g++) {
      if (world.isOut(g, hour)) continue;
      // (6), (23), (37): least ≤ p ≤ most
      const column = program.addColumn(hour, world.leastMw(g, hour), world.mostMw(g, hour));
      if (hour === 0 && !world.scenario) limitToInitialRamp(program, column, grid.units[g]);
      addGenerationCost(program, column, grid.units[g], g, world.weight);
      program.inject(column, span.slotOf(worldIndex, hour, buses[g]), 1);
      outputs[span.at(g, hour)] = column;
    }
  return outputs;
}

/** (7), (8) for hour 0. A start that leaves no room is reported before any model is built. */
function limitToInitialRamp({ lower, upper }: Program, column: number, unit: Unit): void {
  const { initialMw, rampUpMw = Infinity, rampDownMw = Infinity } = unit;
  if (initialMw === undefined) return;
  lower[column] = Math.max(lower[column], initialMw - rampDownMw);
  upper[column] = Math.max(lower[column], Math.min(upper[column], initialMw + rampUpMw));
}

/** (2): a·p² + b·p + c, or the unit's curve. */
function addGenerationCost(program: Program, column: number, unit: Unit, device: number, weight: number): void {
  if (unit.costCurve) {
    addCurveCost(program, column, unit.costCurve, device, weight);
    return;
  }
  program.quadratic[column] = weight * unit.costQuadratic;
  program.linear[column] = weight * unit.costLinear;
  program.constant += weight * unit.costFixed;
}

/**
 * Where an output is held at an end of its range, its curve's multiplier may be arbitrarily steep. This brings each
 * back among the slopes of its segments, which never weakens the Lagrangian bound.
 */
export function flattenCurveMultipliers({ rowKind, rowStart, entryColumn, linear }: Program, y: Float64Array): void {
  rowKind.forEach((kind, row) => {
    if (kind !== "local") return;
    const [cheapest, dearest] = [entryColumn[rowStart[row] + 1], entryColumn[rowStart[row + 1] - 1]];
    y[row] = Math.max(-linear[dearest], Math.min(-linear[cheapest], y[row]));
  });
}

/** p = least + Σ segments. The curve is convex, so the cheaper segments fill first. */
function addCurveCost(program: Program, column: number, curve: CostCurve, device: number, weight: number): void {
  const [leastMw, mostMw, hour] = [program.lower[column], program.upper[column], program.columnHour[column]];
  const pieces = curve.slice(1).map(([toMw, toCost], k) => {
    const slope = (toCost - curve[k][1]) / (toMw - curve[k][0]);
    const widthMw =
      Math.min(mostMw, k === curve.length - 2 ? Infinity : toMw) - Math.max(leastMw, k === 0 ? -Infinity : curve[k][0]);
    return { slope, widthMw, costAtLeast: toCost + slope * (leastMw - toMw) };
  });
  const inRange = pieces.filter(({ widthMw }) => widthMw > 0);
  program.constant += weight * pieces.reduce((most, { costAtLeast }) => Math.max(most, costAtLeast), -Infinity);
  if (inRange.length <= 1) {
    program.linear[column] = weight * (inRange[0]?.slope ?? 0);
    program.constant -= program.linear[column] * leastMw;
    return;
  }
  const segments = inRange.map(({ slope, widthMw }) => program.addColumn(hour, 0, widthMw, weight * slope));
  program.addRow(
    { kind: "local", hour, group: device },
    leastMw,
    leastMw,
    [column, ...segments],
    [1, ...segments.map(() => -1)],
  );
}
