import type { LazyProgram, Program, Solution } from "../program.js";
import { Iterate, type Measures, type StepLimits } from "./iterate.js";
import { NewtonSystem } from "./newton-system.js";
import { resized } from "./terms.js";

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
}

/** Where a block stands after a step. */
export interface Survey extends Measures {
  /** The worst residual of the block's own rows, and its shares of those of the link rows. */
  residual: number;
  entryResiduals: Float64Array;
  exitResiduals: Float64Array;
  largestMultiplier: number;
  /** The worst violation among the rows that it has just added. */
  violation: number;
  links?: LinkShares;
}

export interface FactorOrders {
  /** The barrier parameter at which to place new rows. */
  mu: number;
  /** Curvature added to every column, which keeps the iterate from wandering where nothing costs anything. */
  damping: number;
  /** Whether to move the whole iterate back to `mu`. */
  loosens: boolean;
  /** Whether the present iterate is good enough to be the answer, should later ones be worse. */
  keeps: boolean;
  entryLinks: number[];
  exitLinks: number[];
}

export interface Reduction {
  entryRows: number;
  complement: Float64Array;
  rightSide: Float64Array;
  complementarity: number;
  pairs: number;
}

/** Beyond this a column's range says little about how far it will move. */
const TYPICAL_WIDTH = 100;
/** A start far up the central path costs an iteration, and one too low costs many. */
const COLD_MU_FACTOR = 30;

/** The operations of the interior-point method on one block. `coordinator.ts` calls them in turn. */
export class Block<Model extends BlockProgram = BlockProgram> {
  protected readonly model: Model;
  private readonly program: Program;
  private readonly iterate = new Iterate();
  private system?: NewtonSystem;
  /** How many of the variables have a place. */
  private placed = 0;
  private y = new Float64Array(0);
  private dy = new Float64Array(0);
  private residual = new Float64Array(0);
  private kept: Solution = { x: new Float64Array(0), y: new Float64Array(0) };

  constructor(model: Model) {
    this.model = model;
    this.program = model.program;
  }

  /** Rows that were added after it was kept have no multiplier. */
  get solution(): Solution {
    return { x: this.kept.x, y: resized(this.kept.y, this.program.rowCount) };
  }

  /** Takes on changed costs and bounds, and returns a barrier parameter that suits a cold start. */
  begin(isCold: boolean): number {
    const { lower, upper, quadratic, linear, columnCount } = this.program;
    this.grow();
    this.iterate.readColumns(this.program);
    if (isCold) {
      this.placed = 0;
      this.y.fill(0);
      this.iterate.paid.fill(0);
    }
    let costRange = 0;
    for (let j = 0; j < columnCount; j++)
      costRange +=
        Math.abs(linear[j] + quadratic[j] * (lower[j] + upper[j])) * Math.min(upper[j] - lower[j], TYPICAL_WIDTH);
    return COLD_MU_FACTOR * Math.max(1, costRange / Math.max(1, columnCount));
  }

  factor({ mu, damping, loosens, keeps, entryLinks, exitLinks }: FactorOrders): Reduction {
    const { iterate } = this;
    if (keeps) this.keep();
    this.model.addLinks(entryLinks, exitLinks);
    const firstNew = this.placed;
    this.grow();
    this.placed = iterate.count;
    if (this.system?.rowCount !== this.program.rowCount) this.system = new NewtonSystem(this.program, this.system);
    iterate.centre(mu, firstNew);
    if (loosens && firstNew > 0) {
      this.updatePaid();
      iterate.loosen(mu);
    }
    if (loosens || firstNew < iterate.count) this.updateResidual();
    if (firstNew > 0) this.placeNewSlacks(firstNew - this.program.columnCount, mu);
    const sums = iterate.aimAtOptimum(this.program.columnCount, damping);
    const complement = this.system.factor(iterate.curvature);
    return { entryRows: this.system.matrix.linkRows.entry.length, complement, rightSide: this.reduce(), ...sums };
  }

  correct(mu: number, trust: number): Float64Array {
    this.iterate.aimAtCentre(mu, trust);
    return this.reduce();
  }

  direct(linkSteps: Float64Array): StepLimits {
    const { force, curvature, dx } = this.iterate;
    this.newton.expand(linkSteps, force, this.residual, curvature, dx, this.dy);
    return this.iterate.stepLimits();
  }

  advance(primal: number, dual: number, addsRows: boolean): Survey {
    const { iterate, y, dy, residual } = this;
    const { entry, exit } = this.newton.matrix.linkRows;
    iterate.step(primal, dual);
    let largestMultiplier = 0;
    for (let row = 0; row < y.length; row++) {
      y[row] += dual * dy[row];
      largestMultiplier = Math.max(largestMultiplier, Math.abs(y[row]));
    }
    this.updatePaid();
    this.updateResidual();
    const { cost, lowerBound, conflict } = iterate.measure();
    return {
      cost: cost + this.program.constant,
      lowerBound: lowerBound + this.program.constant,
      conflict,
      residual: this.ownResidual(),
      entryResiduals: Float64Array.from(entry, (row) => residual[row]),
      exitResiduals: Float64Array.from(exit, (row) => residual[row]),
      largestMultiplier,
      violation: addsRows ? this.model.addViolatedRows(iterate.x) : 0,
      links: addsRows ? this.model.linkShares(iterate.x) : undefined,
    };
  }

  keep(): void {
    this.kept = { x: this.iterate.x.slice(0, this.program.columnCount), y: this.y.slice() };
  }

  dispose(): void {
    this.system?.dispose();
    this.system = undefined;
  }

  private get newton(): NewtonSystem {
    return this.system as NewtonSystem;
  }

  private grow(): void {
    const { rowCount } = this.program;
    this.iterate.grow(this.program);
    if (rowCount === this.y.length) return;
    this.y = resized(this.y, rowCount);
    this.dy = new Float64Array(rowCount);
    this.residual = new Float64Array(rowCount);
  }

  /** A link row's value is not known here, so its slack stays where `centre` put it. */
  private placeNewSlacks(firstRow: number, mu: number): void {
    const { iterate, residual } = this;
    const { columnCount, rowKind } = this.program;
    for (let row = firstRow; row < residual.length; row++) {
      if (rowKind[row] === "entry") continue;
      const value = iterate.x[columnCount + row] - residual[row];
      iterate.placeSlack(columnCount + row, value, mu);
      residual[row] = iterate.x[columnCount + row] - value;
    }
  }

  private reduce(): Float64Array {
    const { force, curvature, dx } = this.iterate;
    return this.newton.reduce(force, this.residual, curvature, dx);
  }

  private updatePaid(): void {
    const { y } = this;
    const { paid } = this.iterate;
    const { columnCount } = this.program;
    this.newton.rows.multiplyTransposed(y, paid);
    for (let row = 0; row < y.length; row++) paid[columnCount + row] = -y[row];
  }

  /** residual = s − A·x */
  private updateResidual(): void {
    const { residual } = this;
    const { x } = this.iterate;
    const { columnCount } = this.program;
    this.newton.rows.multiply(x, residual);
    for (let row = 0; row < residual.length; row++) residual[row] = x[columnCount + row] - residual[row];
  }

  private ownResidual(): number {
    const { residual } = this;
    const { rowKind } = this.program;
    let worst = 0;
    for (let row = 0; row < residual.length; row++)
      if (!(Math.abs(residual[row]) <= worst) && rowKind[row] !== "entry" && rowKind[row] !== "exit")
        worst = Math.abs(residual[row]);
    return worst;
  }
}
