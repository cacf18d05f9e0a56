import type { Cause } from "../case/result.js";
import type { Grid } from "../model/grid.js";
import { alsoIn, amount, amounts, demandPlaces, named, placeOf, when } from "./words.js";

/** The totals of one island in one hour. */
interface Totals {
  busIds: string[];
  units: number[];
  demandMw: number;
  leastMw: number;
  mostMw: number;
  fleetSwingMw: number;
}

/** A cause in one hour. Those with one key are told together, by the largest. */
interface Finding {
  key: string;
  hour: number;
  sizeMw: number;
  tell(): Omit<Cause, "hours">;
}

const NEGLIGIBLE_MW = 1e-6;

function totalsByIsland({ network, units, fleets, scenarios: [base] }: Grid, hour: number): Map<number, Totals> {
  const { rootOf } = base.topologyAt(hour);
  const islands = new Map(
    [...new Set(rootOf)].map((root): [number, Totals] => [
      root,
      { busIds: [], units: [], demandMw: 0, leastMw: 0, mostMw: 0, fleetSwingMw: 0 },
    ]),
  );
  const islandOf = (busId: string): Totals => islands.get(rootOf[network.indexOf(busId)]) as Totals;
  base.demandAt(hour).forEach((mw, bus) => {
    const island = islands.get(rootOf[bus]) as Totals;
    island.busIds.push(network.buses[bus].id);
    island.demandMw += mw;
  });
  units.forEach(({ bus }, g) => {
    if (base.isOut(g, hour)) return;
    const island = islandOf(bus);
    island.units.push(g);
    island.leastMw += base.leastMw(g, hour);
    island.mostMw += base.mostMw(g, hour);
  });
  for (const { bus, maxChargeMw, maxDischargeMw } of fleets.map((_, f) => base.fleetAt(f))) {
    const busId = bus[hour];
    if (busId === undefined) continue;
    const island = islandOf(busId);
    island.leastMw -= maxChargeMw;
    island.mostMw += maxDischargeMw;
    island.fleetSwingMw += Math.max(maxChargeMw, maxDischargeMw);
  }
  return islands;
}

function levelFinding({ study }: Grid, hour: number, { busIds, demandMw, leastMw, mostMw }: Totals): Finding {
  const isShort = demandMw > mostMw;
  const sizeMw = Math.max(demandMw - mostMw, leastMw - demandMw);
  const tell = (): Omit<Cause, "hours"> => {
    const isIsland = busIds.length <= study.buses.length / 2;
    const [demand, limit] = amounts(demandMw, isShort ? mostMw : leastMw);
    const where = isIsland ? ` at ${named("bus", busIds)}, cut off from the rest of the grid,` : "";
    const comparison = isShort
      ? `exceeds the ${limit} MW that the units and fleets can deliver`
      : `is below the ${limit} MW that the units must produce and the fleets cannot absorb`;
    return {
      kind: isIsland ? "island" : isShort ? "capacity" : "surplus",
      ids: isIsland ? busIds : [],
      message: `At ${when(study, hour)} the demand of ${demand} MW${where} ${comparison}: ${amount(sizeMw)} MW ${isShort ? "short" : "too much"}.`,
      places: demandPlaces(study, hour, busIds),
    };
  };
  return { key: `${isShort} ${busIds[0]} ${busIds.length}`, hour, sizeMw, tell };
}

function rampFinding({ study, units, scenarios: [base] }: Grid, hour: number, before: Totals, now: Totals): Finding {
  const changeMw = now.demandMw - before.demandMw;
  const field = changeMw > 0 ? "rampUpMw" : "rampDownMw";
  const rangeMw = (g: number): number =>
    changeMw > 0 ? base.mostMw(g, hour) - base.leastMw(g, hour - 1) : base.mostMw(g, hour - 1) - base.leastMw(g, hour);
  const rampMw = now.units.reduce((sum, g) => sum + Math.min(units[g][field] ?? Infinity, rangeMw(g)), 0);
  const swingMw = before.fleetSwingMw + now.fleetSwingMw;
  const sizeMw = Math.abs(changeMw) - rampMw - swingMw;
  const tell = (): Omit<Cause, "hours"> => {
    const ids = now.units.filter((g) => (units[g][field] ?? Infinity) < rangeMw(g)).map((g) => units[g].id);
    const [change, ramp] = amounts(Math.abs(changeMw), rampMw);
    const help = swingMw > 0 ? ` and the fleets can make up ${amount(swingMw)} MW` : "";
    return {
      kind: "ramp",
      ids,
      message: `At ${when(study, hour)} demand ${changeMw > 0 ? "rises" : "falls"} by ${change} MW, but the units together can ramp only ${ramp} MW${help}: ${amount(sizeMw)} MW too little.`,
      places: [
        ...ids.slice(0, 3).map((id) => placeOf(study, "generators", id, field)),
        ...demandPlaces(study, hour, now.busIds),
      ],
    };
  };
  return { key: `${field} ${now.busIds[0]}`, hour, sizeMw, tell };
}

/** Hours in which an island's totals cannot balance, or cannot change fast enough, whatever the lines allow. */
export function balanceCauses(grid: Grid): Cause[] {
  const [base] = grid.scenarios;
  const levels: Finding[] = [];
  const ramps: Finding[] = [];
  let earlier = new Map<number, Totals>();
  for (let hour = 0; hour < grid.study.hours; hour++) {
    const islands = totalsByIsland(grid, hour);
    for (const [root, now] of islands) {
      const level = levelFinding(grid, hour, now);
      const before = earlier.get(root);
      if (level.sizeMw > NEGLIGIBLE_MW) {
        levels.push(level);
        // The steps into and out of an impossible hour would only tell of it again.
        islands.delete(root);
      } else if (before && base.topologyAt(hour) === base.topologyAt(hour - 1) && `${before.units}` === `${now.units}`)
        ramps.push(rampFinding(grid, hour, before, now));
    }
    earlier = islands;
  }
  return [...told(levels), ...told(ramps.filter(({ sizeMw }) => sizeMw > NEGLIGIBLE_MW))];
}

function told(findings: Finding[]): Cause[] {
  const byKey = new Map<string, Finding[]>();
  for (const finding of findings.sort((a, b) => b.sizeMw - a.sizeMw))
    byKey.set(finding.key, [...(byKey.get(finding.key) ?? []), finding]);
  return [...byKey.values()].map((group) => {
    const hours = group.map(({ hour }) => hour).sort((a, b) => a - b);
    const cause = group[0].tell();
    return { ...cause, hours, message: cause.message + alsoIn(hours) };
  });
}
