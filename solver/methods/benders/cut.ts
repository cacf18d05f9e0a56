import type { Plan } from "../../model/plan.js";

/** The slope of a cut in one of the master's decisions: a value of a series, as a plan of the whole horizon holds it. */
export interface Slope {
  scenario: number;
  series: string;
  device: number;
  at: number;
  slope: number;
}

/** A bound on one scenario's weighted cost in one hour, linear in the master's decisions for that hour. */
export interface Cut {
  scenario: number;
  hour: number;
  constant: number;
  slopes: Slope[];
  /** By bus: how the constant rises with demand. */
  prices: Float64Array;
}

/** A cut is dropped after this many masters in which it did not bind, at first. */
const FIRST_PATIENCE = 5;
const BINDING_MULTIPLIER = 1e-6;

function valueAt({ constant, slopes }: Cut, { scenarios }: Plan): number {
  return slopes.reduce(
    (sum, { scenario, series, at, slope }) => sum + slope * scenarios[scenario].series[series][at],
    constant,
  );
}

/** The cuts that the master holds. Its time grows with their number, so only those that matter are kept. */
export class CutPool {
  private readonly idleIterations = new Map<Cut, number>();
  private patience = FIRST_PATIENCE;

  get cuts(): Cut[] {
    return [...this.idleIterations.keys()];
  }

  /** Takes the cuts that raise the estimates of a proposal, but for the smallest, which together raise them by `negligible`. */
  add(candidates: Cut[], proposal: Plan, negligible: number): void {
    const keyOf = ({ scenario, hour }: Cut): number => scenario * proposal.endHour + hour;
    const estimates = new Map<number, number>();
    for (const cut of this.cuts)
      estimates.set(keyOf(cut), Math.max(estimates.get(keyOf(cut)) ?? -Infinity, valueAt(cut, proposal)));
    const gains = candidates.map((cut) => ({
      cut,
      gain: valueAt(cut, proposal) - (estimates.get(keyOf(cut)) ?? -Infinity),
    }));
    let forgone = 0;
    for (const { cut, gain } of gains.sort((a, b) => Number(a.gain > b.gain) - Number(a.gain < b.gain))) {
      forgone += Math.max(0, gain);
      if (forgone > negligible) this.idleIterations.set(cut, 0);
    }
  }

  /** Dropping cuts can make the master go round in circles, so a run that is slow keeps them longer. */
  keepLonger(): void {
    this.patience *= 2;
  }

  /** Ages the cuts by their multipliers in the last master. */
  review(cuts: Cut[], multipliers: number[]): void {
    cuts.forEach((cut, k) => {
      const idle = multipliers[k] > BINDING_MULTIPLIER ? 0 : (this.idleIterations.get(cut) ?? 0) + 1;
      if (idle < this.patience) this.idleIterations.set(cut, idle);
      else this.idleIterations.delete(cut);
    });
  }
}
