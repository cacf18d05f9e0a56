import { type Random, standardNormal } from "./random.js";

const TABLE_REACH = 6;
const TABLE_STEPS = 600;

/** Φ(x) − ½ = φ(x) · (x + x³/3 + x⁵/15 + …) */
function massFromZero(x: number): number {
  let sum = 0;
  for (let term = x, odd = 3; term > 1e-17 * sum; term *= (x * x) / odd, odd += 2) sum += term;
  return (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

/**
 * Maps a standard normal number to the same quantile of a truncated normal ratio around 1. Both tails are
 * cut alike, and before the ratio turns negative, so its mean stays 1.
 */
export function truncatedRatio(errorPercent: number, truncationDeviations: number): (normal: number) => number {
  const deviation = errorPercent / 100;
  const cut = Math.min(truncationDeviations, 1 / deviation);
  const keptMass = 2 * massFromZero(cut);
  const table = Float64Array.from({ length: TABLE_STEPS + 2 }, (_, step) => {
    const mass = keptMass * massFromZero((step * TABLE_REACH) / TABLE_STEPS);
    let [low, high] = [0, cut];
    while (high - low > 1e-7) {
      const middle = (low + high) / 2;
      if (massFromZero(middle) < mass) low = middle;
      else high = middle;
    }
    return low;
  });
  return (normal) => {
    const position = Math.min(Math.abs(normal) / TABLE_REACH, 1) * TABLE_STEPS;
    const step = Math.floor(position);
    return 1 + Math.sign(normal) * deviation * (table[step] + (position - step) * (table[step + 1] - table[step]));
  };
}

/** Standard normal numbers that remember the hour before: z[t] = r·z[t−1] + √(1−r²)·ε. */
export function correlatedNormals(random: Random, hours: number, correlation: number): Float64Array {
  const normals = new Float64Array(hours);
  const fresh = Math.sqrt(1 - correlation ** 2);
  normals[0] = standardNormal(random);
  for (let hour = 1; hour < hours; hour++)
    normals[hour] = correlation * normals[hour - 1] + fresh * standardNormal(random);
  return normals;
}
