import { type Calendar, dayLabel, hourLabel, hourOfDay } from "../../solver/case/hour-labels.js";
import { clockLabel, type HourRange } from "../hour-range.js";
import { inkOn, type Palette } from "../palette.js";
import type { ChartOption, Draw, Picture, TooltipRow } from "./drawing.js";
import { drawKey, type KeyItem, keyHeightPx } from "./key.js";
import { Marks, textWidthPx } from "./marks.js";

/** Every hourly chart has these margins, so that an hour stands at the same place in all of them. */
export const PLOT_MARGIN = { leftPx: 92, rightPx: 20, bottomPx: 8 };
export const CUT_LAYER = 10;
const AXIS_PX = 24;
const TICK_HOURS = [1, 2, 3, 6, 12, 24, 48, 168, 336, 672, 1344, 2688];
const LEAST_CUT_SPACING_PX = 24;

/** The plot area of an hourly chart, as it is being drawn. */
export interface Plot {
  marks: Marks;
  palette: Palette;
  range: HourRange;
  left: number;
  right: number;
  top: number;
  bottom: number;
  hourPx: number;
  /** Where an hour starts. */
  x(hour: number): number;
  /** The rows in view, with the top of each. */
  rows: { row: number; y: number }[];
}

/** A chart with hours across: either values on an axis, or rows that may scroll. */
export interface TimeChart {
  title: string;
  caption?: string;
  key: KeyItem[];
  /** A chart of values is one row. */
  rowCount: number;
  rowPx: number;
  /** Hours at which a sub-horizon starts. */
  cuts?: readonly number[];
  /** Adds its marks to the plot, and returns any further parts of the option. */
  draw(plot: Plot): ChartOption;
  describe(hour: number, row: number, palette: Palette): { subject?: string; rows: TooltipRow[] };
}

export interface TimeView {
  calendar: Calendar;
  range: HourRange;
  firstRow: number;
  rowsInView: number;
}

const CUT_KEY: KeyItem = { label: "Sub-horizon cut", swatch: "cut", colour: ({ ink }) => ink };
const keyOf = ({ key, cuts }: TimeChart): KeyItem[] => (cuts?.length ? [...key, CUT_KEY] : key);
export const plotWidthPx = (widthPx: number): number => Math.max(1, widthPx - PLOT_MARGIN.leftPx - PLOT_MARGIN.rightPx);

export function plotTopPx(chart: TimeChart, widthPx: number): number {
  return keyHeightPx(keyOf(chart), plotWidthPx(widthPx)) + AXIS_PX;
}

export function chartHeightPx(chart: TimeChart, widthPx: number, rowsInView: number): number {
  return plotTopPx(chart, widthPx) + rowsInView * chart.rowPx + PLOT_MARGIN.bottomPx;
}

export interface Tick {
  hour: number;
  label: string;
  namesDay: boolean;
}

/** Round times as close together as their labels allow. The first tick always names its day. */
export function timeTicks(calendar: Calendar, { startHour, endHour }: HourRange, hourPx: number): Tick[] {
  const labelPx = textWidthPx(dayLabel(calendar, endHour - 1, true)) + 14;
  const step = TICK_HOURS.find((hours) => hours * hourPx >= Math.max(48, labelPx)) ?? calendar.hours;
  const midnight = -hourOfDay(calendar, 0);
  const ticks: Tick[] = [];
  for (let hour = midnight + Math.ceil((startHour - midnight) / step) * step; hour < endHour; hour += step) {
    const namesDay = (hour - midnight) % 24 === 0;
    ticks.push({ hour, namesDay, label: namesDay ? dayLabel(calendar, hour, true) : clockLabel(calendar, hour) });
  }
  if (ticks.some(({ namesDay }) => namesDay)) return ticks;
  const first = { hour: startHour, namesDay: true, label: hourLabel(calendar, startHour, true) };
  return [first, ...ticks.filter(({ hour }) => (hour - startHour) * hourPx >= textWidthPx(first.label) + 14)];
}

function drawTimeAxis({ marks, palette, range, top, bottom, right, hourPx, x }: Plot, calendar: Calendar): void {
  for (const { hour, label, namesDay } of timeTicks(calendar, range, hourPx)) {
    const at = x(hour) + 0.5;
    const stroke = namesDay ? palette.axisLine : palette.gridLine;
    marks.path({ stroke, layer: 0 }, [
      [at, top - 16],
      [at, bottom],
    ]);
    if (at + textWidthPx(label) + 6 > right + PLOT_MARGIN.rightPx) continue;
    marks.text(
      label,
      [at + 4, top - 10],
      namesDay ? { fill: palette.ink, fontWeight: 600 } : { fill: palette.mutedInk, fontSize: 10 },
    );
  }
}

function drawCuts({ marks, palette, range, top, bottom, right, left, x }: Plot, cuts: readonly number[]): void {
  const inView = cuts.filter((hour) => hour > range.startHour && hour < range.endHour);
  const isCrowded = inView.length * LEAST_CUT_SPACING_PX > right - left;
  for (const hour of inView)
    marks.path({ stroke: palette.ink, lineDash: [3, 2], opacity: 0.55, layer: CUT_LAYER }, [
      [x(hour) + 0.5, top - 3],
      [x(hour) + 0.5, isCrowded ? top : bottom + 4],
    ]);
}

export function drawTimeChart(chart: TimeChart, { calendar, range, firstRow, rowsInView }: TimeView): Draw {
  return ({ widthPx, palette }) => {
    const [left, top, width] = [PLOT_MARGIN.leftPx, plotTopPx(chart, widthPx), plotWidthPx(widthPx)];
    const hourPx = width / (range.endHour - range.startHour);
    const plot: Plot = {
      marks: new Marks(),
      palette,
      range,
      left,
      right: left + width,
      top,
      bottom: top + rowsInView * chart.rowPx,
      hourPx,
      x: (hour) => Math.round(left + (hour - range.startHour) * hourPx),
      rows: Array.from({ length: Math.min(rowsInView, chart.rowCount - firstRow) }, (_, index) => ({
        row: firstRow + index,
        y: top + index * chart.rowPx,
      })),
    };
    drawKey(plot.marks, keyOf(chart), palette, [left, 0], width);
    drawTimeAxis(plot, calendar);
    drawCuts(plot, chart.cuts ?? []);
    return { ...chart.draw(plot), graphic: plot.marks.elements() };
  };
}

/** The chart by itself, for a saved image or a report. */
export function timePicture(chart: TimeChart, view: TimeView, widthPx: number): Picture {
  const { title, caption } = chart;
  return { title, caption, heightPx: chartHeightPx(chart, widthPx, view.rowsInView), draw: drawTimeChart(chart, view) };
}

/**
 * Cuts the hours in view into columns at least a pixel wide, and joins neighbours that get the same look. Of the hours
 * that share a column, the one with the greatest weight is shown, so that a short peak is never lost.
 */
export function columnsOf<Look>(
  { range, hourPx, x }: Plot,
  weightAt: (hour: number) => number,
  lookAt: (hour: number) => Look,
): { x: number; width: number; look: Look }[] {
  const hoursPerColumn = Math.ceil(1 / hourPx);
  const columns: { x: number; width: number; look: Look }[] = [];
  for (let start = range.startHour; start < range.endHour; start += hoursPerColumn) {
    const end = Math.min(range.endHour, start + hoursPerColumn);
    let shown = start;
    for (let hour = start + 1; hour < end; hour++) if (weightAt(hour) > weightAt(shown)) shown = hour;
    const [look, last] = [lookAt(shown), columns.at(-1)];
    if (last && last.look === look) last.width = x(end) - last.x;
    else columns.push({ x: x(start), width: x(end) - x(start), look });
  }
  return columns;
}

/** Writes a row's name in the left margin. */
export function drawRowLabel({ marks, palette, left }: Plot, label: string, y: number, isDetail = false): void {
  const style = isDetail ? { fill: palette.mutedInk, fontSize: 10 } : { fill: palette.ink, fontWeight: 500 };
  marks.text(label, [left - 8, y], { ...style, align: "right", width: left - 14 });
}

/** Writes a figure into each hour's cell of a row, for a view of so few hours that there is room. */
export function drawCellFigures(
  { marks, range, x }: Plot,
  y: number,
  fillAt: (hour: number) => string,
  textAt: (hour: number) => string | undefined,
): void {
  for (let hour = range.startHour; hour < range.endHour; hour++) {
    const text = textAt(hour);
    if (text && textWidthPx(text, 10) + 2 <= x(hour + 1) - x(hour))
      marks.text(text, [(x(hour) + x(hour + 1)) / 2, y], { fill: inkOn(fillAt(hour)), fontSize: 10, align: "center" });
  }
}
