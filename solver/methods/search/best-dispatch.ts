import { relativeGap } from "../../engines/lagrangian.js";
import type { Plan } from "../../model/plan.js";
import type { Run } from "../run.js";
import type { Dispatch } from "./dispatch.js";

const GENTLER_SHARE = 0.3;

const totalMissMw = ({ missesMw }: Dispatch): number => [...missesMw.values()].reduce((sum, mw) => sum + mw, 0);

/** The point that the search improves: the cheapest valid dispatch, or while there is none, the one that misses least. */
export class BestDispatch {
  dispatch?: Dispatch;
  private readonly run: Run;
  private readonly usesReserveCurve: boolean;
  private curveBound = -Infinity;
  private repairs = 0;

  /** Against a reserve curve the costs and bounds are not the case's, so the run gets none of them. */
  constructor(run: Run, usesReserveCurve: boolean) {
    this.run = run;
    this.usesReserveCurve = usesReserveCurve;
  }

  get lowerBound(): number {
    return this.usesReserveCurve ? this.curveBound : this.run.incumbent.lowerBound;
  }

  get gap(): number {
    if (!this.usesReserveCurve) return this.run.incumbent.gap;
    return this.isValid ? relativeGap((this.dispatch as Dispatch).cost, this.curveBound) : Infinity;
  }

  raiseBound(lowerBound: number): void {
    if (this.usesReserveCurve) this.curveBound = Math.max(this.curveBound, lowerBound);
    else this.run.incumbent.raiseBound(lowerBound);
  }

  get isValid(): boolean {
    return this.dispatch?.missesMw.size === 0;
  }

  /** A repair that led to nothing better may have gone too far, so each further one makes up for less. */
  missesToRepair(): Map<number, number> {
    const share = GENTLER_SHARE ** this.repairs++;
    return new Map([...(this.dispatch as Dispatch).missesMw].map(([hour, mw]) => [hour, share * mw]));
  }

  /** In MW: what it misses, or once it is valid, how far the units' outputs are from those of the guide. */
  promiseByHour(guide?: Plan): number[] {
    const { plan, missesMw } = this.dispatch as Dispatch;
    const { hours } = this.run.grid.study;
    const promiseMw = Array.from({ length: hours }, (_, hour) => missesMw.get(hour) ?? 0);
    const guidedMw = this.isValid ? guide?.scenarios[0].series.outputMw : undefined;
    guidedMw?.forEach((mw, at) => {
      promiseMw[at % hours] += Math.abs(mw - plan.scenarios[0].series.outputMw[at]);
    });
    return promiseMw;
  }

  /** Returns whether it is the new best. A valid one goes on to the run's audit. */
  offer(found: Dispatch): boolean {
    const { dispatch, run } = this;
    const moreMissMw = dispatch ? totalMissMw(found) - totalMissMw(dispatch) : -1;
    if (moreMissMw > 0 || (dispatch && moreMissMw === 0 && found.cost >= dispatch.cost)) return false;
    this.dispatch = found;
    this.repairs = 0;
    if (this.isValid && !this.usesReserveCurve)
      run.incumbent.offerSolved(found.plan, found.cost, run.settings.tolerance);
    return true;
  }
}
