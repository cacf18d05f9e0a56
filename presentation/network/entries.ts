import { capitalised } from "../../solver/case/wording.js";
import { busLabel } from "../bus-label.js";
import { ACTIVITY_LABELS } from "../fleets.js";
import { formatMw, formatPercent, formatPrice } from "../format.js";
import { rankBy } from "../hourly.js";
import { whereabouts } from "./describe.js";
import type { Target } from "./placement.js";
import type { FleetState, Snapshot } from "./snapshot.js";

/** A line in the lists beside the diagram. */
export interface Entry {
  target: Target;
  name: string;
  detail: string;
  value: string;
  isAlarming?: boolean;
  /** What a search finds it by. */
  names: (string | undefined)[];
}

/** Long lists are cut short anyway, and formatting thousands of figures would slow the slider. */
const MOST_LOADED_LINES = 7;

function busEntry({ buses }: Snapshot, index: number): Entry {
  const { bus, price, demandMw, unservedMw } = buses[index];
  const usual = price === undefined ? formatMw(demandMw) : formatPrice(price);
  return {
    target: { kind: "buses", index },
    name: capitalised(busLabel(bus.id)),
    detail: bus.name ?? "",
    value: unservedMw === 0 ? usual : `${formatMw(Math.abs(unservedMw))} ${unservedMw > 0 ? "short" : "over"}`,
    isAlarming: unservedMw !== 0,
    names: [bus.id, busLabel(bus.id), bus.name],
  };
}

function lineEntry({ lines }: Snapshot, index: number): Entry {
  const { line, isOut, flowMw, loading } = lines[index];
  const ends = (flowMw ?? 0) < 0 ? [line.to, line.from] : [line.from, line.to];
  const load = flowMw === undefined ? "" : loading > 0 ? formatPercent(loading) : formatMw(Math.abs(flowMw));
  return {
    target: { kind: "lines", index },
    name: line.id,
    detail: ends.map(busLabel).join(flowMw === undefined ? " – " : " → "),
    value: isOut ? "out" : loading >= 1 ? "at limit" : load,
    isAlarming: loading >= 1,
    names: [line.id],
  };
}

function unitEntries({ buses }: Snapshot, onlyOut: boolean): Entry[] {
  return buses.flatMap(({ bus, units }, index) =>
    units
      .filter(({ isOut }) => isOut || !onlyOut)
      .map(
        ({ unit, isOut, mw }): Entry => ({
          target: { kind: "buses", index },
          name: unit.id,
          detail: busLabel(bus.id),
          value: isOut ? "out" : formatMw(mw ?? unit.maxMw),
          names: [unit.id, unit.name],
        }),
      ),
  );
}

function powerOf({ track }: FleetState, hour: number): number {
  return track ? Math.abs(track.chargeMw[hour] - track.dischargeMw[hour]) : 0;
}

function fleetEntry(snapshot: Snapshot, index: number): Entry {
  const state = snapshot.fleets[index];
  const { fleet, track, activity } = state;
  const power = activity === "charging" || activity === "feeding" ? ` ${formatMw(powerOf(state, snapshot.hour))}` : "";
  return {
    target: { kind: "fleets", index },
    name: fleet.id,
    detail: whereabouts(snapshot, state),
    value: track || activity === "driving" ? `${ACTIVITY_LABELS[activity].toLowerCase()}${power}` : "plugged in",
    names: [fleet.id],
  };
}

/** Everything that can be searched for. */
export function entriesOf(snapshot: Snapshot): Entry[] {
  return [
    ...snapshot.buses.map((_, index) => busEntry(snapshot, index)),
    ...snapshot.lines.map((_, index) => lineEntry(snapshot, index)),
    ...unitEntries(snapshot, false),
    ...snapshot.fleets.map((_, index) => fleetEntry(snapshot, index)),
  ];
}

/** What deserves a look in this hour, the most urgent first. */
export function highlightsOf(snapshot: Snapshot): { title: string; entries: Entry[] }[] {
  const { buses, lines, fleets, hour } = snapshot;
  const flowing = [...lines.keys()].filter((index) => lines[index].flowMw !== undefined);
  const loaded = rankBy(flowing, (index) => lines[index].loading + Math.abs(lines[index].flowMw ?? 0) / 1e9);
  const isFew = fleets.length <= MOST_LOADED_LINES;
  return [
    {
      title: "Out of balance",
      entries: [...buses.keys()]
        .filter((index) => buses[index].unservedMw !== 0)
        .map((index) => busEntry(snapshot, index)),
    },
    {
      title: "Out of service",
      entries: [
        ...unitEntries(snapshot, true),
        ...[...lines.keys()].filter((index) => lines[index].isOut).map((index) => lineEntry(snapshot, index)),
      ],
    },
    {
      title: "Most loaded lines",
      entries: loaded
        .filter((index, rank) => rank < MOST_LOADED_LINES || lines[index].loading >= 1)
        .map((index) => lineEntry(snapshot, index)),
    },
    {
      title: "Fleets",
      entries: rankBy([...fleets.keys()], (index) => (isFew ? 0 : powerOf(fleets[index], hour))).map((index) =>
        fleetEntry(snapshot, index),
      ),
    },
  ].filter(({ entries }) => entries.length > 0);
}
