import { busLabel } from "../bus-label.js";
import type { Activity } from "../fleets.js";
import { formatNumber } from "../format.js";
import { stretches } from "../hour-range.js";
import { steppedScale } from "../palette.js";
import type { FleetTrack } from "../scenario-view.js";
import { type Point, textWidthPx } from "./marks.js";
import { CUT_LAYER, columnsOf, drawCellFigures, type Plot } from "./time-chart.js";

/** A strip of a row, in pixels. */
export type Lane = { top: number; height: number };

const SHADES = 10;
const BUS_FONT_PX = 10;
const FIGURE_HOUR_PX = 30;
const FIGURE_LANE_PX = 16;

export interface Bars {
  /** Undefined while nothing is plugged in. */
  activityAt(hour: number): Activity | undefined;
  netMwAt(hour: number): number;
  /** The power that gets the strongest shade. */
  peakMw: number;
  /** Where a stay starts and ends within its hours. */
  stay?: { start: number; end: number };
}

/** In MW, but for a row that never reaches 1 MW, whose figures name their unit. */
function powerText(mw: number, peakMw: number): string | undefined {
  const [value, unit] = peakMw < 1 ? [1000 * mw, " kW"] : [mw, ""];
  return value >= 0.05 ? formatNumber(value, value < (unit ? 10 : 100) ? 1 : 0) + unit : undefined;
}

export function drawBars(plot: Plot, { activityAt, netMwAt, peakMw, stay }: Bars, { top, height }: Lane): void {
  const { marks, palette } = plot;
  const shades = {
    charging: steppedScale(palette.chargingScale, SHADES),
    feeding: steppedScale(palette.feedingScale, SHADES),
  };
  const powerAt = (hour: number): number => Math.abs(netMwAt(hour));
  const fillAt = (hour: number): string => {
    const activity = activityAt(hour);
    if (activity === undefined) return palette.surface;
    return activity === "charging" || activity === "feeding"
      ? shades[activity](powerAt(hour) / peakMw)
      : palette[activity];
  };
  const weightAt = (hour: number): number => (activityAt(hour) === undefined ? -1 : powerAt(hour));
  const roadPx = Math.max(1, Math.round(height / 4));
  const [leastX, mostX] = stay ? [plot.x(stay.start), plot.x(stay.end)] : [-Infinity, Infinity];
  for (const { x, width, look: fill } of columnsOf(plot, weightAt, fillAt)) {
    const from = Math.max(x, leastX);
    const widthPx = Math.max(1, Math.min(x + width, mostX) - from);
    if (fill === palette.driving) marks.rect({ fill }, from, top + Math.floor((height - roadPx) / 2), widthPx, roadPx);
    else if (fill !== palette.surface) marks.rect({ fill }, from, top, widthPx, height);
  }
  const isWhole = (hour: number): boolean => !stay || (hour >= stay.start && hour + 1 <= stay.end);
  if (height >= FIGURE_LANE_PX && plot.hourPx >= FIGURE_HOUR_PX)
    drawCellFigures(plot, top + height / 2, fillAt, (hour) =>
      isWhole(hour) ? powerText(powerAt(hour), peakMw) : undefined,
    );
}

export function drawBusLabels(
  { marks, palette, range, x }: Plot,
  { stops }: FleetTrack,
  y: number,
  isTerse: boolean,
): void {
  const stays = stretches(range, (hour) => stops[hour].bus).flatMap(({ value, ...stay }) =>
    value === undefined ? [] : [{ bus: value, ...stay }],
  );
  stays.forEach(({ bus, startHour }, index) => {
    const roomPx = x(stays[index + 1]?.startHour ?? range.endHour) - x(startHour) - 5;
    const label =
      [isTerse ? bus : busLabel(bus), bus].find((text) => textWidthPx(text, BUS_FONT_PX) <= roomPx) ??
      (roomPx > 32 ? bus : undefined);
    if (!label || roomPx <= 14) return;
    const widthPx = Math.min(roomPx, textWidthPx(label, BUS_FONT_PX)) + 2;
    marks.rect({ fill: palette.surface, layer: CUT_LAYER + 1 }, x(startHour) + 1, y - 5, widthPx, 10);
    marks.text(label, [x(startHour) + 2, y], { fill: palette.mutedInk, fontSize: BUS_FONT_PX, width: roomPx + 2 });
  });
}

/** A filled line through [hour, share of the lane's height], such as a state of charge. */
export function drawLevel(
  { marks, range, hourPx, left }: Plot,
  levels: Point[],
  colour: string,
  { top, height }: Lane,
): void {
  const points = levels
    .filter(([hour]) => hour >= range.startHour && hour <= range.endHour)
    .map(([hour, share]): Point => [left + (hour - range.startHour) * hourPx, top + height * (1 - share)]);
  if (points.length < 2) return;
  // Points on a straight stretch add nothing but size to a report.
  const corners = points.filter(([x, y], at) => {
    if (at === 0 || at === points.length - 1) return true;
    const [[x0, y0], [x1, y1]] = [points[at - 1], points[at + 1]];
    return Math.abs(y0 + ((y1 - y0) * (x - x0)) / (x1 - x0 || 1) - y) > 0.01;
  });
  const floor: Point[] = [
    [points[points.length - 1][0], top + height],
    [points[0][0], top + height],
  ];
  marks.path({ fill: colour, opacity: 0.13 }, [...corners, ...floor]);
  marks.path({ stroke: colour, lineWidth: hourPx < 2 ? 0.75 : 1.25, layer: 2 }, corners);
}
