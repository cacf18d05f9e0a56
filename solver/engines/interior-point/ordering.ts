import type { Cluster } from "./clusters.js";
import { type Panel, STRIP, stripsFor } from "./tile-matrix.js";

/**
 * An elimination order. Time is cut into windows. In each, the chain rows go before the pools that they meet, and
 * the chain rows that enter the window go last. Short windows suit many pool rows, and long ones many chains.
 */
export interface Strategy {
  windowHours: number;
  /** Whether the scenarios' pools go before the hubs that tie them together. */
  poolsFirst: boolean;
}

export interface Elimination {
  strategy: Strategy;
  /** Cluster numbers, in order. */
  order: number[];
  /** For each position in the order, the later positions that it has entries in, fill included. */
  below: Int32Array[];
  /** In multiplications of tiles. */
  work: number;
}

const WINDOW_HOURS = [1, 2, 4, 8, 24];
/** Wider panels gain nothing, and outgrow the cache. */
const MOST_STRIPS_ACROSS = 16;
/** The entry and the exit stay last, and are not eliminated. */
export const LINK_CLUSTERS = 2;

function orderBy({ windowHours, poolsFirst }: Strategy, clusters: Cluster[]): number[] {
  const inner = clusters.slice(0, -LINK_CLUSTERS);
  const firstHour = inner.reduce((least, { hour }) => Math.min(least, hour), Infinity);
  const [entry, exit] = clusters.slice(-LINK_CLUSTERS);
  // Link rows fill in along every hour that is eliminated after their own, so the last block works towards its entry.
  const direction = entry.members.length > 0 && exit.members.length === 0 ? -1 : 1;
  const stages = { local: 0, elasticPool: poolsFirst ? 1 : 11, hub: 2, pool: 11 };
  const keys = inner.map(({ kind, hour }) => {
    const offset = (hour - firstHour) % windowHours;
    // Nested dissection along a chain: odd hours first, then odd multiples of 2, and so on.
    const chainStage = offset === 0 ? 12 : 3 + Math.log2(offset & -offset);
    const stage = kind === "chain" ? chainStage : stages[kind as keyof typeof stages];
    return (direction * (hour - offset) * 16 + stage) * windowHours + offset;
  });
  return [...[...inner.keys()].sort((a, b) => keys[a] - keys[b] || a - b), inner.length, inner.length + 1];
}

/** Symbolic factorisation. It gives up once the work passes `mostWork`. */
function eliminate(strategy: Strategy, clusters: Cluster[], neighbours: number[][], mostWork: number): Elimination {
  const order = orderBy(strategy, clusters);
  const positionOf = new Int32Array(order.length);
  const widths = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) {
    positionOf[order[position]] = position;
    widths[position] = stripsFor(clusters[order[position]].members.length);
  }
  const below: Int32Array[] = [];
  const children = order.map((): number[] => []);
  const seenAt = new Int32Array(order.length).fill(-1);
  const found = new Int32Array(order.length);
  let work = 0;
  for (let position = 0; position < order.length && work <= mostWork; position++) {
    let count = 0;
    let height = 0;
    const meet = (other: number): void => {
      if (other <= position || seenAt[other] === position) return;
      seenAt[other] = position;
      found[count++] = other;
      height += widths[other];
    };
    for (const cluster of neighbours[order[position]]) meet(positionOf[cluster]);
    for (const child of children[position]) for (let k = 1; k < below[child].length; k++) meet(below[child][k]);
    if (position === order.length - LINK_CLUSTERS) meet(position + 1);
    below.push(found.slice(0, count).sort());
    if (count > 0) children[below[position][0]].push(position);
    const width = widths[position];
    work += (width * (height * height + height * width + (width * width) / 3)) / 2;
  }
  return { strategy, order, below, work };
}

/** Counts the work of each strategy, or of `only` one, and takes the cheapest. */
export function chooseElimination(clusters: Cluster[], neighbours: number[][], only?: Strategy): Elimination {
  const hasHubs = clusters.some(({ kind }) => kind === "hub");
  const strategies = (hasHubs ? [false, true] : [false]).flatMap((poolsFirst) =>
    WINDOW_HOURS.map((windowHours) => ({ windowHours, poolsFirst })),
  );
  let best = eliminate(only ?? strategies[0], clusters, neighbours, Infinity);
  for (const strategy of only ? [] : strategies.slice(1)) {
    const trial = eliminate(strategy, clusters, neighbours, best.work);
    if (trial.work < best.work) best = trial;
  }
  return best;
}

/** Gives each unknown its place in the matrix, and joins successive clusters with one pattern into a panel. */
export function layOut(clusters: Cluster[], { order, below }: Elimination, placeOf: Int32Array): Panel[] {
  const firstStrip = [0];
  order.forEach((cluster, position) => {
    const { members } = clusters[cluster];
    for (let k = 0; k < members.length; k++) placeOf[members[k]] = STRIP * firstStrip[position] + k;
    firstStrip.push(firstStrip[position] + stripsFor(members.length));
  });
  const signAt = (position: number): 1 | -1 => (clusters[order[position]].kind === "hub" ? -1 : 1);
  const joinsNext = (first: number, last: number): boolean =>
    last + 1 < order.length - LINK_CLUSTERS &&
    below[last][0] === last + 1 &&
    below[last].length === below[last + 1].length + 1 &&
    signAt(last) === signAt(last + 1) &&
    firstStrip[last + 2] - firstStrip[first] <= MOST_STRIPS_ACROSS;
  const panels: Panel[] = [];
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (joinsNext(first, last)) last++;
    const strips: number[] = [];
    for (const other of below[last])
      for (let strip = firstStrip[other]; strip < firstStrip[other + 1]; strip++) strips.push(strip);
    panels.push({ width: firstStrip[last + 1] - firstStrip[first], below: strips, sign: signAt(first) });
  }
  return panels;
}
