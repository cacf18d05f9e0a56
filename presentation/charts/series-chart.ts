import { formatQuantity } from "../format.js";
import { highest, hourly, lowest } from "../hourly.js";
import type { ChartOption } from "./drawing.js";
import { type Colour, DASHES, type KeyItem } from "./key.js";
import type { Point } from "./marks.js";
import type { Plot, TimeChart } from "./time-chart.js";
import { valueAxis } from "./value-axis.js";

export interface Series {
  label: string;
  /** One value per hour. For a band, its upper edge. */
  values: ArrayLike<number>;
  colour: Colour;
  /** Areas stack in order. Faint lines are a backdrop, and stay out of the key and the tooltip. The default is a line. */
  style?: keyof typeof DASHES | "faint" | "area";
  /** Makes it a band, with this lower edge. */
  lows?: ArrayLike<number>;
}

export interface SeriesChartSpec {
  title: string;
  caption?: string;
  unit: string;
  series: Series[];
  heightPx?: number;
  /** Whether the axis must include zero. It does when there are areas. */
  fromZero?: boolean;
  format?: (value: number) => string;
}

const LEAST_STEP_PX = 1.5;
const LAYERS = { band: 1, area: 2, line: 3 };

/** A series in view as [hour, value]. Where hours share a pixel, their lowest and highest stand for them all. */
function outline(values: ArrayLike<number>, { range, hourPx }: Plot): Point[] {
  const endHour = Math.min(range.endHour, values.length);
  const hoursPerColumn = Math.ceil(1 / hourPx);
  const points: Point[] = [];
  for (let start = range.startHour; start < endHour; start += hoursPerColumn) {
    const column = hourly(Math.min(hoursPerColumn, endHour - start), (at) => values[start + at]);
    if (hourPx >= LEAST_STEP_PX) points.push([start, column[0]], [start + 1, column[0]]);
    else
      for (const value of new Set([lowest(column), highest(column)]))
        points.push([start + column.indexOf(value) + 0.5, value]);
  }
  if (hourPx < LEAST_STEP_PX) points.sort((a, b) => a[0] - b[0]);
  return points.filter(([, value], at) => value !== points[at - 1]?.[1] || value !== points[at + 1]?.[1]);
}

/** The outer edge of each area, above zero and below it, the outermost first: painted in that order, they leave no seams. */
function stackEdges(areas: readonly Series[]): Series[] {
  return [1, -1].flatMap((sign) => {
    let edge: number[] = [];
    return areas
      .flatMap((area) => {
        const own = Array.from(area.values, (value) => (value * sign > 0 ? value : 0));
        edge = own.map((value, hour) => value + (edge[hour] ?? 0));
        return own.some((value) => value !== 0) ? [{ ...area, values: edge }] : [];
      })
      .reverse();
  });
}

/** A soft edge would let the area behind show as a fringe. */
const onPixel = ([x, y]: Point): Point => [Math.round(x), Math.round(y)];

function drawSeries(plot: Plot, series: readonly Series[], unit: string, fromZero: boolean): ChartOption {
  const { marks, palette, range, left, hourPx } = plot;
  const shapes = series
    .map((one) => ({ ...one, upper: outline(one.values, plot), lower: outline(one.lows ?? [], plot) }))
    .filter(({ upper }) => upper.length > 0);
  const extent = [
    ...shapes.flatMap(({ upper, lower }) => [...upper, ...lower].map(([, value]) => value)),
    ...(fromZero || shapes.length === 0 ? [0] : []),
  ];
  const { y, option } = valueAxis(plot, unit, lowest(extent), highest(extent));
  const onScreen = (points: Point[]): Point[] =>
    points.map(([hour, value]) => [left + (hour - range.startHour) * hourPx, y(value)]);
  shapes.forEach(({ upper, lower, colour, style }, index) => {
    const baseline: Point[] = [
      [upper[upper.length - 1][0], 0],
      [upper[0][0], 0],
    ];
    const look =
      style === "faint"
        ? { lineWidth: 1, opacity: 0.35 }
        : {
            lineWidth: hourPx >= LEAST_STEP_PX ? 1.5 : 1,
            lineDash: style === "area" ? undefined : DASHES[style ?? "line"],
          };
    if (lower.length > 0)
      marks.path(
        { fill: colour(palette), opacity: 0.25, layer: LAYERS.band },
        onScreen([...upper, ...lower.reverse()]),
      );
    else if (style === "area")
      marks.path(
        { fill: colour(palette), layer: LAYERS.area + index / shapes.length },
        onScreen([...upper, ...baseline]).map(onPixel),
      );
    else marks.path({ ...look, stroke: colour(palette), layer: LAYERS.line }, onScreen(upper));
  });
  return option;
}

function keyItem({ label, colour, style = "line", lows }: Series): KeyItem {
  return { label, colour, swatch: lows ? "band" : style === "area" ? "box" : style === "faint" ? "line" : style };
}

/** Hourly values as steps, stacked areas and bands. */
export function seriesChart({
  title,
  caption,
  unit,
  series,
  heightPx = 150,
  fromZero,
  format = (value) => `${formatQuantity(value)} ${unit}`,
}: SeriesChartSpec): TimeChart {
  const areas = series.filter(({ style }) => style === "area");
  const drawn = [...stackEdges(areas), ...series.filter(({ style }) => style !== "area")];
  const named = series.filter(({ style }) => style !== "faint");
  return {
    title,
    caption,
    key: named.map(keyItem),
    rowCount: 1,
    rowPx: heightPx,
    draw: (plot) => drawSeries(plot, drawn, unit, fromZero ?? areas.length > 0),
    describe: (hour, _row, palette) => ({
      rows: named
        .filter(({ values }) => hour < values.length)
        .map(({ label, values, lows, colour }) => ({
          label,
          colour: colour(palette),
          value: lows ? `${format(lows[hour])} to ${format(values[hour])}` : format(values[hour]),
        })),
    }),
  };
}
