import { addScaled } from "../vectors.js";
import type { Reduction } from "./core-block.js";
import { STRIP } from "./kernels/layout.js";
import { SupernodalMatrix, type Supernode, stripsFor } from "./supernodal-matrix.js";

/** The block-tridiagonal system on the rows that cross the cuts: the sum of the blocks' Schur complements. */
export class LinkSystem {
  private readonly tiles: SupernodalMatrix;
  /** The strips of the cut before each block, and last of the end of the horizon. The first and last are empty. */
  private readonly widths: number[];

  constructor(reductions: Reduction[]) {
    this.widths = [...reductions.map(({ entryRows }) => stripsFor(entryRows)), 0];
    const supernodes = this.widths.map(
      (width, cut): Supernode => ({ width, height: this.widths[cut + 1] ?? 0, sign: 1 }),
    );
    this.tiles = new SupernodalMatrix(supernodes, supernodes.length);
    const strips = this.tiles.strips();
    for (let cut = 0, nextStrip = 0; cut < supernodes.length; cut++) {
      nextStrip += supernodes[cut].width;
      for (let k = 0; k < supernodes[cut].height; k++) strips[this.tiles.startBelow(cut) + k] = nextStrip + k;
    }
    this.tiles.values().fill(0);
    // A block stores its entry supernode and the top of its exit supernode just as they stand here.
    reductions.forEach(({ complement }, block) => void addScaled(this.tiles.values(block), 0, complement, 1));
    this.tiles.factor();
  }

  /** Sums the blocks' right-hand sides, and returns the solution on each block's entry and exit. */
  solve(rhsOfBlocks: Float64Array[]): Float64Array[] {
    const { tiles, widths } = this;
    tiles.vector().fill(0);
    rhsOfBlocks.forEach((rhs, block) => void addScaled(tiles.vector(block), 0, rhs, 1));
    tiles.forward();
    tiles.backward();
    return rhsOfBlocks.map((_, block) => tiles.vector(block).slice(0, STRIP * (widths[block] + widths[block + 1])));
  }

  dispose(): void {
    this.tiles.arena.dispose();
  }
}
