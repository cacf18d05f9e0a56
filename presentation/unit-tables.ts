import { sum } from "../solver/case/series.js";
import type { ScenarioView } from "./scenario-view.js";
import { type DataColumn, type DataTable, dataTable } from "./table.js";
import { groupUnits, hasKinds } from "./unit-groups.js";
import { co2Tonnes, type UnitTotals, unitTotals } from "./units.js";

type Units = { label: string; totals: UnitTotals[] };

function totalColumns(view: ScenarioView): DataColumn<Units>[] {
  const total = ({ totals }: Units, of: (one: UnitTotals) => number | undefined): number | undefined => {
    const values = totals.flatMap((one) => of(one) ?? []);
    return values.length > 0 ? sum(values) : undefined;
  };
  const column = (label: string, unit: string, of: (one: UnitTotals) => number | undefined): DataColumn<Units> => ({
    label,
    unit,
    decimals: 0,
    of: (units) => total(units, of),
  });
  const allMwh = sum(unitTotals(view).map(({ mwh }) => mwh));
  const hasEmissions = co2Tonnes(view) !== undefined;
  return [
    column("Energy", "MWh", ({ mwh }) => mwh),
    { ...column("Share", "%", ({ mwh }) => (allMwh > 0 ? (100 * mwh) / allMwh : undefined)), decimals: 1 },
    column("Running cost", "$", ({ cost }) => cost),
    column("Starts", "", ({ track, starts }) => track.on && starts),
    column("Start-up cost", "$", ({ track, startCost }) => track.on && startCost),
    column("CO₂", "t", (one) => (hasEmissions ? one.co2Tonnes : undefined)),
    column("Curtailed", "MWh", ({ curtailedMwh }) => curtailedMwh),
  ];
}

export function unitTable(view: ScenarioView): DataTable {
  return dataTable(
    { title: "Units" },
    unitTotals(view).map((one) => ({ label: one.track.unit.id, totals: [one] })),
    [
      { label: "Unit", of: ({ label }) => label },
      { label: "Kind", of: ({ totals }) => totals[0].track.unit.kind },
      { label: "Hours on", decimals: 0, of: ({ totals }) => totals[0].track.on && totals[0].hoursOn },
      ...totalColumns(view),
    ],
  );
}

/** By kind where the case gives kinds. Otherwise by unit, but only if there is more to say than the chart of costs shows. */
export function generationTable(view: ScenarioView): DataTable | undefined {
  const all = unitTotals(view);
  if (!hasKinds(view.units))
    return all.some(({ track, co2Tonnes: tonnes, curtailedMwh }) => track.on || tonnes || curtailedMwh)
      ? unitTable(view)
      : undefined;
  const byTrack = new Map(all.map((one) => [one.track, one]));
  return dataTable(
    { title: "Generation by kind" },
    groupUnits(view.units).map(({ label, units }) => ({
      label,
      totals: units.flatMap((track) => byTrack.get(track) ?? []),
    })),
    [
      { label: "Kind", of: ({ label }) => label },
      { label: "Units", decimals: 0, of: ({ totals }) => totals.length },
      ...totalColumns(view),
    ],
  );
}
