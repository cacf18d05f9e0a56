import { own } from "../../solver/case/records.js";
import { formatPrice } from "../format.js";
import { hourlyTotal } from "../hourly.js";
import { pricesOf } from "../prices.js";
import { isStochastic, type ScenarioView, type UnitTrack } from "../scenario-view.js";
import { availableMw } from "../units.js";
import { type Series, seriesChart } from "./series-chart.js";
import type { TimeChart } from "./time-chart.js";

const MOST_FAINT_SCENARIOS = 20;
export const SHARED_PRICES_NOTE = "One price holds for the base case and all scenarios.";

/** On a large grid the fleets vanish in the generation stack, so they get an axis of their own. */
export function fleetPowerChart({ chargeMw, dischargeMw }: ScenarioView): TimeChart {
  return seriesChart({
    title: "All fleets together",
    unit: "MW",
    heightPx: 110,
    series: [
      { label: "Feeding back", values: dischargeMw, colour: ({ feeding }) => feeding, style: "area" },
      { label: "Charging", values: chargeMw.map((mw) => -mw), colour: ({ charging }) => charging, style: "area" },
    ],
  });
}

export function priceChart(view: ScenarioView): TimeChart {
  const { average, lowest, highest } = pricesOf(view);
  const colour: Series["colour"] = ({ series }) => series[6];
  const differByBus = highest.some((price, hour) => price - lowest[hour] >= 0.01);
  return seriesChart({
    title: "Price",
    caption: isStochastic(view.result) ? SHARED_PRICES_NOTE : "The cost of one more MWh of demand.",
    unit: "$/MWh",
    heightPx: 110,
    format: formatPrice,
    series: differByBus
      ? [
          { label: "Average, by demand", values: average, colour },
          { label: "Cheapest to dearest bus", values: highest, lows: lowest, colour },
        ]
      : [{ label: "At every bus", values: average, colour }],
  });
}

/** One unit's output against what it has available. */
export function unitChart(view: ScenarioView, track: UnitTrack): TimeChart {
  return seriesChart({
    title: `Output of ${track.unit.id}`,
    unit: "MW",
    heightPx: 110,
    series: [
      { label: "Output", values: track.mw, colour: ({ units }) => units[0], style: "area" },
      {
        label: "Available",
        values: availableMw(view, track.unit),
        colour: ({ ink }) => ink,
        style: "dashed",
      },
    ],
  });
}

/** The band that reserve opens around the base schedule, of one unit or of all, and what the scenarios make of it. */
export function reserveChart({ study, result, scenario, units }: ScenarioView, track?: UnitTrack): TimeChart {
  const tracks = track ? [track] : units;
  const total = (of: (track: UnitTrack) => number[]): number[] => hourlyTotal(study.hours, tracks.map(of));
  const [baseMw, reserveMw] = [total(({ baseMw }) => baseMw), total(({ reserveMw }) => reserveMw)];
  const outcomes: Series[] = scenario
    ? [{ label: `Output in ${scenario.id}`, values: total(({ mw }) => mw), colour: ({ series }) => series[3] }]
    : Object.entries(result.scenarios)
        .slice(0, MOST_FAINT_SCENARIOS)
        .map(([id, { generators }]) => ({
          label: id,
          values: total(({ unit, baseMw }) => own(generators, unit.id)?.mw ?? baseMw),
          colour: ({ mutedInk }) => mutedInk,
          style: "faint",
        }));
  return seriesChart({
    title: track ? `Reserve of ${track.unit.id}` : "Reserve of all units",
    caption: `In a scenario, each running unit stays inside its band.${scenario ? "" : " Faint lines are the scenarios."}`,
    unit: "MW",
    heightPx: 170,
    series: [
      {
        label: "Base schedule ± reserve",
        values: baseMw.map((mw, hour) => mw + reserveMw[hour]),
        lows: baseMw.map((mw, hour) => mw - reserveMw[hour]),
        colour: ({ stored }) => stored,
      },
      ...outcomes,
      { label: "Base schedule", values: baseMw, colour: ({ ink }) => ink },
    ],
  });
}
