import { Arena, realsAt } from "../../arena.js";
import { type Address, kernel } from "../../kernel.js";
import type { NetworkBlock, Program, Solution } from "../../program.js";
import { addScaled, dot } from "../../vectors.js";
import { type Complementarity, type CostRange, type Evaluation, figures, type StepLimits } from "../figures.js";
import { Figure, LANES, TYPICAL_WIDTH } from "../kernels/layout.js";
import type { Step } from "../step-length.js";
import { Batches } from "./batches.js";
import { type Complement, ComplementBuilder } from "./complement.js";
import { type Devices, findDevices } from "./partition.js";

/** Devices that cannot change an injection by `belowMw` take steps of their own length, or none if they are held. */
export interface SmallDevices {
  belowMw: number;
  isHeld: boolean;
}

export interface DeviceOrders {
  primalRegularisation: number;
  small: SmallDevices;
  /** Puts the iterate on the central path first. The first iteration of a solve must. */
  recentre?: { mu: number; prices: Float64Array };
  /** The network's rows, whenever they have changed. */
  networkBlocks?: NetworkBlock[];
}

/** Its vectors are by slot. */
export interface DeviceReduction extends Complementarity {
  complement: Complement;
  rhs: Float64Array;
  /** Present if it has recentred. */
  injections?: Float64Array;
}

export interface DeviceEvaluation extends Evaluation {
  injections: Float64Array;
  /** Whether it held any device still. */
  hasHeld: boolean;
}

/**
 * The operations of the interior-point method on devices that meet only in the network. It eliminates each device
 * first, so that the rest sees only injections and prices by slot, and a Schur complement on the network's rows.
 */
export class DeviceBlock {
  private readonly program: Program;
  private readonly arena = new Arena();
  private loaded?: { batches: Batches; complement: ComplementBuilder; prices: Address; sums: Address; select(): void };
  private isCold = true;
  private small: SmallDevices = { belowMw: 0, isHeld: false };
  /** Set while the direction in hand is the corrector. */
  private corrector?: [mu: number, secondOrderWeight: number];
  private kept?: Solution;

  constructor(program: Program) {
    this.program = program;
  }

  /** What `keep` saw last, where the devices are the whole program. */
  get solution(): Solution {
    return this.kept ?? { x: new Float64Array(this.program.columnCount), y: new Float64Array(this.program.rowCount) };
  }

  /** Starts a solve in which the devices are the whole program, with its present costs and bounds. */
  begin(isCold: boolean): CostRange {
    return this.load(findDevices(this.program), isCold ? undefined : this.kept);
  }

  load(devices: Devices, start?: Solution): CostRange {
    const { program, arena } = this;
    this.dispose();
    const batches = new Batches(program, devices, start);
    const longest = batches.groups.reduce((most, { shape }) => Math.max(most, shape.rows.length + shape.ports), 0);
    const [prices, sums] = [0, 1].map(() => arena.zeros(batches.leastInjections.length));
    const vectors = [arena.zeros(LANES * longest), arena.zeros(LANES * longest)] as const;
    const select = kernel.setDeviceVectors.bind(kernel, prices, sums, ...vectors);
    this.loaded = { batches, complement: new ComplementBuilder(batches, program.terminals), prices, sums, select };
    this.isCold = start === undefined;
    return batches.costRange;
  }

  factor({ primalRegularisation, small, recentre, networkBlocks }: DeviceOrders): DeviceReduction {
    const { complement } = this.state;
    if (networkBlocks) complement.setNetwork(networkBlocks);
    const injections = recentre && this.recentre(recentre.mu, recentre.prices);
    this.corrector = undefined;
    this.small = small;
    this.pass((group) => kernel.factorDevices(group, primalRegularisation, figures.address));
    return { ...figures.complementarity(), rhs: this.sums(), complement: complement.build(), injections };
  }

  /** Completes the direction, given the step of the prices. */
  direct(priceSteps: Float64Array): StepLimits {
    const { corrector } = this;
    this.pass(
      corrector
        ? (group) => kernel.expandDeviceCorrector(group, ...corrector, figures.address)
        : (group) => kernel.expandDevicePredictor(group, figures.address),
      priceSteps,
    );
    return figures.stepLimits();
  }

  correct(mu: number, secondOrderWeight: number): Float64Array {
    this.corrector = [mu, secondOrderWeight];
    this.pass((group) => kernel.reduceDeviceCorrector(group, mu, secondOrderWeight));
    return this.sums();
  }

  /** `prices` are those after the step. */
  advance({ lengths, keptShares }: Step, prices: Float64Array): DeviceEvaluation {
    const { constant, leastInjections, variableCount, leastWeight } = this.state.batches;
    this.pass((group) => kernel.stepDevices(group, ...lengths, ...keptShares, figures.address), prices);
    const largestMultiplier = figures.most(Figure.LargestMultiplier);
    const earned = dot(prices, leastInjections);
    const sizes = figures.sum(Figure.TermSizes) + Math.abs(earned) + largestMultiplier * TYPICAL_WIDTH;
    return {
      cost: figures.sum(Figure.Cost) + constant,
      lowerBound: figures.sum(Figure.LowerBound) + constant - earned,
      farkasValue: figures.sum(Figure.FarkasValue) - earned,
      roundoffBound: Number.EPSILON * Math.sqrt(variableCount) * sizes,
      residual: figures.most(Figure.LargestResidual),
      largestMultiplier,
      injections: this.injections(),
      hasHeld: this.small.isHeld && leastWeight < this.smallWeight,
    };
  }

  /** Writes the iterate into the program's columns, and rows. */
  read(x: Float64Array, y?: Float64Array): void {
    this.state.batches.read(x, y);
  }

  keep(): void {
    this.kept = this.solution;
    this.read(this.kept.x, this.kept.y);
  }

  dispose(): void {
    this.arena.dispose();
    this.loaded?.batches.dispose();
    this.loaded?.complement.dispose();
    this.loaded = undefined;
  }

  private get state(): NonNullable<DeviceBlock["loaded"]> {
    return this.loaded as NonNullable<DeviceBlock["loaded"]>;
  }

  private get smallWeight(): number {
    return Math.min(1, this.small.belowMw / TYPICAL_WIDTH);
  }

  /** Runs a kernel on every group, from cleared figures and sums. */
  private pass(run: (group: Address) => void, slotPrices?: Float64Array): void {
    const { batches, prices, sums, select } = this.state;
    select();
    kernel.setSmallDevices(this.smallWeight, this.small.isHeld);
    figures.clear();
    realsAt(sums, batches.leastInjections.length).fill(0);
    if (slotPrices) realsAt(prices, slotPrices.length).set(slotPrices);
    for (const { address } of batches.groups) run(address);
  }

  private sums(): Float64Array {
    return realsAt(this.state.sums, this.state.batches.leastInjections.length).slice();
  }

  private injections(): Float64Array {
    const injections = this.sums();
    addScaled(injections, 0, this.state.batches.leastInjections, 1);
    return injections;
  }

  private recentre(mu: number, prices: Float64Array): Float64Array {
    const { isCold } = this;
    if (!isCold) this.pass((group) => kernel.evaluateDevices(group, figures.address), prices);
    this.pass((group) => {
      kernel.placeDevices(group, mu, isCold);
      kernel.evaluateDevices(group, figures.address);
    }, prices);
    this.isCold = false;
    return this.injections();
  }
}
