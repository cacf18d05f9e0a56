import { hourLabel } from "../case/hour-labels.js";
import type { Place } from "../case/problem.js";
import type { Case } from "../case/schema.js";
import { formatList } from "../case/wording.js";

const MOST_NAMED = 6;
/** Of one kind. */
export const MOST_CAUSES = 10;
/** In one cause. */
export const MOST_IDS = 100;

export type NamedTable = "buses" | "lines" | "links" | "generators" | "loads" | "fleets" | "sessions";

export const reservePlace: Place = { table: "spinningReserve", field: "mw" };

/** The few items with the largest sizes above 0, the largest first. */
export function largest<Item>(items: Item[], sizeOf: (item: Item) => number, most = 3): Item[] {
  const sized = items.map((item) => ({ item, size: sizeOf(item) })).filter(({ size }) => size > 0);
  return sized
    .sort((a, b) => b.size - a.size)
    .slice(0, most)
    .map(({ item }) => item);
}

/** One decimal, or as many as it takes to show a small amount. */
export function amount(value: number): string {
  return Math.abs(value) >= 0.1 || value === 0 ? value.toFixed(1) : value.toPrecision(2);
}

/** Two amounts with enough decimals to tell them apart. */
export function amounts(a: number, b: number): [string, string] {
  const decimals = Math.min(6, Math.max(1, Math.ceil(-Math.log10(Math.abs(a - b)))));
  return [a.toFixed(decimals), b.toFixed(decimals)];
}

const listOf = (names: string[]): string => formatList(names, names.length > MOST_NAMED ? MOST_NAMED - 1 : MOST_NAMED);

/** "line L6", or "lines L6 and L7". */
export function named(noun: string, names: string[]): string {
  return `${noun}${names.length === 1 ? "" : noun.endsWith("s") ? "es" : "s"} ${listOf(names)}`;
}

/** "Tuesday 13:00 (hour 37)" */
export function when(study: Case, hour: number): string {
  return `${hourLabel(study, hour)} (hour ${hour})`;
}

/** "hours 15-16 and 39-40", from hours in order. */
function hourRanges(hours: number[]): string {
  const starts = hours.filter((hour, k) => hours[k - 1] !== hour - 1);
  const ends = hours.filter((hour, k) => hours[k + 1] !== hour + 1);
  return `hour${hours.length === 1 ? "" : "s"} ${listOf(starts.map((start, k) => (start === ends[k] ? `${start}` : `${start}-${ends[k]}`)))}`;
}

/** A closing sentence for a cause that is told by its worst hour. */
export function alsoIn(hours: number[]): string {
  return hours.length > 1 ? ` This happens in ${hourRanges(hours)}.` : "";
}

export function placeOf(study: Case, table: NamedTable, id: string, field: string): Place {
  return { table, row: study[table]?.findIndex((row) => row.id === id), id, field };
}

/** The cell that sets the largest demand at some buses in an hour. */
export function demandPlaces(study: Case, hour: number, busIds: string[]): Place[] {
  const buses = new Set(busIds);
  const demandMw = ({ mw, profile }: Case["loads"][number]): number =>
    Math.abs(mw * (profile === undefined ? 1 : (study.profiles?.[profile][hour] ?? 1)));
  const [load] = study.loads
    .filter(({ bus, inService }) => inService !== false && buses.has(bus))
    .sort((a, b) => demandMw(b) - demandMw(a));
  if (!load) return [];
  return [
    load.profile === undefined
      ? placeOf(study, "loads", load.id, "mw")
      : { table: "profiles", field: load.profile, row: hour },
  ];
}
