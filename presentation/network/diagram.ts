import { NOISE_MW, totalDemandMw } from "../../solver/case/series.js";
import type { Draw, Picture } from "../charts/drawing.js";
import { diamond, drawKey } from "../charts/key.js";
import { Marks, type Paint, type Point } from "../charts/marks.js";
import { hourRangeLabel } from "../hour-range.js";
import { clamp } from "../hourly.js";
import { steppedScale } from "../palette.js";
import { type Camera, mayShow, wholeNetwork } from "./camera.js";
import { diagramKey, HEAVY_LOADING, KEY_MARGIN_PX, shadeSpanOf, viewportOf } from "./diagram-key.js";
import { drawLabels } from "./labels.js";
import { type Layout, networkLayout } from "./layout.js";
import {
  between,
  distance,
  FIGURE_RADIUS_PX,
  moved,
  place,
  ROOM_PX,
  type Scene,
  sideways,
  type Target,
} from "./placement.js";
import {
  type LineState,
  mostTellingHour,
  type NetworkSource,
  type Snapshot,
  snapshotAt,
  widestMw,
} from "./snapshot.js";

const MOST_ROUTES = 6;
const BUS_SHADES = 16;
const LINK_DASH = [9, 4];
const LAYERS = { selection: 1, line: 2, heavyLine: 3, bus: 4, fleet: 5, cover: 6, key: 7 };

function linePaint(
  { line, isOut, flowMw, loading }: LineState,
  { palette, placement }: Scene,
  fullMw: number,
): Paint & { lineWidth: number } {
  if (isOut) return { stroke: palette.ink, lineWidth: 1.25, lineDash: [4, 4], layer: LAYERS.heavyLine };
  const widestPx = clamp(placement.spacingPx / 11, 2, 7);
  const share = fullMw > 0 ? Math.sqrt(Math.abs(flowMw ?? line.limitMw ?? fullMw) / fullMw) : 0.4;
  const lineWidth = Math.max(
    placement.spacingPx < ROOM_PX.arrows ? 0.5 : 1,
    Math.round(2 * widestPx * share * (flowMw === undefined ? 0.6 : 1)) / 2,
  );
  if (loading >= 1) return { stroke: palette.alarm, lineWidth: Math.max(3.5, lineWidth), layer: LAYERS.heavyLine };
  if (loading >= HEAVY_LOADING)
    return { stroke: palette.heavy, lineWidth: Math.max(2, lineWidth), layer: LAYERS.heavyLine };
  return { stroke: palette.wire, lineWidth, layer: LAYERS.line };
}

function drawLines(scene: Scene): void {
  const { snapshot, placement, marks, palette, viewport } = scene;
  const fullMw = widestMw(snapshot.source);
  snapshot.lines.forEach((state, index) => {
    const ends = placement.lines[index];
    if (!mayShow(viewport, ends)) return;
    const paint = linePaint(state, scene, fullMw);
    marks.path(state.isLink && !state.isOut ? { ...paint, lineDash: LINK_DASH } : paint, ends);
    if (state.isOut) marks.cross({ stroke: palette.ink, lineWidth: 2, layer: LAYERS.fleet }, between(...ends, 0.5), 4);
    const { flowMw = 0 } = state;
    if (Math.abs(flowMw) <= NOISE_MW || placement.spacingPx < ROOM_PX.arrows) return;
    const [from, to] = flowMw > 0 ? ends : [ends[1], ends[0]];
    const sizePx = 2 + paint.lineWidth;
    const [tail, tip] = [-1, 1].map((side) => between(from, to, 0.5 + (side * sizePx) / (distance(from, to) || 1)));
    marks.path({ fill: paint.stroke, layer: paint.layer }, [
      tip,
      moved(tail, sideways(from, to, sizePx)),
      moved(tail, sideways(to, from, sizePx)),
    ]);
  });
}

function drawBuses({ snapshot, placement: { buses, busRadius }, marks, palette, viewport }: Scene): void {
  const { source, hour } = snapshot;
  const { low, high } = shadeSpanOf(source, hour);
  const shade = steppedScale(palette.priceScale, BUS_SHADES);
  snapshot.buses.forEach(({ price, figure, units, unservedMw }, index) => {
    const [x, y] = buses[index];
    if (!mayShow(viewport, [buses[index]])) return;
    const value = source.busFigure ? figure : price;
    const fill = value === undefined ? palette.mutedInk : shade((value - low) / (high - low));
    const radius = figure === undefined ? busRadius : Math.max(busRadius, FIGURE_RADIUS_PX);
    const paint = { fill, stroke: palette.mutedInk, lineWidth: clamp(radius / 5, 0.3, 1.25), layer: LAYERS.bus };
    // Beside the shades of a figure, a dark bus without one would seem to have the highest.
    if (source.busFigure && figure === undefined) paint.fill = palette.surface;
    const half = radius + 0.5;
    if (units.length > 0) marks.rect(paint, x - half, y - half, 2 * half, 2 * half);
    else marks.circle(paint, [x, y], radius);
    if (unservedMw !== 0)
      marks.circle({ stroke: palette.alarm, lineWidth: 2.5, layer: LAYERS.fleet }, [x, y], busRadius * 1.5 + 4);
    if (units.some(({ isOut }) => isOut))
      marks.cross({ stroke: palette.ink, lineWidth: 2, layer: LAYERS.fleet }, [x + half + 4, y - half - 4], 3.5);
  });
}

/** Routes are drawn while they are few, and for the selected fleet: many would pass for power lines. */
function drawFleets({ snapshot, placement, marks, palette }: Scene, selected?: Target): void {
  const hasFewRoutes = snapshot.fleets.filter(({ from, to }) => from !== to).length <= MOST_ROUTES;
  snapshot.fleets.forEach(({ activity, from, to }, index) => {
    const at = placement.fleets[index];
    if (from !== to && (hasFewRoutes || (selected?.kind === "fleets" && selected.index === index)))
      marks.path({ stroke: palette.mutedInk, lineDash: [1, 3], layer: LAYERS.line }, [
        placement.buses[from],
        at,
        placement.buses[to],
      ]);
    marks.path(
      { fill: palette[activity], stroke: palette.ink, lineWidth: 1, layer: LAYERS.fleet },
      diamond(at, placement.fleetRadius),
    );
  });
}

function drawSelection({ placement, marks, palette }: Scene, { kind, index }: Target): void {
  const glow = { opacity: 0.35, layer: LAYERS.selection };
  const at: Point | [Point, Point] | undefined = placement[kind][index];
  if (!at) return;
  if (kind === "lines") marks.path({ ...glow, stroke: palette.charging, lineWidth: 16 }, placement.lines[index]);
  else marks.circle({ ...glow, fill: palette.charging }, placement[kind][index], placement.busRadius + 12);
}

/** The network in one hour. It shows more names and figures the closer the camera comes. */
export function drawNetwork(snapshot: Snapshot, layout: Layout, camera: Camera, selected?: Target): Draw {
  return ({ widthPx, heightPx, palette }) => {
    const viewport = viewportOf(snapshot.source, widthPx, heightPx);
    const scene = {
      snapshot,
      placement: place(snapshot, layout, viewport, camera),
      marks: new Marks(),
      palette,
      viewport,
    };
    drawLines(scene);
    drawBuses(scene);
    drawFleets(scene, selected);
    drawLabels(scene);
    if (selected) drawSelection(scene, selected);
    const key = new Marks(LAYERS.key);
    key.rect({ fill: palette.surface, layer: LAYERS.cover }, 0, 0, widthPx, viewport.topPx);
    drawKey(
      key,
      diagramKey(snapshot.source, shadeSpanOf(snapshot.source, snapshot.hour)),
      palette,
      [KEY_MARGIN_PX, KEY_MARGIN_PX / 2],
      widthPx - 2 * KEY_MARGIN_PX,
    );
    return { graphic: [...scene.marks.elements(), ...key.elements()] };
  };
}

/** The whole network, by default at the peak of demand, for a report. */
export function networkPicture(source: NetworkSource, hour = mostTellingHour(totalDemandMw(source.study))): Picture {
  const { study, view, busFigure } = source;
  const layout = networkLayout(study);
  const when = busFigure ? "" : `${hourRangeLabel(study, hour)}. `;
  return {
    title: busFigure?.label ?? "Network at the peak of demand",
    caption: `${when}Wider lines ${view ? "carry more power" : "have higher limits"}. The layout follows the wiring, not the map.`,
    heightPx: study.buses.length > 30 ? 640 : 500,
    draw: drawNetwork(snapshotAt(source, hour), layout, wholeNetwork(layout)),
  };
}
