import type { Place } from "../../solver/case/problem.js";
import { own } from "../../solver/case/records.js";
import { profileFactors, sum } from "../../solver/case/series.js";
import { formatList } from "../../solver/case/wording.js";
import { busLabel, busTitle } from "../bus-label.js";
import type { Tooltip, TooltipRow } from "../charts/drawing.js";
import { describeFlow } from "../charts/heat-maps.js";
import { describeFleetHour } from "../charts/timeline-tooltips.js";
import { ACTIVITY_LABELS } from "../fleets.js";
import { formatCount, formatMw, formatNumber, formatPower, formatPrice, formatVehicles } from "../format.js";
import type { Palette } from "../palette.js";
import { pricesOf } from "../prices.js";
import { hasEvs } from "../scenario-view.js";
import type { EvMarker } from "./ev-markers.js";
import type { Target } from "./placement.js";
import type { Snapshot } from "./snapshot.js";

const MOST_UNITS = 6;

const pluggedInRow = (vehicles: number): TooltipRow => ({ label: "Plugged in", value: formatVehicles(vehicles) });

function describeBus({ buses, fleets, source: { busFigure } }: Snapshot, index: number): Tooltip {
  const { bus, demandMw, unservedMw, price, figure, units } = buses[index];
  const parked = fleets.filter(({ activity, from }) => activity !== "driving" && from === index);
  const names = parked.flatMap(({ fleet }) => (fleet ? [fleet.id] : []));
  const note = busFigure?.notes?.get(bus.id);
  const rows: (TooltipRow | false)[] = [
    busFigure !== undefined && figure !== undefined && { label: busFigure.label, value: busFigure.format(figure) },
    note !== undefined && { label: "Note", value: note },
    price !== undefined && { label: "Price", value: formatPrice(price) },
    { label: "Demand", value: formatMw(demandMw) },
    unservedMw !== 0 && { label: unservedMw > 0 ? "Unserved" : "Surplus", value: formatMw(Math.abs(unservedMw)) },
    ...units.slice(0, MOST_UNITS).map(({ unit, isOut, isOff, mw }) => ({
      label: `Unit ${unit.id}`,
      value: isOut
        ? "out of service"
        : isOff
          ? "off"
          : mw === undefined
            ? `up to ${formatMw(unit.maxMw)}`
            : formatMw(mw),
    })),
    units.length > MOST_UNITS && { label: "Further units", value: formatNumber(units.length - MOST_UNITS) },
    names.length > 0 && { label: "Fleets", value: formatList(names, 4) },
    parked.length > names.length && pluggedInRow(sum(parked.map(({ pluggedIn }) => pluggedIn))),
  ];
  return {
    title: busTitle(bus),
    rows: rows.filter((row) => row !== false),
  };
}

function describeLine({ lines, hour, source: { view, flows, lostLine } }: Snapshot, index: number): Tooltip {
  const { line, isLink, isOut, flowMw } = lines[index];
  const unsolved = [
    { label: "Between", value: `${busLabel(line.from)} and ${busLabel(line.to)}` },
    { label: "Limit", value: line.limitMw === undefined ? "none" : formatMw(line.limitMw) },
    ...(isOut ? [{ label: "State", value: !isLink && line.id === lostLine ? "tripped" : "out of service" }] : []),
  ];
  const title = `${isLink ? "DC link" : "Line"} ${line.id}`;
  if (flowMw === undefined) return { title, rows: unsolved };
  const rows = describeFlow(line, flowMw);
  const shadowPrice = isLink ? 0 : own(flows, line.id)?.shadowPrice?.[hour];
  if (shadowPrice) rows.push({ label: "Shadow price", value: formatPrice(shadowPrice) });
  const beforeMw = lostLine === undefined || isLink ? undefined : own(view?.result.lines, line.id)?.flowMw[hour];
  if (beforeMw !== undefined) {
    const isReversed = beforeMw * flowMw < 0;
    rows.push({ label: `Before the trip${isReversed ? ", the other way" : ""}`, value: formatMw(Math.abs(beforeMw)) });
  }
  return { title, rows };
}

/** "bus 5", or "bus 5 → bus 1" on the road. */
export function whereabouts({ buses }: Snapshot, { activity, from, to }: EvMarker): string {
  return (activity === "driving" ? [from, to] : [from]).map((index) => busLabel(buses[index].bus.id)).join(" → ");
}

function describeFleet(snapshot: Snapshot, index: number, palette: Palette): Tooltip {
  const state = snapshot.fleets[index];
  const { view } = snapshot.source;
  const { fleet, track, activity } = state;
  if (!fleet)
    return {
      title: `EVs at ${whereabouts(snapshot, state)}`,
      rows: [
        pluggedInRow(state.pluggedIn),
        ...(view
          ? [
              { label: ACTIVITY_LABELS.charging, value: formatPower(state.chargeMw), colour: palette.charging },
              { label: ACTIVITY_LABELS.feeding, value: formatPower(state.dischargeMw), colour: palette.feeding },
            ]
          : []),
      ],
    };
  const unsolved = [
    { label: activity === "driving" ? "Driving" : "Plugged in at", value: whereabouts(snapshot, state) },
    { label: "Size", value: formatCount(fleet.vehicles, "vehicle") },
  ];
  return {
    title: `Fleet ${fleet.id}`,
    rows: view && track ? describeFleetHour(view, track, snapshot.hour, palette) : unsolved,
  };
}

export function describeTarget(snapshot: Snapshot, { kind, index }: Target, palette: Palette): Tooltip {
  return { buses: describeBus, lines: describeLine, fleets: describeFleet }[kind](snapshot, index, palette);
}

/** The pooled EVs of a bus have no row of their own. */
export function placeOf({ buses, lines, fleets, source }: Snapshot, { kind, index }: Target): Place | undefined {
  const cell = (table: Place["table"], id: string, row: number): Place => ({ table, id, row, field: "id" });
  if (kind === "buses") return cell(kind, buses[index].bus.id, index);
  if (kind === "lines") {
    const { line, isLink } = lines[index];
    return isLink ? cell("links", line.id, index - source.study.lines.length) : cell(kind, line.id, index);
  }
  const { fleet } = fleets[index];
  return fleet && cell(kind, fleet.id, index);
}

export function totalsOf({ source: { study, view }, buses, hour }: Snapshot): TooltipRow[] {
  const units = buses.flatMap((state) => state.units);
  const demand = { label: "Demand", value: formatMw(sum(buses.map(({ demandMw }) => demandMw))) };
  if (!view) {
    const available = units.map(({ unit, isOut }) =>
      isOut ? 0 : unit.maxMw * profileFactors(study, unit.profile)[hour],
    );
    return [demand, { label: "Units can give", value: formatMw(sum(available)) }];
  }
  const ofFleets = [
    { label: "EVs charging", value: formatPower(view.chargeMw[hour]) },
    { label: "EVs feeding back", value: formatPower(view.dischargeMw[hour]) },
  ];
  return [
    demand,
    { label: "Generation", value: formatMw(sum(units.map(({ mw = 0 }) => mw))) },
    ...(hasEvs(view) ? ofFleets : []),
    { label: "Average price", value: formatPrice(pricesOf(view).average[hour]) },
  ];
}
