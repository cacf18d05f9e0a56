import { sum } from "../../solver/case/series.js";
import { BASE_CASE_LABEL, type Outcome } from "../costs.js";
import { formatCount, formatMoney, formatMwh, formatPercent, formatPrice } from "../format.js";
import { rankBy } from "../hourly.js";
import type { ScenarioView } from "../scenario-view.js";
import { hasCommitment, unitTotals } from "../units.js";
import { costScale } from "./cost-scale.js";
import { axisStyle, FONT_PX, type Picture, tooltipOption } from "./drawing.js";
import { shortened } from "./marks.js";

const MOST_BARS = 10;
const BAR_PX = 22;

const compactMoney = new Intl.NumberFormat("en-US", {
  style: "currency",
  currency: "USD",
  notation: "compact",
  maximumSignificantDigits: 5,
});

export function unitCostChart(view: ScenarioView): Picture {
  const costs = rankBy(
    unitTotals(view).map(({ track, mwh, cost, startCost }) => ({ id: track.unit.id, mwh, cost: cost + startCost })),
    ({ cost }) => cost,
  );
  const [bars, rest] = [costs.slice(0, MOST_BARS), costs.slice(MOST_BARS)];
  return {
    title: hasCommitment(view) ? "Generation and start-up cost by unit" : "Generation cost by unit",
    caption:
      rest.length > 0
        ? `Not shown: ${formatCount(rest.length, "other unit")}, at ${formatMoney(sum(rest.map(({ cost }) => cost)))} in all.`
        : undefined,
    heightPx: Math.max(3, bars.length) * BAR_PX + 16,
    draw: ({ palette }) => ({
      grid: { left: 92, right: 96, top: 4, bottom: 8 },
      tooltip: tooltipOption((index) => {
        const { id, mwh, cost } = bars[index];
        return {
          title: id,
          rows: [
            { label: "Cost", value: formatMoney(cost) },
            { label: "Energy", value: formatMwh(mwh) },
            { label: "Average cost", value: formatPrice(cost / mwh) },
          ],
        };
      }),
      xAxis: { type: "value", show: false, max: "dataMax" },
      yAxis: {
        ...axisStyle(palette, {
          color: palette.ink,

          formatter: (_: string, index: number) => shortened(bars[index].id, 80),
        }),
        type: "category",
        inverse: true,
        data: bars.map((_, index) => index),
      },
      series: {
        type: "bar",
        barMaxWidth: 16,
        label: {
          show: true,
          position: "right",
          color: palette.ink,
          fontSize: FONT_PX,
          formatter: ({ value }: { value: number }) => formatMoney(value),
        },
        color: palette.units[1],
        data: bars.map(({ cost }) => cost),
      },
    }),
  };
}

/** The cumulative distribution, from outcomes with the cheapest first. */
export function costDistributionChart(outcomes: readonly Outcome[]): Picture {
  let chance = 0;
  const cumulative = outcomes.map(({ probability }) => {
    chance += probability;
    return Math.min(1, chance);
  });
  const expected = sum(outcomes.map(({ probability, total }) => probability * total));
  const { at, costAt, ticks } = costScale(outcomes.map(({ total }) => total));
  return {
    title: "Cost distribution",
    caption: "The chance that the cost is no more than this. Diamonds mark unserved load.",
    heightPx: 240,
    draw: ({ palette }) => ({
      grid: { left: 52, right: 32, top: 24, bottom: 42 },
      tooltip: tooltipOption((index) => {
        const { scenarioId = BASE_CASE_LABEL, total, probability, unservedMwh } = outcomes[index];
        const rows = [
          { label: "Cost", value: formatMoney(total) },
          { label: "Probability", value: formatPercent(probability, 1) },
          { label: "This or less", value: formatPercent(cumulative[index], 1) },
          { label: "Unserved", value: formatMwh(unservedMwh) },
        ];
        return { title: scenarioId, rows };
      }),
      xAxis: {
        ...axisStyle(palette, {
          customValues: ticks,
          formatter: (position: number) => compactMoney.format(costAt(position)),
        }),
        ...(ticks ? { min: -0.1, max: "dataMax", axisTick: { show: false, customValues: ticks } } : { minInterval: 1 }),

        type: "value",
        scale: true,
        name: ticks ? "Total cost (the scale tightens to the right)" : "Total cost",
        nameLocation: "middle",
        nameGap: 26,
      },
      yAxis: {
        ...axisStyle(palette, { formatter: (share: number) => formatPercent(share) }),
        type: "value",
        axisLine: { show: false, onZero: false },
        min: 0,
        max: 1,
        interval: 0.25,
      },
      series: {
        type: "line",
        step: "end",
        symbol: "circle",
        symbolSize: outcomes.length > 50 ? 4 : 7,
        data: outcomes.map(({ total, unservedMwh }, index) => ({
          value: [at(total), cumulative[index]],
          ...(unservedMwh > 0
            ? { symbol: "diamond", symbolSize: outcomes.length > 30 ? 8 : 11, itemStyle: { color: palette.alarm } }
            : {}),
        })),
        markLine: {
          silent: true,
          symbol: "none",
          lineStyle: { color: palette.ink },
          label: { formatter: `Expected: ${formatMoney(expected)}`, color: palette.ink, fontSize: FONT_PX },
          data: [{ xAxis: at(expected) }],
        },
      },
    }),
  };
}
