import type { CostCurve } from "../../../solver/case/field.js";
import type { Generator } from "../../../solver/case/schema.js";

export type UnitCost = Pick<Generator, "costQuadratic" | "costLinear" | "costFixed" | "costCurve">;
type Point = CostCurve[number];

/** A point may stand above the convex curve by a cent and this share of the cost, and still count as rounding. */
const ROUNDING_SHARE = 1e-4;
const CENT = 0.01;

const slope = (from: Point, to: Point): number => (to[1] - from[1]) / (to[0] - from[0]);

function lowerHull(points: CostCurve): CostCurve {
  const hull: CostCurve = [];
  for (const point of points) {
    for (let n = hull.length; n >= 2 && slope(hull[n - 2], hull[n - 1]) > slope(hull[n - 1], point) + 1e-10; n--)
      hull.pop();
    hull.push(point);
  }
  return hull;
}

export interface ConvexCost {
  cost: UnitCost;
  /** Whether points above the convex hull were dropped. */
  isStraightened: boolean;
  /** Where the curve is concave by more than rounding explains. */
  concavity?: string;
}

/** The lower convex hull of `[MW, $/h]` points, or why they are no curve. One point is a fixed cost. */
export function convexCost(given: CostCurve): ConvexCost | string {
  const points: CostCurve = [];
  for (const [mw, cost] of given) {
    const [lastMw, lastCost] = points.at(-1) ?? [-Infinity, 0];
    if (mw > lastMw) points.push([mw, cost]);
    else if (mw < lastMw || cost !== lastCost) return `the MW of the cost curve must rise, but ${mw} follows ${lastMw}`;
  }
  if (points.length < 2) return { cost: points[0]?.[1] ? { costFixed: points[0][1] } : {}, isStraightened: false };
  const hull = lowerHull(points);
  const convex = { cost: { costCurve: hull }, isStraightened: hull.length < points.length };
  let segment = 0;
  for (const [mw, cost] of points) {
    if (mw > hull[segment + 1][0]) segment++;
    const excess = cost - hull[segment][1] - slope(hull[segment], hull[segment + 1]) * (mw - hull[segment][0]);
    if (excess > CENT + ROUNDING_SHARE * Math.abs(cost))
      return { ...convex, concavity: `the cost curve is concave at ${mw} MW, by ${+excess.toPrecision(3)} $/h` };
  }
  return convex;
}
