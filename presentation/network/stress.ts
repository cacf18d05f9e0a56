/** Neighbours by node, for a connected graph. */
export type Graph = readonly (readonly number[])[];

export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

/** Up to this many nodes, every node is a pivot, which gives the exact stress. */
const MOST_EXACT_NODES = 150;
const PIVOTS = 48;
const EXACT_SWEEPS = 120;
const SPARSE_SWEEPS = 25;
const POWER_STEPS = 40;
const MOST_SIBLINGS = 24;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

interface Pivot {
  node: number;
  hops: Int32Array;
  /** How many nodes it stands for. */
  size: number;
}

function hopsFrom(graph: Graph, source: number): Int32Array {
  const hops = new Int32Array(graph.length).fill(-1);
  hops[source] = 0;
  const queue = [source];
  for (const node of queue)
    for (const next of graph[node])
      if (hops[next] < 0) {
        hops[next] = hops[node] + 1;
        queue.push(next);
      }
  return hops;
}

/** Each pivot is the node furthest from those before it. */
function choosePivots(graph: Graph, count: number): Pivot[] {
  const pivots: Pivot[] = [];
  const nearestHops = new Int32Array(graph.length).fill(graph.length);
  const nearest = new Int32Array(graph.length);
  for (let next = 0; pivots.length < count; ) {
    const hops = hopsFrom(graph, next);
    pivots.push({ node: next, hops, size: 0 });
    for (let node = 0; node < graph.length; node++)
      if (hops[node] < nearestHops[node]) {
        nearestHops[node] = hops[node];
        nearest[node] = pivots.length - 1;
      }
    for (let node = 0; node < graph.length; node++) if (nearestHops[node] > nearestHops[next]) next = node;
  }
  for (const pivot of nearest) pivots[pivot].size++;
  return pivots;
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}

/** Pivot scaling: the two leading singular vectors of the doubly centred squared distances to the pivots. */
function firstGuess(pivots: readonly Pivot[], nodes: number): Positions {
  const ones = new Float64Array(nodes).fill(1);
  const columns = pivots.map(({ hops }) => new Float64Array(hops).map((count) => count * count));
  const meanColumn = new Float64Array(nodes);
  for (const column of columns) {
    addMultiple(column, -dot(column, ones) / nodes, ones);
    addMultiple(meanColumn, 1 / columns.length, column);
  }
  for (const column of columns) addMultiple(column, -1, meanColumn);
  const leadingVector = (seed: number, across?: Float64Array): Float64Array => {
    let vector = ones.map((_, node) => Math.sin(seed * (node + 1) * GOLDEN_ANGLE));
    for (let step = 0; step < POWER_STEPS; step++) {
      const next = new Float64Array(nodes);
      for (const column of columns) addMultiple(next, dot(column, vector), column);
      if (across) addMultiple(next, -dot(next, across), across);
      addMultiple(next, 1 / (Math.sqrt(dot(next, next)) || 1) - 1, next);
      vector = next;
    }
    return vector;
  };
  const x = leadingVector(1);
  const y = leadingVector(2, x);
  const size = (Math.sqrt(nodes) * pivots[0].hops.reduce((most, hops) => Math.max(most, hops))) / 4;
  // The small spiral parts nodes that are equally far from every pivot, such as leaves of one bus.
  return {
    x: x.map((value, node) => value * size + 0.1 * Math.cos(node * GOLDEN_ANGLE)),
    y: y.map((value, node) => value * size + 0.1 * Math.sin(node * GOLDEN_ANGLE)),
  };
}

/** For each node, a few of those two hops away. */
function siblingsOf(graph: Graph): number[][] {
  return graph.map((neighbours, node) => {
    const near = new Set([node, ...neighbours]);
    const siblings = new Set<number>();
    for (const via of neighbours)
      for (const other of graph[via]) {
        if (siblings.size >= MOST_SIBLINGS) return [...siblings];
        if (!near.has(other)) siblings.add(other);
      }
    return [...siblings];
  });
}

/**
 * Places the nodes so that their distances follow their hop counts, by minimising Σ (distance − hops)² / hops².
 * In a large graph a node sees only what is near it, and pivots in place of all the rest. There is no randomness.
 */
export function stressLayout(graph: Graph): Positions {
  const nodes = graph.length;
  if (nodes <= 2) return { x: Float64Array.from(graph.keys()), y: new Float64Array(nodes) };
  const isExact = nodes <= MOST_EXACT_NODES;
  const pivots = choosePivots(graph, isExact ? nodes : PIVOTS);
  const siblings = isExact ? [] : siblingsOf(graph);
  const { x, y } = firstGuess(pivots, nodes);
  const pull = new Float64Array(3);
  const pullTowards = (node: number, other: number, hops: number, size: number): void => {
    const dx = x[node] - x[other];
    const dy = y[node] - y[other];
    const stretch = hops / (Math.sqrt(dx * dx + dy * dy) || 1);
    const weight = size / (hops * hops);
    pull[0] += weight * (x[other] + dx * stretch);
    pull[1] += weight * (y[other] + dy * stretch);
    pull[2] += weight;
  };
  for (let sweep = 0; sweep < (isExact ? EXACT_SWEEPS : SPARSE_SWEEPS); sweep++)
    for (let node = 0; node < nodes; node++) {
      pull.fill(0);
      for (const { node: pivot, hops, size } of pivots)
        if (hops[node] > (isExact ? 0 : 2)) pullTowards(node, pivot, hops[node], Math.min(size, hops[node] ** 2));
      if (!isExact) {
        for (const other of graph[node]) pullTowards(node, other, 1, 1);
        for (const other of siblings[node]) pullTowards(node, other, 2, 1);
      }
      x[node] = pull[0] / pull[2];
      y[node] = pull[1] / pull[2];
    }
  return { x, y };
}
