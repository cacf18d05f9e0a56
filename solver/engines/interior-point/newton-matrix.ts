import type { Program } from "../program.js";
import { type Cluster, clustersOf } from "./clusters.js";
import { kernel, realsAt } from "./kernel.js";
import { chooseElimination, LINK_CLUSTERS, layOut, type Strategy } from "./ordering.js";
import { listTerms, type TermList } from "./terms.js";
import { STRIP, stripsFor, TileMatrix } from "./tile-matrix.js";

/** Which clusters share an entry. */
function neighboursOf(
  clusters: Cluster[],
  unknowns: number,
  terminals: number,
  entries: TermList,
  couplings: TermList,
): number[][] {
  const clusterOf = new Int32Array(unknowns);
  clusters.forEach(({ members }, cluster) => {
    for (const member of members) clusterOf[member] = cluster;
  });
  const neighbours = clusters.map((): number[] => []);
  const connect = (a: number, b: number): void => {
    if (a === b || neighbours[a].includes(b)) return;
    neighbours[a].push(b);
    neighbours[b].push(a);
  };
  for (let k = 0; k < entries.count; k++) connect(clusterOf[entries.first[k]], clusterOf[entries.second[k]]);
  for (let k = 0; k < couplings.count; k++)
    connect(clusterOf[couplings.first[k]], Math.floor(couplings.second[k] / terminals));
  return neighbours;
}

/** The matrix of `listTerms` for the rows that a program has now: ordered, laid out, and ready to be filled in. */
export class NewtonMatrix {
  readonly tiles: TileMatrix;
  /** The place of each unknown in the matrix, and −1 for the rows of bands, which are not in it. */
  readonly placeOf: Int32Array;
  /** The first of the two panels that are left for the coordinator. */
  readonly linkPanel: number;
  readonly linkRows: { entry: number[]; exit: number[] };
  readonly strategy: Strategy;
  readonly work: number;
  private readonly program: Program;
  private readonly entries: TermList;
  private readonly couplings: TermList;
  private readonly entryIndex: Int32Array;
  private readonly addPools: () => void;
  private readonly slotWeightsAddress: number;
  private readonly couplingWeightsAddress: number;

  /** Without a `strategy`, it looks for the cheapest. */
  constructor(program: Program, strategy?: Strategy) {
    const { entries, couplings } = listTerms(program);
    const clusters = clustersOf(program);
    const unknowns = program.rowCount + program.hubs.length;
    const neighbours = neighboursOf(clusters, unknowns, program.terminals, entries, couplings);
    const elimination = chooseElimination(clusters, neighbours, strategy);
    this.placeOf = new Int32Array(unknowns).fill(-1);
    const panels = layOut(clusters, elimination, this.placeOf);
    const [entry, exit] = clusters.slice(-LINK_CLUSTERS);
    this.program = program;
    this.entries = entries;
    this.couplings = couplings;
    this.strategy = elimination.strategy;
    this.work = elimination.work;
    this.linkRows = { entry: entry.members, exit: exit.members };
    this.linkPanel = panels.length - LINK_CLUSTERS;
    this.tiles = new TileMatrix(panels, this.linkPanel);
    this.entryIndex = this.locate(entries);
    this.slotWeightsAddress = this.tiles.arena.reserve(program.pools.length * program.terminals + 1);
    this.couplingWeightsAddress = this.tiles.arena.reserve(couplings.count);
    this.addPools = this.preparePools();
  }

  /** Cleared room for the sum of the weights of the columns at each slot, to be filled before `factor`. */
  slotWeights(): Float64Array {
    return realsAt(this.slotWeightsAddress, this.program.pools.length * this.program.terminals + 1).fill(0);
  }

  factor(weights: Float64Array): void {
    const { entries, couplings, entryIndex } = this;
    const values = this.tiles.values().fill(0);
    for (let k = 0; k < entries.count; k++)
      values[entryIndex[k]] += entries.coefficient[k] * weights[entries.weight[k]];
    const scales = realsAt(this.couplingWeightsAddress, couplings.count);
    for (let k = 0; k < couplings.count; k++) scales[k] = couplings.coefficient[k] * weights[couplings.weight[k]];
    this.addPools();
    this.tiles.factor();
  }

  private locate({ count, first, second }: TermList): Int32Array {
    const { placeOf, tiles } = this;
    const index = new Int32Array(count);
    for (let k = 0; k < count; k++)
      index[k] = tiles.indexOf(
        Math.max(placeOf[first[k]], placeOf[second[k]]),
        Math.min(placeOf[first[k]], placeOf[second[k]]),
      );
    return index;
  }

  /** Hands the pools' factors to the kernel, and returns the step that adds their entries to the matrix. */
  private preparePools(): () => void {
    const { tiles, placeOf, couplings } = this;
    const { pools, terminals } = this.program;
    const { arena, valuesAddress } = tiles;
    const poolPlaces = pools.map(({ rows }) => placeOf[rows[0]]);
    const [index, stride] = [new Int32Array(couplings.count), new Int32Array(couplings.count)];
    for (let k = 0; k < couplings.count; k++) {
      const other = placeOf[couplings.first[k]];
      const pool = poolPlaces[Math.floor(couplings.second[k] / terminals)];
      index[k] = other > pool ? tiles.indexOf(other, pool) : tiles.indexOf(pool, other);
      stride[k] = other > pool ? 0 : tiles.strideAt(other);
    }
    const rows = pools.flatMap(({ factors }) => factors);
    const addressOf = new Map([...new Set(rows)].map((factors) => [factors, arena.reals(factors)]));
    const rowStart = [0];
    for (const pool of pools) rowStart.push(rowStart[rowStart.length - 1] + pool.rows.length);
    const mostRows = pools.reduce((most, pool) => Math.max(most, pool.rows.length), 0);
    const scratch = arena.reserve(STRIP * stripsFor(mostRows) * terminals);
    const [starts, factorsAt, diagonals, diagonalStrides, slots, indices, strides] = [
      rowStart,
      rows.map((factors) => addressOf.get(factors) as number),
      poolPlaces.map((place) => tiles.indexOf(place, place)),
      poolPlaces.map((place) => tiles.strideAt(place)),
      couplings.second.subarray(0, couplings.count),
      index,
      stride,
    ].map((values) => arena.integers(values));
    return () => {
      kernel.setPools(pools.length, terminals, starts, factorsAt);
      kernel.addPoolProducts(this.slotWeightsAddress, diagonals, diagonalStrides, valuesAddress, scratch);
      kernel.addCouplings(couplings.count, slots, indices, strides, this.couplingWeightsAddress, valuesAddress);
    };
  }
}
