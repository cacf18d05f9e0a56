import { own } from "../../solver/case/records.js";
import { evDemandMw } from "../ev-demand.js";
import { allEvs, FEW_EVS, poolSeries } from "../ev-rows.js";
import { formatPrice, formatVehicles } from "../format.js";
import { highest, hourlyTotal } from "../hourly.js";
import { memoize } from "../memoize.js";
import { pricesOf } from "../prices.js";
import { type FleetTrack, isStochastic, type ScenarioView, type UnitTrack } from "../scenario-view.js";
import { KW_PER_MW } from "../sessions.js";
import { availableMw, hasCommitment, spinningReserve } from "../units.js";
import { type Series, seriesChart } from "./series-chart.js";
import type { TimeChart } from "./time-chart.js";

const MOST_FAINT_SCENARIOS = 20;
export const SHARED_PRICES_NOTE = "One price holds for the base case and all scenarios.";

const immediateMw = memoize(({ study, scenario }: ScenarioView) => evDemandMw(study, "immediate", scenario));

/** On a large grid the EVs vanish in the generation stack, so they get an axis of their own. */
export function fleetPowerChart(view: ScenarioView): TimeChart {
  const { result, sessions, chargeMw, dischargeMw } = view;
  const baselineMw = result.settings.policy === "immediate" ? undefined : immediateMw(view);
  const isSmall = [chargeMw, dischargeMw, baselineMw ?? []].every((mw) => highest(mw) < 1);
  const scaled = (mw: number[], sign: number): number[] => mw.map((value) => sign * value * (isSmall ? KW_PER_MW : 1));
  const series: Series[] = [
    { label: "Feeding back", values: scaled(dischargeMw, 1), colour: ({ feeding }) => feeding, style: "area" },
    { label: "Charging", values: scaled(chargeMw, -1), colour: ({ charging }) => charging, style: "area" },
  ];
  if (baselineMw)
    series.push({
      label: "Charging, if immediate",
      values: scaled(baselineMw, -1),
      colour: ({ ink }) => ink,
      style: "dashed",
    });
  return seriesChart({
    title: sessions.length > 0 ? "All EVs together" : "All fleets together",
    unit: isSmall ? "kW" : "MW",
    heightPx: 130,
    series,
  });
}

/** The timeline of a few fleets shows this already, unless only a share of them plugs in. */
export function pluggedInChart(view: ScenarioView): TimeChart | undefined {
  const { fleets, sessions } = view;
  const isPartial = ({ fleet }: FleetTrack): boolean =>
    fleet.trips?.some(({ pluggedShare = 1 }) => pluggedShare < 1) ?? false;
  if (sessions.length === 0 && fleets.length <= FEW_EVS && !fleets.some(isPartial)) return undefined;
  return seriesChart({
    title: "Vehicles plugged in",
    caption: "The mean over each hour.",
    unit: "EVs",
    heightPx: 90,
    fromZero: true,
    format: formatVehicles,
    series: [{ label: "Plugged in", values: poolSeries(allEvs(view)).pluggedIn, colour: ({ plugged }) => plugged }],
  });
}

export function spinningReserveChart(view: ScenarioView): TimeChart | undefined {
  const reserve = spinningReserve(view);
  return (
    reserve &&
    seriesChart({
      title: "Spinning reserve",
      caption: "What the running units without a profile could add within the hour, in the base case.",
      unit: "MW",
      heightPx: 110,
      series: [
        { label: "Held", values: reserve.heldMw, colour: ({ units }) => units[0], style: "area" },
        { label: "Required", values: reserve.requiredMw, colour: ({ ink }) => ink, style: "dashed" },
      ],
    })
  );
}

export function priceChart(view: ScenarioView): TimeChart {
  const { average, lowest, highest } = pricesOf(view);
  const colour: Series["colour"] = ({ series }) => series[6];
  const differByBus = highest.some((price, hour) => price - lowest[hour] >= 0.01);
  return seriesChart({
    title: "Price",
    caption: `${isStochastic(view.result) ? SHARED_PRICES_NOTE : "The cost of one more MWh of demand."}${hasCommitment(view) ? " It holds the commitment fixed, so it leaves out start-up and fixed costs." : ""}`,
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
