import type { Session } from "../case/schema.js";
import { Switching } from "../model/devices/switching.js";
import { mostChargeMw, mostDischargeMw } from "../model/fleet-limits.js";
import type { Grid } from "../model/grid.js";
import { KW_PER_MW, pluggedShare } from "../model/session-limits.js";
import type { Topology } from "../network/network.js";

/** Sets of buses that balance together in one topology. */
export interface Areas {
  count: number;
  areaOf: Int32Array;
}

/** What bounds the balance of one area in one hour, whatever its lines allow. All in MW. */
export class AreaTotals {
  /** With `evMw`, which is the charging that cannot be moved out of the hour. */
  demandMw = 0;
  evMw = 0;
  /** The range of the units' output, and how far it can rise and fall from the hour before. */
  leastMw = 0;
  mostMw = 0;
  riseMw = 0;
  fallMw = 0;
  /** The most that the units without a profile could hold as spinning reserve. */
  roomMw = 0;
  /** How much more, and how much less, than the demand the EVs and the links can take. */
  absorbMw = 0;
  relieveMw = 0;
}

/** The islands of each topology, or with `joinsLinks` the groups of islands that links join. */
export function areasBy({ network, links }: Grid, joinsLinks: boolean): (topology: Topology) => Areas {
  const known = new Map<Topology, Areas>();
  return (topology) => {
    if (!known.has(topology)) {
      let rootOf = topology.rootOf;
      for (const { from, to } of joinsLinks ? links : []) {
        const [kept, joined] = [rootOf[network.indexOf(from)], rootOf[network.indexOf(to)]];
        if (kept !== joined) rootOf = rootOf.map((root) => (root === joined ? kept : root));
      }
      const numbers = new Map([...new Set(rootOf)].map((root, area) => [root, area]));
      known.set(topology, { count: numbers.size, areaOf: rootOf.map((root) => numbers.get(root) as number) });
    }
    return known.get(topology) as Areas;
  };
}

/** What a unit can give in each base-case hour. A committable one may also be off, as far as its initial state allows. */
export function outputRangeOf(grid: Grid, g: number): Record<"leastMw" | "mostMw", (hour: number) => number> {
  const [base] = grid.scenarios;
  if (!grid.units[g].committable)
    return {
      leastMw: (hour) => (base.isOut(g, hour) ? 0 : base.leastMw(g, hour)),
      mostMw: (hour) => (base.isOut(g, hour) ? 0 : base.mostMw(g, hour)),
    };
  const switching = new Switching(grid, g);
  const either = (hour: number, runningMw: number, pick: (a: number, b: number) => number): number =>
    switching.mustRun(hour) ? runningMw : switching.mayRun(hour) ? pick(0, runningMw) : 0;
  return {
    leastMw: (hour) => either(hour, base.leastMw(g, hour), Math.min),
    mostMw: (hour) => either(hour, base.mostMw(g, hour), Math.max),
  };
}

/** What one vehicle must draw in an hour, because the rest of its stay at full power cannot bring its energy. */
export function leastChargeKw(session: Session, hour: number): number {
  const { start, end, energyKwh, maxChargeKw, efficiency = 1 } = session;
  return Math.max(0, energyKwh / efficiency - maxChargeKw * (end - start - pluggedShare(session, hour)));
}

type TotalsAt = (hour: number, bus: number) => AreaTotals;

function addUnits(grid: Grid, totalsAt: TotalsAt): void {
  const [base] = grid.scenarios;
  grid.units.forEach(({ bus: busId, committable, profile, minMw, rampUpMw = Infinity, rampDownMw = Infinity }, g) => {
    const bus = grid.network.indexOf(busId);
    const range = outputRangeOf(grid, g);
    let [leastBeforeMw, mostBeforeMw, wasOut] = [-Infinity, Infinity, true];
    for (let hour = 0; hour < grid.study.hours; hour++) {
      const totals = totalsAt(hour, bus);
      const leastMw = range.leastMw(hour);
      const mostMw = range.mostMw(hour);
      const isOut = base.isOut(g, hour);
      const isFree = committable || isOut || wasOut;
      totals.leastMw += leastMw;
      totals.mostMw += mostMw;
      totals.riseMw += Math.min(isFree ? Infinity : rampUpMw, mostMw - leastBeforeMw);
      totals.fallMw += Math.min(isFree ? Infinity : rampDownMw, mostBeforeMw - leastMw);
      if (profile === undefined && !isOut) totals.roomMw += Math.max(0, mostMw - minMw);
      leastBeforeMw = leastMw;
      mostBeforeMw = mostMw;
      wasOut = isOut;
    }
  });
}

function addDraw(totals: AreaTotals, forcedMw: number, mostMw: number, backMw: number): void {
  totals.demandMw += forcedMw;
  totals.evMw += forcedMw;
  totals.absorbMw += Math.max(0, mostMw - forcedMw);
  totals.relieveMw += backMw;
}

function addEvs(grid: Grid, totalsAt: TotalsAt): void {
  const { network, policy, fixedSessionMw } = grid;
  for (const f of grid.fleets.keys()) {
    const fleet = grid.scenarios[0].fleetAt(f);
    for (let hour = 0, bus = 0; hour < fleet.bus.length; hour++) {
      const busId = fleet.bus[hour];
      if (busId === undefined) continue;
      if (busId !== fleet.bus[hour - 1]) bus = network.indexOf(busId);
      const fixedMw = fleet.fixedChargeMw?.[hour];
      addDraw(totalsAt(hour, bus), fixedMw ?? 0, fixedMw ?? mostChargeMw(fleet, hour), mostDischargeMw(fleet, hour));
    }
  }
  // The demand holds these already.
  fixedSessionMw?.forEach((mw, at) => {
    totalsAt(Math.floor(at / network.buses.length), at % network.buses.length).evMw += mw;
  });
  for (const session of fixedSessionMw ? [] : grid.sessions) {
    const bus = network.indexOf(session.bus);
    const mwPerKw = (session.count ?? 1) / KW_PER_MW;
    const dischargeKw = policy === "v2g" ? (session.maxDischargeKw ?? 0) : 0;
    for (let hour = Math.floor(session.start); hour < session.end; hour++) {
      const mostMw = mwPerKw * pluggedShare(session, hour) * session.maxChargeKw;
      const forcedMw = Math.min(mostMw, mwPerKw * leastChargeKw(session, hour));
      const backMw = forcedMw > 0 ? 0 : mwPerKw * pluggedShare(session, hour) * dischargeKw;
      addDraw(totalsAt(hour, bus), forcedMw, mostMw, backMw);
    }
  }
}

/** The base case's totals by hour, then area. */
export function areaTotals(grid: Grid, areas: Areas[]): AreaTotals[][] {
  const { network, links, scenarios } = grid;
  const totals = areas.map(({ count }) => Array.from({ length: count }, () => new AreaTotals()));
  const totalsAt: TotalsAt = (hour, bus) => totals[hour][areas[hour].areaOf[bus]];
  for (let hour = 0; hour < areas.length; hour++) {
    const demandMw = scenarios[0].demandAt(hour);
    for (let bus = 0; bus < demandMw.length; bus++) totalsAt(hour, bus).demandMw += demandMw[bus];
    for (const { from, to, limitMw, reverseLimitMw = limitMw } of links) {
      const [sender, receiver] = [totalsAt(hour, network.indexOf(from)), totalsAt(hour, network.indexOf(to))];
      if (sender === receiver) continue;
      sender.absorbMw += limitMw;
      sender.relieveMw += reverseLimitMw;
      receiver.absorbMw += reverseLimitMw;
      receiver.relieveMw += limitMw;
    }
  }
  addUnits(grid, totalsAt);
  addEvs(grid, totalsAt);
  return totals;
}
