import { NOISE_MW, sum } from "../../solver/case/series.js";
import { busLabel, busName } from "../bus-label.js";
import { shortened } from "../charts/marks.js";
import { formatCount, formatMw, formatPercent, formatPrice } from "../format.js";
import { type LabelLine, Labeller } from "./labeller.js";
import { between, FIGURE_RADIUS_PX, ROOM_PX, type Scene } from "./placement.js";
import type { BusState, LineState } from "./snapshot.js";

const ID_PX = 64;
const MOST_NAMED_FLEETS = 12;

function busFigures({ bus, price, demandMw, unservedMw, units }: BusState): string[] {
  const running = units.filter(({ isOut, isOff }) => !isOut && !isOff);
  const idle = units.every(({ isOut }) => isOut) ? "out" : "off";
  const output =
    price === undefined
      ? `up to ${formatMw(sum(running.map(({ unit }) => unit.maxMw)))}`
      : formatMw(sum(running.map(({ mw = 0 }) => mw)));
  const name = busName(bus);
  const unitName = units.length === 1 ? shortened(units[0].unit.id, ID_PX) : formatCount(units.length, "unit");
  return [
    name !== undefined && shortened(name, 2 * ID_PX),
    units.length > 0 && `${unitName}: ${running.length > 0 ? output : idle}`,
    Math.abs(demandMw) > NOISE_MW && `Demand: ${formatMw(demandMw)}`,
    unservedMw !== 0 && `${unservedMw > 0 ? "Unserved" : "Surplus"}: ${formatMw(Math.abs(unservedMw))}`,
    price !== undefined && formatPrice(price),
  ].filter((text) => text !== false);
}

function lineFigure({ line, isOut, flowMw, loading }: LineState, lostLine?: string): string {
  const name = shortened(line.id, ID_PX);
  if (isOut) return `${name}: ${line.id === lostLine ? "tripped" : "out"}`;
  if (flowMw !== undefined)
    return `${name}: ${formatMw(Math.abs(flowMw))}${loading > 1 ? `, ${formatPercent(loading)}` : ""}`;
  return line.limitMw === undefined ? name : `${name}: up to ${formatMw(line.limitMw)}`;
}

/** Lines that are full or out are always named. The rest follows as the camera comes closer. */
export function drawLabels({ snapshot, placement, marks, palette, viewport }: Scene): void {
  const { spacingPx, busRadius, fleetRadius } = placement;
  const [hasNames, hasFigures] = [spacingPx >= ROOM_PX.names, spacingPx >= ROOM_PX.figures];
  const labeller = new Labeller(marks, viewport);
  if (hasNames) {
    for (const ends of placement.lines) labeller.avoid(ends);
    for (const at of placement.buses) labeller.reserve(at, busRadius - 1);
  }
  for (const at of placement.fleets) labeller.reserve(at, fleetRadius - 2);
  const label = (text: string, fill: string, fontWeight = 400): LabelLine => ({
    text,
    fill,
    fontWeight,
    halo: palette.surface,
    fontSize: hasFigures ? 11 : 10,
  });
  const labelLines = (urgent: boolean): void =>
    snapshot.lines.forEach((state, index) => {
      const middle = between(...placement.lines[index], 0.5);
      if ((state.loading >= 1 || state.isOut) !== urgent || !labeller.isInView(middle)) return;
      const lineOf = (text: string): LabelLine[] => [
        state.loading >= 1 ? label(text, palette.alarm, 600) : label(text, palette.mutedInk),
      ];
      // A figure that lay across another line would seem to be that line's.
      if (!hasFigures || !labeller.write(lineOf(lineFigure(state, snapshot.source.lostLine)), middle, 6, false))
        labeller.write(lineOf(state.line.id), middle, 3);
    });

  labelLines(true);
  // A figure for each bus is what such a diagram is for, so it is written from any distance.
  const { busFigure } = snapshot.source;
  snapshot.buses.forEach(({ bus, figure }, index) => {
    if (!busFigure || figure === undefined || !labeller.isInView(placement.buses[index])) return;
    const lines = [label(busLabel(bus.id), palette.ink), label(busFigure.format(figure), palette.ink, 600)];
    const place = [placement.buses[index], Math.max(busRadius, FIGURE_RADIUS_PX)] as const;
    if (!labeller.write(lines, ...place)) labeller.write(lines.slice(1), ...place);
  });
  if (!hasNames) return;
  if (hasFigures || snapshot.fleets.length <= MOST_NAMED_FLEETS)
    for (const [index, { fleet }] of snapshot.fleets.entries())
      if (fleet) labeller.write([label(fleet.id, palette.ink, 500)], placement.fleets[index], fleetRadius - 2);
  snapshot.buses.forEach((state, index) => {
    const at = placement.buses[index];
    if (!labeller.isInView(at) || state.figure !== undefined) return;
    const name = hasFigures ? label(busLabel(state.bus.id), palette.ink, 600) : label(state.bus.id, palette.ink);
    const figures = hasFigures ? busFigures(state).map((text) => label(text, palette.mutedInk)) : [];
    if (!labeller.write([name, ...figures], at, busRadius + (state.unservedMw === 0 ? 0 : 8)))
      labeller.write([name], at, busRadius);
  });
  if (hasFigures) labelLines(false);
}
