import type { CaseDraft } from "../../solver/case/draft.js";
import type { Place } from "../../solver/case/problem.js";
import { childTable } from "./tables/child-table.js";
import { type ColumnGroup, type FleetFigures, groupedColumns, tripColumns } from "./tables/column-sets.js";
import { fleetTable } from "./tables/fleet-table.js";
import { rowTable } from "./tables/row-table.js";
import type { Table } from "./tables/table.js";

export const SHEET_LABELS = {
  fleets: "Fleets",
  trips: "Trips",
  sessions: "Sessions",
  generators: "Generators",
  loads: "Loads",
  hourly: "Hourly loads",
  profiles: "Profiles",
  lines: "Lines",
  links: "Links",
  buses: "Buses",
  outages: "Outages",
  case: "Case",
} as const;

export type SheetName = keyof typeof SHEET_LABELS;
export type RowSheetName = Exclude<SheetName, "hourly" | "profiles" | "case">;

/** Sheets that have no tab until they are opened or hold rows, with the line that offers them. */
export const OPTIONAL_SHEETS: Partial<Record<SheetName, string>> = {
  sessions: "Stays of single vehicles at chargers, as in a log",
  links: "DC links, whose flow is chosen freely",
};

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
  sessions:
    "A session is one stay of a vehicle at a charger: its bus, start, end, energy and charger. To read an operator's log, choose Import.",
  links: "A DC link moves power between two buses without loss, up to its limit. It may join islands.",
  outages: "A planned outage takes a generator or a line out for some hours, in the base case and every scenario.",
};

export function rowSheetTable(
  draft: CaseDraft,
  name: RowSheetName,
  figures: FleetFigures,
  requested: readonly ColumnGroup[] = [],
): Table {
  if (name === "fleets") return fleetTable(draft, figures);
  if (name === "trips") return childTable(draft, name, tripColumns(draft, figures));
  return rowTable(draft, name, groupedColumns(draft, name, requested));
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
  if (table === "spinningReserve") return "case";
  return table === "case" && field === "buses" ? "buses" : table;
}
