import { sum } from "../../case/series.js";
import type { LazyProgram, Program, Solution } from "../program.js";
import { resized, sumOfVectors } from "../vectors.js";
import { type AnswerOf, type ArgumentsOf, groupOfOne, type MethodOf, type WorkerGroup } from "../worker-group.js";
import { type CentringOrders, CoreBlock, type CoreEvaluation, type Reduction } from "./core-block.js";
import { CoreProgram } from "./devices/core-program.js";
import { DeviceBlock } from "./devices/device-block.js";
import { chooseDevices, type WorkEstimate } from "./devices/order-choice.js";
import { type CostRange, type Evaluation, joinEvaluations, joinStepLimits, type StepLimits } from "./figures.js";
import type { Step } from "./step-length.js";

/** One block's share of each lazy row that could link it to a neighbour. */
export interface LinkShares {
  /** The range that the entry rows leave for the earlier block's share. It is infinite for a row already added. */
  least: Float64Array;
  most: Float64Array;
  exit: Float64Array;
}

/** The hours of one block, as a lazy program whose link rows are lazy too. */
export interface BlockProgram extends LazyProgram {
  linkShares(x: Float64Array): LinkShares;
  /** Both neighbours get the same numbers, in the same order. */
  addLinks(entry: number[], exit: number[]): void;
  /** Adds the columns, so far left out at 0, that the network rows' multipliers in y make nearly worth using. */
  addPricedColumns(y: Float64Array, mu: number): OmittedTerms;
}

/** What the columns that were left out add to the lower bound and to the Farkas value, which is never above 0. */
export type OmittedTerms = Pick<Evaluation, "lowerBound" | "farkasValue">;

/** Where a block stands after a step. */
export interface BlockInfo extends CoreEvaluation {
  /** The worst violation among the rows that it has just added. */
  violation: number;
  hasNewColumns: boolean;
  hasHeldDevices: boolean;
  links?: LinkShares;
}

export interface FactorOrders extends CentringOrders {
  /** Whether the present iterate is good enough to be the answer, should later ones be worse. */
  keeps: boolean;
  /** Whether small devices take steps of their own length, the common step, or none. */
  smallDevices: "own" | "common" | "held";
  entryLinks: number[];
  exitLinks: number[];
}

/** A start far up the central path costs an iteration, and one too low costs many. */
const COLD_MU_FACTOR = 30;
/** It gives up eliminating the devices first once the network's new rows make that this many times dearer. */
const WORK_RATIO_TO_REORDER = 3;
/** A device counts as small below this share of the largest. */
const SMALL_SHARE = 0.003;

function largestInjectionRangeMw({ direction, lower, upper, columnCount }: Program): number {
  let most = 0;
  for (let j = 0; j < columnCount; j++) most = Math.max(most, Math.abs(direction[j]) * (upper[j] - lower[j]));
  return most;
}

/**
 * The operations of the interior-point method on one block, which `coordinator.ts` calls in turn. Where that is
 * cheaper, it takes the program's devices out to eliminate them first. `shares` hold further devices, in any process.
 */
export class Block<Model extends BlockProgram = BlockProgram> {
  protected readonly model: Model;
  /** What the shares inject by slot, in the solution. */
  sharedInjections?: Float64Array;
  private readonly program: Program;
  private readonly shares?: WorkerGroup<DeviceBlock>;
  private core: CoreBlock;
  private split?: { devices: DeviceBlock; rest: CoreProgram; work: WorkEstimate };
  /** The rows that the program had before its first solve. */
  private eagerRows?: number;
  /** The network rows that the devices know of, or −1. */
  private toldRows = -1;
  private lastShared?: Float64Array;
  private smallMw = 0;
  private mu = 0;
  private kept: Solution = { x: new Float64Array(0), y: new Float64Array(0) };

  constructor(model: Model, shares?: WorkerGroup<DeviceBlock>) {
    this.model = model;
    this.program = model.program;
    this.shares = shares;
    this.core = new CoreBlock(this.program);
  }

  /** Columns and rows that were added after it was kept stand at 0. */
  get solution(): Solution {
    return this.completed(this.kept);
  }

  /** Takes on changed costs and bounds, and returns a barrier parameter that suits a cold start. */
  async begin(isCold: boolean): Promise<number> {
    const ranges = this.arrange(isCold ? "cold" : "warm");
    if (this.shares) ranges.push(...(await this.shares.all("begin", () => [isCold])));
    if (this.split || this.shares) this.smallMw = SMALL_SHARE * largestInjectionRangeMw(this.program);
    const meanRange = sum(ranges.map((range) => range.sum)) / Math.max(1, sum(ranges.map(({ columns }) => columns)));
    return COLD_MU_FACTOR * Math.max(1, meanRange);
  }

  async factor(orders: FactorOrders): Promise<Reduction> {
    const { mu, primalRegularisation, keeps, entryLinks, exitLinks } = orders;
    if (keeps) await this.keep();
    this.mu = mu;
    this.model.addLinks(entryLinks, exitLinks);
    const { split } = this;
    const rearranges = split !== undefined && (!split.rest.follow() || split.work.ratio > WORK_RATIO_TO_REORDER);
    if (rearranges) this.arrange(this.completed(this.current()));
    if (!this.split && !this.shares) return this.core.factor(orders, []);

    const { core, program } = this;
    const networkRows = sum(program.networkBlocks.map(({ rows }) => rows.length));
    const reductions = await this.askDevices("factor", {
      primalRegularisation,
      small: { belowMw: orders.smallDevices === "common" ? 0 : this.smallMw, isHeld: orders.smallDevices === "held" },
      recentre: orders.recentres || rearranges ? { mu, prices: core.prices } : undefined,
      networkBlocks: networkRows === this.toldRows ? undefined : program.networkBlocks,
    });
    this.toldRows = networkRows;
    core.deviceInjections =
      sumOfVectors(reductions.flatMap(({ injections }) => injections ?? [])) ?? core.deviceInjections;
    const complements = reductions.map(({ complement }) => complement);
    const reduction = core.factor(orders, complements, sumOfVectors(reductions.map(({ rhs }) => rhs)));
    reduction.complementarity += sum(reductions.map(({ complementarity }) => complementarity));
    reduction.pairs += sum(reductions.map(({ pairs }) => pairs));
    return reduction;
  }

  async correct(mu: number, secondOrderWeight: number): Promise<Float64Array> {
    const deviceRhs = sumOfVectors(await this.askDevices("correct", mu, secondOrderWeight));
    return this.core.correct(mu, secondOrderWeight, deviceRhs);
  }

  async direct(linkSteps: Float64Array): Promise<StepLimits> {
    const { core } = this;
    const limits = core.direct(linkSteps);
    return core.deviceInjections
      ? (await this.askDevices("direct", core.priceSteps)).reduce(joinStepLimits, limits)
      : limits;
  }

  async advance(step: Step, addsRows: boolean): Promise<BlockInfo> {
    const { core, model, split, shares } = this;
    core.step(step);
    const devices = core.deviceInjections ? await this.askDevices("advance", step, core.prices) : [];
    const injections = devices.map((evaluation) => evaluation.injections);
    core.deviceInjections = sumOfVectors(injections);
    this.lastShared = sumOfVectors(injections.slice(0, shares?.size ?? 0));
    const own = core.evaluate();
    const evaluation = devices.reduce(joinEvaluations, own);
    const { columnCount } = this.program;
    const omitted = model.addPricedColumns(split?.rest.spreadRows(core.current.y) ?? core.current.y, this.mu);
    const hasNewColumns = this.program.columnCount > columnCount;
    const x = addsRows ? this.currentColumns() : undefined;
    return {
      ...own,
      ...evaluation,
      lowerBound: evaluation.lowerBound + omitted.lowerBound,
      farkasValue: evaluation.farkasValue + omitted.farkasValue,
      hasNewColumns,
      hasHeldDevices: devices.some(({ hasHeld }) => hasHeld),
      violation: x ? model.addViolatedRows(x, this.lastShared) : 0,
      links: x && model.linkShares(x),
    };
  }

  async keep(): Promise<void> {
    this.kept = this.current();
    this.sharedInjections = this.lastShared;
    await this.shares?.all("keep", () => []);
  }

  dispose(): void {
    this.core.dispose();
    this.split?.devices.dispose();
  }

  /** Chooses the order of elimination, and loads the parts. */
  private arrange(from: "cold" | "warm" | Solution): CostRange[] {
    const { program } = this;
    this.eagerRows ??= program.rowCount;
    this.toldRows = -1;
    // A warm start ends in a few iterations, which cannot repay a change of order.
    const choice = from === "warm" && !this.split ? undefined : chooseDevices(program, this.eagerRows);
    if (!choice && !this.split) return [this.core.begin(from)];
    const start = from === "cold" ? undefined : from === "warm" ? this.solution : from;
    this.dispose();
    this.split = choice && {
      devices: new DeviceBlock(program),
      rest: new CoreProgram(program, choice.devices),
      work: choice.work,
    };
    const { split } = this;
    this.core = new CoreBlock(split?.rest.program ?? program);
    const ranges = [this.core.begin(start ? (split?.rest.restrict(start) ?? start) : "cold")];
    return split && choice ? [...ranges, split.devices.load(choice.devices, start)] : ranges;
  }

  /** Calls the shares first, so that they work while this process does. */
  private async askDevices<M extends MethodOf<DeviceBlock>>(
    method: M,
    ...args: ArgumentsOf<DeviceBlock[M]>
  ): Promise<AnswerOf<DeviceBlock[M]>[]> {
    const groups = [this.shares, this.split && groupOfOne(this.split.devices)];
    return (await Promise.all(groups.map((group) => group?.all(method, () => args) ?? []))).flat(1) as AnswerOf<
      DeviceBlock[M]
    >[];
  }

  /** A copy, since the model may move the kernel's memory. */
  private currentColumns(y?: Float64Array): Float64Array {
    const { core, split } = this;
    if (!split) return core.current.x.slice();
    const x = split.rest.spreadColumns(core.current.x);
    split.devices.read(x, y);
    return x;
  }

  private current(): Solution {
    const y = this.split?.rest.spreadRows(this.core.current.y) ?? this.core.current.y.slice();
    return { x: this.currentColumns(y), y };
  }

  private completed({ x, y }: Solution): Solution {
    return { x: resized(x, this.program.columnCount), y: resized(y, this.program.rowCount) };
  }
}
