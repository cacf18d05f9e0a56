import { curveSegments } from "../../case/unit-costs.js";
import type { Grid, Unit } from "../grid.js";
import type { Rows } from "../rows.js";
import { Layout, type Part, type Series } from "../series.js";
import type { Span } from "../span.js";

/** A stretch of output above a unit's least: s MW of it cost slope·s + quadratic·s². */
export interface Segment {
  widthMw: number;
  slope: number;
  quadratic: number;
}

export function unitLayout({ units }: Grid, part: Part): Layout {
  return new Layout(units.length, part);
}

/** Every family of constraints on the units writes with the same rows, so that a unit stays one device. */
export function unitRows(span: Span): Rows {
  return span.rowsOf("units", span.grid.units.length);
}

export function unitSeries(span: Span, name: "outputMw" | "reserveMw" | "spinningMw" | "on", scenario = 0): Series {
  return span.series(name, scenario, unitLayout(span.grid, span));
}

/** Whether the program decides if the unit runs. */
export function isCommitted(grid: Grid, g: number): boolean {
  return grid.units[g].committable && grid.hasBaseCase;
}

/** In $/MWh. */
export function carbonCost({ study }: Grid, unit: Unit): number {
  return (study.co2Price ?? 0) * unit.co2TonnesPerMwh;
}

/** (2) above `leastMw`, the cheapest segment first. A quadratic cost is cut into `pieces`, which add up to it exactly. */
export function costSegments(grid: Grid, unit: Unit, leastMw: number, mostMw: number, pieces = 1): Segment[] {
  const { costCurve, costLinear, costQuadratic } = unit;
  const carbon = carbonCost(grid, unit);
  if (costCurve)
    return curveSegments(costCurve, leastMw, mostMw).map(({ widthMw, slope }) => ({
      widthMw,
      slope: slope + carbon,
      quadratic: 0,
    }));
  const count = mostMw <= leastMw ? 0 : costQuadratic > 0 ? pieces : 1;
  const widthMw = (mostMw - leastMw) / count;
  return Array.from({ length: count }, (_, k) => ({
    widthMw,
    slope: costLinear + carbon + 2 * costQuadratic * (leastMw + k * widthMw),
    quadratic: costQuadratic,
  }));
}
