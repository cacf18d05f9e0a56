import { loadHighs } from "../../engines/highs/mirror.js";
import { type MilpRound, SWITCHED_ON, TangentMilp } from "../../engines/highs/tangent-milp.js";
import type { Switched } from "../../engines/program.js";
import { FIXED, type Restriction } from "../../engines/restriction.js";
import type { SpanModel } from "../../model/span-model.js";

export interface Effort {
  seconds: number;
  /** In $: how far from its optimum a MILP may stop, and its tangents understate a cost. */
  allowedLoss: number;
}

export interface Proposal extends MilpRound {
  /** Whether it learnt anything that could make another round end differently. */
  hasTightened: boolean;
}

const MOST_FRACTIONAL_ROUNDS = 20;
/** Tangents are cheap while the integers may be fractions, so those rounds get this share of the allowed loss. */
const FRACTIONAL_LOSS_SHARE = 0.2;

/** The free members of each exclusion. Those whose partner is held above 0 are switched off. */
function exclusionsWithin(model: SpanModel, restriction: Restriction): Switched[][] {
  const { columnOf, program } = restriction;
  const held = restriction.expand(new Float64Array(0));
  return model.exclusions().flatMap((members) => {
    const free = members.flatMap(({ column, least }) =>
      columnOf[column] === FIXED ? [] : [{ column: columnOf[column], least }],
    );
    if (!members.some(({ column }) => held[column] > SWITCHED_ON)) return free.length > 0 ? [free] : [];
    for (const { column } of free) program.upper[column] = program.lower[column];
    return [];
  });
}

/** One restriction of the model as a MILP, whose lazy rows, tangents and switches are found by outer approximation. */
export class RestrictedMilp {
  private readonly restriction: Restriction;
  private readonly milp: TangentMilp;
  private isPrepared = false;

  static async of(model: SpanModel, restriction: Restriction): Promise<RestrictedMilp> {
    const binaries = model
      .binaries()
      .flatMap((columns) => columns.map((j) => restriction.columnOf[j]).filter((j) => j !== FIXED));
    const exclusions = exclusionsWithin(model, restriction);
    return new RestrictedMilp(
      restriction,
      new TangentMilp(await loadHighs(), restriction.program, { binaries, exclusions }),
    );
  }

  private constructor(restriction: Restriction, milp: TangentMilp) {
    this.restriction = restriction;
    this.milp = milp;
  }

  get hasSwitches(): boolean {
    return this.milp.hasSwitches;
  }

  /** `start` and the proposal's `x` are points of the whole model. The seconds count from `askedMs`, before it was built. */
  round({ seconds, allowedLoss }: Effort, askedMs: number, start?: Float64Array): Proposal {
    const { milp, restriction } = this;
    const endMs = askedMs + 1000 * seconds;
    const secondsLeft = (): number => (endMs - performance.now()) / 1000;
    let lowerBound = -Infinity;
    if (start) milp.tightenAt(restriction.narrow(start), FRACTIONAL_LOSS_SHARE * allowedLoss);
    for (let round = 0; !this.isPrepared && round < MOST_FRACTIONAL_ROUNDS; round++) {
      const relaxed = milp.solve(secondsLeft());
      lowerBound = Math.max(lowerBound, relaxed.lowerBound);
      if (!relaxed.x || !relaxed.isFinished) return { ...relaxed, lowerBound, x: undefined, hasTightened: false };
      if (!this.tightenAt(relaxed.x, FRACTIONAL_LOSS_SHARE * allowedLoss)) break;
    }
    // Even with no time, HiGHS would first set the search up.
    if (secondsLeft() <= 0) return { isInfeasible: false, isFinished: false, lowerBound, hasTightened: false };
    this.isPrepared = true;
    const found = milp.solve(secondsLeft(), { allowedLoss, start: start && restriction.narrow(start) });
    const x = found.x && restriction.expand(found.x);
    const hasTightened = found.x !== undefined && this.tightenAt(found.x, allowedLoss);
    return { ...found, lowerBound: Math.max(lowerBound, found.lowerBound), x, hasTightened };
  }

  dispose(): void {
    this.milp.dispose();
  }

  private tightenAt(x: Float64Array, allowedLoss: number): boolean {
    return this.restriction.addViolatedRows(x) + this.milp.tightenAt(x, allowedLoss) > 0;
  }
}
