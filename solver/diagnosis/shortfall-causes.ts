import type { Place } from "../case/problem.js";
import type { Cause } from "../case/result.js";
import { capitalised, formatList } from "../case/wording.js";
import type { Grid } from "../model/grid.js";
import type { Culprit, Obstacle } from "./obstacles.js";
import type { ShortHour } from "./shortfall.js";
import { alsoIn, amount, demandPlaces, MOST_CAUSES, MOST_IDS, named, placeOf, reservePlace, when } from "./words.js";

const MOST_PLACED = 6;
const MOST_PAIRS_TOLD = 3;
/** EVs are named only where they need this share of what is missing. */
const TELLING_EV_SHARE = 0.1;

const keyOf = ({ table, id, lostLine }: Culprit): string => JSON.stringify([table, id, lostLine]);
const idsIn = (culprits: Culprit[], table: Culprit["table"]): string[] =>
  culprits.filter((culprit) => culprit.table === table).map(({ id }) => id);
const totalMw = ({ unserved, excess, reserveShortMw }: ShortHour): number =>
  unserved.reduce((sum, { mw }) => sum + Math.abs(mw), excess + reserveShortMw);
const chargersOf = (short: ShortHour): Culprit[] =>
  short.charging.mw >= TELLING_EV_SHARE * totalMw(short) ? short.charging.culprits : [];

/** "line L1 and links D1 and D2" */
function namedRows(culprits: Culprit[], nouns: Partial<Record<Culprit["table"], string>>): string {
  const parts = Object.entries(nouns).map(([table, noun]) => ({
    noun,
    ids: idsIn(culprits, table as Culprit["table"]),
  }));
  return parts.flatMap(({ noun, ids }) => (ids.length > 0 ? [named(noun, ids)] : [])).join(" and ");
}

/** The start of a sentence on what stands in the way. */
function tellObstacle({ kind, culprits }: Obstacle): string {
  const rows = namedRows(culprits, { lines: "line", links: "link", buses: "bus", generators: "unit", fleets: "fleet" });
  switch (kind) {
    case "security": {
      const pairs = culprits.map(({ id, lostLine }) => `${id} after the loss of ${lostLine}`);
      return `The flow cannot stay within the emergency limit of line ${formatList(pairs, MOST_PAIRS_TOLD)}`;
    }
    case "line":
      return `${capitalised(rows)} cannot carry enough`;
    case "angle":
      return `The angle limit at ${rows} holds the flows back`;
    case "spinningReserve":
      return "The units cannot both serve the demand and keep the spinning reserve";
    case "commitment":
      return `${capitalised(rows || "the units")} cannot be switched to follow the demand, within the minimum outputs, minimum times and limits at a start or stop`;
    case "ramp":
      return `${capitalised(rows)} cannot ramp fast enough`;
    case "reserve":
      return `Scenario ${culprits[0].scenario} leaves so little to ${rows} that the reserve limit holds the base output down`;
    case "capacity":
      return rows
        ? `The units cannot cover both the demand and the energy needed by ${rows}`
        : "The units and fleets cannot match the demand";
    case "surplus":
      return rows
        ? `The units must produce more than the demand and the room left in ${rows}`
        : "The units must produce more than the demand";
  }
}

/** Each culprit once, those that matter most over all the hours first. Near ties keep the order of their ids. */
function ranked(lists: Culprit[][]): Culprit[] {
  const byKey = new Map<string, Culprit>();
  for (const culprit of lists.flat()) {
    const known = byKey.get(keyOf(culprit));
    byKey.set(keyOf(culprit), { ...(known ?? culprit), weight: (known?.weight ?? 0) + culprit.weight });
  }
  const mostWeight = [...byKey.values()].reduce((most, { weight }) => Math.max(most, weight), 0);
  const rankOf = ({ weight }: Culprit): number => Math.floor(Math.log2((1.01 * mostWeight) / weight) / 2);
  return [...byKey.values()].sort((a, b) => rankOf(a) - rankOf(b) || a.id.localeCompare(b.id, "en", { numeric: true }));
}

/** Hours belong together where their obstacles are of one kind and share a culprit, or are not of the network. */
function grouped(shortHours: ShortHour[]): ShortHour[][] {
  const groupByKey = new Map<string, ShortHour[]>();
  for (const short of shortHours) {
    const { kind, culprits } = short.obstacle;
    const keys = ["security", "line", "angle"].includes(kind)
      ? culprits.map(keyOf)
      : [kind + (culprits[0]?.scenario ?? "")];
    const [group = [], ...others] = new Set(
      keys.flatMap((key) => (groupByKey.has(key) ? [groupByKey.get(key) as ShortHour[]] : [])),
    );
    for (const [key, other] of others.length > 0 ? groupByKey : [])
      if (others.includes(other)) groupByKey.set(key, group);
    for (const member of [...others.flat(), short]) group.push(member);
    for (const key of keys) groupByKey.set(key, group);
  }
  return [...new Set(groupByKey.values())].map((group) => group.sort((a, b) => a.hour - b.hour));
}

function causeOf({ study, network }: Grid, shorts: ShortHour[], mwh: number): Cause {
  const { kind } = shorts[0].obstacle;
  const hours = shorts.map(({ hour }) => hour);
  const culprits = ranked(shorts.map(({ obstacle }) => obstacle.culprits));
  const evs = ranked(shorts.map(chargersOf));
  const worst = shorts.reduce((most, short) => (totalMw(short) > totalMw(most) + 1e-6 ? short : most));
  const unserved = [...worst.unserved].sort((a, b) => Math.abs(b.mw) - Math.abs(a.mw));
  const busIds = unserved.map(({ bus }) => network.buses[bus].id);
  const where = ["security", "line", "angle"].includes(kind) && busIds.length > 0 ? ` at ${named("bus", busIds)}` : "";
  const isOverload = worst.excess > 0;
  const size = `${amount(totalMw(worst))} ${isOverload && kind === "angle" ? "degrees" : "MW"}`;
  const fault = isOverload
    ? `the limits are exceeded by ${size}`
    : `${size} ${unserved[0]?.mw < 0 ? "is left over" : "is missing"}${where}`;
  const shortfall = `${fault} at ${when(study, worst.hour)}`;
  // Only the total is least: storage and ramps can move a shortfall from one hour to another.
  const total = isOverload
    ? `the overloads come to ${amount(mwh)} MWh or more`
    : `${amount(mwh)} MWh in all cannot be made up`;
  const inAll = hours.length > 1 && !(isOverload && kind === "angle") ? `${total}. For instance, ` : "";
  const chargers = namedRows(ranked([chargersOf(worst)]), { fleets: "fleet", sessions: "session" });
  const charging =
    chargers && ` EVs then need ${amount(worst.charging.mw)} MW where power is short, most of all ${chargers}.`;
  const placesOf = (rows: Culprit[]): Place[] =>
    rows
      .flatMap(({ table, id, fields }) => fields.map((field) => ({ table, id, field })))
      .slice(0, MOST_PLACED)
      .map(({ table, id, field }) => placeOf(study, table, id, field));
  const own = [
    ...placesOf(culprits),
    ...(kind === "spinningReserve" ? [reservePlace] : []),
    ...(kind === "security" ? [{ table: "case", field: "overloadCost" } as const] : []),
  ];
  const places = [
    ...(kind === "capacity" ? [...placesOf(evs), ...own] : [...own, ...placesOf(evs)]),
    ...demandPlaces(study, worst.hour, busIds),
  ];
  const ids = [...culprits, ...(kind === "capacity" ? evs : [])].flatMap(({ id, lostLine }) =>
    lostLine === undefined ? [id] : [id, lostLine],
  );
  return {
    kind,
    ids: [...new Set(ids)].slice(0, MOST_IDS),
    hours,
    message: `${tellObstacle({ kind, culprits })}: at best, ${inAll}${shortfall}.${charging}${alsoIn(hours)}`,
    ...(kind === "reserve" && { scenario: culprits[0].scenario }),
    places: [...new Map(places.map((place) => [JSON.stringify(place), place])).values()],
  };
}

/** Tells the hours that share an obstacle together, the largest shortfall first. */
export function shortfallCauses(grid: Grid, shortHours: ShortHour[]): Cause[] {
  return grouped(shortHours)
    .map((shorts) => ({ shorts, mwh: shorts.reduce((sum, short) => sum + totalMw(short), 0) }))
    .sort((a, b) => b.mwh - a.mwh)
    .slice(0, MOST_CAUSES)
    .map(({ shorts, mwh }) => causeOf(grid, shorts, mwh));
}
