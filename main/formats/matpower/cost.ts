import type { CostCurve } from "../../../solver/case/field.js";
import { convexCost, type UnitCost } from "../grids/cost-curve.js";
import type { TableRow } from "./table-row.js";

const FIRST_COST_COLUMN = 4;

function piecewise(values: number[], onRounding: () => void): UnitCost | string {
  const points: CostCurve = [];
  for (let k = 0; k < values.length; k += 2) points.push([values[k], values[k + 1]]);
  const convex = convexCost(points);
  if (typeof convex === "string") return convex;
  if (convex.concavity) return `${convex.concavity}, and only convex costs can be solved`;
  if (convex.isStraightened) onRounding();
  return convex.cost;
}

function polynomial(highestFirst: number[]): UnitCost | string {
  const [costFixed, costLinear, costQuadratic, ...higher] = [...highestFirst].reverse();
  if (higher.some((coefficient) => coefficient !== 0))
    return `the cost is a polynomial of degree ${higher.findLastIndex(Boolean) + 3}, and the most is quadratic`;
  if (costQuadratic < 0) return `the quadratic cost ${costQuadratic} is negative, which makes the cost concave`;
  return Object.fromEntries(Object.entries({ costQuadratic, costLinear, costFixed }).filter(([, value]) => value));
}

function costOrFault(row: TableRow, id: string): UnitCost | string {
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

export function readCost(row: TableRow, id: string, inService: boolean): UnitCost {
  const cost = costOrFault(row, id);
  if (typeof cost !== "string") return cost;
  if (inService) row.fault(cost);
  else row.findings.remark("Costs that cannot be solved were left out of out-of-service units", id);
  return {};
}

/** A stop costs nothing in the model. */
export function readStartCost(row: TableRow, id: string, takesCommitment: boolean): number {
  const [startCost, stopCost] = [row.limit("STARTUP"), row.limit("SHUTDOWN")];
  if (takesCommitment && stopCost !== 0) row.findings.remark("Shut-down costs were left out", id);
  if (!takesCommitment && (startCost !== 0 || stopCost !== 0))
    row.findings.remark(
      "Start-up and shut-down costs were left out, because units are not switched on and off (--commitment yes)",
      id,
    );
  if (takesCommitment && !(startCost >= 0 && startCost < Infinity))
    row.fault(`STARTUP must be 0 or more, and finite, not ${startCost}`);
  return startCost;
}
