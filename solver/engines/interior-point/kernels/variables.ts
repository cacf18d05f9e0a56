// The iterate that the other kernels work on. `layout.ts` explains its arrays.
import { IterateField } from "./layout";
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

/** The arrays follow one another, `room` apart. */
export function setIterate(first: StaticArray<f64>, room: i32, columns: i32, rows: i32): void {
  columnCount = columns;
  rowCount = rows;
  count = (columns + rows + 1) & ~1;
  lower = tail(first, room * IterateField.Lower);
  upper = tail(first, room * IterateField.Upper);
  quadratic = tail(first, room * IterateField.Quadratic);
  linear = tail(first, room * IterateField.Linear);
  x = tail(first, room * IterateField.X);
  toLower = tail(first, room * IterateField.ToLower);
  toUpper = tail(first, room * IterateField.ToUpper);
  lowerDual = tail(first, room * IterateField.LowerDual);
  upperDual = tail(first, room * IterateField.UpperDual);
  ATy = tail(first, room * IterateField.ATy);
  y = tail(first, room * IterateField.Y);
  residual = tail(first, room * IterateField.Residual);
  hessianDiagonal = tail(first, room * IterateField.HessianDiagonal);
  rhs = tail(first, room * IterateField.Rhs);
  dx = tail(first, room * IterateField.Dx);
  dy = tail(first, room * IterateField.Dy);
  lowerTarget = tail(first, room * IterateField.LowerTarget);
  upperTarget = tail(first, room * IterateField.UpperTarget);
}
