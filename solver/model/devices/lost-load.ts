import type { OmittedTerms } from "../../engines/interior-point/block.js";
import { NO_SLOT, type Program, type Solution } from "../../engines/program.js";
import type { DeviceKind, DeviceModel } from "../device.js";
import type { NetworkHour, NetworkRows } from "../network-rows.js";
import { DUST, type Plan } from "../plan.js";
import { Layout } from "../series.js";
import type { Span } from "../span.js";
import { placeUnserved } from "./unserved.js";

/** An hour gets its columns once a price reaches this share of the cost of lost load. */
const NEAR_SHARE = 0.2;
/** The barrier alone drives prices to about μ over this distance, which is no sign of a shortage. */
const BARRIER_DISTANCE_MW = 50;

/**
 * Shortage and surplus at each bus of a scenario. They are most of the columns, and nearly always stay at 0, so an
 * hour gets them only when its prices call for them. Until then they still count in the lower bound.
 */
export const lostLoad: DeviceKind = {
  name: "lostLoad",
  series: [],
  isRecourse: true,
  isIn: ({ scenarios }) => scenarios.some(({ unservedCost }) => unservedCost !== undefined),
  layout: ({ network }, part) => new Layout(network.buses.length, part),
  add: (span, network) => new LostLoad(span, network()),
  report({ network, study }, plan, s, round) {
    const mwByBus = new Map<number, Float64Array>();
    for (const { bus, hour, mw } of plan.scenarios[s].unserved)
      mwByBus.set(bus, (mwByBus.get(bus) ?? new Float64Array(study.hours)).fill(mw, hour, hour + 1));
    const entries = [...mwByBus].map(([bus, mw]) => [network.buses[bus].id, { unservedMw: round(mw, 0, study.hours) }]);
    return { buses: Object.fromEntries(entries) };
  },
};

/** Whether the demand of each block lies strictly within the range of its devices. */
function blocksThatCanBalance(program: Program, hours: NetworkHour[]): boolean[] {
  const { slot, direction, lower, upper, terminals, columnCount } = program;
  const leastMw = Float64Array.from(hours, ({ idleMw }) => idleMw.reduce((total, mw) => total + mw, 0));
  const mostMw = leastMw.slice();
  for (let j = 0; j < columnCount; j++) {
    const block = Math.floor(slot[j] / terminals);
    if (slot[j] === NO_SLOT || block >= hours.length) continue;
    leastMw[block] += Math.min(direction[j] * lower[j], direction[j] * upper[j]);
    mostMw[block] += Math.max(direction[j] * lower[j], direction[j] * upper[j]);
  }
  return hours.map((_, block) => leastMw[block] < 0 && mostMw[block] > 0);
}

class LostLoad implements DeviceModel {
  private readonly span: Span;
  private readonly network: NetworkRows;
  private waitingBlocks: number[] = [];

  constructor(span: Span, network: NetworkRows) {
    this.span = span;
    this.network = network;
    const canBalance = blocksThatCanBalance(span.program, network.hours);
    network.hours.forEach((networkHour, block) => {
      if (span.grid.scenarios[networkHour.scenario].unservedCost === undefined) return;
      // Without them some hours could not balance at all, which would send the prices far astray.
      if (networkHour.topology.islands.length > 1 || !canBalance[block]) this.addColumns(networkHour);
      else this.waitingBlocks.push(block);
    });
  }

  addPricedColumns(y: Float64Array, mu: number): OmittedTerms {
    const { span, network } = this;
    const prices = new Float64Array(span.grid.network.buses.length);
    const terms = { lowerBound: 0, farkasValue: 0 };
    this.waitingBlocks = this.waitingBlocks.filter((block) => {
      const networkHour = network.hours[block];
      const cost = this.costOf(networkHour);
      const mostMw = 2 * networkHour.reachMw;
      const ceiling = this.priceCeiling(block, y);
      terms.farkasValue -= prices.length * ceiling * mostMw;
      if (ceiling < NEAR_SHARE * cost) return true;
      network.addPrices(block, y, prices.fill(0), 0);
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

  read({ x }: Solution, plan: Plan): void {
    const { network } = this;
    const buses = this.span.grid.network.buses.length;
    const injectionsOf = network.injections(x);
    network.hours.forEach((networkHour, block) => {
      const { scenario, hour, firstUnserved } = networkHour;
      if (firstUnserved === undefined) return;
      const unservedMw = new Float64Array(buses);
      for (let bus = 0, column = firstUnserved; bus < buses; bus++, column += 2)
        if (Math.abs(x[column] - x[column + 1]) > DUST) unservedMw[bus] = x[column] - x[column + 1];
      if (!unservedMw.some(Boolean)) return;
      const ownMw = injectionsOf(block, new Float64Array(buses)).map((mw, bus) => mw - unservedMw[bus]);
      placeUnserved(networkHour, ownMw, unservedMw).forEach((mw, bus) => {
        if (mw !== 0) plan.scenarios[scenario].unserved.push({ bus, hour, mw });
      });
    });
  }

  addOmittedColumns(): void {
    for (const block of this.waitingBlocks.splice(0)) this.addColumns(this.network.hours[block]);
  }

  private costOf({ scenario }: NetworkHour): number {
    return this.span.grid.scenarios[scenario].unservedCost as number;
  }

  /** |price| ≤ Σ |y| · max |PTDF| over the block's rows, at every bus. */
  private priceCeiling(block: number, y: Float64Array): number {
    const { rows } = this.span.program.networkBlocks[block];
    return this.network.hours[block].limits.reduce(
      (ceiling, { factors }, k) => ceiling + Math.abs(y[rows[k]]) * this.network.normsOf(factors).most,
      0,
    );
  }

  private addColumns(networkHour: NetworkHour): void {
    const { span } = this;
    const { program } = span;
    const { scenario, hour, reachMw } = networkHour;
    const cost = this.costOf(networkHour);
    networkHour.firstUnserved = program.columnCount;
    for (let bus = 0; bus < span.grid.network.buses.length; bus++)
      for (const direction of [1, -1] as const)
        span.inject(program.addColumn(hour, 0, 2 * reachMw, cost), scenario, bus, direction);
  }
}
