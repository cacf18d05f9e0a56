import { kernel } from "../kernel.js";
import type { Program } from "../program.js";
import { type Cluster, clustersOf } from "./clusters.js";
import { chooseElimination, LINK_CLUSTERS, layOut, type Strategy } from "./ordering.js";
import { listTerms, type TermList, weightCountOf } from "./terms.js";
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
  /** The first of the two panels that are left for the coordinator. */
  readonly linkPanel: number;
  readonly linkRows: { entry: number[]; exit: number[] };
  readonly strategy: Strategy;
  readonly work: number;
  /** The program's columns and rows when this was made. */
  readonly variableCount: number;
  /** The place of each unknown in the matrix, and −1 for the rows of bands, which are not in it. */
  private readonly placeOf: Int32Array;
  private readonly unknowns: Parameters<typeof kernel.setUnknowns>;
  private readonly terms: Parameters<typeof kernel.addTerms>;
  private readonly poolProducts: Parameters<typeof kernel.addPoolProducts>;
  private readonly couplings: Parameters<typeof kernel.addCouplings>;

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
    this.variableCount = program.columnCount + program.rowCount;
    this.strategy = elimination.strategy;
    this.work = elimination.work;
    this.linkRows = { entry: entry.members, exit: exit.members };
    this.linkPanel = panels.length - LINK_CLUSTERS;
    this.tiles = new TileMatrix(panels, this.linkPanel);
    const { arena } = this.tiles;
    const weights = arena.reserve(weightCountOf(program));
    const [hubs, placeOf] = [program.hubs, this.placeOf].map((values) => arena.integers(values));
    this.unknowns = [program.hubs.length, hubs, placeOf, weights, arena.reserve(this.variableCount + 1)];
    this.terms = this.locateTerms(entries);
    this.poolProducts = this.locatePools(program);
    this.couplings = this.locateCouplings(program, couplings, weights);
  }

  select(): void {
    kernel.setUnknowns(...this.unknowns);
  }

  /** Fills the matrix in from the selected iterate, and factors it. */
  factor(): void {
    this.tiles.values().fill(0);
    kernel.weigh();
    kernel.addTerms(...this.terms);
    kernel.addPoolProducts(...this.poolProducts);
    kernel.addCouplings(...this.couplings);
    this.tiles.factor();
  }

  dispose(): void {
    this.tiles.arena.dispose();
  }

  private locateTerms({ count, first, second, coefficient, weight }: TermList): NewtonMatrix["terms"] {
    const { placeOf, tiles } = this;
    const { arena } = tiles;
    const index = new Int32Array(count);
    for (let k = 0; k < count; k++)
      index[k] = tiles.indexOf(
        Math.max(placeOf[first[k]], placeOf[second[k]]),
        Math.min(placeOf[first[k]], placeOf[second[k]]),
      );
    return [
      count,
      arena.integers(index),
      arena.reals(coefficient.subarray(0, count)),
      arena.integers(weight.subarray(0, count)),
      tiles.valuesAddress,
    ];
  }

  private locatePools({ pools, terminals }: Program): NewtonMatrix["poolProducts"] {
    const { tiles, placeOf } = this;
    const { arena } = tiles;
    const places = pools.map(({ rows }) => placeOf[rows[0]]);
    const mostRows = pools.reduce((most, pool) => Math.max(most, pool.rows.length), 0);
    return [
      arena.integers(places.map((place) => tiles.indexOf(place, place))),
      arena.integers(places.map((place) => tiles.strideAt(place))),
      tiles.valuesAddress,
      arena.reserve(STRIP * stripsFor(mostRows) * terminals),
    ];
  }

  private locateCouplings(
    { pools, terminals }: Program,
    { count, first, second, coefficient, weight }: TermList,
    weights: number,
  ): NewtonMatrix["couplings"] {
    const { tiles, placeOf } = this;
    const { arena } = tiles;
    const poolPlaces = Int32Array.from(pools, ({ rows }) => placeOf[rows[0]]);
    const [index, stride] = [new Int32Array(count), new Int32Array(count)];
    for (let k = 0; k < count; k++) {
      const other = placeOf[first[k]];
      const pool = poolPlaces[Math.floor(second[k] / terminals)];
      index[k] = other > pool ? tiles.indexOf(other, pool) : tiles.indexOf(pool, other);
      stride[k] = other > pool ? 0 : tiles.strideAt(other);
    }
    const [slots, indices, strides, weightNumbers] = [second, index, stride, weight].map((values) =>
      arena.integers(values.subarray(0, count)),
    );
    const coefficients = arena.reals(coefficient.subarray(0, count));
    return [count, terminals, slots, indices, strides, coefficients, weightNumbers, weights, tiles.valuesAddress];
  }
}
