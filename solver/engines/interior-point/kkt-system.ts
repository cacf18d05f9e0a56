import { kernel } from "../kernel.js";
import type { Program } from "../program.js";
import { ConstraintMatrix } from "./constraint-matrix.js";
import type { Complement } from "./devices/complement.js";
import { KktMatrix } from "./kkt-matrix.js";

/** The cheapest order is sought again once the work of a factorisation has grown by this factor. */
const GROWTH_BEFORE_REORDERING = 2;

/**
 * Solves H·dx − Aᵀ·dy = rhs and A·dx − ds = residual for the selected iterate. H is diagonal, and dx covers the columns
 * and then the slacks ds. A solve has two halves, because the coordinator solves for the link rows between them.
 */
export class KktSystem {
  private readonly program: Program;
  private readonly rows: ConstraintMatrix;
  private matrix: KktMatrix;
  private workWhenOrdered: number;

  constructor(program: Program, complements: Complement[]) {
    this.program = program;
    this.rows = new ConstraintMatrix(program);
    this.rows.update();
    this.matrix = new KktMatrix(program, complements);
    this.workWhenOrdered = this.matrix.work;
  }

  get linkRows(): KktMatrix["linkRows"] {
    return this.matrix.linkRows;
  }

  /** Takes on the columns and rows that the program has gained. */
  update(complements: Complement[]): void {
    const { program, matrix } = this;
    if (matrix.variableCount === program.columnCount + program.rowCount) return;
    const keepsOrder = matrix.work < GROWTH_BEFORE_REORDERING * this.workWhenOrdered;
    matrix.dispose();
    this.rows.update();
    this.matrix = new KktMatrix(program, complements, keepsOrder ? matrix.strategy : undefined);
    if (!keepsOrder) this.workWhenOrdered = this.matrix.work;
  }

  select(): void {
    this.rows.select();
    this.matrix.select();
  }

  /** Returns the Schur complement on the link rows. */
  factor(complements: Complement[]): Float64Array {
    const { matrix } = this;
    matrix.factor(complements);
    return matrix.tiles.values(matrix.linkSupernode).slice();
  }

  /** The first half: returns the right-hand side on the link rows. */
  reduce(deviceRhs?: Float64Array): Float64Array {
    const { tiles, linkSupernode } = this.matrix;
    tiles.vector().fill(0);
    kernel.reduce(tiles.vectorAddress);
    if (deviceRhs) this.matrix.addBySlot(this.program, deviceRhs);
    tiles.forward();
    return tiles.vector(linkSupernode).slice();
  }

  /** The second half, given the steps of the link rows' multipliers. */
  expand(linkSteps: Float64Array): void {
    const { tiles, linkSupernode } = this.matrix;
    tiles.vector(linkSupernode).set(linkSteps);
    tiles.backward();
    kernel.expand(tiles.vectorAddress);
  }

  dispose(): void {
    this.matrix.dispose();
    this.rows.dispose();
  }
}
