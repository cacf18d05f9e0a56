import { StallDetector } from "../stall-detector.js";
import type { FactorOrders } from "./block.js";
import type { IterationInfo } from "./iteration-info.js";
import type { Step, Steps } from "./step-length.js";

export interface InteriorSettings {
  /** The relative gap that is good enough, where rounding stands in the way of a smaller one. */
  tolerance: number;
  aimedGap?: number;
  /** Starts from the last iterate, at this share of the usual barrier parameter. */
  warmShare?: number;
  /** Allows the steps that save iterations but have no proof of convergence: clipped ones, and small devices' own. */
  allowsShortCuts?: boolean;
}

/** How far to follow a direction, and the complementarity that this reaches: in all, and per pair. */
export interface StepTaken {
  step: Step;
  complementarity: number;
  mu: number;
}

/** In $/MW², and in proportion to the size of the costs where they are small. */
const MOST_REGULARISATION = 5e-7;
const REGULARISATION_PER_MU = 2e-11;
const NEAR_GAP = 1e-4;
/** Rows are sought once the steps have left only this share of the first residual. Before that, flows mean little. */
const RESIDUAL_SHARE_FOR_ROWS = 0.7;
/** After this many steps shorter than `SHORT_STEP`, the iterate is too near its bounds to satisfy a new row. */
const JAMMED_ITERATIONS = 3;
const SHORT_STEP = 0.1;
/** It then goes back up the central path, to a barrier parameter of its residual times this price in $/MWh. */
const RECENTRING_PRICE = 0.1;
/** Steps of their own length have no proof of convergence, so devices lose them after this many that gain little. */
const SLOW_OWN_STEPS = 10;
/** Clipping ends after this many steps that gain little, and pauses below this gap so that the residual can vanish. */
const SLOW_CLIPPED_STEPS = 6;
const LEAST_CLIPPED_GAP = 1e-7;
/**
 * A small device that falls short of the common step leaves a residual in the network. Within this share of the
 * tolerance, the small devices are held for one iteration, in which the rest of the grid takes that residual up.
 */
const HOLDING_SHARE = 0.2;
const ITERATIONS_BETWEEN_HOLDS = 3;
/** The gap may fall to about this while the residual is negligible, and to 100 times this while it is not. */
const LEAST_GAP = 1e-10;

/** The safeguards of the interior-point method: what each iteration is told, from how the last one went. */
export class Safeguards {
  /** The corrector aims no lower: nearer to its bounds, the iterate could no longer reduce its residual. */
  leastComplementarity = 0;
  clipsSteps: boolean;
  private mayClip: boolean;
  private mu: number;
  private primalRegularisation: number;
  private recentres = true;
  private readonly coldMu: number;
  private readonly aimedGap: number;
  private residualShare = 1;
  private shortSteps = 0;
  private smallDevices: FactorOrders["smallDevices"];
  private sinceHold = Infinity;
  private readonly tolerance: number;
  private readonly stall = new StallDetector(0.7);
  private readonly clippingStall = new StallDetector(0.7);

  constructor(
    coldMu: number,
    { tolerance, aimedGap, warmShare = 1, allowsShortCuts = true }: InteriorSettings & { aimedGap: number },
  ) {
    this.smallDevices = allowsShortCuts ? "own" : "common";
    this.mayClip = allowsShortCuts;
    this.clipsSteps = this.mayClip;
    this.tolerance = tolerance;
    this.coldMu = coldMu;
    this.aimedGap = aimedGap;
    this.mu = coldMu * warmShare;
    this.primalRegularisation = Math.min(MOST_REGULARISATION, REGULARISATION_PER_MU * coldMu);
  }

  get orders(): Omit<FactorOrders, "keeps" | "entryLinks" | "exitLinks"> {
    const { mu, primalRegularisation, recentres, smallDevices } = this;
    return { mu, primalRegularisation, recentres, smallDevices };
  }

  seeksRowsAfter([primal]: Steps): boolean {
    this.residualShare = (this.recentres ? 1 : this.residualShare) * (1 - primal);
    return this.residualShare < RESIDUAL_SHARE_FOR_ROWS;
  }

  adjust({ step: { lengths: steps }, mu, complementarity }: StepTaken, info: IterationInfo): void {
    const { cost, gap, residual, violation } = info;
    const scale = Math.max(1, Math.abs(cost));
    const recentringMu = Math.min(this.coldMu, RECENTRING_PRICE * residual);
    this.shortSteps = steps[0] < SHORT_STEP && !this.recentres ? this.shortSteps + 1 : 0;
    this.recentres = this.shortSteps >= JAMMED_ITERATIONS && recentringMu > 10 * mu;
    this.mu = this.recentres ? recentringMu : mu;
    // Near the end, and after long steps, the gap exceeds the complementarity by what the primal regularisation holds back.
    const expectedGap = Math.max((3 * complementarity) / scale, 10 * this.aimedGap);
    if (gap < NEAR_GAP && Math.min(...steps) > 0.5 && gap > expectedGap) this.primalRegularisation /= 10;
    this.chooseDeviceSteps(info, Math.max(gap, complementarity / scale));
    this.chooseClipping(violation > 0 || this.recentres, mu, complementarity / scale);
    // The gap may not run far ahead of feasibility.
    const leastGap = Math.min(LEAST_GAP, this.aimedGap);
    this.leastComplementarity = scale * leastGap * Math.min(100, 0.1 + 1e3 * Math.max(residual, violation));
  }

  private chooseClipping(isDisturbed: boolean, mu: number, remainingGap: number): void {
    if (isDisturbed) this.clippingStall.restart();
    else this.clippingStall.observe(mu);
    this.mayClip &&= this.clippingStall.slowIterations < SLOW_CLIPPED_STEPS;
    this.clipsSteps = this.mayClip && remainingGap > LEAST_CLIPPED_GAP;
  }

  private chooseDeviceSteps({ gap, residual, violation }: IterationInfo, remainingGap: number): void {
    if (this.smallDevices === "common") return;
    if (violation > 0) this.stall.restart();
    else this.stall.observe(gap + residual);
    this.sinceHold = this.smallDevices === "held" ? 0 : this.sinceHold + 1;
    const holds = remainingGap < HOLDING_SHARE * this.tolerance && this.sinceHold >= ITERATIONS_BETWEEN_HOLDS;
    this.smallDevices = holds ? "held" : this.stall.slowIterations < SLOW_OWN_STEPS ? "own" : "common";
  }
}
