import type { Settings } from "../../case/settings.js";
import { Anderson } from "./anderson.js";
import type { Terms } from "./subproblem.js";

/** One shared value: what each side of the cut last held, and the multiplier of their difference. */
export interface CouplingVariable {
  left: number;
  right: number;
  multiplier: number;
  gamma: number;
  isPower: boolean;
}

export interface ConsensusResidual {
  /** The largest difference between the two sides, in MW or MWh. */
  mismatch: number;
  /** An estimate, in $, of what the differences and the last moves still cost. */
  loss: number;
  /** The most by which the terms still bend a unit's marginal cost, in $/MWh. */
  priceError: number;
}

const ADAPT_EVERY = 8;
/** γ changes when a value's mismatch and its movement differ by more than this factor. */
const IMBALANCE = 3;
const ADAPT_FACTOR = 3;
const NEGLIGIBLE_MW = 1e-5;

/** The coordinator's side of the auxiliary problem principle. */
export class Consensus {
  /** The variables at the cut before each subproblem, and an empty list for the end of the horizon. */
  readonly cuts: CouplingVariable[][];
  private readonly settings: Settings;
  private readonly variables: CouplingVariable[];
  private readonly anderson = new Anderson();
  private readonly mismatchSums: Float64Array;
  private readonly moveSums: Float64Array;
  private updates = 0;

  constructor(cuts: CouplingVariable[][], settings: Settings) {
    this.cuts = [...cuts, []];
    this.settings = settings;
    this.variables = cuts.flat();
    this.mismatchSums = new Float64Array(this.variables.length);
    this.moveSums = new Float64Array(this.variables.length);
    const gamma = settings.gamma ?? (settings.rho === undefined ? undefined : settings.rho / 2);
    for (const variable of this.variables) variable.gamma = gamma ?? variable.gamma;
  }

  /** Maps a subproblem's shared values. The side is −1 for its copies at the cut before it, and 1 at the cut after it. */
  forSubproblem<T>(subproblem: number, value: (variable: CouplingVariable, side: 1 | -1) => T): T[] {
    return [
      ...this.cuts[subproblem].map((variable) => value(variable, -1)),
      ...this.cuts[subproblem + 1].map((variable) => value(variable, 1)),
    ];
  }

  /** (39), (40): ρ/2·(Φ − Φ_last)² + γ·Φ·(Φ_last − Φ_neighbour) ± λ·Φ */
  termsFor(subproblem: number): Terms {
    return {
      quadratic: this.forSubproblem(subproblem, (variable) => this.rho(variable) / 2),
      linear: this.forSubproblem(
        subproblem,
        (variable, side) =>
          side * (variable.gamma * (variable.left - variable.right) + variable.multiplier) -
          this.rho(variable) * (side > 0 ? variable.left : variable.right),
      ),
    };
  }

  /** Takes the values that the subproblems hold, with no change to the multipliers. */
  adopt(values: number[][]): void {
    values.forEach((held, subproblem) => {
      let k = 0;
      this.forSubproblem(subproblem, (variable, side) =>
        Object.assign(variable, { [side > 0 ? "left" : "right"]: held[k++] }),
      );
    });
  }

  /** (41) with the sign that converges, λ += α·(Φₙ − Φₙ₊₁), and then a step of acceleration. */
  update(values: number[][]): ConsensusResidual {
    const point = this.pack();
    const middles = this.variables.map(({ left, right }) => (left + right) / 2);
    const found = { mismatch: 0, loss: 0, priceError: 0 };
    this.adopt(values);
    this.variables.forEach((variable, k) => {
      const [mismatch, move] = [
        Math.abs(variable.left - variable.right),
        Math.abs(variable.left + variable.right - 2 * middles[k]),
      ];
      variable.multiplier += (this.settings.alpha ?? variable.gamma) * (variable.left - variable.right);
      found.mismatch = Math.max(found.mismatch, mismatch);
      found.loss += variable.gamma * (mismatch ** 2 + move ** 2);
      if (variable.isPower) found.priceError = Math.max(found.priceError, variable.gamma * (mismatch + move));
      this.mismatchSums[k] += mismatch;
      this.moveSums[k] += move;
    });
    if (++this.updates % ADAPT_EVERY === 0 && this.adapt()) this.anderson.forget();
    else this.unpack(this.anderson.next(point, this.pack()));
    return found;
  }

  /** After a change to the subproblems, what came before says nothing of what comes next. */
  restart(): void {
    this.anderson.forget();
  }

  private rho({ gamma }: CouplingVariable): number {
    return this.settings.rho ?? 2 * gamma;
  }

  /** Residual balancing: raises γ where the mismatch dominates, and lowers it where the movement does. Returns whether any changed. */
  private adapt(): boolean {
    if (this.settings.gamma !== undefined || this.settings.rho !== undefined) return false;
    const factors = this.variables.map((_, k) => {
      const [mismatch, move] = [this.mismatchSums[k] + NEGLIGIBLE_MW, this.moveSums[k] + NEGLIGIBLE_MW];
      return mismatch > IMBALANCE * move ? ADAPT_FACTOR : move > IMBALANCE * mismatch ? 1 / ADAPT_FACTOR : 1;
    });
    for (const [k, variable] of this.variables.entries()) variable.gamma *= factors[k];
    this.mismatchSums.fill(0);
    this.moveSums.fill(0);
    return factors.some((factor) => factor !== 1);
  }

  /** The state in the norm in which the iteration contracts. With ρ = 2γ only the middle of the two sides matters. */
  private pack(): Float64Array {
    return Float64Array.from(
      this.variables.flatMap((variable) => {
        const [scale, apart] = [Math.sqrt(variable.gamma), this.apartScale(variable)];
        return [
          scale * (variable.left + variable.right),
          variable.multiplier / scale,
          apart * (variable.left - variable.right),
        ];
      }),
    );
  }

  private unpack(state: Float64Array): void {
    this.variables.forEach((variable, k) => {
      const scale = Math.sqrt(variable.gamma);
      const [sum, difference] = [state[3 * k] / scale, state[3 * k + 2] / this.apartScale(variable)];
      Object.assign(variable, {
        left: (sum + difference) / 2,
        right: (sum - difference) / 2,
        multiplier: scale * state[3 * k + 1],
      });
    });
  }

  private apartScale(variable: CouplingVariable): number {
    return Math.sqrt(Math.abs(this.rho(variable) / 2 - variable.gamma) + 1e-12 * variable.gamma);
  }
}
