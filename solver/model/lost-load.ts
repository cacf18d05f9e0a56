import type { OmittedTerms } from "../engines/interior-point/block.js";
import { NO_SLOT, type Program } from "../engines/program.js";
import type { PtdfRow } from "../network/network.js";
import type { NetworkHour, NetworkRows } from "./network-rows.js";
import type { Span } from "./span.js";

/** An hour gets its columns once a price reaches this share of the cost of lost load. */
const NEAR_SHARE = 0.2;
/** The barrier alone drives prices to about μ over this distance, which is no sign of a shortage. */
const BARRIER_DISTANCE_MW = 50;

/** Whether the demand of each pool lies strictly within the range of its devices. */
function poolsThatCanBalance({ slot, direction, lower, upper, terminals }: Program, hours: NetworkHour[]): boolean[] {
  const leastMw = Float64Array.from(hours, ({ idleMw }) => idleMw.reduce((total, mw) => total + mw, 0));
  const mostMw = leastMw.slice();
  for (let j = 0; j < slot.length; j++) {
    if (slot[j] === NO_SLOT) continue;
    const pool = Math.floor(slot[j] / terminals);
    leastMw[pool] += direction[j] > 0 ? lower[j] : -upper[j];
    mostMw[pool] += direction[j] > 0 ? upper[j] : -lower[j];
  }
  return hours.map((_, pool) => leastMw[pool] < 0 && mostMw[pool] > 0);
}

/**
 * Shortage and surplus at each bus of a scenario. They are most of the columns, and nearly always stay at 0, so with
 * "priced" an hour gets them only when its prices call for them. Until then they still count in the lower bound.
 */
export class LostLoad {
  private readonly span: Span;
  private readonly network: NetworkRows;
  private readonly steepestOf = new Map<PtdfRow, number>();
  private waitingPools: number[] = [];

  constructor(span: Span, network: NetworkRows, columns: "all" | "priced") {
    this.span = span;
    this.network = network;
    if (span.worlds.every(({ unservedCost }) => unservedCost === undefined)) return;
    const canBalance = poolsThatCanBalance(span.program, network.hours);
    network.hours.forEach((networkHour, pool) => {
      if (span.worlds[networkHour.world].unservedCost === undefined) return;
      // Without them some hours could not balance at all, which would send the prices far astray.
      if (columns === "all" || networkHour.topology.islands.length > 1 || !canBalance[pool])
        this.addColumns(networkHour);
      else this.waitingPools.push(pool);
    });
  }

  addPricedColumns(y: Float64Array, mu: number): OmittedTerms {
    const { span, network } = this;
    const prices = new Float64Array(span.grid.network.buses.length);
    const terms = { lowerBound: 0, conflict: 0 };
    this.waitingPools = this.waitingPools.filter((pool) => {
      const networkHour = network.hours[pool];
      const cost = this.costOf(networkHour);
      const mostMw = 2 * networkHour.reachMw;
      const ceiling = this.priceCeiling(pool, y);
      terms.conflict -= prices.length * ceiling * mostMw;
      if (ceiling < NEAR_SHARE * cost) return true;
      network.addPrices(pool, y, prices.fill(0), 0);
      let highest = 0;
      for (const price of prices) {
        highest = Math.max(highest, Math.abs(price));
        terms.lowerBound += Math.min(0, cost - Math.abs(price)) * mostMw;
      }
      if (highest < NEAR_SHARE * cost + mu / BARRIER_DISTANCE_MW) return true;
      this.addColumns(networkHour);
      return false;
    });
    return terms;
  }

  /** Gives every hour its columns. Returns whether any lacked them. */
  complete(): boolean {
    const networkBlocks = this.waitingPools.splice(0);
    for (const pool of networkBlocks) this.addColumns(this.network.hours[pool]);
    return networkBlocks.length > 0;
  }

  private costOf({ world }: NetworkHour): number {
    return this.span.worlds[world].unservedCost as number;
  }

  /** |price| ≤ Σ |y| · max |shift factor| over the pool's rows, at every bus. */
  private priceCeiling(pool: number, y: Float64Array): number {
    const { rows } = this.span.program.networkBlocks[pool];
    return this.network.hours[pool].shiftFactors.reduce((ceiling, factors, k) => {
      if (!this.steepestOf.has(factors))
        this.steepestOf.set(
          factors,
          factors.ptdf.reduce((most, ptdf) => Math.max(most, Math.abs(ptdf)), 0),
        );
      return ceiling + Math.abs(y[rows[k]]) * (this.steepestOf.get(factors) as number);
    }, 0);
  }

  private addColumns(networkHour: NetworkHour): void {
    const { span } = this;
    const { program } = span;
    const { world, hour, reachMw } = networkHour;
    const cost = this.costOf(networkHour);
    networkHour.firstUnserved = program.columnCount;
    for (let bus = 0; bus < span.grid.network.buses.length; bus++)
      for (const direction of [1, -1] as const)
        program.inject(program.addColumn(hour, 0, 2 * reachMw, cost), span.slotOf(world, hour, bus), direction);
  }
}
