import { own } from "../solver/case/records.js";
import { allEvs, evRows, type Grouping, isPool, type PoolSeries, poolSeries } from "./ev-rows.js";
import { MOST_SINGLE_FLEETS, stateOfCharge } from "./fleets.js";
import { hourlyTotal } from "./hourly.js";
import { lineTracks, loadingOf } from "./line-loading.js";
import { pricesOf } from "./prices.js";
import {
  type FleetTrack,
  type Flows,
  hasEvs,
  isStochastic,
  netDemandMw,
  type ScenarioView,
  type UnitTrack,
} from "./scenario-view.js";
import { groupUnits, hasKinds, type UnitGroup } from "./unit-groups.js";
import { co2Tonnes, curtailedMw, curtailment, hasCommitment, isVariableRenewable, spinningReserve } from "./units.js";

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
  /** The same in every scenario, or a mere sum of other tables: an export has it for the base case only. */
  isBaseOnly?: boolean;
  /** With a column for each fleet, of which there may be thousands. */
  isPerFleet?: boolean;
  /** Worked out when asked for, because a large case has millions of values. */
  columns(): SeriesColumn[];
}

function totals(view: ScenarioView): SeriesColumn[] {
  const { study, units, unserved } = view;
  const total = (series: number[][]): number[] => hourlyTotal(study.hours, series);
  const column = (id: string, unit: string, values: number[] | false | undefined): SeriesColumn[] =>
    values ? [{ id, unit, values }] : [];
  const spinning = view.scenario ? undefined : spinningReserve(view);
  return [
    column("Demand", "MW", view.demandMw),
    column("Charging", "MW", view.chargeMw),
    column("Feeding back", "MW", view.dischargeMw),
    column("Net demand", "MW", netDemandMw(view)),
    column("Generation", "MW", total(units.map(({ mw }) => mw))),
    column("Reserve", "MW", isStochastic(view.result) && total(units.map(({ reserveMw }) => reserveMw))),
    column("Unserved", "MW", view.scenario && total(unserved.map(({ mw }) => mw.map((value) => Math.max(0, value))))),
    column("Average price", "$/MWh", pricesOf(view).average),
    column("Plugged in", "EVs", hasEvs(view) && poolSeries(allEvs(view)).pluggedIn),
    column("Curtailed", "MW", curtailment(view)?.mw),
    column("CO₂", "t", co2Tonnes(view)),
    column("Committed", "units", hasCommitment(view) && total(units.flatMap(({ on }) => (on ? [on] : [])))),
    column("Spinning reserve held", "MW", spinning?.heldMw),
    column("Spinning reserve required", "MW", spinning?.requiredMw),
  ].flat();
}

function table<Item>(
  title: string,
  unit: string,
  items: readonly Item[],
  column: (item: Item) => SeriesColumn,
  flags: Pick<SeriesTable, "isBaseOnly" | "isPerFleet"> = {},
): SeriesTable[] {
  return items.length > 0 ? [{ title, unit, ...flags, columns: () => items.map(column) }] : [];
}

const BASE_ONLY = { isBaseOnly: true };

function unitTables(view: ScenarioView): SeriesTable[] {
  const { study, result, units } = view;
  const ofUnits = (
    title: string,
    unit: string,
    tracks: UnitTrack[],
    of: (track: UnitTrack) => number[],
    flags = {},
  ): SeriesTable[] => table(title, unit, tracks, (track) => ({ id: track.unit.id, values: of(track) }), flags);
  const byKind = ({ label, units: tracks }: UnitGroup): SeriesColumn => ({
    id: label,
    values: hourlyTotal(
      study.hours,
      tracks.map(({ mw }) => mw),
    ),
  });
  return [
    ...ofUnits("Generation", "MW", units, ({ mw }) => mw),
    ...table("Generation by kind", "MW", hasKinds(units) ? groupUnits(units) : [], byKind, BASE_ONLY),
    ...ofUnits(
      "Commitment",
      "1 = on",
      units.filter(({ on }) => on),
      ({ on = [] }) => on,
      BASE_ONLY,
    ),
    ...ofUnits(
      "Curtailment",
      "MW",
      units.filter(({ unit }) => isVariableRenewable(unit)),
      (track) => curtailedMw(view, track),
    ),
    ...ofUnits("Reserve", "MW", isStochastic(result) ? units : [], ({ reserveMw }) => reserveMw, BASE_ONLY),
  ];
}

function evTables(view: ScenarioView): SeriesTable[] {
  const ofFleets = (
    title: string,
    unit: string,
    of: (track: FleetTrack) => SeriesColumn["values"],
    isBaseOnly = false,
  ): SeriesTable[] =>
    table(title, unit, view.fleets, (track) => ({ id: track.fleet.id, values: of(track) }), {
      isPerFleet: true,
      isBaseOnly,
    });
  const isPooled = view.sessions.length > 0 || view.fleets.length > MOST_SINGLE_FLEETS;
  const ofPools = (grouping: Grouping, by: string): SeriesTable[] => {
    const pools = isPooled ? evRows(view, grouping).filter(isPool) : [];
    const series = (title: string, unit: string, name: keyof PoolSeries): SeriesTable[] =>
      table(
        `${title} by ${by}`,
        unit,
        pools,
        (pool) => ({ id: pool.bus ?? pool.label, values: poolSeries(pool)[name] }),
        BASE_ONLY,
      );
    return [
      ...series("Charging", "MW", "chargeMw"),
      ...series("Feeding back", "MW", "dischargeMw"),
      ...series("Plugged in", "EVs", "pluggedIn"),
    ];
  };
  return [
    ...ofFleets("Charging", "MW", ({ chargeMw }) => chargeMw),
    ...ofFleets("Feeding back", "MW", ({ dischargeMw }) => dischargeMw),
    ...ofFleets("Stored energy", "MWh", ({ energyMwh }) => energyMwh),
    ...ofFleets("State of charge", "%", (track) => track.energyMwh.map((_, hour) => 100 * stateOfCharge(track, hour))),
    ...ofFleets("Fleet location", "", ({ stops }) => stops.map(({ bus }) => bus ?? "driving"), true),
    ...ofPools("groups", "group"),
    ...ofPools("buses", "bus"),
  ];
}

/** Every hourly series of a base case or scenario that has a schedule. The tables of lines need its flows. */
export function seriesTables(
  view: ScenarioView,
  flows: Flows | undefined = view.scenario ? undefined : view.result.lines,
): SeriesTable[] {
  const { study, result, links, unserved } = view;
  const lines = flows ? lineTracks(flows, study) : [];
  const { buses } = pricesOf(view);
  return [
    { title: "Totals", unit: "", columns: () => totals(view) },
    ...unitTables(view),
    ...evTables(view),
    ...table("Prices", "$/MWh", buses, ({ bus, price }) => ({ id: bus.id, values: price }), BASE_ONLY),
    ...table("Line flows", "MW", lines, ({ line, flowMw }) => ({ id: line.id, values: flowMw })),
    ...table(
      "Line loading",
      "%",
      lines.filter(({ isLimited }) => isLimited),
      ({ line, flowMw }) => ({ id: line.id, values: flowMw.map((mw) => 100 * loadingOf(line, mw)) }),
    ),
    ...table(
      "Shadow prices",
      "$/MWh",
      lines.filter(({ shadowPrice }) => shadowPrice),
      ({ line, shadowPrice = [] }) => ({ id: line.id, values: shadowPrice }),
    ),
    ...table("DC link flows", "MW", links, ({ link, flowMw }) => ({ id: link.id, values: flowMw })),
    ...table("Bus angles", "deg", view.scenario ? [] : buses, ({ bus }) => ({
      id: bus.id,
      values: own(result.buses, bus.id)?.angleDeg ?? [],
    })),
    ...table("Unserved load", "MW", unserved, ({ bus, mw }) => ({ id: bus, values: mw })),
  ];
}
