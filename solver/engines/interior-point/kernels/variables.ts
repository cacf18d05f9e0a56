// The iterate that the other kernels work on. `solver/engines/interior-point/iterate.ts` explains its arrays.
import { tail } from "./pairs";

export let columnCount = 0;
export let rowCount = 0;
/** Columns and slacks, and a fixed variable after them where that makes whole pairs. */
export let count = 0;

export let lower = changetype<StaticArray<f64>>(0);
export let upper = changetype<StaticArray<f64>>(0);
export let quadratic = changetype<StaticArray<f64>>(0);
export let linear = changetype<StaticArray<f64>>(0);
export let x = changetype<StaticArray<f64>>(0);
export let toLower = changetype<StaticArray<f64>>(0);
export let toUpper = changetype<StaticArray<f64>>(0);
export let lowerDual = changetype<StaticArray<f64>>(0);
export let upperDual = changetype<StaticArray<f64>>(0);
export let ATy = changetype<StaticArray<f64>>(0);
export let y = changetype<StaticArray<f64>>(0);
export let residual = changetype<StaticArray<f64>>(0);
export let hessianDiagonal = changetype<StaticArray<f64>>(0);
export let rhs = changetype<StaticArray<f64>>(0);
export let dx = changetype<StaticArray<f64>>(0);
export let dy = changetype<StaticArray<f64>>(0);
export let lowerTarget = changetype<StaticArray<f64>>(0);
export let upperTarget = changetype<StaticArray<f64>>(0);

/** The arrays follow one another, `room` apart, in the order of `FIELDS`. */
export function setIterate(first: StaticArray<f64>, room: i32, columns: i32, rows: i32): void {
  columnCount = columns;
  rowCount = rows;
  count = (columns + rows + 1) & ~1;
  lower = first;
  upper = tail(lower, room);
  quadratic = tail(upper, room);
  linear = tail(quadratic, room);
  x = tail(linear, room);
  toLower = tail(x, room);
  toUpper = tail(toLower, room);
  lowerDual = tail(toUpper, room);
  upperDual = tail(lowerDual, room);
  ATy = tail(upperDual, room);
  y = tail(ATy, room);
  residual = tail(y, room);
  hessianDiagonal = tail(residual, room);
  rhs = tail(hessianDiagonal, room);
  dx = tail(rhs, room);
  dy = tail(dx, room);
  lowerTarget = tail(dy, room);
  upperTarget = tail(lowerTarget, room);
}
