import type { Place } from "../../solver/case/problem.js";
import { profileFactors, sum } from "../../solver/case/series.js";
import { formatList } from "../../solver/case/wording.js";
import { busLabel, busTitle } from "../bus-label.js";
import type { Tooltip, TooltipRow } from "../charts/drawing.js";
import { describeFlow } from "../charts/heat-maps.js";
import { describeFleetHour } from "../charts/timeline.js";
import { formatCount, formatMw, formatNumber, formatPrice } from "../format.js";
import type { Palette } from "../palette.js";
import { pricesOf } from "../prices.js";
import type { Target } from "./placement.js";
import type { FleetState, Snapshot } from "./snapshot.js";

const MOST_UNITS = 6;

function describeBus({ buses, fleets }: Snapshot, index: number): Tooltip {
  const { bus, demandMw, unservedMw, price, units } = buses[index];
  const parked = fleets
    .filter(({ activity, from }) => activity !== "driving" && from === index)
    .map(({ fleet }) => fleet.id);
  const rows: (TooltipRow | false)[] = [
    price !== undefined && { label: "Price", value: formatPrice(price) },
    { label: "Demand", value: formatMw(demandMw) },
    unservedMw !== 0 && { label: unservedMw > 0 ? "Unserved" : "Surplus", value: formatMw(Math.abs(unservedMw)) },
    ...units.slice(0, MOST_UNITS).map(({ unit, isOut, mw }) => ({
      label: `Unit ${unit.id}`,
      value: isOut ? "out of service" : mw === undefined ? `up to ${formatMw(unit.maxMw)}` : formatMw(mw),
    })),
    units.length > MOST_UNITS && { label: "Further units", value: formatNumber(units.length - MOST_UNITS) },
    parked.length > 0 && { label: "Fleets", value: formatList(parked, 4) },
  ];
  return {
    title: busTitle(bus),
    rows: rows.filter((row) => row !== false),
  };
}

function describeLine({ lines }: Snapshot, index: number): Tooltip {
  const { line, isOut, flowMw } = lines[index];
  const unsolved = [
    { label: "Between", value: `${busLabel(line.from)} and ${busLabel(line.to)}` },
    { label: "Limit", value: line.limitMw === undefined ? "none" : formatMw(line.limitMw) },
    ...(isOut ? [{ label: "State", value: "out of service" }] : []),
  ];
  return { title: `Line ${line.id}`, rows: flowMw === undefined ? unsolved : describeFlow(line, flowMw) };
}

/** "bus 5", or "bus 5 → bus 1" on the road. */
export function whereabouts({ buses }: Snapshot, { activity, from, to }: FleetState): string {
  return (activity === "driving" ? [from, to] : [from]).map((index) => busLabel(buses[index].bus.id)).join(" → ");
}

function describeFleet(snapshot: Snapshot, index: number, palette: Palette): Tooltip {
  const state = snapshot.fleets[index];
  const { view } = snapshot.source;
  const unsolved = [
    { label: state.activity === "driving" ? "Driving" : "Plugged in at", value: whereabouts(snapshot, state) },
    { label: "Size", value: formatCount(state.fleet.vehicles, "vehicle") },
  ];
  return {
    title: `Fleet ${state.fleet.id}`,
    rows: view && state.track ? describeFleetHour(view, state.track, snapshot.hour, palette) : unsolved,
  };
}

export function describeTarget(snapshot: Snapshot, { kind, index }: Target, palette: Palette): Tooltip {
  return { buses: describeBus, lines: describeLine, fleets: describeFleet }[kind](snapshot, index, palette);
}

export function placeOf(snapshot: Snapshot, { kind, index }: Target): Place {
  const state = snapshot[kind][index];
  const { id } = "bus" in state ? state.bus : "line" in state ? state.line : state.fleet;
  return { table: kind, id, row: index, field: "id" };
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
    { label: "Fleets charging", value: formatMw(view.chargeMw[hour]) },
    { label: "Fleets feeding back", value: formatMw(view.dischargeMw[hour]) },
  ];
  return [
    demand,
    { label: "Generation", value: formatMw(sum(units.map(({ mw = 0 }) => mw))) },
    ...(view.fleets.length > 0 ? ofFleets : []),
    { label: "Average price", value: formatPrice(pricesOf(view).average[hour]) },
  ];
}
