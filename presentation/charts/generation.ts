import { NOISE_MW, sum } from "../../solver/case/series.js";
import { generationCost } from "../../solver/case/unit-costs.js";
import { formatCount, formatNumber } from "../format.js";
import { highest, hourlyTotal, rankBy } from "../hourly.js";
import type { ScenarioView, UnitTrack } from "../scenario-view.js";
import { type Series, seriesChart } from "./series-chart.js";
import type { TimeChart } from "./time-chart.js";

const MOST_SINGLE_UNITS = 9;
const COST_BANDS = 5;

export interface UnitGroup {
  label: string;
  units: UnitTrack[];
}

/** In $/MWh, over the unit's range of output. */
function incrementalCost({ unit }: UnitTrack): number {
  const fromMw = Math.min(unit.minMw ?? 0, unit.maxMw - 1);
  return (generationCost(unit, unit.maxMw) - generationCost(unit, fromMw)) / (unit.maxMw - fromMw);
}

/** Bands of about equal capacity, from units in merit order. Units of one cost stay together. */
function costBands(meritOrder: readonly UnitTrack[]): UnitGroup[] {
  const sizeOf = ({ baseMw }: UnitTrack): number => Math.max(0, highest(baseMw));
  const bandMw = sum(meritOrder.map(sizeOf)) / COST_BANDS;
  const bands: { from: string; to: string; units: UnitTrack[] }[] = [];
  let belowMw = 0;
  for (const track of meritOrder) {
    const [cost, band] = [formatNumber(incrementalCost(track)), bands.at(-1)];
    if (band && (band.to === cost || belowMw < bands.length * bandMw || bands.length === COST_BANDS)) {
      band.to = cost;
      band.units.push(track);
    } else bands.push({ from: cost, to: cost, units: [track] });
    belowMw += sizeOf(track);
  }
  return bands.map(({ from, to, units }) => ({
    label: `${from === to ? from : `${from}–${to}`} $/MWh (${formatCount(units.length, "unit")})`,
    units,
  }));
}

/** Cheapest first. A few units stand alone; many are pooled by cost, with wind and sun apart. */
export function groupUnits(units: readonly UnitTrack[]): UnitGroup[] {
  const meritOrder = rankBy(units, (track) => -incrementalCost(track));
  if (units.length <= MOST_SINGLE_UNITS)
    return meritOrder.map((track) => ({ label: track.unit.name ?? track.unit.id, units: [track] }));
  const weatherDriven = meritOrder.filter(({ unit }) => unit.profile !== undefined);
  return [
    ...(weatherDriven.length > 0
      ? [{ label: `Wind and sun (${formatCount(weatherDriven.length, "unit")})`, units: weatherDriven }]
      : []),
    ...costBands(meritOrder.filter(({ unit }) => unit.profile === undefined)),
  ];
}

/** Supply stacks up from zero and charging hangs below it, so the stack stands above demand by what the fleets draw. */
export function generationChart(view: ScenarioView): TimeChart {
  const { hours } = view.study;
  const imbalance = (sign: number): number[] =>
    hourlyTotal(
      hours,
      view.unserved.map(({ mw }) => mw.map((value) => (value * sign > 0 ? value : 0))),
    );
  const units = groupUnits(view.units).map(
    ({ label, units }, index): Series => ({
      label,
      values: hourlyTotal(
        hours,
        units.map(({ mw }) => mw),
      ),
      colour: (palette) => palette.units[index],
      style: "area",
    }),
  );
  const others: Series[] = [
    { label: "Feeding back", values: view.dischargeMw, colour: ({ feeding }) => feeding, style: "area" },
    { label: "Charging", values: view.chargeMw.map((mw) => -mw), colour: ({ charging }) => charging, style: "area" },
    { label: "Unserved", values: imbalance(1), colour: ({ alarm }) => alarm, style: "area" },
    { label: "Surplus", values: imbalance(-1), colour: ({ driving }) => driving, style: "area" },
  ];
  return seriesChart({
    title: "Generation and demand",
    caption: [
      view.units.length > MOST_SINGLE_UNITS
        ? "Units are pooled by cost, the cheapest lowest."
        : "The cheapest unit is lowest.",
      ...(view.fleets.length > 0 ? ["Supply above the demand line goes into the fleets."] : []),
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
