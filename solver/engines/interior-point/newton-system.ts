import type { Program } from "../program.js";
import { RowMatrix } from "../row-matrix.js";
import { Bands } from "./bands.js";
import { NewtonMatrix } from "./newton-matrix.js";
import { unitWeightOf } from "./terms.js";

/** The cheapest order is sought again once the work of a factorisation has grown by this factor. */
const GROWTH_BEFORE_REORDERING = 2;

/**
 * Solves H·dx − Aᵀ·dy = force and A·dx − ds = residual for a diagonal H, where dx covers the columns and then
 * the rows' slacks ds. A solve has two halves, because the link rows between them belong to the coordinator.
 */
export class NewtonSystem {
  readonly rows: RowMatrix;
  readonly matrix: NewtonMatrix;
  private readonly program: Program;
  private readonly bands: Bands;
  private readonly weights: Float64Array;
  private readonly rowValues: Float64Array;
  private readonly columnValues: Float64Array;
  private readonly workWhenOrdered: number;

  /** `earlier` is the system of the same program with fewer rows. */
  constructor(program: Program, earlier?: NewtonSystem) {
    earlier?.dispose();
    const keepsOrder = earlier && earlier.matrix.work < GROWTH_BEFORE_REORDERING * earlier.workWhenOrdered;
    this.program = program;
    this.rows = new RowMatrix(program, earlier?.rows);
    this.matrix = new NewtonMatrix(program, keepsOrder ? earlier.matrix.strategy : undefined);
    this.workWhenOrdered = keepsOrder ? earlier.workWhenOrdered : this.matrix.work;
    this.bands = earlier?.bands ?? new Bands(program);
    this.weights = new Float64Array(unitWeightOf(program) + 1 + this.bands.weightCount);
    this.weights[unitWeightOf(program)] = 1;
    this.rowValues = new Float64Array(program.rowCount);
    this.columnValues = earlier?.columnValues ?? new Float64Array(program.columnCount);
  }

  get rowCount(): number {
    return this.rowValues.length;
  }

  /** Returns the Schur complement on the link rows. `curvature` is H, and the bands change it. */
  factor(curvature: Float64Array): Float64Array {
    const { weights, matrix } = this;
    const { hubs } = this.program;
    const { slot } = this.rows;
    this.bands.condense(curvature, weights);
    for (let j = 0, count = slot.length + this.rowCount; j < count; j++) weights[j] = 1 / curvature[j];
    for (const hub of hubs) weights[hub] = 0;
    const slotWeights = matrix.slotWeights();
    for (let j = 0; j < slot.length; j++) slotWeights[slot[j]] += weights[j];
    for (const hub of hubs) weights[hub] = curvature[hub];
    matrix.factor(weights);
    return matrix.tiles.values(matrix.linkPanel).slice();
  }

  /** The first half: returns the right-hand side on the link rows. It leaves D·force in `dx`. */
  reduce(force: Float64Array, residual: Float64Array, curvature: Float64Array, dx: Float64Array): Float64Array {
    const { weights, rowValues, rowCount } = this;
    const { hubs, columnCount } = this.program;
    const { tiles, placeOf, linkPanel } = this.matrix;
    const vector = tiles.vector().fill(0);
    this.bands.reduce(force, residual, curvature, weights);
    for (let j = 0; j < columnCount + rowCount; j++) dx[j] = weights[j] * force[j];
    for (let hub = 0; hub < hubs.length; hub++) {
      dx[hubs[hub]] = 0;
      vector[placeOf[rowCount + hub]] = -force[hubs[hub]];
    }
    this.rows.multiply(dx, rowValues);
    for (let row = 0; row < rowCount; row++)
      if (placeOf[row] >= 0) vector[placeOf[row]] = residual[row] - rowValues[row] + dx[columnCount + row];
    tiles.forward();
    return tiles.vector(linkPanel).slice();
  }

  /** The second half, given the steps of the link rows' multipliers. */
  expand(
    linkSteps: Float64Array,
    force: Float64Array,
    residual: Float64Array,
    curvature: Float64Array,
    dx: Float64Array,
    dy: Float64Array,
  ): void {
    const { weights, columnValues, rowCount } = this;
    const { hubs, columnCount } = this.program;
    const { tiles, placeOf, linkPanel } = this.matrix;
    tiles.vector(linkPanel).set(linkSteps);
    tiles.backward();
    const vector = tiles.vector();
    for (let row = 0; row < rowCount; row++) {
      dy[row] = placeOf[row] >= 0 ? vector[placeOf[row]] : 0;
      dx[columnCount + row] -= weights[columnCount + row] * dy[row];
    }
    this.rows.multiplyTransposed(dy, columnValues);
    for (let j = 0; j < columnCount; j++) dx[j] += weights[j] * columnValues[j];
    for (let hub = 0; hub < hubs.length; hub++) dx[hubs[hub]] = vector[placeOf[rowCount + hub]];
    this.bands.expand(dx, dy, force, residual, curvature, weights);
  }

  dispose(): void {
    this.matrix.tiles.arena.dispose();
  }
}
