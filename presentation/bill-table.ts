import type { Session } from "../solver/case/schema.js";
import { sum } from "../solver/case/series.js";
import { type Bill, evBill, netCostOf } from "./bills.js";
import { billOf, countOf, type EvRow, evRows, isPool, nameOf, usualGrouping } from "./ev-rows.js";
import { evCount } from "./fleets.js";
import { moneyBeside } from "./format.js";
import type { ScenarioView } from "./scenario-view.js";
import { KW_PER_MW } from "./sessions.js";
import { type DataColumn, type DataTable, dataTable } from "./table.js";

/** What each fleet, session or group pays and earns, for all of its vehicles. By default as the timeline groups them. */
export function billTable(
  view: ScenarioView,
  rows: readonly EvRow[] = evRows(view, usualGrouping(view) === "each" ? "each" : "groups"),
): DataTable {
  const items = rows.map((row) => ({ row, ...billOf(view, row), count: sum(Object.values(countOf(row))) }));
  const isSmall = items.every(({ chargedMwh, fedBackMwh }) => chargedMwh < 1 && fedBackMwh < 1);
  const [unit, perMwh, decimals] = isSmall ? ["kWh", KW_PER_MW, 2] : ["MWh", 1, 0];
  const money = (label: string, of: (bill: Bill) => number): DataColumn<Bill> => ({ label, unit: "$", decimals, of });
  const hasSessions = view.sessions.length > 0;
  const hasPools = rows.some(isPool);
  const { paid, earned } = evBill(view);
  const total =
    rows.length > 1
      ? `The run's EVs pay ${moneyBeside(paid)(paid)} and earn ${moneyBeside(paid)(earned)} in all. `
      : "";
  const sessionOf = (row: EvRow): Session | undefined => ("session" in row ? row.session : undefined);
  return dataTable<(typeof items)[number]>(
    {
      title: !hasSessions ? "Fleets" : view.fleets.length > 0 ? "Fleets and sessions" : "Sessions",
      caption: `${total}Payments are at the price of the bus where they stand. They are not part of the total cost; wear is.`,
    },
    items,
    [
      { label: hasPools ? "Group" : hasSessions ? "Id" : "Fleet", of: ({ row }) => nameOf(row) },
      { label: "In group", of: ({ row }) => sessionOf(row)?.group },
      { label: "Bus", of: ({ row }) => sessionOf(row)?.bus },
      { label: "Count", decimals: 0, of: ({ count }) => (hasPools || hasSessions ? count : undefined) },
      { label: "Charged", unit, decimals: 1, of: ({ chargedMwh }) => perMwh * chargedMwh },
      { label: "Fed back", unit, decimals: 1, of: ({ fedBackMwh }) => perMwh * fedBackMwh },
      money("Paid", ({ paid }) => paid),
      money("Earned", ({ earned }) => earned),
      money("Wear", ({ wear }) => wear),
      money("Net cost", netCostOf),
      {
        label: `Per ${evCount(view.study).noun}`,
        unit: "$",
        decimals: 2,
        of: (item) => (item.count > 0 ? netCostOf(item) / item.count : undefined),
      },
    ],
  );
}
