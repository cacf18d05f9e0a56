import { kernel } from "../kernel.js";
import type { Program } from "../program.js";
import { NewtonMatrix } from "./newton-matrix.js";
import { RowMatrix } from "./row-matrix.js";

/** The cheapest order is sought again once the work of a factorisation has grown by this factor. */
const GROWTH_BEFORE_REORDERING = 2;

/**
 * Solves H·dx − Aᵀ·dy = force and A·dx − ds = residual for the selected iterate, whose curvature is the diagonal H, and
 * whose dx covers the columns and then the slacks ds. A solve has two halves, because the link rows between them belong to the coordinator.
 */
export class NewtonSystem {
  private readonly program: Program;
  private readonly rows: RowMatrix;
  private matrix: NewtonMatrix;
  private workWhenOrdered: number;

  constructor(program: Program) {
    this.program = program;
    this.rows = new RowMatrix(program);
    this.rows.update();
    this.matrix = new NewtonMatrix(program);
    this.workWhenOrdered = this.matrix.work;
  }

  get linkRows(): NewtonMatrix["linkRows"] {
    return this.matrix.linkRows;
  }

  /** Takes on the columns and rows that the program has gained. */
  update(): void {
    const { program, matrix } = this;
    if (matrix.variableCount === program.columnCount + program.rowCount) return;
    const keepsOrder = matrix.work < GROWTH_BEFORE_REORDERING * this.workWhenOrdered;
    matrix.dispose();
    this.rows.update();
    this.matrix = new NewtonMatrix(program, keepsOrder ? matrix.strategy : undefined);
    if (!keepsOrder) this.workWhenOrdered = this.matrix.work;
  }

  select(): void {
    this.rows.select();
    this.matrix.select();
  }

  /** Returns the Schur complement on the link rows. */
  factor(): Float64Array {
    const { matrix } = this;
    matrix.factor();
    return matrix.tiles.values(matrix.linkPanel).slice();
  }

  /** The first half: returns the right-hand side on the link rows. */
  reduce(): Float64Array {
    const { tiles, linkPanel } = this.matrix;
    tiles.vector().fill(0);
    kernel.reduce(tiles.vectorAddress);
    tiles.forward();
    return tiles.vector(linkPanel).slice();
  }

  /** The second half, given the steps of the link rows' multipliers. */
  expand(linkSteps: Float64Array): void {
    const { tiles, linkPanel } = this.matrix;
    tiles.vector(linkPanel).set(linkSteps);
    tiles.backward();
    kernel.expand(tiles.vectorAddress);
  }

  dispose(): void {
    this.matrix.dispose();
    this.rows.dispose();
  }
}
