import { NO_SLOT } from "../engines/program.js";
import { addScaled, dot } from "../engines/row-matrix.js";
import type { ShiftFactors, Topology } from "../network/network.js";
import type { Span } from "./span.js";

const NEGLIGIBLE = 1e-6;
/** A limit that has been broken in some hour is added to other hours once they use this share of it. */
const NEAR_SHARE = 0.8;
/** Mending the worst few limits of an hour usually mends most of the rest. */
const LEAST_NEW_ROWS = 5;
export const BALANCE = -1;

/** One hour of one world. */
export interface NetworkHour {
  world: number;
  hour: number;
  topology: Topology;
  demandMw: Float64Array;
  /** No bus can inject or draw more than this. */
  reachMw: number;
  /** For each of the pool's rows, the number of its limit, or `BALANCE`. */
  limits: number[];
  shiftFactors: ShiftFactors[];
  /** The first of the columns for shortage and surplus, a pair per bus. */
  firstUnserved?: number;
}

/**
 * The DC network, with no angle variables: (3) as one balance per island, and the limits (9), (10) as rows of
 * shift factors, added where a trial schedule needs them. Scenarios repeat it as (20)-(25).
 */
export class NetworkRows {
  /** By pool. */
  readonly hours: NetworkHour[];
  private readonly span: Span;
  private readonly atTerminals = new Map<ShiftFactors, Float64Array>();
  private readonly hasBeenBroken: Uint8Array;
  private readonly nearLower: Float64Array;
  private readonly nearUpper: Float64Array;

  /** Every device must have been added before. */
  constructor(span: Span) {
    const { program } = span;
    const deviceMw = new Float64Array(program.pools.length);
    program.slot.forEach((slot, column) => {
      if (slot !== NO_SLOT)
        deviceMw[Math.floor(slot / program.terminals)] += Math.max(-program.lower[column], program.upper[column]);
    });
    this.span = span;
    const { lowerLimit, upperLimit } = span.grid.network;
    this.hasBeenBroken = new Uint8Array(upperLimit.length);
    this.nearLower = lowerLimit.map((limit) => Math.max(limit, NEAR_SHARE * limit));
    this.nearUpper = upperLimit.map((limit) => Math.min(limit, NEAR_SHARE * limit));
    this.hours = program.pools.map(({ hour }, pool) => {
      const world = Math.floor(pool / span.hours);
      const demandMw = span.worlds[world].demandAt(hour);
      const reachMw = demandMw.reduce((sum, mw) => sum + Math.abs(mw), deviceMw[pool] + 1);
      return {
        world,
        hour,
        topology: span.worlds[world].topologyAt(hour),
        demandMw,
        reachMw,
        limits: [],
        shiftFactors: [],
      };
    });
    this.hours.forEach((networkHour, pool) => {
      this.addUnserved(networkHour);
      for (const island of networkHour.topology.islands) this.addRow(pool, BALANCE, island, 0, 0);
    });
  }

  /** Returns a function that gives a pool's net injection at each bus, in an array that it reuses. */
  injections(x: Float64Array): (pool: number) => Float64Array {
    const { program, grid, terminalBuses } = this.span;
    const { slot, direction, terminals } = program;
    const injectedMw = new Float64Array(program.pools.length * terminals);
    for (let j = 0; j < slot.length; j++) if (slot[j] !== NO_SLOT) injectedMw[slot[j]] += direction[j] * x[j];
    const netMw = new Float64Array(grid.network.buses.length);
    return (pool) => {
      const { demandMw } = this.hours[pool];
      for (let bus = 0; bus < netMw.length; bus++) netMw[bus] = -demandMw[bus];
      for (let k = 0; k < terminals; k++) netMw[terminalBuses[k]] += injectedMw[pool * terminals + k];
      return netMw;
    };
  }

  addViolatedRows(x: Float64Array): number {
    const injectionsOf = this.injections(x);
    const values = new Float64Array(this.hasBeenBroken.length);
    let worst = 0;
    const candidates = this.hours.map((networkHour, pool) => {
      const { topology } = networkHour;
      const angles = injectionsOf(pool);
      topology.solveAngles(angles);
      topology.limitedValues(angles, values);
      const near = this.nearLimits(networkHour, values);
      for (const { limit, excess } of near.slice(0, Math.max(LEAST_NEW_ROWS, networkHour.limits.length))) {
        if (excess <= NEGLIGIBLE) continue;
        this.hasBeenBroken[limit] = 1;
        worst = Math.max(worst, excess);
      }
      return near;
    });
    if (worst === 0) return 0;
    candidates.forEach((near, pool) => {
      for (const { limit } of near) if (this.hasBeenBroken[limit]) this.addLimit(pool, limit);
    });
    return worst;
  }

  /** What one more MW of demand costs at each bus in a pool: it moves the bounds of all its rows. */
  addPrices(pool: number, y: Float64Array, prices: Float64Array, offset: number): void {
    const { rows } = this.span.program.pools[pool];
    this.hours[pool].shiftFactors.forEach(({ perMw }, k) => void addScaled(prices, offset, perMw, y[rows[k]]));
  }

  /** The limits without a row that are broken or nearly so, the worst first. */
  private nearLimits({ topology, limits }: NetworkHour, values: Float64Array): { limit: number; excess: number }[] {
    const { lowerLimit, upperLimit } = topology.network;
    const { nearLower, nearUpper } = this;
    const near: { limit: number; excess: number; share: number }[] = [];
    for (let limit = 0; limit < values.length; limit++) {
      const value = values[limit];
      if (value < nearUpper[limit] && value > nearLower[limit]) continue;
      const excess = Math.max(value - upperLimit[limit], lowerLimit[limit] - value);
      if (!limits.includes(limit) && topology.holds(limit))
        near.push({ limit, excess, share: excess / (Math.abs(value) + NEGLIGIBLE) });
    }
    return near.sort((a, b) => b.share - a.share);
  }

  private addUnserved(networkHour: NetworkHour): void {
    const { span } = this;
    const { world, hour, reachMw, demandMw } = networkHour;
    const { unservedCost } = span.worlds[world];
    if (unservedCost === undefined) return;
    networkHour.firstUnserved = span.program.columnCount;
    for (let bus = 0; bus < demandMw.length; bus++)
      for (const direction of [1, -1] as const)
        span.program.inject(
          span.program.addColumn(hour, 0, 2 * reachMw, unservedCost),
          span.slotOf(world, hour, bus),
          direction,
        );
  }

  private addLimit(pool: number, limit: number): void {
    const { topology, reachMw } = this.hours[pool];
    const { lowerLimit, upperLimit } = topology.network;
    const factors = topology.shiftFactors(limit);
    const [lower, upper] = [lowerLimit[limit], upperLimit[limit]];
    // A limit on one side only still needs finite bounds, so the other side gets one that no schedule can reach.
    const beyond = (): number =>
      factors.perMw.reduce((sum, perMw) => sum + 3 * reachMw * Math.abs(perMw), 1 + Math.abs(factors.offset));
    this.addRow(
      pool,
      limit,
      factors,
      lower > -Infinity ? lower : Math.min(upper, 0) - beyond(),
      upper < Infinity ? upper : Math.max(lower, 0) + beyond(),
    );
  }

  /** lower ≤ offset + Σ perMw · (injection − demand) ≤ upper */
  private addRow(pool: number, limit: number, factors: ShiftFactors, lower: number, upper: number): void {
    const { limits, shiftFactors, demandMw } = this.hours[pool];
    const atTerminals =
      this.atTerminals.get(factors) ?? Float64Array.from(this.span.terminalBuses, (bus) => factors.perMw[bus]);
    const fromDemand = dot(factors.perMw, demandMw) - factors.offset;
    this.atTerminals.set(factors, atTerminals);
    this.span.program.addPoolRow(pool, lower + fromDemand, upper + fromDemand, atTerminals);
    limits.push(limit);
    shiftFactors.push(factors);
  }
}
