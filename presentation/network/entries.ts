import { capitalised } from "../../solver/case/wording.js";
import { busLabel, busName } from "../bus-label.js";
import { ACTIVITY_LABELS } from "../fleets.js";
import { formatMw, formatPercent, formatPower, formatPrice, formatVehicles } from "../format.js";
import { rankBy } from "../hourly.js";
import { whereabouts } from "./describe.js";
import type { EvMarker } from "./ev-markers.js";
import type { Target } from "./placement.js";
import type { Snapshot } from "./snapshot.js";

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

function busEntry({ buses, source: { busFigure } }: Snapshot, index: number): Entry {
  const { bus, price, figure, demandMw, unservedMw } = buses[index];
  const usual =
    busFigure && figure !== undefined
      ? busFigure.format(figure)
      : price === undefined
        ? formatMw(demandMw)
        : formatPrice(price);
  return {
    target: { kind: "buses", index },
    name: capitalised(busLabel(bus.id)),
    detail: busName(bus) ?? "",
    value: unservedMw === 0 ? usual : `${formatMw(Math.abs(unservedMw))} ${unservedMw > 0 ? "short" : "over"}`,
    isAlarming: unservedMw !== 0,
    names: [bus.id, busLabel(bus.id), bus.name],
  };
}

function lineEntry({ lines, source }: Snapshot, index: number): Entry {
  const { line, isLink, isOut, flowMw, loading } = lines[index];
  const ends = (flowMw ?? 0) < 0 ? [line.to, line.from] : [line.from, line.to];
  const load = flowMw === undefined ? "" : loading > 0 ? formatPercent(loading) : formatMw(Math.abs(flowMw));
  return {
    target: { kind: "lines", index },
    name: line.id,
    detail: ends.map(busLabel).join(flowMw === undefined ? " – " : " → "),
    value: isOut ? (!isLink && line.id === source.lostLine ? "tripped" : "out") : loading === 1 ? "at limit" : load,
    isAlarming: loading >= 1,
    names: [line.id],
  };
}

function unitEntries({ buses }: Snapshot, onlyOut: boolean): Entry[] {
  return buses.flatMap(({ bus, units }, index) =>
    units
      .filter(({ isOut }) => isOut || !onlyOut)
      .map(
        ({ unit, isOut, isOff, mw }): Entry => ({
          target: { kind: "buses", index },
          name: unit.id,
          detail: busLabel(bus.id),
          value: isOut ? "out" : isOff ? "off" : formatMw(mw ?? unit.maxMw),
          names: [unit.id, unit.name],
        }),
      ),
  );
}

const powerOf = ({ chargeMw, dischargeMw }: EvMarker): number => Math.abs(chargeMw - dischargeMw);

function fleetEntry(snapshot: Snapshot, index: number): Entry {
  const state = snapshot.fleets[index];
  const { fleet, activity, pluggedIn } = state;
  const power = activity === "charging" || activity === "feeding" ? ` ${formatPower(powerOf(state))}` : "";
  const isKnown = snapshot.source.view !== undefined || activity === "driving";
  return {
    target: { kind: "fleets", index },
    name: fleet?.id ?? formatVehicles(pluggedIn),
    detail: whereabouts(snapshot, state),
    value: isKnown ? `${ACTIVITY_LABELS[activity].toLowerCase()}${power}` : "plugged in",
    names: [fleet?.id],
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
  const { buses, lines, fleets, source } = snapshot;
  const flowing = [...lines.keys()].filter((index) => lines[index].flowMw !== undefined);
  const loaded = rankBy(flowing, (index) => lines[index].loading + Math.abs(lines[index].flowMw ?? 0) / 1e9);
  const isFew = fleets.length <= MOST_LOADED_LINES;
  const withFigure = [...buses.keys()].filter((index) => buses[index].figure !== undefined);
  return [
    {
      title: source.busFigure?.label ?? "",
      entries: rankBy(withFigure, (index) => -(buses[index].figure as number)).map((index) =>
        busEntry(snapshot, index),
      ),
    },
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
      title: source.lostLine === undefined ? "Most loaded lines" : "Most loaded, against emergency limits",
      entries: loaded
        .filter((index, rank) => rank < MOST_LOADED_LINES || lines[index].loading >= 1)
        .map((index) => lineEntry(snapshot, index)),
    },
    {
      title: fleets.every(({ fleet }) => fleet) ? "Fleets" : "EVs",
      entries: rankBy([...fleets.keys()], (index) => (isFew ? 0 : powerOf(fleets[index]))).map((index) =>
        fleetEntry(snapshot, index),
      ),
    },
  ].filter(({ entries }) => entries.length > 0);
}
