import { sum } from "../solver/case/series.js";
import { type Bill, billFor } from "./bills.js";
import { busLabel } from "./bus-label.js";
import { type EvCount, MOST_SINGLE_FLEETS } from "./fleets.js";
import { memoize } from "./memoize.js";
import type { FleetTrack, ScenarioView } from "./scenario-view.js";
import { KW_PER_MW, pluggedShareAt, type SessionTrack, sessionPowerMw } from "./sessions.js";

/** Fleets and sessions that are shown as one. */
export interface EvPool {
  /** Tells it from the view's other pools, and finds it again in another run. */
  key: string;
  label: string;
  hours: number;
  fleets: FleetTrack[];
  sessions: SessionTrack[];
  /** In the pool of a bus, a fleet counts only in the hours that it stands there. */
  bus?: string;
}

export type EvRow = FleetTrack | SessionTrack | EvPool;
export type Grouping = "groups" | "buses" | "each";

/** So few stay apart, and need no search. */
export const FEW_EVS = 8;
const UNGROUPED = "Sessions";

export const isPool = (row: EvRow): row is EvPool => "key" in row;
export const nameOf = (row: EvRow): string =>
  isPool(row) ? row.label : "fleet" in row ? row.fleet.id : row.session.id;
export const membersOf = ({ fleets, sessions }: Pick<EvPool, "fleets" | "sessions">): EvRow[] => [
  ...fleets,
  ...sessions,
];

/** Fleets have no group of their own, so those whose ids differ only in a last number make one: "Vans-…". */
const idStem = (id: string): string => `${id.replace(/\d+$/, "")}…`;

function poolsBy(grouping: Grouping, hours: number): { pools: Map<string, EvPool>; poolOf(name: string): EvPool } {
  const pools = new Map<string, EvPool>();
  const poolOf = (name: string): EvPool => {
    let pool = pools.get(name);
    if (!pool) {
      const [label, bus] = grouping === "buses" ? [busLabel(name), name] : [name, undefined];
      pool = { key: `${grouping} ${name}`, label, bus, hours, fleets: [], sessions: [] };
      pools.set(name, pool);
    }
    return pool;
  };
  return { pools, poolOf };
}

function byGroup({ study, fleets, sessions }: ScenarioView): EvRow[] {
  const { pools, poolOf } = poolsBy("groups", study.hours);
  for (const track of fleets) poolOf(idStem(track.fleet.id)).fleets.push(track);
  for (const track of sessions) poolOf(track.session.group ?? UNGROUPED).sessions.push(track);
  return [...pools.values()].flatMap((pool): EvRow[] =>
    pool.sessions.length === 0 && pool.fleets.length <= FEW_EVS ? pool.fleets : [pool],
  );
}

function byBus({ study, fleets, sessions }: ScenarioView): EvRow[] {
  const { pools, poolOf } = poolsBy("buses", study.hours);
  for (const track of fleets) {
    const { bus, trips = [] } = track.fleet;
    for (const id of new Set(trips.length > 0 ? trips.map(({ to }) => to) : [bus ?? ""])) poolOf(id).fleets.push(track);
  }
  for (const track of sessions) poolOf(track.session.bus).sessions.push(track);
  return study.buses.flatMap(({ id }) => pools.get(id) ?? []);
}

const ROWS = {
  groups: memoize(byGroup),
  buses: memoize(byBus),
  each: memoize((view: ScenarioView) => membersOf(view)),
};

/** In the order of the case. */
export const evRows = (view: ScenarioView, grouping: Grouping): EvRow[] => ROWS[grouping](view);

/** Each fleet and session while they are few, and otherwise their groups, or the buses where groups tell nothing. */
export function usualGrouping(view: ScenarioView): Grouping {
  const { fleets, sessions } = view;
  if (fleets.length <= MOST_SINGLE_FLEETS && sessions.length <= FEW_EVS) return "each";
  const groups = evRows(view, "groups").length;
  return groups > 1 && groups <= MOST_SINGLE_FLEETS ? "groups" : "buses";
}

export const allEvs = memoize(
  ({ study, fleets, sessions }: ScenarioView): EvPool => ({
    key: "all",
    label: "All",
    hours: study.hours,
    fleets,
    sessions,
  }),
);

export interface PoolSeries {
  chargeMw: number[];
  dischargeMw: number[];
  /** The mean number of vehicles in each hour. */
  pluggedIn: number[];
}

export const poolSeries = memoize(({ hours, fleets, sessions, bus }: EvPool): PoolSeries => {
  const ofSessions = sessionPowerMw(sessions, hours);
  const [chargeMw, dischargeMw] = [[...ofSessions.chargeMw], [...ofSessions.dischargeMw]];
  const pluggedIn = new Array<number>(hours).fill(0);
  for (const { session, firstHour, count } of sessions)
    for (let hour = firstHour; hour < session.end; hour++) pluggedIn[hour] += count * pluggedShareAt(session, hour);
  for (const track of fleets) {
    const vehicles = track.fleet.vehicles * track.sizeRatio;
    for (let hour = 0; hour < hours; hour++) {
      const stop = track.stops[hour];
      if (bus !== undefined && stop.bus !== bus) continue;
      chargeMw[hour] += track.chargeMw[hour];
      dischargeMw[hour] += track.dischargeMw[hour];
      pluggedIn[hour] += vehicles * stop.pluggedShare;
    }
  }
  return { chargeMw, dischargeMw, pluggedIn };
});

/** Over the horizon, for all the vehicles of a row. */
export function energyMwhOf(row: EvRow, way: "charge" | "discharge"): number {
  if ("session" in row) return (row.count * sum(row[`${way}Kw`] ?? [])) / KW_PER_MW;
  return sum((isPool(row) ? poolSeries(row) : row)[`${way}Mw`]);
}

export function countOf(row: EvRow): Pick<EvCount, "vehicles" | "sessions"> {
  if ("session" in row) return { vehicles: 0, sessions: row.count };
  if ("fleet" in row) return { vehicles: row.fleet.vehicles * row.sizeRatio, sessions: 0 };
  return {
    vehicles: sum(row.fleets.map(({ fleet, sizeRatio }) => fleet.vehicles * sizeRatio)),
    sessions: sum(row.sessions.map(({ count }) => count)),
  };
}

/** Of a fleet, a session or a group, for all of its vehicles. */
export function billOf(view: ScenarioView, row: EvRow): Bill {
  if (isPool(row)) return billFor(view, row.fleets, row.sessions);
  return "fleet" in row ? billFor(view, [row], []) : billFor(view, [], [row]);
}
