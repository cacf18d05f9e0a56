import type { Plan } from "../../model/plan.js";

/** The roundings of a guide that are tried until one is valid, from the leanest on. */
const CAUTIONS = [0.2, 0.6, 0.9, 0.99];

export interface Rounding {
  plan: Plan;
  caution: number;
}

/** The relaxed plan that steers the search, or until that is solved a guess at it, and the roundings still to be tried. */
export class Guide {
  plan?: Plan;
  /** Whether the relaxation has ended, so that no guess can be better. */
  isFinal = false;
  private roundings: Rounding[] = [];

  /** `start` holds the choices of a schedule that the run starts from. */
  constructor(start?: Plan) {
    if (start) this.roundings.push({ plan: start, caution: 0 });
  }

  get hasRoundings(): boolean {
    return this.roundings.length > 0;
  }

  replace(plan: Plan, cautions = CAUTIONS): void {
    this.dropRoundingsOf(this.plan);
    this.roundings.push(...cautions.map((caution) => ({ plan, caution })));
    this.plan = plan;
  }

  nextRounding(): (Rounding & { isLast: boolean }) | undefined {
    const rounding = this.roundings.shift();
    return rounding && { ...rounding, isLast: this.roundings.every(({ plan }) => plan !== rounding.plan) };
  }

  dropRoundingsOf(plan?: Plan): void {
    this.roundings = this.roundings.filter((rounding) => rounding.plan !== plan);
  }
}
