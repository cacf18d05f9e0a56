import type { Distances } from "./distance.js";

export type Direction = "forward" | "backward";

/** Equally likely points, reduced after Dupačová, Gröwe-Kuska and Römisch (2003). */
export interface Reduced {
  /** The kept points, each with the number of points that it stands in for, itself among them. */
  kept: { index: number; count: number }[];
  /** The Kantorovich distance between the two sets: the mean distance to the nearest kept point. */
  distanceLost: number;
}

const rowOf = ({ size, values }: Distances, index: number): Float32Array =>
  values.subarray(index * size, (index + 1) * size);

function leastOf(candidates: Iterable<number>, score: ArrayLike<number>, except = -1): number {
  let best = -1;
  for (const index of candidates) if (index !== except && (best < 0 || score[index] < score[best])) best = index;
  return best;
}

/** Fast forward selection: keep, one at a time, the point that lowers the distance most. */
function selectForward(distances: Distances, keep: number): number[] {
  const { size } = distances;
  const candidates = new Set(Array(size).keys());
  const nearest = new Float64Array(size).fill(Infinity);
  // lostWith[u] = Σᵢ min(nearest[i], d(i, u)), brought up to date only for points whose nearest changes.
  const lostWith = Float64Array.from(candidates, (index) => rowOf(distances, index).reduce((a, b) => a + b, 0));
  const kept: number[] = [];
  while (kept.length < keep) {
    const chosen = leastOf(candidates, lostWith);
    candidates.delete(chosen);
    kept.push(chosen);
    rowOf(distances, chosen).forEach((now, index) => {
      const before = nearest[index];
      if (now >= before) return;
      const row = rowOf(distances, index);
      for (let u = 0; u < size; u++) lostWith[u] += Math.min(now, row[u]) - Math.min(before, row[u]);
      nearest[index] = now;
    });
  }
  return kept;
}

/** Simultaneous backward reduction: drop, one at a time, the point whose loss raises the distance least. */
function reduceBackward(distances: Distances, keep: number): number[] {
  const { size, values } = distances;
  const kept = new Set(Array(size).keys());
  const nearest = Int32Array.from(kept);
  const runnerUp = Int32Array.from(kept, (index) => leastOf(kept, rowOf(distances, index), index));
  const rise = new Float64Array(size);
  while (kept.size > keep) {
    rise.fill(0);
    for (let i = 0; i < size; i++) rise[nearest[i]] += values[i * size + runnerUp[i]] - values[i * size + nearest[i]];
    const dropped = leastOf(kept, rise);
    kept.delete(dropped);
    for (let i = 0; i < size; i++) {
      if (nearest[i] === dropped) nearest[i] = runnerUp[i];
      else if (runnerUp[i] !== dropped) continue;
      runnerUp[i] = leastOf(kept, rowOf(distances, i), nearest[i]);
    }
  }
  return [...kept];
}

/** Keeps `keep` of the points, and moves the weight of each other point to its nearest kept one. */
export function reduce(distances: Distances, keep: number, direction: Direction): Reduced {
  const kept = (direction === "forward" ? selectForward : reduceBackward)(distances, keep);
  const counts = new Map(kept.map((index) => [index, 0]));
  let distanceSum = 0;
  for (let index = 0; index < distances.size; index++) {
    const row = rowOf(distances, index);
    const standIn = counts.has(index) ? index : leastOf(kept, row);
    counts.set(standIn, (counts.get(standIn) ?? 0) + 1);
    distanceSum += row[standIn];
  }
  return { kept: [...counts].map(([index, count]) => ({ index, count })), distanceLost: distanceSum / distances.size };
}
