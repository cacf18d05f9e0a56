import type { Marks, Point } from "../charts/marks.js";
import { clamp } from "../hourly.js";
import type { Palette } from "../palette.js";
import { avoidOverlap } from "./avoid-overlap.js";
import { type Camera, scaleOf, type Viewport, viewCentre } from "./camera.js";
import type { Layout } from "./layout.js";
import type { Snapshot } from "./snapshot.js";

/** A bus, line or fleet, by its index in a snapshot. */
export interface Target {
  kind: "buses" | "lines" | "fleets";
  index: number;
}

/** Where everything in a snapshot stands on the screen. */
export interface Placement {
  /** About the length of a line. It decides how much detail there is room for. */
  spacingPx: number;
  busRadius: number;
  fleetRadius: number;
  buses: Point[];
  lines: [Point, Point][];
  fleets: Point[];
}

/** A snapshot as it is being drawn. */
export interface Scene {
  snapshot: Snapshot;
  placement: Placement;
  marks: Marks;
  palette: Palette;
  viewport: Viewport;
}

/** The spacing of buses from which there is room for each kind of detail. */
export const ROOM_PX = { arrows: 30, names: 30, figures: 110 };
/** A bus that shows a figure is at least this large, so that its colour can be read. */
export const FIGURE_RADIUS_PX = 6;
const HIT_PX = 5;
const MARKER_GAP_PX = 2;
const FLEETS_PER_RING = 6;

export const between = ([x0, y0]: Point, [x1, y1]: Point, share: number): Point => [
  x0 + (x1 - x0) * share,
  y0 + (y1 - y0) * share,
];
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The step of the given length at a right angle to the way from one point to another. */
export function sideways(from: Point, to: Point, px: number): Point {
  const scale = px / (distance(from, to) || 1);
  return [(to[1] - from[1]) * scale, (from[0] - to[0]) * scale];
}

export const moved = ([x, y]: Point, [dx, dy]: Point): Point => [x + dx, y + dy];

/** Counts things that share a place, so that they can fan out. */
function turnTaker(): (place: string) => number {
  const taken = new Map<string, number>();
  return (place) => {
    const turn = taken.get(place) ?? 0;
    taken.set(place, turn + 1);
    return turn;
  };
}

/** The direction from a bus that is furthest from all of its lines. */
function clearestAngle(bus: Point, neighbours: readonly Point[]): number {
  const angles = neighbours.map(([x, y]) => Math.atan2(y - bus[1], x - bus[0])).sort((a, b) => a - b);
  const gaps = angles.map((angle, index) => (angles[index + 1] ?? angles[0] + 2 * Math.PI) - angle);
  const widest = gaps.indexOf(Math.max(...gaps));
  return widest < 0 ? Math.PI / 2 : angles[widest] + gaps[widest] / 2;
}

export function place(snapshot: Snapshot, layout: Layout, viewport: Viewport, { zoom, centre }: Camera): Placement {
  const [[across, down], [middleX, middleY]] = [scaleOf(layout, viewport, zoom), viewCentre(viewport)];
  const spacingPx = Math.sqrt(across * down);
  const [busRadius, fleetRadius] = [clamp(spacingPx / 10, 1.6, 12), clamp(spacingPx / 9, 4.5, 9)];
  const buses = snapshot.buses.map(
    (_, bus): Point => [middleX + (layout.x[bus] - centre[0]) * across, middleY + (layout.y[bus] - centre[1]) * down],
  );
  const neighbours = new Map(snapshot.fleets.map(({ from }) => [from, [] as Point[]]));
  const nextTurn = turnTaker();
  const lines = snapshot.lines.map(({ from, to }): [Point, Point] => {
    neighbours.get(from)?.push(buses[to]);
    neighbours.get(to)?.push(buses[from]);
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    const turn = nextTurn(`line ${low} ${high}`);
    const shift = sideways(buses[low], buses[high], Math.ceil(turn / 2) * (turn % 2 ? 1 : -1) * busRadius * 0.8);
    return [moved(buses[from], shift), moved(buses[to], shift)];
  });
  const apartPx = fleetRadius + Math.max(fleetRadius, busRadius) + MARKER_GAP_PX;
  const wanted = snapshot.fleets.map(({ from, to, progress }): Point => {
    const turn = nextTurn(`fleet ${from} ${to}`);
    if (from !== to)
      return moved(
        between(buses[from], buses[to], progress),
        sideways(buses[from], buses[to], (turn + 1) * 2.2 * fleetRadius),
      );
    const reach = apartPx * (1.1 + Math.floor(turn / FLEETS_PER_RING));
    const seat = turn % FLEETS_PER_RING;
    const angle =
      clearestAngle(buses[from], neighbours.get(from) ?? []) +
      Math.ceil(seat / 2) * (seat % 2 ? 1 : -1) * ((2 * Math.PI) / FLEETS_PER_RING);
    return moved(buses[from], [reach * Math.cos(angle), reach * Math.sin(angle)]);
  });
  const fleets = wanted.map(avoidOverlap(buses, apartPx));
  return { spacingPx, busRadius, fleetRadius, buses, lines, fleets };
}

function distanceToSegment(point: Point, [from, to]: [Point, Point]): number {
  const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
  return distance(point, between(from, to, clamp(along / (distance(from, to) ** 2 || 1), 0, 1)));
}

/** What lies under a point: a marker if there is one, and otherwise a line. */
export function targetAt(
  { buses, lines, fleets, busRadius, fleetRadius }: Placement,
  point: Point,
): Target | undefined {
  const nearest = (kind: Target["kind"], gapsPx: number[]): (Target & { gapPx: number })[] =>
    gapsPx.flatMap((gapPx, index) => (gapPx <= HIT_PX ? [{ kind, index, gapPx }] : []));
  const markers = [
    ...nearest(
      "fleets",
      fleets.map((at) => distance(at, point) - fleetRadius),
    ),
    ...nearest(
      "buses",
      buses.map((at) => distance(at, point) - busRadius),
    ),
  ];
  const hits =
    markers.length > 0
      ? markers
      : nearest(
          "lines",
          lines.map((ends) => distanceToSegment(point, ends)),
        );
  const [hit] = hits.sort((a, b) => a.gapPx - b.gapPx);
  return hit && { kind: hit.kind, index: hit.index };
}
