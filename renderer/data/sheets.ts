import type { CaseDraft } from "../../solver/case/draft.js";
import type { Place } from "../../solver/case/problem.js";
import { childTable } from "./tables/child-table.js";
import { FLEET_COLUMNS, type FleetFigures, GENERATOR_COLUMNS, TRIP_COLUMNS } from "./tables/column-sets.js";
import { rowTable } from "./tables/row-table.js";
import type { Table } from "./tables/table.js";

export const SHEET_LABELS = {
  fleets: "Fleets",
  trips: "Trips",
  generators: "Generators",
  loads: "Loads",
  hourly: "Hourly loads",
  profiles: "Profiles",
  lines: "Lines",
  buses: "Buses",
  outages: "Outages",
  case: "Case",
} as const;

export type SheetName = keyof typeof SHEET_LABELS;
export type RowSheetName = Exclude<SheetName, "hourly" | "profiles" | "case">;

/** Shown while a sheet has no rows. */
export const GUIDES: Record<RowSheetName, string> = {
  buses:
    "Start with the buses: the nodes of the grid, where lines, generators, loads and fleets connect. An id is all that a bus needs.",
  lines: "A line joins two buses, and needs a reactance. Buses with no line between them balance apart.",
  generators: "A generator needs a bus and a max output. Give it a cost, and a profile if it runs on wind or sun.",
  loads: "A load needs a bus and a demand. It is constant until you shape it under Hourly loads.",
  fleets: "A fleet is a group of vehicles that travel together. Give it trips, or a bus if it is a stationary battery.",
  trips:
    "A trip takes a fleet from one bus to another, every day. Each starts where the last one ended, so a commute is two trips.",
  outages: "A planned outage takes a generator or a line out for some hours, in the base case and every scenario.",
};

export function rowSheetTable(draft: CaseDraft, name: RowSheetName, figures: FleetFigures): Table {
  if (name === "trips") return childTable(draft, name, TRIP_COLUMNS[figures]);
  return rowTable(
    draft,
    name,
    name === "fleets" ? FLEET_COLUMNS[figures] : name === "generators" ? GENERATOR_COLUMNS : {},
  );
}

export function rowCountOf(draft: CaseDraft, name: SheetName): number | undefined {
  if (name === "hourly" || name === "case") return undefined;
  if (name === "profiles") return Object.keys(draft.profiles ?? {}).length;
  if (name === "trips") return draft.fleets.reduce((count, { trips }) => count + (trips?.length ?? 0), 0);
  return draft[name]?.length ?? 0;
}

/** The sheet that shows a place, unless it is one of the scenarios'. */
export function sheetOf({ table, field, parentRow }: Place): SheetName | undefined {
  if (table === "scenarios" || table === "uncertainty" || (table === "outages" && parentRow !== undefined))
    return undefined;
  if (table === "links" || table === "sessions") return undefined;
  if (table === "spinningReserve") return "case";
  return table === "case" && field === "buses" ? "buses" : table;
}
