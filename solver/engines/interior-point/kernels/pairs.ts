// Arithmetic on two adjacent numbers at once, under names short enough for formulas.

export function pair(values: StaticArray<f64>, at: i32): v128 {
  return v128.load(changetype<usize>(values) + <usize>at * 8);
}

export function setPair(values: StaticArray<f64>, at: i32, value: v128): void {
  v128.store(changetype<usize>(values) + <usize>at * 8, value);
}

/** The part of an array from `at` on. */
export function tail(values: StaticArray<f64>, at: i32): StaticArray<f64> {
  return changetype<StaticArray<f64>>(changetype<usize>(values) + <usize>at * 8);
}

export function clear(values: StaticArray<f64>, count: i32): void {
  memory.fill(changetype<usize>(values), 0, <usize>count * 8);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** `a` where `b` is not a number, such as 0 / 0. */
export function larger(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

export function smaller(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

/** 0 wherever the condition does not hold. */
export function onlyIf(condition: v128, value: v128): v128 {
  return v128.and(condition, value);
}

export function sumOf(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function mostOf(value: v128): f64 {
  return Math.max(f64x2.extract_lane(value, 0), f64x2.extract_lane(value, 1));
}

/** Σ a · b */
export function dot(a: StaticArray<f64>, b: StaticArray<f64>, count: i32): f64 {
  let sums = both(0);
  for (let k = 0; k + 1 < count; k += 2) sums = add(sums, mul(pair(a, k), pair(b, k)));
  return sumOf(sums) + (count & 1 ? a[count - 1] * b[count - 1] : 0);
}

/** sums += scale · values */
export function addScaled(sums: StaticArray<f64>, values: StaticArray<f64>, scale: f64, count: i32): void {
  for (let k = 0; k + 1 < count; k += 2) setPair(sums, k, add(pair(sums, k), mul(both(scale), pair(values, k))));
  if (count & 1) sums[count - 1] += scale * values[count - 1];
}

/** Not a number if any of the values is not. */
export function largestMagnitude(values: StaticArray<f64>, count: i32): f64 {
  let most = both(count & 1 ? Math.abs(values[count - 1]) : 0);
  for (let k = 0; k + 1 < count; k += 2) most = f64x2.max(most, f64x2.abs(pair(values, k)));
  return mostOf(most);
}
