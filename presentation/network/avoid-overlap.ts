import type { Point } from "../charts/marks.js";

/** Places are tried on rings that lie half a marker apart. */
const MOST_RINGS = 6;
const SEATS_PER_RING = 8;

/**
 * Returns a function that gives each new marker the nearest place that is `apartPx` from all others, the `fixed` ones
 * among them. Where there is none close by, the marker stays where it wanted to be: further off, it would mislead.
 */
export function avoidOverlap(fixed: readonly Point[], apartPx: number): (wanted: Point) => Point {
  const cells = new Map<string, Point[]>();
  const cellKey = ([x, y]: Point, across = 0, down = 0): string =>
    `${Math.floor(x / apartPx) + across} ${Math.floor(y / apartPx) + down}`;
  const take = (point: Point): Point => {
    cells.set(cellKey(point), [...(cells.get(cellKey(point)) ?? []), point]);
    return point;
  };
  const isFree = (point: Point): boolean =>
    [-1, 0, 1].every((across) =>
      [-1, 0, 1].every((down) =>
        (cells.get(cellKey(point, across, down)) ?? []).every(
          ([x, y]) => Math.hypot(x - point[0], y - point[1]) >= apartPx,
        ),
      ),
    );
  for (const point of fixed) take(point);
  return (wanted) => {
    if (isFree(wanted)) return take(wanted);
    for (let ring = 1; ring <= MOST_RINGS; ring++)
      for (let seat = 0; seat < ring * SEATS_PER_RING; seat++) {
        const [angle, reachPx] = [(2 * Math.PI * seat) / (ring * SEATS_PER_RING), (ring * apartPx) / 2];
        const point: Point = [wanted[0] + reachPx * Math.cos(angle), wanted[1] + reachPx * Math.sin(angle)];
        if (isFree(point)) return take(point);
      }
    return take(wanted);
  };
}
