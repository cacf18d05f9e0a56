import type { CostCurve } from "./field.js";
import type { Case, Generator } from "./schema.js";
import { inService } from "./series.js";

/** A stretch of output over which a cost curve has one slope. */
export interface CostSegment {
  widthMw: number;
  /** In $/MWh. */
  slope: number;
}

const slopeBefore = (curve: CostCurve, k: number): number =>
  (curve[k][1] - curve[k - 1][1]) / (curve[k][0] - curve[k - 1][0]);

/** (2): what a running unit costs in an hour, in $. A convex curve is the highest of its segments, each extended. */
export function generationCost(unit: Generator, mw: number, co2Price = 0): number {
  const { costCurve, costQuadratic = 0, costLinear = 0, costFixed = 0, co2TonnesPerMwh = 0 } = unit;
  let cost = costCurve ? -Infinity : (costQuadratic * mw + costLinear) * mw + costFixed;
  for (let k = 1; costCurve && k < costCurve.length; k++)
    cost = Math.max(cost, costCurve[k][1] + slopeBefore(costCurve, k) * (mw - costCurve[k][0]));
  return cost + co2Price * co2TonnesPerMwh * mw;
}

/** The segments of a curve that lie between two outputs, the cheapest first. */
export function curveSegments(curve: CostCurve, leastMw: number, mostMw: number): CostSegment[] {
  const segments: CostSegment[] = [];
  for (let k = 1; k < curve.length; k++) {
    const fromMw = k === 1 ? leastMw : Math.max(leastMw, curve[k - 1][0]);
    const toMw = k === curve.length - 1 ? mostMw : Math.min(mostMw, curve[k][0]);
    if (toMw > fromMw) segments.push({ widthMw: toMw - fromMw, slope: slopeBefore(curve, k) });
  }
  return segments;
}

/** What a start costs after a pause: the last point of the start curve that the pause has reached, or the first. */
export function startCostAfter({ startCurve, startCost = 0 }: Generator, pauseHours: number): number {
  if (!startCurve) return startCost;
  return (startCurve.findLast(([hoursOff]) => hoursOff <= pauseHours) ?? startCurve[0])[1];
}

export function hasCost({ costCurve, costQuadratic, costLinear, costFixed }: Generator): boolean {
  return costCurve ? costCurve.some(([, cost]) => cost !== 0) : Boolean(costQuadratic || costLinear || costFixed);
}

/** A grid file such as PSS/E RAW brings no costs. Then any dispatch is as cheap as another. */
export function lacksCosts({ generators, co2Price }: Case): boolean {
  const units = inService(generators);
  return units.length > 0 && !units.some((unit) => hasCost(unit) || (co2Price && unit.co2TonnesPerMwh));
}
