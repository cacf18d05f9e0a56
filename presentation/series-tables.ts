import { own } from "../solver/case/records.js";
import { stateOfCharge } from "./fleets.js";
import { hourlyTotal } from "./hourly.js";
import { lineTracks, loadingOf } from "./line-loading.js";
import { pricesOf } from "./prices.js";
import { type FleetTrack, type Flows, isStochastic, netDemandMw, type ScenarioView } from "./scenario-view.js";

export interface SeriesColumn {
  id: string;
  /** Where the table's columns differ in unit. */
  unit?: string;
  /** One per hour. */
  values: readonly (number | string)[];
}

export interface SeriesTable {
  title: string;
  /** Empty for text, or when the columns name their own units. */
  unit: string;
  /** Worked out when asked for, because a large case has millions of values. */
  columns(): SeriesColumn[];
}

function totals(view: ScenarioView): SeriesColumn[] {
  const { study, units, unserved } = view;
  const total = (series: number[][]): number[] => hourlyTotal(study.hours, series);
  return [
    { id: "Demand", unit: "MW", values: view.demandMw },
    { id: "Charging", unit: "MW", values: view.chargeMw },
    { id: "Feeding back", unit: "MW", values: view.dischargeMw },
    { id: "Net demand", unit: "MW", values: netDemandMw(view) },
    { id: "Generation", unit: "MW", values: total(units.map(({ mw }) => mw)) },
    ...(isStochastic(view.result)
      ? [{ id: "Reserve", unit: "MW", values: total(units.map(({ reserveMw }) => reserveMw)) }]
      : []),
    ...(view.scenario
      ? [{ id: "Unserved", unit: "MW", values: total(unserved.map(({ mw }) => mw.map((value) => Math.max(0, value)))) }]
      : []),
    { id: "Average price", unit: "$/MWh", values: pricesOf(view).average },
  ];
}

/** Every hourly series of a view that has a schedule. The tables of lines need its flows. */
export function seriesTables(
  view: ScenarioView,
  flows: Flows | undefined = view.scenario ? undefined : view.result.lines,
): SeriesTable[] {
  const { study, result, units, fleets, unserved } = view;
  const table = <Item>(
    title: string,
    unit: string,
    items: readonly Item[],
    column: (item: Item) => SeriesColumn,
  ): SeriesTable[] => (items.length > 0 ? [{ title, unit, columns: () => items.map(column) }] : []);
  const ofFleets = (
    title: string,
    unit: string,
    values: (track: FleetTrack) => SeriesColumn["values"],
  ): SeriesTable[] => table(title, unit, fleets, (track) => ({ id: track.fleet.id, values: values(track) }));
  const lines = flows ? lineTracks(flows, study) : [];
  const { buses } = pricesOf(view);
  return [
    { title: "Totals", unit: "", columns: () => totals(view) },
    ...table("Generation", "MW", units, ({ unit, mw }) => ({ id: unit.id, values: mw })),
    ...table("Reserve", "MW", isStochastic(result) ? units : [], ({ unit, reserveMw }) => ({
      id: unit.id,
      values: reserveMw,
    })),
    ...ofFleets("Charging", "MW", ({ chargeMw }) => chargeMw),
    ...ofFleets("Feeding back", "MW", ({ dischargeMw }) => dischargeMw),
    ...ofFleets("Stored energy", "MWh", ({ energyMwh }) => energyMwh),
    ...ofFleets("State of charge", "%", (track) => track.energyMwh.map((_, hour) => 100 * stateOfCharge(track, hour))),
    ...ofFleets("Fleet location", "", ({ stops }) => stops.map(({ bus }) => bus ?? "driving")),
    ...table("Prices", "$/MWh", buses, ({ bus, price }) => ({ id: bus.id, values: price })),
    ...table("Line flows", "MW", lines, ({ line, flowMw }) => ({ id: line.id, values: flowMw })),
    ...table(
      "Line loading",
      "%",
      lines.filter(({ isLimited }) => isLimited),
      ({ line, flowMw }) => ({ id: line.id, values: flowMw.map((mw) => 100 * loadingOf(line, mw)) }),
    ),
    ...table("Bus angles", "deg", view.scenario ? [] : buses, ({ bus }) => ({
      id: bus.id,
      values: own(result.buses, bus.id)?.angleDeg ?? [],
    })),
    ...table("Unserved load", "MW", unserved, ({ bus, mw }) => ({ id: bus, values: mw })),
  ];
}
