import { Arena, realsAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";
import type { Program } from "../program.js";
import { type Complementarity, type CostRange, type Evaluation, figures, type StepLimits } from "./figures.js";
import { Figure, IterateField } from "./kernels/layout.js";

/**
 * The variables of the interior-point method, in the kernel's memory: a program's columns, then a slack for each row.
 * Each lies `ToLower` and `ToUpper` inside its bounds, which have duals. A fixed variable has duals of 0, and takes no step.
 */
export class Iterate {
  columnCount = 0;
  rowCount = 0;
  private arena = new Arena();
  private first: Address = 0;
  /** The length of each of its arrays. */
  private room = 0;

  /** The kernel's functions work on the iterate that was selected last. */
  select(): void {
    kernel.setIterate(this.first, this.room, this.columnCount, this.rowCount);
  }

  /** A view that lasts only until the kernel's next allocation. */
  values(field: IterateField, length = this.room): Float64Array {
    return realsAt(this.addressOf(field), length);
  }

  get x(): Float64Array {
    return this.values(IterateField.X, this.columnCount);
  }

  get y(): Float64Array {
    return this.values(IterateField.Y, this.rowCount);
  }

  /** Takes on the columns and rows that the program has gained, and selects itself. They are not placed yet. */
  grow(program: Program): void {
    if (this.room === 0 || program.columnCount + program.rowCount > this.columnCount + this.rowCount)
      this.extend(program);
    this.select();
  }

  readColumns({ lower, upper, quadratic, linear }: Program, first: number, end: number): void {
    this.values(IterateField.Lower).set(lower.subarray(first, end), first);
    this.values(IterateField.Upper).set(upper.subarray(first, end), first);
    this.values(IterateField.Quadratic).set(quadratic.subarray(first, end), first);
    this.values(IterateField.Linear).set(linear.subarray(first, end), first);
  }

  costRange(): CostRange {
    return { sum: kernel.sumCostRanges(), columns: this.columnCount };
  }

  /** Sets the Hessian's diagonal, and the predictor's right-hand side. */
  affineRhs(primalRegularisation: number): Complementarity {
    figures.clear();
    kernel.affineRhs(primalRegularisation, figures.address);
    return figures.complementarity();
  }

  stepLimits(): StepLimits {
    figures.clear();
    kernel.stepLimits(figures.address);
    return figures.stepLimits();
  }

  evaluate(): Evaluation {
    const { columnCount, rowCount } = this;
    figures.clear();
    kernel.evaluate(figures.address);
    const largestMultiplier = kernel.largestMagnitude(this.addressOf(IterateField.Y), rowCount);
    const cancelledSize = largestMultiplier * kernel.largestMagnitude(this.addressOf(IterateField.X), columnCount);
    return {
      cost: figures.sum(Figure.Cost),
      lowerBound: figures.sum(Figure.LowerBound),
      farkasValue: figures.sum(Figure.FarkasValue),
      roundoffBound:
        Number.EPSILON * Math.sqrt(columnCount + rowCount) * (figures.sum(Figure.TermSizes) + cancelledSize),
      residual: kernel.largestMagnitude(this.addressOf(IterateField.Residual), rowCount),
      largestMultiplier,
    };
  }

  dispose(): void {
    this.arena.dispose();
    [this.columnCount, this.rowCount, this.room] = [0, 0, 0];
  }

  private addressOf(field: IterateField): Address {
    return this.first + 8 * this.room * field;
  }

  private extend(program: Program): void {
    const { columnCount, rowCount } = program;
    const [oldColumns, oldRows] = [this.columnCount, this.rowCount];
    const paddedCount = columnCount + rowCount + 1;
    if (paddedCount > this.room) this.move(paddedCount);
    for (let field = 0; field < IterateField.Y; field++) {
      const values = this.values(field);
      if (columnCount > oldColumns) values.copyWithin(columnCount, oldColumns, oldColumns + oldRows);
      values.fill(0, oldColumns, columnCount).fill(0, columnCount + oldRows, paddedCount);
    }
    for (const field of [IterateField.Y, IterateField.Residual]) this.values(field).fill(0, oldRows, rowCount);
    this.values(IterateField.Lower).set(program.rowLower.subarray(oldRows, rowCount), columnCount + oldRows);
    this.values(IterateField.Upper).set(program.rowUpper.subarray(oldRows, rowCount), columnCount + oldRows);
    this.readColumns(program, oldColumns, columnCount);
    [this.columnCount, this.rowCount] = [columnCount, rowCount];
  }

  private move(count: number): void {
    // An odd number of cache lines, so that the arrays do not compete for the same places in the cache.
    const room = 16 * Math.ceil((1.3 * count) / 16) + 8;
    const arena = new Arena();
    const first = arena.reserve(IterateField.Count * room);
    for (let field = 0; field <= IterateField.Residual; field++)
      realsAt(first + 8 * room * field, room).set(this.values(field, this.columnCount + this.rowCount));
    this.arena.dispose();
    [this.arena, this.first, this.room] = [arena, first, room];
  }
}
