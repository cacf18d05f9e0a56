import { kernel } from "../kernel.js";
import { slotPrices } from "../lagrangian.js";
import type { Program, Solution } from "../program.js";
import { dot } from "../vectors.js";
import type { Complement } from "./devices/complement.js";
import type { Complementarity, CostRange, Evaluation, StepLimits } from "./figures.js";
import { Iterate } from "./iterate.js";
import { IterateField } from "./kernels/layout.js";
import { KktSystem } from "./kkt-system.js";
import type { Step } from "./step-length.js";

export interface CentringOrders {
  /** The barrier parameter at which to place new rows. */
  mu: number;
  /** Added to the Hessian's diagonal, which keeps the iterate from wandering where nothing costs anything. */
  primalRegularisation: number;
  /** Whether to move the whole iterate back to the central path, at `mu`. */
  recentres: boolean;
}

/** What a block leaves of the KKT system on its link rows: first those of its entry, then of its exit. */
export interface Reduction extends Complementarity {
  entryRows: number;
  complement: Float64Array;
  rhs: Float64Array;
}

export interface CoreEvaluation extends Evaluation {
  /** Its shares of the residuals of the link rows. */
  entryResiduals: Float64Array;
  exitResiduals: Float64Array;
}

/**
 * The operations of the interior-point method on a program whose KKT system is factored in order of time. Devices that
 * are eliminated elsewhere enter through vectors by slot, and through their complements on the network rows.
 */
export class CoreBlock {
  /** What those devices inject at present. */
  deviceInjections?: Float64Array;
  private readonly program: Program;
  private readonly iterate = new Iterate();
  private system?: KktSystem;
  private placement: "none" | "given" | "interior" = "none";

  constructor(program: Program) {
    this.program = program;
  }

  /** Views of the iterate, which last until the kernel's next allocation. */
  get current(): Solution {
    return this.iterate;
  }

  get prices(): Float64Array {
    return slotPrices(this.program, this.iterate.y);
  }

  get priceSteps(): Float64Array {
    return slotPrices(this.program, this.iterate.values(IterateField.Dy, this.iterate.rowCount));
  }

  /** Takes on changed costs and bounds. It starts from nothing, from its last iterate, or from a given point. */
  begin(start: "cold" | "warm" | Solution): CostRange {
    const { iterate, program } = this;
    if (start === "warm") iterate.readColumns(program, 0, iterate.columnCount);
    else {
      iterate.dispose();
      iterate.grow(program);
      this.placement = start === "cold" ? "none" : "given";
    }
    if (typeof start === "object") {
      iterate.x.set(start.x);
      iterate.y.set(start.y);
    }
    // The devices may couple other hours than before.
    if (this.deviceInjections) this.dropSystem();
    iterate.select();
    return iterate.costRange();
  }

  factor(orders: CentringOrders, complements: Complement[], deviceRhs?: Float64Array): Reduction {
    const { columnCount, rowCount } = this.iterate;
    this.iterate.grow(this.program);
    this.system ??= new KktSystem(this.program, complements);
    this.system.update(complements);
    const system = this.select();
    if (this.placement === "none") this.centre(orders.mu);
    else if (this.placement === "given") this.recentreGiven(orders.mu);
    else this.placeNewcomers(columnCount, rowCount, orders);
    this.placement = "interior";
    const sums = this.iterate.affineRhs(orders.primalRegularisation);
    const complement = system.factor(complements);
    return { entryRows: system.linkRows.entry.length, complement, rhs: system.reduce(deviceRhs), ...sums };
  }

  correct(mu: number, secondOrderWeight: number, deviceRhs?: Float64Array): Float64Array {
    const system = this.select();
    kernel.correctorRhs(mu, secondOrderWeight);
    return system.reduce(deviceRhs);
  }

  direct(linkSteps: Float64Array): StepLimits {
    this.select().expand(linkSteps);
    return this.iterate.stepLimits();
  }

  step({ lengths, keptShares }: Step): void {
    this.select();
    kernel.step(...lengths, ...keptShares);
  }

  evaluate(): CoreEvaluation {
    const { entry, exit } = this.select().linkRows;
    kernel.updateATy();
    this.updateResidual();
    const residuals = this.iterate.values(IterateField.Residual);
    const links = [...entry, ...exit];
    const shares = Float64Array.from(links, (row) => residuals[row]);
    // A share of a link row says nothing by itself, so those are set aside while the largest is sought.
    for (const row of links) residuals[row] = 0;
    const evaluation = this.iterate.evaluate();
    for (const [k, row] of links.entries()) residuals[row] = shares[k];
    evaluation.cost += this.program.constant;
    evaluation.lowerBound += this.program.constant;
    return { ...evaluation, entryResiduals: shares.slice(0, entry.length), exitResiduals: shares.slice(entry.length) };
  }

  dispose(): void {
    this.iterate.dispose();
    this.dropSystem();
  }

  private dropSystem(): void {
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

  private updateResidual(): void {
    const { deviceInjections } = this;
    const { networkBlocks, terminals } = this.program;
    kernel.updateResidual();
    if (!deviceInjections) return;
    const residuals = this.iterate.values(IterateField.Residual);
    networkBlocks.forEach(({ rows, factors }, block) => {
      for (let k = 0; k < rows.length; k++) residuals[rows[k]] -= dot(factors[k], deviceInjections, block * terminals);
    });
  }

  private centre(mu: number): void {
    kernel.centre(0, mu);
    this.updateResidual();
  }

  /** The slacks stand at 0, so that each row's residual is minus its value. */
  private recentreGiven(mu: number): void {
    const { columnCount, rowCount } = this.iterate;
    this.updateResidual();
    const [variables, residuals] = [this.iterate.values(IterateField.X), this.iterate.values(IterateField.Residual)];
    for (let row = 0; row < rowCount; row++) variables[columnCount + row] = -residuals[row];
    kernel.updateATy();
    kernel.recentre(mu);
    this.updateResidual();
  }

  /** Finds places for the columns and rows that the program has gained, and if told to, for all the others too. */
  private placeNewcomers(oldColumns: number, oldRows: number, { mu, recentres }: CentringOrders): void {
    const { program } = this;
    if (!recentres && program.columnCount === oldColumns && program.rowCount === oldRows) return;
    kernel.centre(program.columnCount + oldRows, mu);
    if (recentres || program.columnCount > oldColumns) kernel.updateATy();
    kernel.placeColumns(oldColumns, mu);
    if (recentres) kernel.recentre(mu);
    this.updateResidual();
    // An entry row's value is not known here, so its slack stays in the centre.
    for (let row = oldRows; row < program.rowCount; row++)
      if (program.rowKind[row] !== "entry") kernel.placeSlack(row, mu);
  }
}
