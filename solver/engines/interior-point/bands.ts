import type { Program } from "../program.js";
import { BAND_WEIGHT, unitWeightOf } from "./terms.js";

/**
 * Takes the bands out of the Newton system by hand. A row a·x = s whose slack has curvature w adds w·a·aᵀ to the
 * Hessian. The follower is then eliminated, and moves with its hubs: dp = … + κ₀·d(centre) + κᵣ·d(radius).
 * What is left grows linearly with the number of scenarios.
 */
export class Bands {
  private readonly rows: Int32Array;
  private readonly followers: Int32Array;
  private readonly centres: Int32Array;
  private readonly radii: Int32Array;
  private readonly program: Program;

  constructor(program: Program) {
    const { bands, rowStart, entryColumn } = program;
    this.program = program;
    this.rows = new Int32Array(bands);
    [this.followers, this.centres, this.radii] = [0, 1, 2].map((k) =>
      this.rows.map((row) => entryColumn[rowStart[row] + k]),
    );
  }

  get weightCount(): number {
    return BAND_WEIGHT.count * this.rows.length;
  }

  /** Adds the bands to the curvature of their columns, and sets their own weights. */
  condense(curvature: Float64Array, weights: Float64Array): void {
    const { rows, followers, centres, radii } = this;
    const firstSlack = this.program.columnCount;
    for (let band = 0, at = unitWeightOf(this.program) + 1; band < rows.length; band++, at += BAND_WEIGHT.count) {
      const above = curvature[firstSlack + rows[band]];
      const below = curvature[firstSlack + rows[band] + 1];
      const own = curvature[followers[band]];
      const inversePivot = 1 / (own + above + below);
      curvature[followers[band]] = own + above + below;
      curvature[centres[band]] += (above + below) * own * inversePivot;
      curvature[radii[band]] += ((above + below) * own + 4 * above * below) * inversePivot;
      weights[at + BAND_WEIGHT.centre] = (above + below) * inversePivot;
      weights[at + BAND_WEIGHT.radius] = (above - below) * inversePivot;
      weights[at + BAND_WEIGHT.cross] = (above - below) * own * inversePivot;
    }
  }

  /** Moves the right-hand sides of the bands and their followers onto the columns that remain. */
  reduce(force: Float64Array, residual: Float64Array, curvature: Float64Array, weights: Float64Array): void {
    const { rows, followers, centres, radii } = this;
    const firstSlack = this.program.columnCount;
    for (let band = 0, at = unitWeightOf(this.program) + 1; band < rows.length; band++, at += BAND_WEIGHT.count) {
      const row = rows[band];
      const above = force[firstSlack + row] + curvature[firstSlack + row] * residual[row];
      const below = force[firstSlack + row + 1] + curvature[firstSlack + row + 1] * residual[row + 1];
      const onFollower = force[followers[band]] + above + below;
      force[followers[band]] = onFollower;
      force[centres[band]] += weights[at + BAND_WEIGHT.centre] * onFollower - above - below;
      force[radii[band]] += weights[at + BAND_WEIGHT.radius] * onFollower - above + below;
    }
  }

  /** Completes the followers' steps, and gives those of the bands' slacks and multipliers. */
  expand(
    dx: Float64Array,
    dy: Float64Array,
    force: Float64Array,
    residual: Float64Array,
    curvature: Float64Array,
    weights: Float64Array,
  ): void {
    const { rows, followers, centres, radii } = this;
    const firstSlack = this.program.columnCount;
    for (let band = 0, at = unitWeightOf(this.program) + 1; band < rows.length; band++, at += BAND_WEIGHT.count) {
      const row = rows[band];
      const slack = firstSlack + row;
      const centre = dx[centres[band]];
      const radius = dx[radii[band]];
      dx[followers[band]] += weights[at + BAND_WEIGHT.centre] * centre + weights[at + BAND_WEIGHT.radius] * radius;
      dx[slack] = dx[followers[band]] - centre - radius - residual[row];
      dx[slack + 1] = dx[followers[band]] - centre + radius - residual[row + 1];
      dy[row] = force[slack] - curvature[slack] * dx[slack];
      dy[row + 1] = force[slack + 1] - curvature[slack + 1] * dx[slack + 1];
    }
  }
}
