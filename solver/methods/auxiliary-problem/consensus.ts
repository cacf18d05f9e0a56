import type { Settings } from "../../case/settings.js";
import { Anderson } from "./anderson.js";
import type { Terms } from "./subproblem.js";

/** One shared value: what each side of the cut last held, and the multiplier of their difference. */
export interface CouplingVariable {
  left: number;
  right: number;
  multiplier: number;
  gamma: number;
  isOutput: boolean;
}

export interface Disagreement {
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
  /** The ties at the cut before each piece, and an empty list for the end of the horizon. */
  readonly cuts: CouplingVariable[][];
  private readonly settings: Settings;
  private readonly ties: CouplingVariable[];
  private readonly anderson = new Anderson();
  private readonly mismatchSums: Float64Array;
  private readonly moveSums: Float64Array;
  private updates = 0;

  constructor(cuts: CouplingVariable[][], settings: Settings) {
    this.cuts = [...cuts, []];
    this.settings = settings;
    this.ties = cuts.flat();
    this.mismatchSums = new Float64Array(this.ties.length);
    this.moveSums = new Float64Array(this.ties.length);
    const gamma = settings.gamma ?? (settings.rho === undefined ? undefined : settings.rho / 2);
    for (const tie of this.ties) tie.gamma = gamma ?? tie.gamma;
  }

  /** Maps a piece's shared values. The side is −1 for its copies at the cut before it, and 1 at the cut after it. */
  forPiece<T>(piece: number, value: (tie: CouplingVariable, side: 1 | -1) => T): T[] {
    return [...this.cuts[piece].map((tie) => value(tie, -1)), ...this.cuts[piece + 1].map((tie) => value(tie, 1))];
  }

  /** (39), (40): ρ/2·(Φ − Φ_last)² + γ·Φ·(Φ_last − Φ_neighbour) ± λ·Φ */
  termsFor(piece: number): Terms {
    return {
      quadratic: this.forPiece(piece, (tie) => this.rho(tie) / 2),
      linear: this.forPiece(
        piece,
        (tie, side) =>
          side * (tie.gamma * (tie.left - tie.right) + tie.multiplier) -
          this.rho(tie) * (side > 0 ? tie.left : tie.right),
      ),
    };
  }

  /** Takes the values that the pieces hold, with no change to the multipliers. */
  adopt(values: number[][]): void {
    values.forEach((held, piece) => {
      let k = 0;
      this.forPiece(piece, (tie, side) => Object.assign(tie, { [side > 0 ? "left" : "right"]: held[k++] }));
    });
  }

  /** (41) with the sign that converges, λ += α·(Φₙ − Φₙ₊₁), and then a step of acceleration. */
  update(values: number[][]): Disagreement {
    const point = this.pack();
    const middles = this.ties.map(({ left, right }) => (left + right) / 2);
    const found = { mismatch: 0, loss: 0, priceError: 0 };
    this.adopt(values);
    this.ties.forEach((tie, k) => {
      const [mismatch, move] = [Math.abs(tie.left - tie.right), Math.abs(tie.left + tie.right - 2 * middles[k])];
      tie.multiplier += (this.settings.alpha ?? tie.gamma) * (tie.left - tie.right);
      found.mismatch = Math.max(found.mismatch, mismatch);
      found.loss += tie.gamma * (mismatch ** 2 + move ** 2);
      if (tie.isOutput) found.priceError = Math.max(found.priceError, tie.gamma * (mismatch + move));
      this.mismatchSums[k] += mismatch;
      this.moveSums[k] += move;
    });
    if (++this.updates % ADAPT_EVERY === 0 && this.adapt()) this.anderson.forget();
    else this.unpack(this.anderson.next(point, this.pack()));
    return found;
  }

  /** After a change to the pieces, what came before says nothing of what comes next. */
  restart(): void {
    this.anderson.forget();
  }

  private rho({ gamma }: CouplingVariable): number {
    return this.settings.rho ?? 2 * gamma;
  }

  /** Stiffens a tie that stays apart, and loosens one that creeps along. Returns whether any changed. */
  private adapt(): boolean {
    if (this.settings.gamma !== undefined || this.settings.rho !== undefined) return false;
    const factors = this.ties.map((_, k) => {
      const [mismatch, move] = [this.mismatchSums[k] + NEGLIGIBLE_MW, this.moveSums[k] + NEGLIGIBLE_MW];
      return mismatch > IMBALANCE * move ? ADAPT_FACTOR : move > IMBALANCE * mismatch ? 1 / ADAPT_FACTOR : 1;
    });
    for (const [k, tie] of this.ties.entries()) tie.gamma *= factors[k];
    this.mismatchSums.fill(0);
    this.moveSums.fill(0);
    return factors.some((factor) => factor !== 1);
  }

  /** The state in the norm in which the iteration contracts. With ρ = 2γ only the middle of the two sides matters. */
  private pack(): Float64Array {
    return Float64Array.from(
      this.ties.flatMap((tie) => {
        const [scale, apart] = [Math.sqrt(tie.gamma), this.apartScale(tie)];
        return [scale * (tie.left + tie.right), tie.multiplier / scale, apart * (tie.left - tie.right)];
      }),
    );
  }

  private unpack(state: Float64Array): void {
    this.ties.forEach((tie, k) => {
      const scale = Math.sqrt(tie.gamma);
      const [sum, difference] = [state[3 * k] / scale, state[3 * k + 2] / this.apartScale(tie)];
      Object.assign(tie, {
        left: (sum + difference) / 2,
        right: (sum - difference) / 2,
        multiplier: scale * state[3 * k + 1],
      });
    });
  }

  private apartScale(tie: CouplingVariable): number {
    return Math.sqrt(Math.abs(this.rho(tie) / 2 - tie.gamma) + 1e-12 * tie.gamma);
  }
}
