import { NOISE_MW } from "../../solver/case/series.js";
import type { Draw } from "../charts/drawing.js";
import { diamond, drawKey, type KeyItem, keyHeightPx } from "../charts/key.js";
import { Marks, type Paint, type Point } from "../charts/marks.js";
import { ACTIVITY_LABELS, type Activity } from "../fleets.js";
import { formatMoney, formatPercent, formatPrice } from "../format.js";
import { clamp } from "../hourly.js";
import { steppedScale } from "../palette.js";
import { pricesOf } from "../prices.js";
import { type Camera, mayShow, type Viewport } from "./camera.js";
import { drawLabels } from "./labels.js";
import type { Layout } from "./layout.js";
import { between, distance, moved, place, ROOM_PX, type Scene, sideways, type Target } from "./placement.js";
import { type LineState, type NetworkSource, type Snapshot, widestMw } from "./snapshot.js";

const HEAVY_LOADING = 0.8;
const KEY_MARGIN_PX = 12;
const MOST_ROUTES = 6;
const LEAST_PRICE_SPAN = 1;
const PRICE_SHADES = 16;
const LAYERS = { selection: 1, line: 2, heavyLine: 3, bus: 4, fleet: 5, cover: 6, key: 7 };

type PriceSpan = { low: number; high: number };

/** Shades are stretched over the prices of the hour in view, which shows on which side of a full line each bus lies. */
function priceSpanOf({ source: { view }, hour }: Snapshot): PriceSpan {
  const [low, high] = view ? [pricesOf(view).lowest[hour], pricesOf(view).highest[hour]] : [0, 0];
  const padding = Math.max(0, LEAST_PRICE_SPAN - (high - low)) / 2;
  return { low: low - padding, high: high + padding };
}

function keyOf({ study, view }: NetworkSource, { low, high }: PriceSpan): KeyItem[] {
  const activities: Activity[] =
    study.fleets.length === 0 ? [] : view ? ["charging", "feeding", "idle", "driving"] : ["idle", "driving"];
  const fleetLabel = (activity: Activity): string =>
    !view && activity === "idle" ? "Fleet plugged in" : `Fleet ${ACTIVITY_LABELS[activity].toLowerCase()}`;
  const ofRun: KeyItem[] = view
    ? [
        {
          label: "Price now",
          swatch: "scale",
          scale: ({ priceScale }) => priceScale,
          from: formatMoney(low, 2),
          to: formatPrice(high),
        },
        { label: `Line over ${formatPercent(HEAVY_LOADING)}`, swatch: "line", colour: ({ heavy }) => heavy },
        { label: "At its limit", swatch: "bar", colour: ({ alarm }) => alarm },
      ]
    : [];
  return [
    { label: "Bus", swatch: "dot", colour: ({ mutedInk }) => mutedInk },
    { label: "Bus with units", swatch: "square", colour: ({ mutedInk }) => mutedInk },
    ...ofRun,
    { label: "Out of service", swatch: "cross", colour: ({ ink }) => ink },
    ...(view?.unserved.length
      ? [{ label: "Short or in surplus", swatch: "ring", colour: ({ alarm }) => alarm } satisfies KeyItem]
      : []),
    ...activities.map(
      (activity): KeyItem => ({
        label: fleetLabel(activity),
        swatch: "diamond",
        colour: (palette) => palette[activity],
      }),
    ),
  ];
}

/** Leaves room for the longest key of any hour, so that the picture holds still as the hours pass. */
export function viewportOf(source: NetworkSource, widthPx: number, heightPx: number): Viewport {
  const { floor = 0, peak = 0 } = source.view ? pricesOf(source.view) : {};
  const longest = -Math.max(-floor, peak) - LEAST_PRICE_SPAN;
  return {
    widthPx,
    heightPx,
    topPx: keyHeightPx(keyOf(source, { low: longest, high: longest }), widthPx - 2 * KEY_MARGIN_PX) + KEY_MARGIN_PX,
  };
}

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
    marks.path(paint, ends);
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
  const { low, high } = priceSpanOf(snapshot);
  const shade = steppedScale(palette.priceScale, PRICE_SHADES);
  snapshot.buses.forEach(({ price, units, unservedMw }, index) => {
    const [x, y] = buses[index];
    if (!mayShow(viewport, [buses[index]])) return;
    const fill = price === undefined ? palette.mutedInk : shade((price - low) / (high - low));
    const paint = { fill, stroke: palette.mutedInk, lineWidth: clamp(busRadius / 5, 0.3, 1.25), layer: LAYERS.bus };
    const half = busRadius + 0.5;
    if (units.length > 0) marks.rect(paint, x - half, y - half, 2 * half, 2 * half);
    else marks.circle(paint, [x, y], busRadius);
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
      keyOf(snapshot.source, priceSpanOf(snapshot)),
      palette,
      [KEY_MARGIN_PX, KEY_MARGIN_PX / 2],
      widthPx - 2 * KEY_MARGIN_PX,
    );
    return { graphic: [...scene.marks.elements(), ...key.elements()] };
  };
}
