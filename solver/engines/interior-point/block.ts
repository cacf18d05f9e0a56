import { kernel } from "../kernel.js";
import type { LazyProgram, Program, Solution } from "../program.js";
import { resized } from "../vectors.js";
import { Iterate, type Measures, type StepLimits } from "./iterate.js";
import { KktSystem } from "./kkt-system.js";

/** One block's share of each lazy row that could link it to a neighbour. */
export interface LinkShares {
  /** The range that the entry rows leave for the earlier block's share. It is infinite for a row already added. */
  least: Float64Array;
  most: Float64Array;
  exit: Float64Array;
}

/** The hours of one block, as a lazy program whose link rows are lazy too. */
export interface BlockProgram extends LazyProgram {
  linkShares(x: Float64Array): LinkShares;
  /** Both neighbours get the same numbers, in the same order. */
  addLinks(entry: number[], exit: number[]): void;
  /** Adds the columns, so far left out at 0, that the multipliers y make nearly worth using. */
  addPricedColumns(y: Float64Array, mu: number): OmittedTerms;
}

/** What the columns that were left out add to the two bounds, which is never above 0. */
export type OmittedTerms = Pick<Measures, "lowerBound" | "conflict">;

/** Where a block stands after a step. */
export interface BlockInfo extends Measures {
  /** The worst residual of the block's own rows, and its shares of those of the link rows. */
  residual: number;
  entryResiduals: Float64Array;
  exitResiduals: Float64Array;
  /** The worst violation among the rows that it has just added. */
  violation: number;
  hasNewColumns: boolean;
  links?: LinkShares;
}

export interface FactorOrders {
  /** The barrier parameter at which to place new rows. */
  mu: number;
  /** Curvature added to every column, which keeps the iterate from wandering where nothing costs anything. */
  primalRegularisation: number;
  /** Whether to move the whole iterate back to `mu`. */
  recentres: boolean;
  /** Whether the present iterate is good enough to be the answer, should later ones be worse. */
  keeps: boolean;
  entryLinks: number[];
  exitLinks: number[];
}

export interface Reduction {
  entryRows: number;
  complement: Float64Array;
  rhs: Float64Array;
  complementarity: number;
  pairs: number;
}

/** A start far up the central path costs an iteration, and one too low costs many. */
const COLD_MU_FACTOR = 30;

/** The operations of the interior-point method on one block. `coordinator.ts` calls them in turn. */
export class Block<Model extends BlockProgram = BlockProgram> {
  protected readonly model: Model;
  private readonly program: Program;
  private readonly iterate = new Iterate();
  private system?: KktSystem;
  private isPlaced = false;
  private mu = 0;
  private kept: Solution = { x: new Float64Array(0), y: new Float64Array(0) };

  constructor(model: Model) {
    this.model = model;
    this.program = model.program;
  }

  /** Columns and rows that were added after it was kept stand at 0. */
  get solution(): Solution {
    return { x: resized(this.kept.x, this.program.columnCount), y: resized(this.kept.y, this.program.rowCount) };
  }

  /** Takes on changed costs and bounds, and returns a barrier parameter that suits a cold start. */
  begin(isCold: boolean): number {
    const { iterate, program } = this;
    if (isCold) {
      iterate.dispose();
      iterate.grow(program);
      this.isPlaced = false;
    } else iterate.readColumns(program, 0, iterate.columnCount);
    iterate.select();
    return COLD_MU_FACTOR * Math.max(1, kernel.meanCostRange());
  }

  factor({ mu, primalRegularisation, recentres, keeps, entryLinks, exitLinks }: FactorOrders): Reduction {
    if (keeps) this.keep();
    this.mu = mu;
    this.model.addLinks(entryLinks, exitLinks);
    const { columnCount, rowCount } = this.iterate;
    this.iterate.grow(this.program);
    this.system ??= new KktSystem(this.program);
    this.system.update();
    this.select();
    if (this.isPlaced) this.placeNewcomers(columnCount, rowCount, recentres);
    else this.placeAll();
    const sums = this.iterate.affineRhs(primalRegularisation);
    const complement = this.system.factor();
    return { entryRows: this.system.linkRows.entry.length, complement, rhs: this.system.reduce(), ...sums };
  }

  correct(mu: number, secondOrderWeight: number): Float64Array {
    const system = this.select();
    kernel.correctorRhs(mu, secondOrderWeight);
    return system.reduce();
  }

  direct(linkSteps: Float64Array): StepLimits {
    this.select().expand(linkSteps);
    return this.iterate.stepLimits();
  }

  advance(primal: number, dual: number, addsRows: boolean): BlockInfo {
    const { iterate, model, program } = this;
    this.select();
    kernel.step(primal, dual);
    kernel.updateATy();
    kernel.updateResidual();
    const { cost, lowerBound, conflict, ...others } = iterate.measure();
    const omitted = model.addPricedColumns(iterate.values("y", iterate.rowCount), this.mu);
    // A copy, since looking for rows may move the kernel's memory.
    const x = addsRows ? iterate.values("x", iterate.columnCount).slice() : undefined;
    return {
      cost: cost + program.constant,
      lowerBound: lowerBound + omitted.lowerBound + program.constant,
      conflict: conflict + omitted.conflict,
      ...this.residuals(),
      ...others,
      hasNewColumns: program.columnCount > iterate.columnCount,
      violation: x ? model.addViolatedRows(x) : 0,
      links: x && model.linkShares(x),
    };
  }

  keep(): void {
    const { iterate } = this;
    this.kept = {
      x: iterate.values("x", iterate.columnCount).slice(),
      y: iterate.values("y", iterate.rowCount).slice(),
    };
  }

  dispose(): void {
    this.iterate.dispose();
    this.system?.dispose();
    this.system = undefined;
  }

  /** Blocks that share a process take turns with its kernel. */
  private select(): KktSystem {
    const system = this.system as KktSystem;
    this.iterate.select();
    system.select();
    return system;
  }

  private placeAll(): void {
    kernel.centre(0, this.mu);
    kernel.updateResidual();
    this.isPlaced = true;
  }

  /** Finds places for the columns and rows that the program has gained, and if it `recentres`, for all the others too. */
  private placeNewcomers(oldColumns: number, oldRows: number, recentres: boolean): void {
    const { program, mu } = this;
    if (!recentres && program.columnCount === oldColumns && program.rowCount === oldRows) return;
    kernel.centre(program.columnCount + oldRows, mu);
    if (recentres || program.columnCount > oldColumns) kernel.updateATy();
    kernel.placeColumns(oldColumns, mu);
    if (recentres) kernel.recentre(mu);
    kernel.updateResidual();
    // An entry row's value is not known here, so its slack stays in the centre.
    for (let row = oldRows; row < program.rowCount; row++)
      if (program.rowKind[row] !== "entry") kernel.placeSlack(row, mu);
  }

  private residuals(): Pick<BlockInfo, "residual" | "entryResiduals" | "exitResiduals"> {
    const { entry, exit } = (this.system as KktSystem).linkRows;
    const values = this.iterate.values("residual");
    const links = [...entry, ...exit];
    const shares = Float64Array.from(links, (row) => values[row]);
    // A share of a link row says nothing by itself, so those are set aside while the worst is sought.
    for (const row of links) values[row] = 0;
    const residual = this.iterate.largestResidual();
    for (const [k, row] of links.entries()) values[row] = shares[k];
    return { residual, entryResiduals: shares.slice(0, entry.length), exitResiduals: shares.slice(entry.length) };
  }
}
