import { formatNumber, formatQuantity } from "../format.js";
import { hourly } from "../hourly.js";
import { axisStyle, type ChartOption } from "./drawing.js";
import type { Colour, KeyItem } from "./key.js";
import type { Plot, TimeChart } from "./time-chart.js";

export interface Series {
  label: string;
  /** One value per hour. For a band, its upper edge. */
  values: ArrayLike<number>;
  colour: Colour;
  /** Areas stack in order. Faint lines are a backdrop, and stay out of the key and the tooltip. The default is a line. */
  style?: "line" | "dashed" | "faint" | "area";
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
/** Without this, solver noise on a constant series would fill the whole axis. */
const LEAST_TICK = 0.01;

function seriesOptions(
  { values, lows, colour, style = "line" }: Series,
  index: number,
  { range, hourPx, palette }: Plot,
): ChartOption[] {
  const { startHour } = range;
  const endHour = Math.min(range.endHour, values.length);
  if (endHour <= startHour) return [];
  const hours = hourly(endHour - startHour, (at) => startHour + at);
  // Both corners of each step are given, because ECharts' own steps leave gaps in a stack.
  const hasSteps = hourPx >= LEAST_STEP_PX;
  const line = (valueAt: (hour: number) => number, looks: ChartOption): ChartOption => ({
    type: "line",
    silent: true,
    symbol: "none",
    emphasis: { disabled: true },
    color: colour(palette),
    ...(hasSteps ? {} : { sampling: "minmax" }),
    data: hours.flatMap((hour) =>
      (hasSteps ? [hour, hour + 1] : [hour + 0.5]).map((x) => [x, Math.round(valueAt(hour) * 1e4) / 1e4]),
    ),
    ...looks,
  });
  const stacked = (stack: string, opacity: number): ChartOption => ({
    stack,
    stackStrategy: "all",
    z: 2,
    lineStyle: { width: 0 },
    ...(opacity > 0 ? { areaStyle: { opacity } } : {}),
  });
  if (lows)
    return [
      line((hour) => lows[hour], stacked(`band ${index}`, 0)),
      line((hour) => values[hour] - lows[hour], stacked(`band ${index}`, 0.25)),
    ];
  if (style === "area")
    return [1, -1]
      .filter((sign) => Array.from(values).some((value) => value * sign > 1e-4))
      .map((sign) => line((hour) => (values[hour] * sign > 0 ? values[hour] : 0), stacked(`sign ${sign}`, 1)));
  const lineStyle =
    style === "faint"
      ? { width: 1, opacity: 0.3 }
      : { width: hasSteps ? 1.6 : 1, type: style === "dashed" ? [4, 2] : "solid" };
  return [line((hour) => values[hour], { lineStyle })];
}

function keyItem({ label, colour, style = "line", lows }: Series): KeyItem {
  return { label, colour, swatch: lows ? "band" : style === "area" ? "box" : style === "dashed" ? "dashed" : "line" };
}

const tickLabel = (value: number): string =>
  formatNumber(value, (String(Number(value.toFixed(4))).split(".")[1] ?? "").length);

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
  const named = series.filter(({ style }) => style !== "faint");
  return {
    title,
    caption,
    key: named.map(keyItem),
    rowCount: 1,
    rowPx: heightPx,
    draw: (plot) => ({
      grid: {
        left: plot.left,
        width: plot.right - plot.left,
        top: plot.top + 6,
        height: heightPx - 6,
        outerBoundsMode: "none",
      },
      xAxis: { type: "value", show: false, min: plot.range.startHour, max: plot.range.endHour },
      yAxis: {
        ...axisStyle(plot.palette, { formatter: tickLabel }),
        type: "value",
        name: unit,
        nameLocation: "middle",
        nameGap: plot.left - 28,
        scale: !(fromZero ?? series.some(({ style }) => style === "area")),
        splitNumber: heightPx > 160 ? 4 : 3,
        minInterval: LEAST_TICK,
      },
      series: series.flatMap((one, index) => seriesOptions(one, index, plot)),
    }),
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
