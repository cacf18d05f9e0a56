import { NOISE_MW } from "../../solver/case/series.js";
import { hourlyTotal } from "../hourly.js";
import { hasEvs, type ScenarioView } from "../scenario-view.js";
import { groupUnits, hasKinds, MOST_SINGLE_UNITS } from "../unit-groups.js";
import { curtailment } from "../units.js";
import { type Series, seriesChart } from "./series-chart.js";
import type { TimeChart } from "./time-chart.js";

/** Supply stacks up from zero and charging hangs below it, so the stack stands above demand by what the fleets draw. */
export function generationChart(view: ScenarioView): TimeChart {
  const { hours } = view.study;
  const imbalance = (sign: number): number[] =>
    hourlyTotal(
      hours,
      view.unserved.map(({ mw }) => mw.map((value) => (value * sign > 0 ? value : 0))),
    );
  const units = groupUnits(view.units).map(
    ({ label, units, colour }): Series => ({
      label,
      values: hourlyTotal(
        hours,
        units.map(({ mw }) => mw),
      ),
      colour,
      style: "area",
    }),
  );
  const others: Series[] = [
    { label: "Feeding back", values: view.dischargeMw, colour: ({ feeding }) => feeding, style: "area" },
    { label: "Charging", values: view.chargeMw.map((mw) => -mw), colour: ({ charging }) => charging, style: "area" },
    { label: "Unserved", values: imbalance(1), colour: ({ alarm }) => alarm, style: "area" },
    { label: "Surplus", values: imbalance(-1), colour: ({ driving }) => driving, style: "area" },
    { label: "Curtailed", values: curtailment(view)?.mw ?? [], colour: ({ curtailed }) => curtailed, style: "area" },
  ];
  return seriesChart({
    title: "Generation and demand",
    caption: [
      hasKinds(view.units)
        ? "Units are pooled by kind."
        : view.units.length > MOST_SINGLE_UNITS
          ? "Units are pooled by cost, the cheapest lowest."
          : "The cheapest unit is lowest.",
      ...(hasEvs(view) ? ["Supply above the demand line goes into the EVs."] : []),
    ].join(" "),
    unit: "MW",
    heightPx: 190,
    series: [
      ...units,
      ...others.filter(({ values }) => Array.from(values).some((mw) => Math.abs(mw) > NOISE_MW)),
      { label: "Demand", values: view.demandMw, colour: ({ ink }) => ink },
    ],
  });
}
