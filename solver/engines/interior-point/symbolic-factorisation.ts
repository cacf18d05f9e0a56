import { type Arena, integersAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";
import { type Cluster, LINK_CLUSTERS } from "./clusters.js";
import { STRIP } from "./kernels/layout.js";
import { SupernodalMatrix, type Supernode, stripsFor } from "./supernodal-matrix.js";

/** Wider supernodes gain nothing, and outgrow the cache. */
const MOST_STRIPS_ACROSS = 16;
/** Wide supernodes multiply so much faster that a cluster may be stored with this share of zeros to join one. */
const MOST_PADDING = 0.25;
const ARRAYS = ["neighbourStart", "order", "positionOf", "firstStrip", "parent", "seenBy", "height", "found"] as const;

/** The symbolic factorisation of the selected terms, for one order of their clusters after another. */
export class SymbolicFactorisation {
  private readonly clusters: Cluster[];
  private readonly addresses: Record<(typeof ARRAYS)[number], Address>;

  /** `couplings` lists further pairs of unknowns whose clusters meet. */
  constructor(clusters: Cluster[], unknowns: number, termCount: number, couplings: number[], scratch: Arena) {
    const at = Object.fromEntries(ARRAYS.map((name) => [name, scratch.reserveIntegers(clusters.length + 2)]));
    const neighbours = scratch.reserveIntegers(2 * termCount + couplings.length + 2);
    const clusterOfAddress = scratch.reserveIntegers(unknowns);
    const clusterOf = integersAt(clusterOfAddress, unknowns);
    for (let cluster = 0; cluster < clusters.length; cluster++)
      for (const member of clusters[cluster].members) clusterOf[member] = cluster;
    kernel.setClusters(
      clusters.length,
      neighbours,
      at.neighbourStart,
      at.order,
      at.positionOf,
      at.firstStrip,
      at.parent,
      at.seenBy,
    );
    kernel.linkClusters(clusterOfAddress, scratch.integers(couplings), couplings.length);
    this.clusters = clusters;
    this.addresses = at as SymbolicFactorisation["addresses"];
  }

  /** Returns the work of an order, in products of tiles. It gives up once that passes `mostWork`. */
  tryOrder(order: number[], mostWork = Infinity): number {
    const [positionOf, firstStrip] = [this.view("positionOf"), this.view("firstStrip")];
    this.view("order").set(order);
    firstStrip[0] = 0;
    for (let position = 0; position < order.length; position++) {
      positionOf[order[position]] = position;
      firstStrip[position + 1] = firstStrip[position] + stripsFor(this.clusters[order[position]].members.length);
    }
    return kernel.countFill(this.addresses.height, this.addresses.found, mostWork);
  }

  /** Writes each unknown's place in the order that was tried last. */
  place(placeOf: Int32Array): void {
    const [positionOf, firstStrip] = [this.view("positionOf"), this.view("firstStrip")];
    this.clusters.forEach(({ members }, cluster) => {
      for (let k = 0; k < members.length; k++) placeOf[members[k]] = STRIP * firstStrip[positionOf[cluster]] + k;
    });
  }

  /** The matrix for the order that was tried last, in which successive clusters with one pattern form a supernode. */
  layOut(): { tiles: SupernodalMatrix; linkSupernode: number } {
    const { clusters } = this;
    const [order, firstStrip, parent, height] = (["order", "firstStrip", "parent", "height"] as const).map((name) =>
      this.view(name),
    );
    const [supernodes, lastPositions]: [Supernode[], number[]] = [[], []];
    for (let first = 0, last = 0; last < clusters.length; last++) {
      const isDense = clusters[order[last]].kind === "dense";
      const joinsNext =
        last + 1 < clusters.length - LINK_CLUSTERS &&
        parent[last] === last + 1 &&
        height[last + 1] + firstStrip[last + 2] - firstStrip[first + 1] <= (1 + MOST_PADDING) * height[first] &&
        isDense === (clusters[order[last + 1]].kind === "dense") &&
        firstStrip[last + 2] - firstStrip[first] <= MOST_STRIPS_ACROSS;
      if (joinsNext) continue;
      supernodes.push({
        width: firstStrip[last + 1] - firstStrip[first],
        height: height[last],
        sign: isDense ? -1 : 1,
      });
      lastPositions.push(last);
      first = last + 1;
    }
    const linkSupernode = supernodes.length - LINK_CLUSTERS;
    const tiles = new SupernodalMatrix(supernodes, linkSupernode);
    // The heights are no longer needed, so their array is reused for the cursors.
    const cursors = this.view("height").fill(-1);
    for (let supernode = 0; supernode < supernodes.length; supernode++)
      cursors[lastPositions[supernode]] = tiles.startBelow(supernode);
    tiles.select();
    kernel.listFill(this.addresses.height, this.addresses.found);
    return { tiles, linkSupernode };
  }

  private view(name: (typeof ARRAYS)[number]): Int32Array {
    return integersAt(this.addresses[name], this.clusters.length + 1);
  }
}
