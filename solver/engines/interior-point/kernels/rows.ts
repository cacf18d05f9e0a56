// Products with the matrix A of a program's rows. Its plain rows are all but the bands'.
import { addBandsTransposed, multiplyBands } from "./bands";
import { multiplyBlocks, multiplyBlocksTransposed } from "./network-blocks";
import { addScaled, clear, tail } from "./pairs";
import { ATy, columnCount, residual, rowCount, x, y } from "./variables";

export let plainCount = 0;
export let plainRows = changetype<StaticArray<i32>>(0);
export let entryStart = changetype<StaticArray<i32>>(0);
export let entryColumn = changetype<StaticArray<i32>>(0);
export let entryValue = changetype<StaticArray<f64>>(0);

/** `starts` is by plain row. */
export function setRows(
  count: i32,
  rows: StaticArray<i32>,
  starts: StaticArray<i32>,
  columns: StaticArray<i32>,
  values: StaticArray<f64>,
): void {
  plainCount = count;
  plainRows = rows;
  entryStart = starts;
  entryColumn = columns;
  entryValue = values;
}

/** rowValues ← A·values, in the plain rows. */
export function multiplyPlain(values: StaticArray<f64>, rowValues: StaticArray<f64>): void {
  for (let i = 0, k = 0; i < plainCount; i++) {
    let sum: f64 = 0;
    for (const end = entryStart[i + 1]; k < end; k++) sum += entryValue[k] * values[entryColumn[k]];
    rowValues[plainRows[i]] = sum;
  }
  multiplyBlocks(values, rowValues);
}

/** sums ← Aᵀ·rowValues, over the plain rows. */
export function multiplyPlainTransposed(rowValues: StaticArray<f64>, sums: StaticArray<f64>): void {
  multiplyBlocksTransposed(rowValues, sums);
  for (let i = 0, k = 0; i < plainCount; i++) {
    const multiplier = rowValues[plainRows[i]];
    for (const end = entryStart[i + 1]; k < end; k++) sums[entryColumn[k]] += entryValue[k] * multiplier;
  }
}

/** Sets ATy: Aᵀ·y for the columns, and −y for the slacks. */
export function updateATy(): void {
  multiplyPlainTransposed(y, ATy);
  addBandsTransposed(y, ATy);
  clear(tail(ATy, columnCount), rowCount);
  addScaled(tail(ATy, columnCount), y, -1, rowCount);
}

/** residual = s − A·x */
export function updateResidual(): void {
  multiplyPlain(x, residual);
  multiplyBands(x, residual);
  for (let row = 0; row < rowCount; row++) residual[row] = x[columnCount + row] - residual[row];
}
