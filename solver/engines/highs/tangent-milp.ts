import type { Highs } from "highs";
import type { LazyProgram } from "../program.js";
import { Mirror } from "./mirror.js";

/** A column that is either 0 or at least `least`. */
export interface Switched {
  column: number;
  least: number;
}

export interface MilpRound {
  isInfeasible: boolean;
  lowerBound: number;
  /** The best solution of the approximation, and which column of each choice it switched on, or −1. */
  found?: { x: Float64Array; chosen: number[] };
}

const FIRST_TANGENTS = 5;

/**
 * A program with choices: of the columns in each, at most one is switched on. Tangents stand in for the quadratic
 * costs. They lie below them, so the MILP's bound is a proven bound, and it tightens as tangents are added.
 */
export class TangentMilp {
  private readonly runtime: Highs;
  private readonly model: LazyProgram;
  private readonly mirror: Mirror;
  private readonly binaries: number[][];
  private readonly binaryOf = new Map<number, number>();
  /** For each quadratic column, the column that carries its cost, and where it has tangents. */
  private readonly epigraphs = new Map<number, { cost: number; points: number[] }>();

  constructor(runtime: Highs, model: LazyProgram, choices: Switched[][]) {
    const { lower, upper, quadratic } = model.program;
    const mirror = new Mirror(runtime, model.program);
    this.runtime = runtime;
    this.model = model;
    this.mirror = mirror;
    this.binaries = choices.map((choice) => {
      const binaries = choice.map(({ column, least }) => {
        const on = mirror.addColumn(0, 1, 0);
        mirror.addRow(-Infinity, 0, [column, on], [1, -upper[column]]);
        mirror.addRow(0, Infinity, [column, on], [1, -least]);
        this.binaryOf.set(column, on);
        return on;
      });
      mirror.addRow(
        0,
        1,
        binaries,
        binaries.map(() => 1),
      );
      return binaries;
    });
    quadratic.forEach((q, column) => {
      if (q === 0) return;
      this.epigraphs.set(column, { cost: mirror.addColumn(0, Infinity, 1), points: [] });
      for (let k = 0; k < FIRST_TANGENTS; k++)
        this.addTangent(column, lower[column] + ((upper[column] - lower[column]) * k) / (FIRST_TANGENTS - 1), 0);
    });
    mirror.flush();
    mirror.highs.changeObjectiveOffset(model.program.constant);
  }

  /** Adds tangents at `x` wherever the approximation is more than `allowedLoss` too low. Returns how many. */
  addTangentsAt(x: Float64Array, allowedLoss: number): number {
    const lossEach = allowedLoss / this.epigraphs.size;
    const pointOf = (column: number): number => {
      const on = x[this.binaryOf.get(column) ?? x.length];
      return on > 1e-6 ? x[column] / on : x[column];
    };
    return [...this.epigraphs.keys()].filter((column) => this.addTangent(column, pointOf(column), lossEach)).length;
  }

  /** `isIntegral: false` lets the switches be fractions, which is a quick way to find the rows and tangents that matter. */
  solve(isIntegral: boolean, seconds: number, relativeGap: number, start?: number[]): MilpRound {
    const { mirror, binaries } = this;
    const { highs } = mirror;
    const { modelStatus, solutionStatus } = this.runtime.constants;
    const indices = binaries.flat();
    mirror.flush();
    highs.changeColsIntegrality({ kind: "set", indices }, new Int32Array(indices.length).fill(Number(isIntegral)));
    highs.zeroAllClocks();
    highs.options.set({ time_limit: Math.max(0.01, seconds), mip_rel_gap: relativeGap, mip_abs_gap: relativeGap });
    if (start)
      highs.setSolution({
        indices,
        values: binaries.flatMap((choice, k) => choice.map((_, option) => Number(option === start[k]))),
      });
    const status = highs.run().modelStatus;
    const isInfeasible = status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible;
    const lowerBound = isIntegral
      ? Number(highs.info.get("mip_dual_bound"))
      : status === modelStatus.optimal
        ? highs.getObjectiveValue()
        : -Infinity;
    if (isInfeasible || highs.info.get("primal_solution_status") !== solutionStatus.feasible)
      return { isInfeasible, lowerBound };
    const x = highs.getSolution().colValue;
    return {
      isInfeasible,
      lowerBound,
      found: { x, chosen: binaries.map((choice) => choice.findIndex((on) => x[on] > 0.5)) },
    };
  }

  dispose(): void {
    this.mirror.highs.dispose();
  }

  /** cost ≥ 2·q·p·x − q·p²·on. With the column's switch as `on` this is the perspective cut, which is tighter. */
  private addTangent(column: number, point: number, allowedLoss: number): boolean {
    const q = this.model.program.quadratic[column];
    const { cost, points } = this.epigraphs.get(column) as { cost: number; points: number[] };
    if (points.some((other) => q * (point - other) ** 2 <= allowedLoss)) return false;
    const on = this.binaryOf.get(column);
    points.push(point);
    if (on === undefined) this.mirror.addRow(-q * point * point, Infinity, [cost, column], [1, -2 * q * point]);
    else this.mirror.addRow(0, Infinity, [cost, column, on], [1, -2 * q * point, q * point * point]);
    return true;
  }
}
