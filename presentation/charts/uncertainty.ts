import { FAN_LEVELS, type Fan, type ReplayReport, type Totals } from "../../solver/case/scenario-reports.js";
import { formatPercent } from "../format.js";
import { colourAt } from "../palette.js";
import { costDistributionChart } from "./cost-charts.js";
import type { Picture } from "./drawing.js";
import { type Series, seriesChart } from "./series-chart.js";
import type { TimeChart } from "./time-chart.js";

const TITLES: Totals<string> = {
  demandMw: "Demand",
  availableMw: "Available generation",
  linesOutMw: "Line capacity out",
};
const BANDS = [
  { label: "All draws", from: 0, to: 1 },
  { label: "Middle 90%", from: 0.05, to: 0.95 },
  { label: "Middle 50%", from: 0.25, to: 0.75 },
] as const;

export interface FanView {
  fan: Fan;
  forecast: Totals<number[]>;
  scenarios: { id: string; totals: Totals<number[]> }[];
  /** The id of the scenario to draw boldly. */
  highlighted?: string;
  /** Whether to show differences from the forecast. */
  isRelative: boolean;
}

/** A chart for each total that varies: the draws as bands, and the kept scenarios on top. */
export function fanCharts({ fan, forecast, scenarios, highlighted, isRelative }: FanView): TimeChart[] {
  return (Object.keys(TITLES) as (keyof Fan)[]).flatMap((name) => {
    const differences = (values: number[]): number[] => values.map((mw, hour) => mw - forecast[name][hour]);
    const all = [...fan[name], ...scenarios.map(({ totals }) => totals[name])];
    if (name !== "demandMw" && all.every((values) => differences(values).every((mw) => Math.abs(mw) < 0.01))) return [];
    const shown = (values: number[]): number[] => (isRelative ? differences(values) : values);
    const level = (share: (typeof FAN_LEVELS)[number]): number[] => shown(fan[name][FAN_LEVELS.indexOf(share)]);
    const series: Series[] = [
      ...BANDS.map(
        ({ label, from, to }, depth): Series => ({
          label,
          lows: level(from),
          values: level(to),
          colour: ({ axisLine, ink }) => colourAt([axisLine, ink], depth / BANDS.length),
        }),
      ),
      ...scenarios.map(
        ({ id, totals }): Series => ({
          label: id,
          values: shown(totals[name]),
          style: "faint",
          colour: ({ series }) => series[0],
        }),
      ),
      { label: "Forecast", values: shown(forecast[name]), style: "dashed", colour: ({ ink }) => ink },
      ...scenarios
        .filter(({ id }) => id === highlighted)
        .map(
          ({ id, totals }): Series => ({
            label: `Scenario ${id}`,
            values: shown(totals[name]),
            colour: ({ series }) => series[1],
          }),
        ),
    ];
    const chart = seriesChart({
      title: TITLES[name],
      caption: isRelative ? "Difference from the forecast" : undefined,
      unit: "MW",
      series,
    });
    const keptKey = { label: "Kept scenarios", swatch: "line", colour: series[BANDS.length].colour } as const;
    return scenarios.length > 0 ? { ...chart, key: [...chart.key, keptKey] } : chart;
  });
}

export function lossOfLoadChart({ hourlyLossOfLoad }: ReplayReport): TimeChart {
  return seriesChart({
    title: "When load is lost",
    caption: "Share of the draws that are short in each hour",
    unit: "%",
    format: (percent) => formatPercent(percent / 100),
    heightPx: 110,
    series: [
      {
        label: "Short draws",
        values: hourlyLossOfLoad.map((share) => 100 * share),
        style: "area",
        colour: ({ alarm }) => alarm,
      },
    ],
  });
}

export function replayCostPicture({ outcomes, draws }: ReplayReport): Picture {
  const points = outcomes.map(({ cost, costs, unservedMwh }, index) => ({
    ...costs,
    scenarioId: `Draw ${index + 1}`,
    probability: 1 / draws,
    total: cost,
    unservedMwh,
  }));
  return costDistributionChart(points.sort((a, b) => a.total - b.total));
}
