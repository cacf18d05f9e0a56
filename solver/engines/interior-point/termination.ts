import type { Outcome } from "../program.js";
import { StallDetector } from "../stall-detector.js";
import type { IterationInfo } from "./iteration-info.js";

const FEASIBLE_RESIDUAL = 1e-6;
/** Once the tolerance is met, it goes on only while each iteration cuts the gap to this share. */
const WORTHWHILE_FALL = 0.7;
/** In tolerances. A method asks for a tenth of its own, so this much still fits. */
const MOST_ROUNDOFF = 5;
const MOST_ITERATIONS = 300;
const STALLED_ITERATIONS = 25;

/** Decides when the interior-point method ends, and with which iterate. */
export class Termination {
  /** Whether the iterate that was checked last is the best answer so far. */
  isAtBest = false;
  private readonly tolerance: number;
  private readonly aimedGap: number;
  private readonly stall = new StallDetector(0.9);
  private best?: IterationInfo;
  private iterations = 0;

  constructor(tolerance: number, aimedGap: number) {
    this.tolerance = tolerance;
    this.aimedGap = aimedGap;
  }

  /** Returns the outcome, or nothing to go on. Only an iterate that was checked against the lazy rows can be the answer. */
  check(info: IterationInfo, soughtRows: boolean, wasClipped: boolean): Outcome | undefined {
    const { tolerance, stall, best: formerBest } = this;
    const { gap, residual, violation } = info;
    const isBroken = !Number.isFinite(gap + residual);
    if (!isBroken && info.provesInfeasible) return { status: "infeasible" };

    const isFeasible = soughtRows && violation === 0 && residual <= FEASIBLE_RESIDUAL;
    this.isAtBest =
      isFeasible && info.relativeRoundoff <= MOST_ROUNDOFF * tolerance && gap <= (formerBest?.gap ?? tolerance);
    if (this.isAtBest) this.best = info;
    // New rows, new columns and clipped steps all raise the residual without a stall.
    if (violation > 0 || info.hasNewColumns || wasClipped) stall.restart();
    else stall.observe(gap + residual);

    // With devices held, the gap can fall no further.
    const hasConverged = this.isAtBest && (gap <= this.aimedGap || info.hasHeldDevices);
    const hasSlowed = formerBest !== undefined && !(this.isAtBest && gap < WORTHWHILE_FALL * formerBest.gap);
    const hasStalled = stall.slowIterations >= STALLED_ITERATIONS || ++this.iterations >= MOST_ITERATIONS;
    if (!(isBroken || hasConverged || hasSlowed || hasStalled)) return undefined;
    return this.best
      ? { status: "optimal", cost: this.best.cost, lowerBound: this.best.lowerBound }
      : { status: "stalled" };
  }
}
