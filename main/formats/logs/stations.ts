import { formatCount } from "../../../presentation/format.js";
import { asTyped, readText } from "../../../presentation/spreadsheet/cell-text.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping, SeriesPreview } from "../import-types.js";
import { type Body, type BodyRow, columnName } from "../sheets/body.js";
import { IdFinder } from "../tables/id-finder.js";
import type { LogColumns } from "./log-columns.js";
import type { Stay } from "./read-log.js";

const MOST_STATIONS_SHOWN = 100;
const MOST_BUS_CHOICES = 500;
/** Its multiples fall evenly between 0 and 1, so that every part of the week is shared out like the whole. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export const textAt = (row: BodyRow, column: number | undefined): string =>
  column === undefined ? "" : readText(asTyped(String(row.cells[column] ?? "")));

/** Deals out buses in proportion to their mean demand. The same log always gets the same buses. */
function dealer({ loads, profiles }: CaseDraft): () => string {
  const means = new Map<unknown, number>();
  for (const [name, factors] of Object.entries(profiles ?? {}))
    means.set(name, factors.reduce((sum: number, factor) => sum + Number(factor), 0) / factors.length);
  const [buses, bounds]: [string[], number[]] = [[], []];
  for (const { bus, mw, profile, inService } of loads) {
    const meanMw = Number(mw) * (means.get(profile) ?? 1);
    if (inService === false || !(meanMw > 0)) continue;
    buses.push(String(bus));
    bounds.push((bounds.at(-1) ?? 0) + meanMw);
  }
  let dealt = 0;
  return () => {
    if (buses.length === 0)
      throw new InputError("The case has no load to spread the sessions over. Say at which bus they charge (--bus).");
    const at = ((0.5 + dealt++ * GOLDEN_RATIO) % 1) * bounds[bounds.length - 1];
    let [low, high] = [0, bounds.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bounds[middle] > at) high = middle;
      else low = middle + 1;
    }
    return buses[low];
  };
}

/** The stations with the most sessions, each with how many vehicles it has plugged in. */
function showStations(byStation: Map<string, Stay[]>, placeOf: (name: string) => string, preview: SeriesPreview): void {
  const busiest = [...byStation].filter(([name]) => name !== "").sort((a, b) => b[1].length - a[1].length);
  preview.series = busiest
    .slice(0, MOST_STATIONS_SHOWN)
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([name, stays]) => {
      const values = new Array<number>(Math.min(preview.hours, 744)).fill(0);
      for (const { start, end } of stays)
        for (let hour = Math.floor(start); hour < Math.min(end, values.length); hour++)
          values[hour] += Math.min(end, hour + 1) - Math.max(start, hour);
      return { name, to: placeOf(name), values, note: formatCount(stays.length, "session") };
    });
}

/**
 * The bus of each stay, or undefined for one whose station is left out. A station's own mapping comes first, then the
 * bus that the user gave for all, then the log's bus column. The rest are spread over the loads.
 */
export function placeStays(
  stays: Stay[],
  body: Body,
  columns: LogColumns,
  draft: CaseDraft,
  preview: SeriesPreview,
  session: ImportSession,
): (string | undefined)[] {
  const finder = new IdFinder(draft.buses);
  const busNamed = (name: string): string => {
    const id = finder.find(name);
    if (id === undefined) throw new InputError(`The case has no bus "${name}".`);
    return id;
  };
  const { bus: givenBus, mappings = [] } = session.options;
  const usual =
    givenBus !== undefined && columns.bus === undefined
      ? `bus:${busNamed(givenBus)}`
      : columns.bus === undefined
        ? "spread"
        : "column";
  const byStation = new Map<string, Stay[]>();
  for (const stay of stays) {
    const name = textAt(stay.row, columns.station);
    if (!byStation.get(name)?.push(stay)) byStation.set(name, [stay]);
  }
  // A station may be mapped that has no session in these hours.
  const isPlace = ({ to = "" }: Mapping): boolean => /^(?:bus:.+|spread|column|ignore)$/s.test(to);
  const places = new Map<string, string>();
  for (const name of mappings.some(isPlace) ? new Set(body.rows.map((row) => textAt(row, columns.station))) : []) {
    const to = session.mappingFor(name, undefined, isPlace)?.to;
    if (to) places.set(name, to.startsWith("bus:") ? `bus:${busNamed(to.slice(4))}` : to);
  }
  const placeOf = (name: string): string => places.get(name) ?? usual;
  showStations(byStation, placeOf, preview);
  const offered = new Set([
    ...draft.buses.slice(0, MOST_BUS_CHOICES).map(({ id }) => `bus:${id}`),
    usual,
    ...places.values(),
  ]);
  preview.targets = [
    ...(usual === "column" ? [{ value: "column", label: "The bus in the log" }] : []),
    { value: "spread", label: "Spread over the loads" },
    ...[...offered]
      .filter((value) => value.startsWith("bus:"))
      .map((value) => ({ value, label: `Bus ${value.slice(4)}` })),
  ];

  const deal = dealer(draft);
  const [faults, unplaced] = [new Map<string, string>(), new Set<string>()];
  let spread = 0;
  const buses = stays.map(({ row }) => {
    const station = textAt(row, columns.station);
    const place = placeOf(station);
    if (place === "ignore") return undefined;
    if (place.startsWith("bus:")) return place.slice(4);
    const named = place === "column" ? textAt(row, columns.bus) || givenBus : undefined;
    if (named) {
      const id = finder.find(named);
      if (id === undefined && !faults.has(named))
        faults.set(
          named,
          `row ${row.number}, ${columnName(body, columns.bus as number)}: the case has no bus "${named}"`,
        );
      return id;
    }
    if (place === "column") unplaced.add(`"${station}"`);
    spread++;
    return deal();
  });
  refuseFaults(body.sheet.source, [...faults.values()]);
  if (spread > 0)
    session.changes.push(`${formatCount(spread, "session")} spread over the loads, in proportion to their demand.`);
  if (unplaced.size > 0)
    session.warn(
      `Rows without a bus were spread over the loads${columns.station === undefined ? "" : `, at ${formatList([...unplaced])}`}.`,
    );
  return buses;
}
