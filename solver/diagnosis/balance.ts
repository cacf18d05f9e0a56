import type { Place } from "../case/problem.js";
import type { Cause } from "../case/result.js";
import type { Link } from "../case/schema.js";
import { capitalised } from "../case/wording.js";
import { spinningRequirementMw } from "../model/devices/spinning-reserve.js";
import type { Grid } from "../model/grid.js";
import { immediateChargeKw, KW_PER_MW } from "../model/session-limits.js";
import { type Areas, type AreaTotals, areasBy, areaTotals, leastChargeKw, outputRangeOf } from "./area-totals.js";
import {
  alsoIn,
  amount,
  amounts,
  demandPlaces,
  largest,
  MOST_CAUSES,
  named,
  placeOf,
  reservePlace,
  when,
} from "./words.js";

/** One area in one hour. */
interface Site {
  grid: Grid;
  hour: number;
  areas: Areas;
  area: number;
  totals: AreaTotals;
}

type Telling = Omit<Cause, "hours">;

/** A cause in one hour. Those with one key are told together, by the largest. */
interface Finding {
  key: string;
  hour: number;
  sizeMw: number;
  tell(): Telling;
}

const NEGLIGIBLE_MW = 1e-6;

const holds = ({ grid, areas, area }: Site, busId: string): boolean =>
  areas.areaOf[grid.network.indexOf(busId)] === area;
const busIdsOf = (site: Site): string[] => site.grid.network.buses.map(({ id }) => id).filter((id) => holds(site, id));
const unitsOf = (site: Site): number[] =>
  [...site.grid.units.keys()].filter((g) => holds(site, site.grid.units[g].bus));

/** The cells that set the demand: the sizes of the EVs that must charge in the hour, and the largest load. */
function demandPlacesOf(site: Site): Place[] {
  const { grid, hour, totals } = site;
  const { study, fleets, sessions, scenarios } = grid;
  const loads = demandPlaces(study, hour, busIdsOf(site));
  if (totals.evMw <= NEGLIGIBLE_MW) return loads;
  const fleetMw = (f: number): number => {
    const { bus, fixedChargeMw } = scenarios[0].fleetAt(f);
    return bus[hour] !== undefined && holds(site, bus[hour]) ? (fixedChargeMw?.[hour] ?? 0) : 0;
  };
  const kwOf = grid.policy === "immediate" ? immediateChargeKw : leastChargeKw;
  const present = sessions.filter(({ start, end, bus }) => start < hour + 1 && hour < end && holds(site, bus));
  return [
    ...largest([...fleets.keys()], fleetMw).map((f) => placeOf(study, "fleets", fleets[f].id, "vehicles")),
    ...largest(present, (session) => ((session.count ?? 1) * kwOf(session, hour)) / KW_PER_MW).map(({ id }) =>
      placeOf(study, "sessions", id, "count"),
    ),
    ...loads,
  ];
}

/** The committable units that their initial state keeps off in a shortage, or on in a surplus, if that is all that is wrong. */
function unitsHeldInitially(site: Site, isShort: boolean, sizeMw: number): number[] {
  const { grid, hour } = site;
  const [base] = grid.scenarios;
  const heldMw = (g: number): number => {
    if (!grid.units[g].committable || base.isOut(g, hour)) return 0;
    const range = outputRangeOf(grid, g);
    return isShort ? base.mostMw(g, hour) - range.mostMw(hour) : range.leastMw(hour);
  };
  const held = unitsOf(site).filter((g) => heldMw(g) > 0);
  return held.reduce((mw, g) => mw + heldMw(g), NEGLIGIBLE_MW) >= sizeMw ? held : [];
}

function tellLevel(site: Site, isShort: boolean, sizeMw: number): Telling {
  const { grid, hour, totals } = site;
  const { study, units } = grid;
  const busIds = busIdsOf(site);
  const links = grid.links.filter(({ from, to }) => holds(site, from) !== holds(site, to));
  const linkIds = links.map(({ id }) => id);
  const isIsland = busIds.length <= study.buses.length / 2;
  const [demand, limit] = amounts(totals.demandMw, totals.demandMw + (isShort ? -sizeMw : sizeMw));
  const evs = totals.evMw > NEGLIGIBLE_MW ? `, with ${amount(totals.evMw)} MW of EV charging that cannot wait,` : "";
  const apart =
    links.length > 0 ? `joined to the rest only by ${named("link", linkIds)}` : "cut off from the rest of the grid";
  const where = isIsland || links.length > 0 ? ` at ${named("bus", busIds)}, ${apart}${evs ? "" : ","}` : "";
  const comparison = isShort
    ? `exceeds the ${limit} MW that the units${links.length > 0 ? ", links" : ""} and fleets can deliver`
    : `is below the ${limit} MW that the units must produce and the fleets${links.length > 0 ? " and links" : ""} cannot absorb`;
  const message = `At ${when(study, hour)} the demand of ${demand} MW${where}${evs} ${comparison}: ${amount(sizeMw)} MW ${isShort ? "short" : "too much"}.`;
  const leastMw = (g: number): number => outputRangeOf(grid, g).leastMw(hour);
  const minimums = (): Place[] =>
    largest(unitsOf(site), leastMw).map((g) => placeOf(study, "generators", units[g].id, "minMw"));
  const places = isShort ? demandPlacesOf(site) : [...minimums(), ...demandPlaces(study, hour, busIds)];
  const held = unitsHeldInitially(site, isShort, sizeMw).map((g) => units[g].id);
  if (held.length > 0) {
    const fields = ["initialHours", isShort ? "minDownHours" : "minUpHours"];
    return {
      kind: "commitment",
      ids: held,
      message: `${message} ${capitalised(named("unit", held))} cannot ${isShort ? "start" : "stop"} so soon after the state before hour 0.`,
      places: [
        ...held.slice(0, 3).flatMap((id) => fields.map((field) => placeOf(study, "generators", id, field))),
        ...places,
      ],
    };
  }
  const limitOf = ({ id, to, reverseLimitMw }: Link): Place =>
    placeOf(
      study,
      "links",
      id,
      holds(site, to) === isShort || reverseLimitMw === undefined ? "limitMw" : "reverseLimitMw",
    );
  if (links.length > 0) return { kind: "line", ids: linkIds, message, places: [...links.map(limitOf), ...places] };
  return { kind: isIsland ? "island" : isShort ? "capacity" : "surplus", ids: isIsland ? busIds : [], message, places };
}

function levelFinding(site: Site): Finding | undefined {
  const { demandMw, leastMw, mostMw, absorbMw, relieveMw } = site.totals;
  const shortMw = demandMw - relieveMw - mostMw;
  const sizeMw = Math.max(shortMw, leastMw - demandMw - absorbMw);
  if (sizeMw <= NEGLIGIBLE_MW) return undefined;
  const { areaOf } = site.areas;
  const key = `${shortMw > 0} ${areaOf.indexOf(site.area)} ${areaOf.filter((area) => area === site.area).length}`;
  return { key, hour: site.hour, sizeMw, tell: () => tellLevel(site, sizeMw === shortMw, sizeMw) };
}

function rampFinding(site: Site, before: AreaTotals): Finding | undefined {
  const { grid, hour, totals: now } = site;
  const changeMw = now.demandMw - before.demandMw;
  const [field, rampMw, swingMw] =
    changeMw > 0
      ? (["rampUpMw", now.riseMw, before.absorbMw + now.relieveMw] as const)
      : (["rampDownMw", now.fallMw, before.relieveMw + now.absorbMw] as const);
  const sizeMw = Math.abs(changeMw) - rampMw - swingMw;
  if (sizeMw <= NEGLIGIBLE_MW) return undefined;
  const tell = (): Telling => {
    const { study, units } = grid;
    const isSlow = (g: number): boolean => {
      const { leastMw, mostMw } = outputRangeOf(grid, g);
      const rangeMw = changeMw > 0 ? mostMw(hour) - leastMw(hour - 1) : mostMw(hour - 1) - leastMw(hour);
      return !units[g].committable && (units[g][field] ?? Infinity) < rangeMw;
    };
    const ids = unitsOf(site)
      .filter(isSlow)
      .map((g) => units[g].id);
    const [change, ramp] = amounts(Math.abs(changeMw), rampMw);
    const help =
      swingMw > 0
        ? ` and the ${grid.links.length > 0 ? "links and " : ""}fleets can make up ${amount(swingMw)} MW`
        : "";
    return {
      kind: "ramp",
      ids,
      message: `At ${when(study, hour)} demand ${changeMw > 0 ? "rises" : "falls"} by ${change} MW, but the units together can ramp only ${ramp} MW${help}: ${amount(sizeMw)} MW too little.`,
      places: [...ids.slice(0, 3).map((id) => placeOf(study, "generators", id, field)), ...demandPlacesOf(site)],
    };
  };
  return { key: `${field} ${site.areas.areaOf.indexOf(site.area)}`, hour, sizeMw, tell };
}

/** An area's units can keep no more room than their ranges, nor than the demand leaves of its capacity. */
function spinningFinding(sites: Site[], requiredMw: number): Finding | undefined {
  const roomIn = ({ roomMw, mostMw, relieveMw, demandMw }: AreaTotals): number =>
    Math.min(roomMw, mostMw + relieveMw - demandMw);
  const roomMw = sites.reduce((mw, { totals }) => mw + roomIn(totals), 0);
  const sizeMw = requiredMw - roomMw;
  if (sizeMw <= NEGLIGIBLE_MW) return undefined;
  const [{ grid, hour }] = sites;
  const tell = (): Telling => {
    const [required, room] = amounts(requiredMw, roomMw);
    return {
      kind: "spinningReserve",
      ids: [],
      message: `At ${when(grid.study, hour)} the spinning reserve is ${required} MW, but once the demand is served the units without a profile have room for ${room} MW at most: ${amount(sizeMw)} MW too little.`,
      places: [
        reservePlace,
        ...demandPlacesOf(sites.reduce((a, b) => (b.totals.demandMw > a.totals.demandMw ? b : a))),
      ],
    };
  };
  return { key: "spinningReserve", hour, sizeMw, tell };
}

function findingsIn(grid: Grid, areas: Areas[]): Finding[] {
  const totals = areaTotals(grid, areas);
  const requiredMw = spinningRequirementMw(grid);
  const [levels, others]: Finding[][] = [[], []];
  let levelsBefore: (Finding | undefined)[] = [];
  totals.forEach((byArea, hour) => {
    const sites = byArea.map(
      (areaTotals, area): Site => ({ grid, hour, areas: areas[hour], area, totals: areaTotals }),
    );
    const levelsNow = sites.map(levelFinding);
    levelsNow.forEach((level, area) => {
      // The steps into and out of an impossible hour would only tell of it again.
      const hasStep = !level && !levelsBefore[area] && areas[hour] === areas[hour - 1];
      const ramp = hasStep && rampFinding(sites[area], totals[hour - 1][area]);
      if (level) levels.push(level);
      if (ramp) others.push(ramp);
    });
    const spinning = requiredMw[hour] > 0 && !levelsNow.some(Boolean) && spinningFinding(sites, requiredMw[hour]);
    if (spinning) others.push(spinning);
    levelsBefore = levelsNow;
  });
  return [levels, others].flatMap((findings) => findings.sort((a, b) => b.sizeMw - a.sizeMw));
}

/** Hours in which the totals of an area cannot balance, change fast enough or leave the reserve, whatever the lines allow. */
export function balanceCauses(grid: Grid): Cause[] {
  const topologies = Array.from({ length: grid.study.hours }, (_, hour) => grid.scenarios[0].topologyAt(hour));
  const [joined, apart] = [true, false].map((joinsLinks) => topologies.map(areasBy(grid, joinsLinks)));
  let findings = findingsIn(grid, joined);
  if (findings.length === 0 && apart.some(({ count }, hour) => count > joined[hour].count))
    findings = findingsIn(grid, apart);
  const byKey = new Map<string, Finding[]>();
  for (const finding of findings) if (!byKey.get(finding.key)?.push(finding)) byKey.set(finding.key, [finding]);
  return [...byKey.values()].slice(0, MOST_CAUSES).map((group) => {
    const hours = group.map(({ hour }) => hour).sort((a, b) => a - b);
    const cause = group[0].tell();
    return { ...cause, hours, message: cause.message + alsoIn(hours) };
  });
}
