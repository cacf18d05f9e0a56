/** Σ factors[k] · values[offset + k] */
export function dot(factors: Float64Array, values: Float64Array, offset = 0): number {
  let sum = 0;
  for (let k = 0; k < factors.length; k++) sum += factors[k] * values[offset + k];
  return sum;
}

/** values[offset + k] += scale · factors[k] */
export function addScaled(values: Float64Array, offset: number, factors: Float64Array, scale: number): void {
  for (let k = 0; k < factors.length; k++) values[offset + k] += scale * factors[k];
}

/** A copy of another length, filled up with zeros. */
export function resized(values: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}

/** Nothing if there are none. A single vector is not copied. */
export function sumOfVectors([first, ...others]: Float64Array[]): Float64Array | undefined {
  const total = others.length > 0 ? first.slice() : first;
  for (const vector of others) addScaled(total, 0, vector, 1);
  return total;
}
