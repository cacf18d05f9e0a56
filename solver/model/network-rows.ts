import { NO_SLOT, type Solution } from "../engines/program.js";
import { addScaled, dot } from "../engines/vectors.js";
import type { PtdfRow, Topology } from "../network/network.js";
import { scanLimits } from "./limit-scan.js";
import type { Plan } from "./plan.js";
import type { Term } from "./rows.js";
import type { Span } from "./span.js";

const NEGLIGIBLE = 1e-6;
/** Mending the worst few limits of an hour usually mends most of the rest. */
const LEAST_NEW_ROWS = 5;
/** In $/MWh. An interior point leaves smaller multipliers on limits that do not bind. */
const LEAST_PRICE = 1e-4;
export const BALANCE = -1;

/** What one of a block's rows stands for. */
export interface NetworkLimit {
  /** The number of the network's limit, or `BALANCE`. */
  limit: number;
  /** For an emergency limit, the line after whose loss it holds. */
  lost?: number;
  factors: PtdfRow;
  /** With an `excessCost`, the first of the two columns by which the limit is exceeded either way. */
  firstExcess?: number;
}

/** One hour of the base case or one scenario. */
export interface NetworkHour {
  scenario: number;
  hour: number;
  topology: Topology;
  /** The net injection at each bus while no device runs: minus its demand. */
  idleMw: Float64Array;
  /** No bus can inject or draw more than this. */
  reachMw: number;
  /** In the order of the block's rows. */
  limits: NetworkLimit[];
  /** The numbers of the normal limits that have rows. */
  normalLimits: Set<number>;
  /** The first of the columns for shortage and surplus, a pair per bus, once the hour has them. */
  firstUnserved?: number;
}

interface NearLimit {
  limit: number;
  excess: number;
  share: number;
}

/**
 * The DC network, with no angle variables: (3) as one balance per island, and the limits (9), (10) as rows of
 * PTDFs, added where a trial schedule needs them. Scenarios repeat it as (20)-(25).
 */
export class NetworkRows {
  /** By block. */
  readonly hours: NetworkHour[];
  /** Lets every limit be exceeded at this price, in a search for what makes a case infeasible. */
  excessCost?: number;
  private readonly span: Span;
  private readonly atTerminals = new Map<PtdfRow, Float64Array>();
  private readonly norms = new Map<PtdfRow, { sum: number; most: number }>();
  private readonly hasBeenBroken: Uint8Array;
  private readonly blocksByTopology = new Map<Topology, number[]>();

  /** Every device must have been added before. */
  constructor(span: Span) {
    const { program, grid } = span;
    const deviceMw = new Float64Array(program.networkBlocks.length);
    for (let j = 0; j < program.columnCount; j++)
      if (program.slot[j] !== NO_SLOT)
        deviceMw[Math.floor(program.slot[j] / program.terminals)] +=
          Math.abs(program.direction[j]) * Math.max(-program.lower[j], program.upper[j]);
    this.span = span;
    this.hasBeenBroken = new Uint8Array(span.grid.network.upperLimit.length);
    this.hours = program.networkBlocks.slice(0, span.networkScenarios * span.hours).map(({ hour }, block) => {
      const scenario = Math.floor(block / span.hours);
      const idleMw = grid.scenarios[scenario].demandAt(hour);
      let reachMw = deviceMw[block] + 1;
      for (let bus = 0; bus < idleMw.length; bus++) {
        reachMw += Math.abs(idleMw[bus]);
        idleMw[bus] = -idleMw[bus];
      }
      return {
        scenario,
        hour,
        topology: grid.scenarios[scenario].topologyAt(hour),
        idleMw,
        reachMw,
        limits: [],
        normalLimits: new Set(),
      };
    });
    this.hours.forEach(({ topology }, block) => {
      if (!this.blocksByTopology.has(topology)) this.blocksByTopology.set(topology, []);
      this.blocksByTopology.get(topology)?.push(block);
      for (const factors of topology.islands) this.addLimit(block, { limit: BALANCE, factors }, 0, 0);
    });
  }

  /** Returns a function that writes a block's net injection at each bus. Columns beyond `x` stand at 0. */
  injections(x: Float64Array): (block: number, netMw: Float64Array) => Float64Array {
    const { program, terminalBuses } = this.span;
    const { slot, direction, terminals } = program;
    const injectedMw = new Float64Array(program.networkBlocks.length * terminals);
    for (let j = 0, end = Math.min(x.length, program.columnCount); j < end; j++)
      if (slot[j] !== NO_SLOT) injectedMw[slot[j]] += direction[j] * x[j];
    return (block, netMw) => {
      netMw.set(this.hours[block].idleMw);
      for (let k = 0; k < terminals; k++) netMw[terminalBuses[k]] += injectedMw[block * terminals + k];
      return netMw;
    };
  }

  addViolatedRows(x: Float64Array): number {
    const candidates = this.nearLimits(x);
    let worst = 0;
    candidates.forEach((near, block) => {
      for (const { limit, excess } of near.slice(
        0,
        Math.max(LEAST_NEW_ROWS, this.hours[block].normalLimits.size + 1),
      )) {
        if (excess <= NEGLIGIBLE) continue;
        this.hasBeenBroken[limit] = 1;
        worst = Math.max(worst, excess);
      }
    });
    if (worst === 0) return 0;
    // A limit that has been broken in some hour is added to every hour that comes near it.
    candidates.forEach((near, block) => {
      const { topology, normalLimits } = this.hours[block];
      const { lowerLimit, upperLimit } = topology.network;
      for (const { limit } of near.filter((candidate) => this.hasBeenBroken[candidate.limit])) {
        this.addLimit(block, { limit, factors: topology.ptdfRow(limit) }, lowerLimit[limit], upperLimit[limit]);
        normalLimits.add(limit);
      }
    });
    return worst;
  }

  /** Adds the prices, and the shadow prices of the lines that bind before or after a loss, to a plan. */
  read({ y }: Solution, plan: Plan): void {
    const { program, grid } = this.span;
    const { buses, lines } = grid.network;
    this.hours.forEach(({ hour, limits }, block) => {
      this.addPrices(block, y, plan.prices, (hour - plan.startHour) * buses.length);
      limits.forEach(({ limit: line }, k) => {
        const price = Math.abs(y[program.networkBlocks[block].rows[k]]);
        if (line !== BALANCE && line < lines.length && price > LEAST_PRICE)
          plan.shadowPrices.push({ line, hour, price });
      });
    });
  }

  /** What one more MW of demand costs at each bus in a block: it moves the bounds of all its rows. */
  addPrices(block: number, y: Float64Array, prices: Float64Array, offset: number): void {
    const { rows } = this.span.program.networkBlocks[block];
    this.hours[block].limits.forEach(({ factors }, k) => void addScaled(prices, offset, factors.ptdf, y[rows[k]]));
  }

  /** For each block, the limits without a row that are broken or nearly so, the worst first. */
  private nearLimits(x: Float64Array): NearLimit[][] {
    const { lowerLimit, upperLimit } = this.span.grid.network;
    const near = this.hours.map((): NearLimit[] => []);
    const writeInjections = this.injections(x);
    for (const [topology, blocks] of this.blocksByTopology)
      scanLimits(topology, blocks, writeInjections, (block, limit, value) => {
        if (this.hours[block].normalLimits.has(limit)) return;
        const excess = Math.max(value - upperLimit[limit], lowerLimit[limit] - value);
        near[block].push({ limit, excess, share: excess / (Math.abs(value) + NEGLIGIBLE) });
      });
    return near.map((limits) => limits.sort((a, b) => b.share - a.share));
  }

  /** lower ≤ offset + Σ ptdf · (injection − demand) + Σ relief ≤ upper */
  addLimit(block: number, row: NetworkLimit, lower: number, upper: number, relief: Term[] = []): void {
    const { program, terminalBuses } = this.span;
    const { hour, limits, idleMw, reachMw } = this.hours[block];
    const { factors } = row;
    const atTerminals = this.atTerminals.get(factors) ?? Float64Array.from(terminalBuses, (bus) => factors.ptdf[bus]);
    this.atTerminals.set(factors, atTerminals);
    const fromDemand = -dot(factors.ptdf, idleMw) - factors.offset;
    const terms = [...relief];
    if (this.excessCost !== undefined && row.limit !== BALANCE) {
      const forced = Math.max(0, lower, -upper) + Math.abs(factors.offset);
      const most = 2 * reachMw * this.normsOf(factors).most + forced + 1;
      row.firstExcess = program.columnCount;
      for (const sign of [-1, 1]) terms.push([sign, program.addColumn(hour, 0, most, this.excessCost)]);
    }
    // A limit on one side only still needs finite bounds, so the other side gets one that no schedule can reach.
    const beyond = (): number =>
      terms.reduce(
        (sum, [, column]) => sum + program.upper[column],
        3 * reachMw * this.normsOf(factors).sum + 1 + Math.abs(factors.offset),
      );
    program.addNetworkRow(
      block,
      fromDemand + (lower > -Infinity ? lower : Math.min(upper, 0) - beyond()),
      fromDemand + (upper < Infinity ? upper : Math.max(lower, 0) + beyond()),
      atTerminals,
      terms.map(([, column]) => column),
      terms.map(([sign]) => sign),
    );
    limits.push(row);
  }

  /** Σ |ptdf| and max |ptdf| over the buses. */
  normsOf(factors: PtdfRow): { sum: number; most: number } {
    const known = this.norms.get(factors);
    if (known) return known;
    const norms = { sum: 0, most: 0 };
    for (const ptdf of factors.ptdf) {
      norms.sum += Math.abs(ptdf);
      norms.most = Math.max(norms.most, Math.abs(ptdf));
    }
    this.norms.set(factors, norms);
    return norms;
  }
}
