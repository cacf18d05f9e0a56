import { minimum } from "../lagrangian.js";
import type { Program } from "../program.js";

const FIXED_CURVATURE = 1e30;
/** A variable with less room than this is fixed. */
const LEAST_WIDTH = 1e-9;

/** A new slack keeps this share of its range from its bounds, or less as μ falls: 2·√μ has a curvature of 1/4. */
const MARGIN_SHARE = 0.1;

const FIELDS = [
  ...["lower", "upper", "quadratic", "linear"],
  ...["x", "toLower", "toUpper", "lowerDual", "upperDual"],
  ...["paid", "curvature", "force", "dx", "lowerTarget", "upperTarget"],
] as const;

/** The longest steps that stay within the bounds, as their inverses, and the complementarity that steps would leave. */
export interface StepLimits {
  inversePrimal: number;
  inverseDual: number;
  /** Σ s·z after steps α and β is the present sum + α·perPrimal + β·perDual + α·β·perBoth. */
  perPrimal: number;
  perDual: number;
  perBoth: number;
}

export interface Measures {
  cost: number;
  lowerBound: number;
  /** The bound with all costs dropped. Above 0 it proves that no solution exists (Farkas). */
  conflict: number;
}

/**
 * The variables of the interior-point method: a program's columns, then a slack for each row. Each lies `toLower`
 * and `toUpper` inside its bounds, which have duals. A fixed variable has duals of 0, and takes no step.
 */
export class Iterate {
  count = 0;
  lower = new Float64Array(0);
  upper = new Float64Array(0);
  quadratic = new Float64Array(0);
  linear = new Float64Array(0);
  x = new Float64Array(0);
  toLower = new Float64Array(0);
  toUpper = new Float64Array(0);
  lowerDual = new Float64Array(0);
  upperDual = new Float64Array(0);
  /** Aᵀy for a column, and −y for a slack. */
  paid = new Float64Array(0);
  curvature = new Float64Array(0);
  force = new Float64Array(0);
  dx = new Float64Array(0);
  /** What the Newton step wants each product of distance and dual to become. */
  lowerTarget = new Float64Array(0);
  upperTarget = new Float64Array(0);

  /** Takes on the rows that the program has gained. They are not placed yet. */
  grow({ columnCount, rowCount, rowLower, rowUpper }: Program): void {
    const firstRow = Math.max(0, this.count - columnCount);
    this.count = columnCount + rowCount;
    if (this.count > this.x.length)
      for (const field of FIELDS) {
        const longer = new Float64Array(Math.ceil(1.2 * this.count));
        longer.set(this[field]);
        this[field] = longer;
      }
    this.lower.set(rowLower.slice(firstRow), columnCount + firstRow);
    this.upper.set(rowUpper.slice(firstRow), columnCount + firstRow);
  }

  readColumns(program: Program): void {
    for (const field of ["lower", "upper", "quadratic", "linear"] as const) this[field].set(program[field]);
  }

  /** Puts variables on the central path for `mu`: each near the minimum of its own cost and barrier. */
  centre(mu: number, from: number): void {
    const { count, lower, upper, quadratic, linear } = this;
    for (let j = from; j < count; j++) {
      const width = upper[j] - lower[j];
      const slopeAtMiddle = quadratic[j] * (lower[j] + upper[j]) + linear[j];
      // The root of 2q·s + slope = μ/s for the distance s to the nearer bound, with the far barrier taken as constant.
      const slope = Math.abs(slopeAtMiddle) - quadratic[j] * width + (2 * mu) / width;
      const root = Math.sqrt(slope * slope + 8 * quadratic[j] * mu);
      const near = slope > 0 ? (2 * mu) / (slope + root) : (root - slope) / (4 * quadratic[j]);
      this.place(j, slopeAtMiddle > 0 ? near : width - near, slopeAtMiddle > 0 ? width - near : near, mu);
    }
  }

  /** Goes back up the central path to `mu`: each variable stays put, unless that is too near a bound for its dual. */
  loosen(mu: number): void {
    const { count, lower, upper, quadratic, linear, paid, x } = this;
    const leastDual = Math.sqrt(mu);
    for (let j = 0; j < count; j++) {
      const width = upper[j] - lower[j];
      const slope = 2 * quadratic[j] * x[j] + linear[j] - paid[j];
      const lowerMargin = Math.min(width / 2, mu / Math.max(leastDual, slope));
      const upperMargin = Math.min(width / 2, mu / Math.max(leastDual, -slope));
      const toLower = Math.min(width - upperMargin, Math.max(lowerMargin, x[j] - lower[j]));
      this.place(j, toLower, Math.max(upperMargin, width - toLower), mu);
    }
  }

  /** Puts a new row's slack at the row's value, or as near to it as keeps clear of the bounds. */
  placeSlack(j: number, value: number, mu: number): void {
    const width = this.upper[j] - this.lower[j];
    const violation = Math.max(this.lower[j] - value, value - this.upper[j], 0);
    const margin = Math.min(width / 2, Math.max(violation / 2, Math.min(MARGIN_SHARE * width, 2 * Math.sqrt(mu))));
    const toLower = Math.min(width - margin, Math.max(margin, value - this.lower[j]));
    this.place(j, toLower, Math.max(margin, width - toLower), mu);
  }

  measure(): Measures {
    const { count, lower, upper, quadratic, linear, paid, x } = this;
    let cost = 0;
    let lowerBound = 0;
    let conflict = 0;
    for (let j = 0; j < count; j++) {
      cost += (quadratic[j] * x[j] + linear[j]) * x[j];
      lowerBound += minimum(quadratic[j], linear[j] - paid[j], lower[j], upper[j]);
      conflict -= paid[j] * (paid[j] > 0 ? upper[j] : lower[j]);
    }
    return { cost, lowerBound, conflict };
  }

  /** Sets the curvature, and aims at complementarity 0. Returns Σ s·z and its number of terms. */
  aimAtOptimum(columnCount: number, damping: number): { complementarity: number; pairs: number } {
    const { count, quadratic, linear, paid, x, toLower, toUpper, lowerDual, upperDual, curvature, force } = this;
    let complementarity = 0;
    let pairs = 0;
    for (let j = 0; j < count; j++) {
      force[j] = paid[j] - 2 * quadratic[j] * x[j] - linear[j];
      if (lowerDual[j] === 0) curvature[j] = FIXED_CURVATURE;
      else {
        const barrier = lowerDual[j] / toLower[j] + upperDual[j] / toUpper[j];
        curvature[j] = 2 * quadratic[j] + barrier + (j < columnCount ? damping : 0);
        complementarity += toLower[j] * lowerDual[j] + toUpper[j] * upperDual[j];
        pairs += 2;
      }
    }
    this.lowerTarget.fill(0);
    this.upperTarget.fill(0);
    return { complementarity, pairs };
  }

  /** Mehrotra's corrector: aims at `mu`, less the share `trust` of the second-order term of the predictor's step. */
  aimAtCentre(mu: number, trust: number): void {
    const { count, quadratic, linear, paid, x, toLower, toUpper, lowerDual, upperDual, force, dx } = this;
    const { lowerTarget, upperTarget } = this;
    for (let j = 0; j < count; j++) {
      force[j] = paid[j] - 2 * quadratic[j] * x[j] - linear[j];
      if (lowerDual[j] === 0) continue;
      const perLower = 1 / toLower[j];
      const perUpper = 1 / toUpper[j];
      lowerTarget[j] = mu + trust * dx[j] * lowerDual[j] * (1 + dx[j] * perLower);
      upperTarget[j] = mu - trust * dx[j] * upperDual[j] * (1 - dx[j] * perUpper);
      force[j] += lowerTarget[j] * perLower - upperTarget[j] * perUpper;
    }
  }

  stepLimits(): StepLimits {
    const { count, toLower, toUpper, lowerDual, upperDual, dx, lowerTarget, upperTarget } = this;
    let inversePrimal = 0;
    let inverseDual = 0;
    let perPrimal = 0;
    let perDual = 0;
    let perBoth = 0;
    for (let j = 0; j < count; j++) {
      const step = dx[j];
      const lowerStep = (lowerTarget[j] - lowerDual[j] * step) / toLower[j] - lowerDual[j];
      const upperStep = (upperTarget[j] + upperDual[j] * step) / toUpper[j] - upperDual[j];
      if (-step > inversePrimal * toLower[j]) inversePrimal = -step / toLower[j];
      if (step > inversePrimal * toUpper[j]) inversePrimal = step / toUpper[j];
      if (-lowerStep > inverseDual * lowerDual[j]) inverseDual = -lowerStep / lowerDual[j];
      if (-upperStep > inverseDual * upperDual[j]) inverseDual = -upperStep / upperDual[j];
      perPrimal += step * (lowerDual[j] - upperDual[j]);
      perDual += toLower[j] * lowerStep + toUpper[j] * upperStep;
      perBoth += step * (lowerStep - upperStep);
    }
    return { inversePrimal, inverseDual, perPrimal, perDual, perBoth };
  }

  step(primal: number, dual: number): void {
    const { count, x, toLower, toUpper, lowerDual, upperDual, dx, lowerTarget, upperTarget } = this;
    for (let j = 0; j < count; j++) {
      if (lowerDual[j] === 0) continue;
      lowerDual[j] += dual * ((lowerTarget[j] - lowerDual[j] * dx[j]) / toLower[j] - lowerDual[j]);
      upperDual[j] += dual * ((upperTarget[j] + upperDual[j] * dx[j]) / toUpper[j] - upperDual[j]);
      x[j] += primal * dx[j];
      toLower[j] += primal * dx[j];
      toUpper[j] -= primal * dx[j];
    }
  }

  private place(j: number, toLower: number, toUpper: number, mu: number): void {
    const isFixed = this.upper[j] - this.lower[j] < LEAST_WIDTH;
    this.toLower[j] = isFixed ? 1 : toLower;
    this.toUpper[j] = isFixed ? 1 : toUpper;
    this.x[j] = isFixed ? this.lower[j] : toLower < toUpper ? this.lower[j] + toLower : this.upper[j] - toUpper;
    this.lowerDual[j] = isFixed ? 0 : mu / toLower;
    this.upperDual[j] = isFixed ? 0 : mu / toUpper;
  }
}
