import type { Random } from "./random.js";

/** The chance spread of a mean falls to about one over the root of this. */
const CANDIDATES_PER_DRAW = 25;

/**
 * A Latin hypercube for a quantity that has no inverse distribution. Many numbered candidates are ranked by their size,
 * and each draw takes one from a stratum of its own, in random order. Every candidate is as likely for every draw, so
 * means stay unbiased. Returns the candidate of each draw.
 */
export function stratifiedDraws(draws: number, sizeOf: (candidate: number) => number, random: Random): Int32Array {
  const sizes = new Float64Array(CANDIDATES_PER_DRAW * draws).map((_, candidate) => sizeOf(candidate));
  const ranked = Int32Array.from(sizes.keys()).sort((a, b) => sizes[a] - sizes[b]);
  const candidates = new Int32Array(draws);
  for (let stratum = 0; stratum < draws; stratum++) {
    const place = Math.floor(random() * (stratum + 1));
    candidates[stratum] = candidates[place];
    candidates[place] = ranked[Math.floor((stratum + random()) * CANDIDATES_PER_DRAW)];
  }
  return candidates;
}
