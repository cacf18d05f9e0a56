import { formatCount, formatMw, formatNumber, formatPercent, formatPrice } from "../format.js";
import { pricesOf } from "../prices.js";
import { hasEvs, netDemandMw, type ScenarioView } from "../scenario-view.js";
import { residualDemandMw } from "../units.js";
import { axisStyle, FONT_PX, type Picture, tooltipOption } from "./drawing.js";
import type { Colour } from "./key.js";

const MOST_POINTS = 400;

interface Curve {
  label: string;
  values: readonly number[];
  colour: Colour;
}

export const highestFirst = (values: readonly number[]): Float64Array => Float64Array.from(values).sort().reverse();

/** The ranks to draw. They lie closest at both ends, where a duration curve is steepest. */
function ranksOf(hours: number): number[] {
  const rankAt = (k: number): number => Math.round(((hours - 1) * (1 - Math.cos((Math.PI * k) / MOST_POINTS))) / 2);
  return [...new Set(Array.from({ length: MOST_POINTS + 1 }, (_, k) => rankAt(k)))];
}

function durationPicture(title: string, unit: string, format: (value: number) => string, curves: Curve[]): Picture {
  const hours = curves[0].values.length;
  const ranks = ranksOf(hours);
  const sorted = curves.map(({ values }) => highestFirst(values));
  return {
    title,
    caption: "For how many hours each level is reached.",
    heightPx: 230,
    draw: ({ palette }) => ({
      grid: { left: 72, right: 28, top: 30, bottom: 42 },
      legend: {
        top: 0,
        left: 72,
        selectedMode: false,
        icon: "rect",
        itemWidth: 14,
        itemHeight: 3,
        textStyle: { color: palette.mutedInk, fontSize: FONT_PX },
      },
      tooltip: tooltipOption((index) => ({
        title: `Reached in ${formatCount(ranks[index] + 1, "hour")} (${formatPercent((ranks[index] + 1) / hours, 1)})`,
        rows: curves.map(({ label, colour }, k) => ({
          label,
          value: format(sorted[k][ranks[index]]),
          colour: colour(palette),
        })),
      })),
      xAxis: {
        ...axisStyle(palette, { formatter: (hour: number) => formatNumber(hour) }),
        axisLine: { onZero: false, lineStyle: { color: palette.axisLine } },
        type: "value",
        max: hours,
        name: "Hours",
        nameLocation: "middle",
        nameGap: 26,
      },
      yAxis: {
        ...axisStyle(palette),
        axisLine: { show: false },
        type: "value",
        scale: true,
        minInterval: 0.01,
        name: unit,
        nameLocation: "middle",
        nameGap: 54,
      },
      series: curves.map(({ label, colour }, k) => ({
        type: "line",
        name: label,
        showSymbol: false,
        color: colour(palette),
        lineStyle: { width: 1.5 },
        data: ranks.map((rank) => [rank + 1, sorted[k][rank]]),
      })),
    }),
  };
}

export function loadDurationCurve(view: ScenarioView): Picture {
  const residualMw = residualDemandMw(view);
  const curves: Curve[] = [{ label: "Demand", values: view.demandMw, colour: ({ ink }) => ink }];
  if (hasEvs(view)) curves.push({ label: "With EVs", values: netDemandMw(view), colour: ({ charging }) => charging });
  if (residualMw) curves.push({ label: "Less renewables", values: residualMw, colour: ({ stored }) => stored });
  return durationPicture("Load duration curve", "MW", formatMw, curves);
}

export function priceDurationCurve(view: ScenarioView): Picture {
  const { average, lowest, highest } = pricesOf(view);
  const curves: Curve[] = [{ label: "Average, by demand", values: average, colour: ({ series }) => series[6] }];
  if (highest.some((price, hour) => price - lowest[hour] >= 0.01))
    curves.push(
      { label: "Dearest bus", values: highest, colour: ({ series }) => series[3] },
      { label: "Cheapest bus", values: lowest, colour: ({ series }) => series[2] },
    );
  return durationPicture("Price duration curve", "$/MWh", formatPrice, curves);
}
