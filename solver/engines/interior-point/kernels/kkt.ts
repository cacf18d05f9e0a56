// Goes between the variables and the unknowns of the KKT matrix, which are the plain rows and the dense columns.
import { condenseBands, expandBands, reduceBands } from "./bands";
import { sumWeightsBySlot } from "./network-blocks";
import { add, both, div, mul, pair, setPair, tail } from "./pairs";
import { multiplyPlain, multiplyPlainTransposed, plainCount, plainRows } from "./rows";
import { columnCount, count, dx, dy, hessianDiagonal, residual, rhs, rowCount } from "./variables";

export let denseCount = 0;
export let denseColumns = changetype<StaticArray<i32>>(0);
/** The place in the matrix of each row, and then of each dense column. */
export let placeOf = changetype<StaticArray<i32>>(0);
/** One per variable, then the constant 1, then three per band. */
export let weights = changetype<StaticArray<f64>>(0);
let scratch = changetype<StaticArray<f64>>(0);

/** `scratchAt` has room for a number per variable. */
export function setUnknowns(
  denseTotal: i32,
  columns: StaticArray<i32>,
  places: StaticArray<i32>,
  weightsAt: StaticArray<f64>,
  scratchAt: StaticArray<f64>,
): void {
  denseCount = denseTotal;
  denseColumns = columns;
  placeOf = places;
  weights = weightsAt;
  scratch = scratchAt;
}

function bandWeights(): StaticArray<f64> {
  return tail(weights, columnCount + rowCount + 1);
}

/** Sets the weights: D = 1 / H, but H itself for a dense column. */
export function weigh(): void {
  condenseBands(bandWeights());
  for (let j = 0; j < count; j += 2) setPair(weights, j, div(both(1), pair(hessianDiagonal, j)));
  weights[columnCount + rowCount] = 1;
  for (let dense = 0; dense < denseCount; dense++) weights[denseColumns[dense]] = 0;
  sumWeightsBySlot(weights);
  for (let dense = 0; dense < denseCount; dense++) weights[denseColumns[dense]] = hessianDiagonal[denseColumns[dense]];
}

/** Fills a cleared vector with the right-hand side, and leaves D·rhs in dx. */
export function reduce(vector: StaticArray<f64>): void {
  reduceBands(bandWeights());
  for (let j = 0; j < count; j += 2) setPair(dx, j, mul(pair(weights, j), pair(rhs, j)));
  for (let dense = 0; dense < denseCount; dense++) {
    dx[denseColumns[dense]] = 0;
    vector[placeOf[rowCount + dense]] = -rhs[denseColumns[dense]];
  }
  multiplyPlain(dx, scratch);
  for (let i = 0; i < plainCount; i++) {
    const row = plainRows[i];
    vector[placeOf[row]] = residual[row] - scratch[row] + dx[columnCount + row];
  }
}

/** Works out dx and dy from the solved vector. */
export function expand(vector: StaticArray<f64>): void {
  for (let i = 0; i < plainCount; i++) {
    const row = plainRows[i];
    dy[row] = vector[placeOf[row]];
    dx[columnCount + row] -= weights[columnCount + row] * dy[row];
  }
  multiplyPlainTransposed(dy, scratch);
  scratch[columnCount] = 0;
  for (let j = 0; j < columnCount; j += 2) setPair(dx, j, add(pair(dx, j), mul(pair(weights, j), pair(scratch, j))));
  for (let dense = 0; dense < denseCount; dense++) dx[denseColumns[dense]] = vector[placeOf[rowCount + dense]];
  expandBands(bandWeights());
}
