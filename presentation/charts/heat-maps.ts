import { hoursOutById } from "../../solver/case/outages.js";
import { busLabel, busTitle } from "../bus-label.js";
import { formatChange, formatCount, formatMoney, formatMw, formatPercent, formatPrice } from "../format.js";
import { highest, rankBy } from "../hourly.js";
import { type Branch, type LineTrack, limitAlong, loadingOf } from "../line-loading.js";
import { memoize } from "../memoize.js";
import { steppedScale } from "../palette.js";
import { type Prices, pricesOf } from "../prices.js";
import { isStochastic, type ScenarioView } from "../scenario-view.js";
import type { TooltipRow } from "./drawing.js";
import type { KeyItem } from "./key.js";
import { SHARED_PRICES_NOTE } from "./schedule-charts.js";
import { columnsOf, drawCellFigures, drawRowLabel, type Plot, type TimeChart } from "./time-chart.js";

const MOST_HOURS_WITH_FIGURES = 12;
const SHADES = 20;
const ROWS_THAT_SET_THE_SCALE = 40;
const OUTLIER_SHARE = 0.02;
const LEAST_PRICE_SPAN = 0.1;

const rowPxFor = (rowCount: number): number => (rowCount > 12 ? 14 : 20);

function drawRow(
  plot: Plot,
  label: string,
  y: number,
  rowPx: number,
  weightAt: (hour: number) => number,
  fillAt: (hour: number) => string,
  textAt: (hour: number) => string,
): void {
  drawRowLabel(plot, label, y + rowPx / 2);
  for (const { x, width, look: fill } of columnsOf(plot, weightAt, fillAt))
    plot.marks.rect({ fill }, x, y, width, rowPx - 1);
  if (plot.range.endHour - plot.range.startHour <= MOST_HOURS_WITH_FIGURES)
    drawCellFigures(plot, y + rowPx / 2, fillAt, textAt);
}

/** Buses whose price strays furthest from the average come first: they are where congestion bites. */
export const mostUnusualFirst = memoize((prices: Prices): Prices["buses"] => {
  const distance = ({ price }: Prices["buses"][number]): number =>
    price.reduce((total, value, hour) => total + Math.abs(value - prices.average[hour]), 0);
  return rankBy(prices.buses, (bus) => Math.round(distance(bus) * 10));
});

/** The prices at the ends of the colour scale. A few spikes are left outside, or they would flatten all the rest. */
const priceScale = memoize((prices: Prices): { low: number; high: number; key: KeyItem } => {
  const telling = mostUnusualFirst(prices).slice(0, ROWS_THAT_SET_THE_SCALE);
  const sorted = Float64Array.from([...telling.flatMap(({ price }) => price), ...prices.average]).sort();
  const skipped = Math.floor(sorted.length * OUTLIER_SHARE);
  const low = sorted[skipped];
  const high = Math.max(low + LEAST_PRICE_SPAN, sorted[sorted.length - 1 - skipped]);
  const from = `${prices.floor < low - 0.005 ? "≤ " : ""}${formatMoney(low, 2)}`;
  const to = `${prices.peak > high + 0.005 ? "≥ " : ""}${formatPrice(high)}`;
  return { low, high, key: { label: "Price", swatch: "scale", scale: (palette) => palette.priceScale, from, to } };
});

export function priceHeatMap(view: ScenarioView, buses: Prices["buses"]): TimeChart {
  const prices = pricesOf(view);
  const { low, high, key } = priceScale(prices);
  const rowPx = rowPxFor(buses.length);
  return {
    title: "Prices by bus",
    caption: isStochastic(view.result)
      ? SHARED_PRICES_NOTE
      : "Prices differ between buses only while a limit of the network binds.",
    key: [key],
    rowCount: buses.length,
    rowPx,
    draw: (plot) => {
      const shade = steppedScale(plot.palette.priceScale, SHADES);
      for (const { row, y } of plot.rows) {
        const { bus, price } = buses[row];
        drawRow(
          plot,
          busLabel(bus.id),
          y,
          rowPx,
          (hour) => price[hour],
          (hour) => shade((price[hour] - low) / (high - low)),
          (hour) => formatMoney(price[hour], 2),
        );
      }
      return {};
    },
    describe: (hour, row) => {
      const { bus, price } = buses[row];
      return {
        subject: busTitle(bus),
        rows: [
          { label: "Price", value: formatPrice(price[hour]) },
          { label: "Against the average", value: formatChange(price[hour] - prices.average[hour], formatPrice) },
        ],
      };
    },
  };
}

export function describeFlow(line: Branch, flowMw: number): TooltipRow[] {
  const [from, to] = flowMw >= 0 ? [line.from, line.to] : [line.to, line.from];
  const limitMw = limitAlong(line, flowMw);
  return [
    { label: `Flow, ${busLabel(from)} → ${busLabel(to)}`, value: formatMw(Math.abs(flowMw)) },
    { label: "Limit", value: limitMw === undefined ? "none" : formatMw(limitMw) },
    ...(limitMw === undefined ? [] : [{ label: "Loading", value: formatPercent(loadingOf(line, flowMw)) }]),
  ];
}

const AT_LIMIT_KEY: KeyItem = { label: "At its limit", swatch: "box", colour: ({ alarm }) => alarm };

/** A line without a limit has no loading, so its row shows flow against the highest flow of such lines. */
export function loadingHeatMap({ study, scenario }: ScenarioView, lines: readonly LineTrack[]): TimeChart {
  const outages = hoursOutById(study, "line", scenario);
  const isOut = ({ line, isLink }: LineTrack, hour: number): boolean => !isLink && outages.get(line.id)?.[hour] === 1;
  const hasLimits = lines.some(({ isLimited }) => isLimited) || lines.length === 0;
  const shown = lines.filter(({ isLimited }) => isLimited || !hasLimits);
  const peakMw = hasLimits ? 0 : highest(shown.map((track) => track.peakMw));
  const rowPx = rowPxFor(shown.length);
  const scale = { swatch: "scale", scale: ({ loadingScale }) => loadingScale } satisfies Partial<KeyItem>;
  const leftOut = lines.length - shown.length;
  return {
    title: hasLimits ? "Line loading" : "Line flows",
    caption: hasLimits
      ? `Flow as a share of the limit.${leftOut > 0 ? ` Not shown: ${formatCount(leftOut, "line")} without one.` : ""}`
      : "These lines have no limit.",
    key: [
      ...(hasLimits
        ? [{ ...scale, label: "Loading", from: "0%", to: "99%" }, AT_LIMIT_KEY]
        : [{ ...scale, label: "Flow", from: "0", to: formatMw(peakMw) }]),
      ...(outages.size > 0
        ? [{ label: "Out of service", swatch: "box", colour: ({ driving }) => driving } satisfies KeyItem]
        : []),
    ],
    rowCount: shown.length,
    rowPx,
    draw: (plot) => {
      const shade = steppedScale(plot.palette.loadingScale, SHADES);
      for (const { row, y } of plot.rows) {
        const { line, flowMw } = shown[row];
        const shareAt = (hour: number): number =>
          hasLimits ? loadingOf(line, flowMw[hour]) : Math.abs(flowMw[hour]) / peakMw;
        const fillAt = (hour: number): string =>
          isOut(shown[row], hour)
            ? plot.palette.driving
            : hasLimits && shareAt(hour) >= 1
              ? plot.palette.alarm
              : shade(shareAt(hour));
        drawRow(
          plot,
          line.id,
          y,
          rowPx,
          (hour) => (isOut(shown[row], hour) ? 2 : shareAt(hour)),
          fillAt,
          (hour) =>
            isOut(shown[row], hour)
              ? "out"
              : hasLimits
                ? formatPercent(shareAt(hour))
                : formatMw(Math.abs(flowMw[hour])),
        );
      }
      return {};
    },
    describe: (hour, row) => {
      const { line, isLink, flowMw, shadowPrice, congestedHours } = shown[row];
      const now = isOut(shown[row], hour)
        ? [{ label: "State", value: "out of service" }]
        : describeFlow(line, flowMw[hour]);
      return {
        subject: isLink ? `DC link ${line.id}` : line.id,
        rows: [
          ...now,
          ...(shadowPrice?.[hour] ? [{ label: "Shadow price", value: formatPrice(shadowPrice[hour]) }] : []),
          { label: "At its limit in all", value: formatCount(congestedHours, "hour") },
        ],
      };
    },
  };
}
