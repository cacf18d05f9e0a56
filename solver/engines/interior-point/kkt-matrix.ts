import { Arena, integersAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";
import type { Program } from "../program.js";
import { dot } from "../vectors.js";
import { clustersOf, LINK_CLUSTERS } from "./clusters.js";
import type { Complement } from "./devices/complement.js";
import { BandWeight, CoupledField, STRIP, TERM_BYTES } from "./kernels/layout.js";
import { cheapestStrategy, orderBy, type Strategy } from "./ordering.js";
import { type SupernodalMatrix, stripsFor } from "./supernodal-matrix.js";
import { SymbolicFactorisation } from "./symbolic-factorisation.js";

/** One row of each of two network blocks, for every two that a complement couples. */
function couplingsOf({ networkBlocks }: Program, complements: Complement[]): number[] {
  const pairs: number[] = [];
  for (const { blocks, records } of complements)
    for (let k = 0; k < blocks.length; k++)
      for (let other = records[CoupledField.Count * k + CoupledField.FirstCoupled]; other < k; other++) {
        const [rows, otherRows] = [networkBlocks[blocks[k]].rows, networkBlocks[blocks[other]].rows];
        if (rows.length > 0 && otherRows.length > 0) pairs.push(rows[0], otherRows[0]);
      }
  return pairs;
}

/** The matrix of `kernels/terms.ts` for the selected iterate and rows: ordered, laid out, and ready to be filled in. */
export class KktMatrix {
  readonly tiles: SupernodalMatrix;
  /** The first of the two supernodes that are left for the coordinator. */
  readonly linkSupernode: number;
  readonly linkRows: { entry: number[]; exit: number[] };
  readonly strategy: Strategy;
  readonly work: number;
  /** The program's columns and rows when this was made. */
  readonly variableCount: number;
  private readonly arena = new Arena();
  private readonly unknowns: Parameters<typeof kernel.setUnknowns>;
  private readonly terms: Parameters<typeof kernel.setTerms>;
  private readonly placeOfAddress: Address;
  private readonly blockScratchAddress: Address;

  /** Without a `strategy`, it looks for the cheapest. */
  constructor(program: Program, complements: Complement[], strategy?: Strategy) {
    const { arena } = this;
    const { columnCount, rowCount, denseColumns, bands, networkBlocks, terminals } = program;
    const unknownCount = rowCount + denseColumns.length;
    const mostBlockRows = networkBlocks.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    this.variableCount = columnCount + rowCount;
    this.placeOfAddress = arena.reserveIntegers(unknownCount);
    this.blockScratchAddress = arena.reserve(STRIP * (stripsFor(mostBlockRows) + 1) * terminals);
    const weights = arena.reserve(this.variableCount + 1 + BandWeight.Count * bands.length);
    this.unknowns = [
      denseColumns.length,
      arena.integers(denseColumns),
      this.placeOfAddress,
      weights,
      arena.reserve(this.variableCount + 1),
    ];
    kernel.setUnknowns(...this.unknowns);

    const scratch = new Arena();
    try {
      this.terms = this.listTerms(program, scratch);
      const isCoupled = complements.length > 0;
      const clusters = clustersOf(program, isCoupled);
      const [entry, exit] = clusters.slice(-LINK_CLUSTERS);
      const symbolic = new SymbolicFactorisation(
        clusters,
        unknownCount,
        this.terms[0],
        couplingsOf(program, complements),
        scratch,
      );
      this.linkRows = { entry: entry.members, exit: exit.members };
      this.strategy = strategy ?? cheapestStrategy(clusters, symbolic, isCoupled);
      this.work = symbolic.tryOrder(orderBy(this.strategy, clusters));
      symbolic.place(integersAt(this.placeOfAddress, unknownCount));
      ({ tiles: this.tiles, linkSupernode: this.linkSupernode } = symbolic.layOut());
      kernel.locateTerms();
    } finally {
      scratch.dispose();
    }
  }

  select(): void {
    kernel.setUnknowns(...this.unknowns);
    kernel.setTerms(...this.terms);
    this.tiles.select();
  }

  /** Fills the matrix in from the selected iterate, and factors it. */
  factor(complements: Complement[]): void {
    this.tiles.values().fill(0);
    kernel.weigh();
    kernel.addTerms();
    kernel.addBlockProducts(this.placeOfAddress, this.blockScratchAddress);
    const scratch = new Arena();
    for (const { blocks, records, values } of complements)
      kernel.addComplement(
        blocks.length,
        scratch.integers(blocks),
        scratch.integers(records),
        scratch.reals(values),
        this.placeOfAddress,
      );
    scratch.dispose();
    this.tiles.factor();
  }

  /** Adds F · (values by slot) to the right-hand side of the network rows. */
  addBySlot({ networkBlocks, terminals, rowCount }: Program, values: Float64Array): void {
    const [vector, placeOf] = [this.tiles.vector(), integersAt(this.placeOfAddress, rowCount)];
    networkBlocks.forEach(({ rows, factors }, block) => {
      for (let k = 0; k < rows.length; k++) vector[placeOf[rows[k]]] += dot(factors[k], values, block * terminals);
    });
  }

  dispose(): void {
    this.arena.dispose();
    this.tiles.arena.dispose();
  }

  private listTerms({ columnCount, rowCount, rowStart }: Program, scratch: Arena): KktMatrix["terms"] {
    const entryCount = rowStart[rowCount];
    const [unknownOf, head, next, rowOf] = [columnCount, columnCount, entryCount, entryCount].map((length) =>
      scratch.reserveIntegers(length),
    );
    const terms = this.arena.reserve((TERM_BYTES / 8) * kernel.listTerms(0, unknownOf, head, next, rowOf));
    return [kernel.listTerms(terms, unknownOf, head, next, rowOf), terms];
  }
}
