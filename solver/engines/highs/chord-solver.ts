import type { Highs } from "highs";
import { costOf, lagrangianBound, minimiser, reducedCosts, relativeGap } from "../lagrangian.js";
import type { LazyProgram, Outcome, Program, Solution } from "../program.js";
import { Mirror } from "./mirror.js";

/** q·x² as chords: x = points[0] + Σ segments, where each segment costs the slope of its chord. */
interface Chords {
  column: number;
  quadratic: number;
  row: number;
  points: number[];
  segments: number[];
}

const MOST_ROUNDS = 200;
/** A column's marginal cost must end this near its price, in $/MWh, whatever the gap. */
const PRICE_ERROR = 0.01;
const LEAST_SEGMENT = 1e-6;

/**
 * Solves a program by the simplex method, with chords for its quadratic costs. The chords are cut finer wherever
 * the multipliers say that a column would rather be, until the Lagrangian bound meets the true cost.
 */
export class ChordSolver {
  solution: Solution = { x: new Float64Array(0), y: new Float64Array(0) };
  private readonly model: LazyProgram;
  private readonly program: Program;
  private readonly mirror: Mirror;
  private readonly chords = new Map<number, Chords>();

  constructor(runtime: Highs, model: LazyProgram) {
    this.model = model;
    this.program = model.program;
    this.mirror = new Mirror(runtime, model.program);
    this.mirror.highs.options.set({ solver: "simplex", dual_feasibility_tolerance: 1e-9 });
  }

  solve(tolerance: number): Outcome {
    const { program, mirror } = this;
    this.readColumns();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const status = mirror.run();
      if (status === "infeasible") return { status };
      if (status !== "optimal") break;
      const { colValue, rowDual } = mirror.highs.getSolution();
      const [x, y] = [mirror.programColumns(colValue), Float64Array.from(mirror.rowOf, (row) => rowDual[row])];
      const reduced = reducedCosts(program, y);
      const [cost, lowerBound] = [costOf(program, x), lagrangianBound(program, y, reduced)];
      const isClose = relativeGap(cost, lowerBound) <= tolerance;
      const allowedLoss = isClose ? Infinity : (tolerance * Math.max(1, Math.abs(cost))) / (2 * this.chords.size);
      const cuts = [...this.chords.values()].filter((chords) => this.refine(chords, x, reduced, allowedLoss)).length;
      this.solution = { x, y };
      if (this.model.addViolatedRows(x) === 0 && cuts === 0) return { status: "optimal", cost, lowerBound };
    }
    return { status: "stalled" };
  }

  dispose(): void {
    this.mirror.highs.dispose();
  }

  /** Takes on the program's present costs and bounds. */
  private readColumns(): void {
    const { program, mirror } = this;
    const { lower, upper, linear, quadratic, columnCount } = program;
    mirror.flush();
    if (columnCount === 0) return;
    const all = { kind: "set", indices: mirror.columnOf } as const;
    mirror.highs.changeColsCost(all, linear.slice(0, columnCount));
    mirror.highs.changeColsBounds(all, lower.slice(0, columnCount), upper.slice(0, columnCount));
    for (let column = 0; column < columnCount; column++) {
      const chords = this.chords.get(column);
      if (chords && (lower[column] < chords.points[0] || upper[column] > chords.points[chords.segments.length])) {
        mirror.highs.changeRowBounds(chords.row, -Infinity, Infinity);
        this.chords.delete(column);
      }
      if (!this.chords.has(column) && quadratic[column] > 0 && lower[column] < upper[column]) this.addChords(column);
      else if (chords && chords.quadratic !== quadratic[column]) {
        chords.quadratic = quadratic[column];
        for (const k of chords.segments.keys()) this.update(chords, k);
      }
    }
  }

  private addChords(column: number): void {
    const { program, mirror } = this;
    const [from, to, quadratic] = [program.lower[column], program.upper[column], program.quadratic[column]];
    const segment = mirror.addColumn(0, to - from, quadratic * (from + to));
    const row = mirror.addRow(from, from, [column, segment], [1, -1]);
    this.chords.set(column, { column, quadratic, row, points: [from, to], segments: [segment] });
  }

  private update({ quadratic, points, segments }: Chords, k: number): void {
    this.mirror.highs.changeColBounds(segments[k], 0, points[k + 1] - points[k]);
    this.mirror.highs.changeColCost(segments[k], quadratic * (points[k] + points[k + 1]));
  }

  /** Cuts a column's chords between where it is and where its price would put it. Returns whether it did. */
  private refine(chords: Chords, x: Float64Array, reduced: Float64Array, allowedLoss: number): boolean {
    const { column, quadratic, points, segments, row } = chords;
    const wanted = minimiser(quadratic, reduced[column], this.program.lower[column], this.program.upper[column]);
    const miss = x[column] - wanted;
    const loss = miss * (quadratic * (x[column] + wanted) + reduced[column]);
    if (loss <= allowedLoss && 2 * quadratic * Math.abs(miss) <= PRICE_ERROR) return false;
    const k = points.findIndex((point) => point > wanted) - 1;
    if (k < 0 || Math.min(wanted - points[k], points[k + 1] - wanted) < LEAST_SEGMENT) return false;
    points.splice(k + 1, 0, wanted);
    segments.splice(
      k + 1,
      0,
      this.mirror.addColumn(0, points[k + 2] - wanted, quadratic * (wanted + points[k + 2]), [row], [-1]),
    );
    this.update(chords, k);
    return true;
  }
}
