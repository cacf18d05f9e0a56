import { Arena, realsAt } from "../arena.js";
import { Figure, LANES } from "./kernels/layout.js";

/** Σ s·z over the distances s to the bounds and their duals z, and the number of its terms. */
export interface Complementarity {
  complementarity: number;
  pairs: number;
}

/** How much the cost changes over the range of a column, summed over that many columns. */
export interface CostRange {
  sum: number;
  columns: number;
}

/** The longest steps that stay within the bounds, as their inverses, and the complementarity that steps would leave. */
export interface StepLimits {
  inversePrimal: number;
  inverseDual: number;
  /** Σ s·z after steps α and β is the present sum + α·perPrimal + β·perDual + α·β·perBoth. */
  perPrimal: number;
  perDual: number;
  perBoth: number;
}

/** What a part of the variables adds to the figures of an iterate. */
export interface Evaluation {
  cost: number;
  /** The Lagrangian bound at the present multipliers. */
  lowerBound: number;
  /** That bound with all costs dropped. Above 0 it proves that no solution exists (Farkas). */
  farkasValue: number;
  /** What rounding may have added to either. Where rows leave no room, multipliers can reach 1e12 and cancel. */
  roundoffBound: number;
  /** The largest of its rows, link rows aside. */
  residual: number;
  largestMultiplier: number;
}

export function joinStepLimits(a: StepLimits, b: StepLimits): StepLimits {
  return {
    inversePrimal: Math.max(a.inversePrimal, b.inversePrimal),
    inverseDual: Math.max(a.inverseDual, b.inverseDual),
    perPrimal: a.perPrimal + b.perPrimal,
    perDual: a.perDual + b.perDual,
    perBoth: a.perBoth + b.perBoth,
  };
}

export function joinEvaluations(a: Evaluation, b: Evaluation): Evaluation {
  return {
    cost: a.cost + b.cost,
    lowerBound: a.lowerBound + b.lowerBound,
    farkasValue: a.farkasValue + b.farkasValue,
    roundoffBound: a.roundoffBound + b.roundoffBound,
    residual: Math.max(a.residual, b.residual),
    largestMultiplier: Math.max(a.largestMultiplier, b.largestMultiplier),
  };
}

/** Where the kernels add up their `Figure`s. One serves the process: clear it, run kernels, and read it at once. */
class Figures {
  readonly address = new Arena().reserve(LANES * Figure.Count);

  clear(): void {
    realsAt(this.address, LANES * Figure.Count).fill(0);
  }

  sum(figure: Figure): number {
    const pair = realsAt(this.address + 8 * LANES * figure, LANES);
    return pair[0] + pair[1];
  }

  most(figure: Figure): number {
    const pair = realsAt(this.address + 8 * LANES * figure, LANES);
    return Math.max(pair[0], pair[1]);
  }

  complementarity(): Complementarity {
    return { complementarity: this.sum(Figure.Complementarity), pairs: this.sum(Figure.Pairs) };
  }

  stepLimits(): StepLimits {
    return {
      inversePrimal: this.most(Figure.InversePrimal),
      inverseDual: this.most(Figure.InverseDual),
      perPrimal: this.sum(Figure.PerPrimal),
      perDual: this.sum(Figure.PerDual),
      perBoth: this.sum(Figure.PerBoth),
    };
  }
}

export const figures = new Figures();
