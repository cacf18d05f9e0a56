// Symbolic factorisation over clusters of unknowns: which of them fill in, for a given order of elimination.
import { firstRowOf } from "./network-blocks";
import { strips } from "./pattern";
import { SINGLE, termAt, termCount } from "./terms";

const NONE = -1;

let clusterCount = 0;
let neighbourStart = changetype<StaticArray<i32>>(0);
let neighbours = changetype<StaticArray<i32>>(0);
let order = changetype<StaticArray<i32>>(0);
let positionOf = changetype<StaticArray<i32>>(0);
/** The rest are by position in the order. */
let firstStrip = changetype<StaticArray<i32>>(0);
let parent = changetype<StaticArray<i32>>(0);
let seenBy = changetype<StaticArray<i32>>(0);

/** Each array has room for a number per cluster and two more, but `neighboursAt` for two per link. */
export function setClusters(
  count: i32,
  neighboursAt: StaticArray<i32>,
  neighbourStartAt: StaticArray<i32>,
  orderAt: StaticArray<i32>,
  positionOfAt: StaticArray<i32>,
  firstStripAt: StaticArray<i32>,
  parentAt: StaticArray<i32>,
  seenByAt: StaticArray<i32>,
): void {
  clusterCount = count;
  neighbours = neighboursAt;
  neighbourStart = neighbourStartAt;
  order = orderAt;
  positionOf = positionOfAt;
  firstStrip = firstStripAt;
  parent = parentAt;
  seenBy = seenByAt;
}

/** The two passes of a counting sort. The first counts two places ahead, so that the second leaves the starts in place. */
function link(a: i32, b: i32, isCounting: bool): void {
  if (a === b) return;
  if (isCounting) {
    neighbourStart[a + 2]++;
    neighbourStart[b + 2]++;
  } else {
    neighbours[neighbourStart[a + 1]++] = b;
    neighbours[neighbourStart[b + 1]++] = a;
  }
}

function linkAll(clusterOf: StaticArray<i32>, couplings: StaticArray<i32>, length: i32, isCounting: bool): void {
  for (let k = 0; k < length; k += 2) link(clusterOf[couplings[k]], clusterOf[couplings[k + 1]], isCounting);
  for (let k = 0; k < termCount; k++) {
    const term = termAt(k);
    link(
      clusterOf[term.unknown],
      clusterOf[term.terminal === SINGLE ? term.other : firstRowOf(term.other)],
      isCounting,
    );
  }
  link(clusterCount - 2, clusterCount - 1, isCounting);
}

/** Lists the clusters that share a term with each, or a pair of unknowns in `couplings`. The last two always meet. */
export function linkClusters(clusterOf: StaticArray<i32>, couplings: StaticArray<i32>, length: i32): void {
  for (let cluster = 0; cluster < clusterCount + 2; cluster++) neighbourStart[cluster] = 0;
  linkAll(clusterOf, couplings, length, true);
  for (let cluster = 0; cluster < clusterCount; cluster++) {
    neighbourStart[cluster + 2] += neighbourStart[cluster + 1];
    seenBy[cluster] = NONE;
  }
  linkAll(clusterOf, couplings, length, false);
  for (let cluster = 0, k = 0, kept = 0; cluster < clusterCount; cluster++) {
    for (; k < neighbourStart[cluster + 1]; k++) {
      if (seenBy[neighbours[k]] !== cluster) neighbours[kept++] = neighbours[k];
      seenBy[neighbours[k]] = cluster;
    }
    neighbourStart[cluster + 1] = kept;
  }
}

function widthAt(position: i32): i32 {
  return firstStrip[position + 1] - firstStrip[position];
}

/**
 * Writes to `found` the earlier positions whose columns have entries in the rows of `position`, and returns their
 * number. They lie on the way up the elimination tree from its neighbours. Positions must be taken in turn.
 */
function findColumnsOf(position: i32, found: StaticArray<i32>): i32 {
  let count = 0;
  parent[position] = NONE;
  seenBy[position] = position;
  for (let k = neighbourStart[order[position]]; k < neighbourStart[order[position] + 1]; k++)
    for (
      let column = positionOf[neighbours[k]];
      column < position && seenBy[column] !== position;
      column = parent[column]
    ) {
      seenBy[column] = position;
      found[count++] = column;
      if (parent[column] === NONE) parent[column] = position;
    }
  return count;
}

/** Counts the strips below each position, and returns the work in products of tiles. It gives up past `mostWork`. */
export function countFill(height: StaticArray<i32>, found: StaticArray<i32>, mostWork: f64): f64 {
  let work: f64 = 0;
  for (let position = 0; position < clusterCount && work <= mostWork; position++) {
    const added = <f64>widthAt(position);
    height[position] = 0;
    // Each position costs w·(h² + h·w + w²/3) / 2 for its width w and height h.
    work += (added * added * added) / 6;
    for (let k = 0, count = findColumnsOf(position, found); k < count; k++) {
      const width = <f64>widthAt(found[k]);
      work += (width * added * (2 * <f64>height[found[k]] + added + width)) / 2;
      height[found[k]] += widthAt(position);
    }
  }
  return work;
}

/** Writes the strips below each position to the pattern from its `cursor` on, unless that is negative. */
export function listFill(cursor: StaticArray<i32>, found: StaticArray<i32>): void {
  for (let position = 0; position < clusterCount; position++)
    for (let k = 0, count = findColumnsOf(position, found); k < count; k++)
      for (let strip = firstStrip[position]; strip < firstStrip[position + 1] && cursor[found[k]] >= 0; strip++)
        strips[cursor[found[k]]++] = strip;
}
