import { addScaled, dot } from "../../engines/vectors.js";

const MEMORY = 10;
/** Ridge on the least-squares problem, relative to each direction's size. */
const RIDGE = 1e-6;
/** An extrapolated point is dropped if its residual is this much larger than the one before. */
const ALLOWED_GROWTH = 1.5;

interface Visit {
  image: Float64Array;
  residual: Float64Array;
}

const minus = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, k) => value - b[k]);

/** Solves a small positive definite system by elimination, in place. */
function solveDense(matrix: Float64Array[], rightSide: number[]): number[] {
  matrix.forEach((pivotRow, i) => {
    matrix.forEach((row, j) => {
      if (j === i) return;
      const ratio = row[i] / pivotRow[i];
      addScaled(row, 0, pivotRow, -ratio);
      rightSide[j] -= ratio * rightSide[i];
    });
  });
  return rightSide.map((value, i) => value / matrix[i][i]);
}

/** Anderson acceleration of a fixed-point iteration: steps to the mix of recent images whose residuals cancel best. */
export class Anderson {
  private visits: Visit[] = [];

  /** Given the last point and its image, returns the next point. */
  next(point: Float64Array, image: Float64Array): Float64Array {
    const residual = minus(image, point);
    const before = this.visits.at(-1);
    if (
      before &&
      this.visits.length > 1 &&
      dot(residual, residual) > ALLOWED_GROWTH ** 2 * dot(before.residual, before.residual)
    ) {
      this.visits = [];
      return before.image;
    }
    const earlier = this.visits.slice(-MEMORY);
    this.visits = [...earlier, { image, residual }];
    const changes = earlier.map((visit) => minus(residual, visit.residual));
    const floor = RIDGE * dot(residual, residual) + Number.MIN_VALUE;
    const gram = changes.map((a, i) =>
      Float64Array.from(changes, (b, j) => (i === j ? (1 + RIDGE) * dot(a, a) + floor : dot(a, b))),
    );
    const weights = solveDense(
      gram,
      changes.map((change) => dot(change, residual)),
    );
    const next = image.slice();
    earlier.forEach((visit, k) => void addScaled(next, 0, minus(image, visit.image), -weights[k]));
    return next;
  }

  forget(): void {
    this.visits = [];
  }
}
