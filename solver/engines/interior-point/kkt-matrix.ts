import { Arena, integersAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";
import type { Program } from "../program.js";
import { clustersOf, LINK_CLUSTERS } from "./clusters.js";
import { cheapestStrategy, orderBy, type Strategy } from "./ordering.js";
import { STRIP, type SupernodalMatrix, stripsFor } from "./supernodal-matrix.js";
import { SymbolicFactorisation } from "./symbolic-factorisation.js";

/** The size of a term of `kernels/terms.ts`, and the weights of a band, in numbers of 8 bytes. */
const TERM_SIZE = 4;
const BAND_WEIGHTS = 3;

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
  constructor(program: Program, strategy?: Strategy) {
    const { arena } = this;
    const { columnCount, rowCount, denseColumns, bands, networkBlocks, terminals } = program;
    const unknownCount = rowCount + denseColumns.length;
    const mostBlockRows = networkBlocks.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    this.variableCount = columnCount + rowCount;
    this.placeOfAddress = arena.reserveIntegers(unknownCount);
    this.blockScratchAddress = arena.reserve(STRIP * stripsFor(mostBlockRows) * terminals);
    const weights = arena.reserve(this.variableCount + 1 + BAND_WEIGHTS * bands.length);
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
      const clusters = clustersOf(program);
      const [entry, exit] = clusters.slice(-LINK_CLUSTERS);
      const symbolic = new SymbolicFactorisation(clusters, unknownCount, this.terms[0], scratch);
      this.linkRows = { entry: entry.members, exit: exit.members };
      this.strategy = strategy ?? cheapestStrategy(clusters, symbolic);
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
  factor(): void {
    this.tiles.values().fill(0);
    kernel.weigh();
    kernel.addTerms();
    kernel.addBlockProducts(this.placeOfAddress, this.blockScratchAddress);
    this.tiles.factor();
  }

  dispose(): void {
    this.arena.dispose();
    this.tiles.arena.dispose();
  }

  private listTerms({ columnCount, entryColumn: { length: entryCount } }: Program, scratch: Arena): KktMatrix["terms"] {
    const [unknownOf, head, next, rowOf] = [columnCount, columnCount, entryCount, entryCount].map((length) =>
      scratch.reserveIntegers(length),
    );
    const terms = this.arena.reserve(TERM_SIZE * kernel.listTerms(0, unknownOf, head, next, rowOf));
    return [kernel.listTerms(terms, unknownOf, head, next, rowOf), terms];
  }
}
