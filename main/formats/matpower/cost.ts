import type { CostCurve } from "../../../solver/case/field.js";
import type { Generator } from "../../../solver/case/schema.js";
import type { TableRow } from "./table-row.js";

type Cost = Pick<Generator, "costQuadratic" | "costLinear" | "costFixed" | "costCurve">;
type Point = CostCurve[number];

const FIRST_COST_COLUMN = 4;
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

function piecewise(values: number[], onRounding: () => void): Cost | string {
  const points: CostCurve = [];
  for (let k = 0; k < values.length; k += 2) {
    const [mw, cost] = [values[k], values[k + 1]];
    const [lastMw, lastCost] = points.at(-1) ?? [-Infinity, 0];
    if (mw > lastMw) points.push([mw, cost]);
    else if (mw < lastMw || cost !== lastCost) return `the MW of the cost curve must rise, but ${mw} follows ${lastMw}`;
  }
  if (points.length < 2) return polynomial(points.map(([, cost]) => cost));
  const hull = lowerHull(points);
  let segment = 0;
  for (const [mw, cost] of points) {
    if (mw > hull[segment + 1][0]) segment++;
    const excess = cost - hull[segment][1] - slope(hull[segment], hull[segment + 1]) * (mw - hull[segment][0]);
    if (excess > CENT + ROUNDING_SHARE * Math.abs(cost))
      return `the cost curve is concave at ${mw} MW, by ${+excess.toPrecision(3)} $/h, and only convex costs can be solved`;
  }
  if (hull.length < points.length) onRounding();
  return { costCurve: hull };
}

function polynomial(highestFirst: number[]): Cost | string {
  const [costFixed, costLinear, costQuadratic, ...higher] = [...highestFirst].reverse();
  if (higher.some((coefficient) => coefficient !== 0))
    return `the cost is a polynomial of degree ${higher.findLastIndex(Boolean) + 3}, and the most is quadratic`;
  if (costQuadratic < 0) return `the quadratic cost ${costQuadratic} is negative, which makes the cost concave`;
  return Object.fromEntries(Object.entries({ costQuadratic, costLinear, costFixed }).filter(([, value]) => value));
}

function costOrFault(row: TableRow, id: string): Cost | string {
  const [model, count] = [row.finite("MODEL"), row.finite("NCOST")];
  if (model !== 1 && model !== 2) return `the cost model must be 1 (piecewise) or 2 (polynomial), not ${model}`;
  const needed = model === 1 ? 2 * count : count;
  const values = row.values.slice(FIRST_COST_COLUMN, FIRST_COST_COLUMN + needed);
  if (!Number.isInteger(count) || values.length !== needed)
    return `NCOST is ${count}, which does not fit the ${row.values.length - FIRST_COST_COLUMN} values after it`;
  if (!values.every(Number.isFinite)) return `NCOST is ${count}, which needs ${needed} finite numbers after it`;
  if (model === 2) return polynomial(values);
  return piecewise(values, () =>
    row.findings.remark("Cost curves that rounding had made slightly concave were straightened", id),
  );
}

export function readCost(row: TableRow, id: string, inService: boolean): Cost {
  if (row.limit("STARTUP") !== 0 || row.limit("SHUTDOWN") !== 0)
    row.findings.remark("Start-up and shut-down costs were left out, because units are not switched on and off", id);
  const cost = costOrFault(row, id);
  if (typeof cost !== "string") return cost;
  if (inService) row.fault(cost);
  else row.findings.remark("Costs that cannot be solved were left out of out-of-service units", id);
  return {};
}
