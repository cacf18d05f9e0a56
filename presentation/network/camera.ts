import type { Point } from "../charts/marks.js";
import { clamp } from "../hourly.js";
import type { Layout } from "./layout.js";

/** A zoom of 1 fits the whole network. The centre is in the layout's units. */
export interface Camera {
  zoom: number;
  centre: Point;
}

export interface Viewport {
  widthPx: number;
  heightPx: number;
  /** The room that the key takes. */
  topPx: number;
}

const MOST_SPACING_PX = 280;
const FRINGE_PX = 30;
const MOST_STRETCH = 1.5;
/** About this many lines' lengths are in view when the camera goes to look at something. */
const CLOSE_UP_LINES = 5;

export const wholeNetwork = ({ width, height }: Layout): Camera => ({ zoom: 1, centre: [width / 2, height / 2] });
export const viewCentre = ({ widthPx, heightPx, topPx }: Viewport): Point => [widthPx / 2, (heightPx + topPx) / 2];
const closeUpZoom = ({ width, height }: Layout): number => Math.max(1, Math.max(width, height) / CLOSE_UP_LINES);

/** Pixels per unit of the layout, across and down. The picture stretches a little to fill its room. */
export function scaleOf({ x, width, height }: Layout, { widthPx, heightPx, topPx }: Viewport, zoom: number): Point {
  // A small network needs room around it for its figures.
  const [sidesPx, endsPx] = x.length <= 30 ? [260, 130] : [Math.max(64, widthPx / 12), Math.max(56, heightPx / 11)];
  const scaleFor = (roomPx: number, extent: number): number => clamp(roomPx / (extent || 1e-9), 0.1, MOST_SPACING_PX);
  const [across, down] = [scaleFor(widthPx - sidesPx, width), scaleFor(heightPx - topPx - endsPx, height)];
  return [zoom * Math.min(across, down * MOST_STRETCH), zoom * Math.min(down, across * MOST_STRETCH)];
}

/** False if all the points lie well beyond one edge of the view. */
export function mayShow({ widthPx, heightPx }: Viewport, points: readonly Point[]): boolean {
  return [widthPx, heightPx].every(
    (sizePx, axis) =>
      points.some((point) => point[axis] > -FRINGE_PX) && points.some((point) => point[axis] < sizePx + FRINGE_PX),
  );
}

/** Moves the picture by some pixels, but never so far that the network is lost from view. */
export function panned({ zoom, centre }: Camera, layout: Layout, viewport: Viewport, [dx, dy]: Point): Camera {
  const [across, down] = scaleOf(layout, viewport, zoom);
  return {
    zoom,
    centre: [clamp(centre[0] - dx / across, 0, layout.width), clamp(centre[1] - dy / down, 0, layout.height)],
  };
}

/** What is under the given point stays there. */
export function zoomed(camera: Camera, layout: Layout, viewport: Viewport, factor: number, [x, y]: Point): Camera {
  const zoom = clamp(camera.zoom * factor, 1, 4 * closeUpZoom(layout));
  if (zoom === 1) return wholeNetwork(layout);
  const [[middleX, middleY], drift] = [viewCentre(viewport), 1 - zoom / camera.zoom];
  return panned({ ...camera, zoom }, layout, viewport, [(x - middleX) * drift, (y - middleY) * drift]);
}

/** Looks at the way between two buses, from close enough to read it. A small network that is all in view stays put. */
export function closeUp(camera: Camera, layout: Layout, from: number, to: number): Camera {
  const zoom = Math.max(camera.zoom, closeUpZoom(layout));
  return zoom === 1
    ? camera
    : { zoom, centre: [(layout.x[from] + layout.x[to]) / 2, (layout.y[from] + layout.y[to]) / 2] };
}
