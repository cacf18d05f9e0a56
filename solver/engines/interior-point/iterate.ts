import { Arena, realsAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";
import type { Program } from "../program.js";

/**
 * Arrays by variable, but for `y`, `residual` and `dy`, which are by row. `ATy` is Aᵀy for a column and −y for a
 * slack, and a target is what the Newton step wants a product of distance and dual to become.
 */
const FIELDS = [
  ...["lower", "upper", "quadratic", "linear"],
  ...["x", "toLower", "toUpper", "lowerDual", "upperDual", "ATy", "y", "residual"],
  ...["hessianDiagonal", "rhs", "dx", "dy", "lowerTarget", "upperTarget"],
] as const;
type Field = (typeof FIELDS)[number];

/** The rest are worked out afresh in each iteration. */
const KEPT_BY_VARIABLE = FIELDS.slice(0, FIELDS.indexOf("y"));
const KEPT_BY_ROW = ["y", "residual"] as const;
const MOST_FIGURES = 5;

/** The longest steps that stay within the bounds, as their inverses, and the complementarity that steps would leave. */
export interface StepLimits {
  inversePrimal: number;
  inverseDual: number;
  /** Σ s·z after steps α and β is the present sum + α·perPrimal + β·perDual + α·β·perBoth. */
  perPrimal: number;
  perDual: number;
  perBoth: number;
}

export interface Measures {
  cost: number;
  lowerBound: number;
  /** The bound with all costs dropped. Above 0 it proves that no solution exists (Farkas). */
  conflict: number;
  largestMultiplier: number;
  /** What rounding may have added to either bound. Where rows leave no room, multipliers can reach 1e12 and cancel. */
  rounding: number;
}

/**
 * The variables of the interior-point method, in the kernel's memory: a program's columns, then a slack for each row.
 * Each lies `toLower` and `toUpper` inside its bounds, which have duals. A fixed variable has duals of 0, and takes no step.
 */
export class Iterate {
  columnCount = 0;
  rowCount = 0;
  private arena = new Arena();
  private first: Address = 0;
  private room = 0;

  /** The kernel's functions work on the iterate that was selected last. */
  select(): void {
    kernel.setIterate(this.first, this.room, this.columnCount, this.rowCount);
  }

  /** A view that lasts only until the kernel's next allocation. */
  values(field: Field, length = this.room): Float64Array {
    return realsAt(this.addressOf(field), length);
  }

  /** Takes on the columns and rows that the program has gained, and selects itself. They are not placed yet. */
  grow(program: Program): void {
    if (this.room === 0 || program.columnCount + program.rowCount > this.columnCount + this.rowCount)
      this.extend(program);
    this.select();
  }

  readColumns(program: Program, first: number, end: number): void {
    for (const field of ["lower", "upper", "quadratic", "linear"] as const)
      this.values(field).set(program[field].slice(first, end), first);
  }

  /** Sets the Hessian diagonal, and aims at complementarity 0. Returns Σ s·z and its number of terms. */
  affineRhs(primalRegularisation: number): { complementarity: number; pairs: number } {
    const [complementarity, pairs] = this.figuresOf((figures) => kernel.affineRhs(primalRegularisation, figures));
    return { complementarity, pairs };
  }

  stepLimits(): StepLimits {
    const [inversePrimal, inverseDual, perPrimal, perDual, perBoth] = this.figuresOf(kernel.stepLimits);
    return { inversePrimal, inverseDual, perPrimal, perDual, perBoth };
  }

  measure(): Measures {
    const [cost, lowerBound, conflict, size] = this.figuresOf(kernel.measure);
    const largestMultiplier = kernel.largestMagnitude(this.addressOf("y"), this.rowCount);
    const cancelledSize = largestMultiplier * kernel.largestMagnitude(this.addressOf("x"), this.columnCount);
    const rounding = Number.EPSILON * Math.sqrt(this.columnCount + this.rowCount) * (size + cancelledSize);
    return { cost, lowerBound, conflict, largestMultiplier, rounding };
  }

  largestResidual(): number {
    return kernel.largestMagnitude(this.addressOf("residual"), this.rowCount);
  }

  dispose(): void {
    this.arena.dispose();
    [this.columnCount, this.rowCount, this.room] = [0, 0, 0];
  }

  private addressOf(field: Field): Address {
    return this.first + 8 * this.room * FIELDS.indexOf(field);
  }

  private figuresOf(write: (figures: Address) => void): Float64Array {
    const figures = this.first + 8 * this.room * FIELDS.length;
    write(figures);
    return realsAt(figures, MOST_FIGURES);
  }

  private extend(program: Program): void {
    const { columnCount, rowCount } = program;
    const [oldColumns, oldRows] = [this.columnCount, this.rowCount];
    const paddedCount = columnCount + rowCount + 1;
    if (paddedCount > this.room) this.move(paddedCount);
    for (const field of KEPT_BY_VARIABLE) {
      const values = this.values(field);
      if (columnCount > oldColumns) values.copyWithin(columnCount, oldColumns, oldColumns + oldRows);
      values.fill(0, oldColumns, columnCount).fill(0, columnCount + oldRows, paddedCount);
    }
    for (const field of KEPT_BY_ROW) this.values(field).fill(0, oldRows, rowCount);
    this.values("lower").set(program.rowLower.slice(oldRows), columnCount + oldRows);
    this.values("upper").set(program.rowUpper.slice(oldRows), columnCount + oldRows);
    this.readColumns(program, oldColumns, columnCount);
    [this.columnCount, this.rowCount] = [columnCount, rowCount];
  }

  private move(count: number): void {
    // An odd number of cache lines, so that the arrays do not compete for the same places in the cache.
    const room = 16 * Math.ceil((1.3 * count) / 16) + 8;
    const arena = new Arena();
    const first = arena.reserve(FIELDS.length * room + MOST_FIGURES);
    for (const field of [...KEPT_BY_VARIABLE, ...KEPT_BY_ROW])
      realsAt(first + 8 * room * FIELDS.indexOf(field), room).set(this.values(field, this.columnCount + this.rowCount));
    this.arena.dispose();
    [this.arena, this.first, this.room] = [arena, first, room];
  }
}
