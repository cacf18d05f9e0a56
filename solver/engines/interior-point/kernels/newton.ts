// Goes between the variables and the unknowns of the Newton matrix, which are the plain rows and the denseColumns.
import { condenseBands, expandBands, reduceBands } from "./bands";
import { sumWeightsBySlot } from "./network-blocks";
import { add, both, div, mul, pair, setPair, tail } from "./pairs";
import { multiplyPlain, multiplyPlainTransposed, plainCount, plainRows } from "./rows";
import { columnCount, count, curvature, dx, dy, force, residual, rowCount } from "./variables";

export let hubCount = 0;
export let denseColumns = changetype<StaticArray<i32>>(0);
/** The place in the matrix of each row, and then of each hub. */
export let placeOf = changetype<StaticArray<i32>>(0);
/** One per variable, then the constant 1, then three per band. */
export let weights = changetype<StaticArray<f64>>(0);
let scratch = changetype<StaticArray<f64>>(0);

/** `scratchAt` has room for a number per variable. */
export function setUnknowns(
  hubTotal: i32,
  hubColumns: StaticArray<i32>,
  places: StaticArray<i32>,
  weightsAt: StaticArray<f64>,
  scratchAt: StaticArray<f64>,
): void {
  hubCount = hubTotal;
  denseColumns = hubColumns;
  placeOf = places;
  weights = weightsAt;
  scratch = scratchAt;
}

function bandWeights(): StaticArray<f64> {
  return tail(weights, columnCount + rowCount + 1);
}

/** Sets the weights: D = 1 / H, but H itself for a hub. */
export function weigh(): void {
  condenseBands(bandWeights());
  for (let j = 0; j < count; j += 2) setPair(weights, j, div(both(1), pair(curvature, j)));
  weights[columnCount + rowCount] = 1;
  for (let hub = 0; hub < hubCount; hub++) weights[denseColumns[hub]] = 0;
  sumWeightsBySlot(weights);
  for (let hub = 0; hub < hubCount; hub++) weights[denseColumns[hub]] = curvature[denseColumns[hub]];
}

/** Fills a cleared vector with the right-hand side, and leaves D·force in dx. */
export function reduce(vector: StaticArray<f64>): void {
  reduceBands(bandWeights());
  for (let j = 0; j < count; j += 2) setPair(dx, j, mul(pair(weights, j), pair(force, j)));
  for (let hub = 0; hub < hubCount; hub++) {
    dx[denseColumns[hub]] = 0;
    vector[placeOf[rowCount + hub]] = -force[denseColumns[hub]];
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
  for (let hub = 0; hub < hubCount; hub++) dx[denseColumns[hub]] = vector[placeOf[rowCount + hub]];
  expandBands(bandWeights());
}
