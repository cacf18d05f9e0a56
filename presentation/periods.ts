import { type Calendar, dayLabel, HOUR_MS, hourOfDay, parseStart, WEEK_HOURS } from "../solver/case/hour-labels.js";
import { sum } from "../solver/case/series.js";
import { generationCost } from "../solver/case/unit-costs.js";
import { capitalised } from "../solver/case/wording.js";
import { type HourRange, stretches } from "./hour-range.js";
import { highest, hourlyTotal } from "./hourly.js";
import { memoize } from "./memoize.js";
import { pricesOf } from "./prices.js";
import { hasEvs, isStochastic, netDemandMw, type ScenarioView } from "./scenario-view.js";
import { type DataColumn, type DataTable, dataTable } from "./table.js";
import { co2Tonnes, curtailment, hasCommitment, startsOf, unitStateAt } from "./units.js";

export type Period = "day" | "week" | "month";

const MONTH_NAME = new Intl.DateTimeFormat("en-US", { month: "short", year: "numeric", timeZone: "UTC" });

export const isLongHorizon = ({ hours }: Calendar): boolean => hours > WEEK_HOURS;

/** The longest first. Without a start date there are no months. */
export const periodsOf = ({ start }: Calendar): Period[] => [parseStart(start ?? "") ? "month" : "week", "day"];

function rangesOf(calendar: Calendar, period: Period): (HourRange & { label: string })[] {
  const [startMs, firstHour] = [parseStart(calendar.start ?? "")?.getTime() ?? 0, hourOfDay(calendar, 0)];
  const dateOf = (hour: number): Date => new Date(startMs + hour * HOUR_MS);
  const indexOf = {
    day: (hour: number) => Math.floor((firstHour + hour) / 24),
    week: (hour: number) => Math.floor(hour / WEEK_HOURS),
    month: (hour: number) => dateOf(hour).getUTCMonth(),
  }[period];
  return stretches({ startHour: 0, endHour: calendar.hours }, indexOf).map(({ startHour, endHour, value }) => {
    const label =
      period === "day"
        ? dayLabel(calendar, startHour, true)
        : period === "week"
          ? `Week ${value + 1}`
          : MONTH_NAME.format(dateOf(startHour));
    return { startHour, endHour, label };
  });
}

const hourlyUnitFigures = memoize((view: ScenarioView): { cost: number[]; starts: number[] } => {
  const { hours, co2Price } = view.study;
  const [cost, starts] = [new Array<number>(hours).fill(0), new Array<number>(hours).fill(0)];
  for (const track of view.units) {
    for (let hour = 0; hour < hours; hour++)
      if (unitStateAt(view, track, hour) === "on") cost[hour] += generationCost(track.unit, track.mw[hour], co2Price);
    for (const start of startsOf(track)) {
      cost[start.hour] += start.cost;
      starts[start.hour]++;
    }
  }
  return { cost, starts };
});

/** Totals for each day, week or month. The first and last may be part of one. */
export function periodTable(view: ScenarioView, period: Period): DataTable {
  const { study, demandMw } = view;
  const { cost, starts } = hourlyUnitFigures(view);
  const column = (
    label: string,
    unit: string,
    series: number[] | false | undefined,
    of = sum,
  ): DataColumn<HourRange> => ({
    label,
    unit,
    decimals: 0,
    of: ({ startHour, endHour }) => (series ? of(series.slice(startHour, endHour)) : undefined),
  });
  const { average } = pricesOf(view);
  const meanPrice = ({ startHour, endHour }: HourRange): number => {
    const [prices, weights] = [
      average.slice(startHour, endHour),
      demandMw.slice(startHour, endHour).map((mw) => Math.max(0, mw)),
    ];
    return sum(weights) > 0
      ? sum(prices.map((price, k) => price * weights[k])) / sum(weights)
      : sum(prices) / prices.length;
  };
  const shortMw = view.unserved.map(({ mw }) => mw.map((value) => Math.max(0, value)));
  const basis = view.scenario ? `In ${view.scenario.id}.` : isStochastic(view.result) ? "In the base case." : "";
  const hint = period === "week" ? "Give the case a start date to get months." : "";
  return dataTable<HourRange & { label: string }>(
    { title: `Totals by ${period}`, caption: `${basis} ${hint}`.trim() || undefined },
    rangesOf(study, period),
    [
      { label: capitalised(period), of: ({ label }) => label },
      { label: "Hours", decimals: 0, of: ({ startHour, endHour }) => endHour - startHour },
      column("Demand", "MWh", demandMw),
      column("Peak net demand", "MW", netDemandMw(view), highest),
      { ...column("Charged", "MWh", hasEvs(view) && view.chargeMw), decimals: 1 },
      { ...column("Fed back", "MWh", hasEvs(view) && view.dischargeMw), decimals: 1 },
      column("Cost of the units", "$", cost),
      { label: "Average price", unit: "$/MWh", decimals: 2, of: meanPrice },
      column("Starts", "", hasCommitment(view) && starts),
      column("CO₂", "t", co2Tonnes(view)),
      column("Curtailed", "MWh", curtailment(view)?.mw),
      { ...column("Unserved", "MWh", shortMw.length > 0 && hourlyTotal(study.hours, shortMw)), decimals: 1 },
    ],
  );
}
