import { IMPORT_TABLES, type ImportTable, type RowTable } from "../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { InputError } from "../../solver/case/problem.js";
import { partNamed } from "./book-layout.js";
import { ImportSession } from "./import-session.js";
import { holdsMw } from "./series/apply-series.js";
import { importSeries } from "./series/import-series.js";
import { findLayout, hasTime } from "./series/layout.js";
import { findSeries } from "./series/sources.js";
import { TargetFinder } from "./series/targets.js";
import { topRows } from "./sheets/body.js";
import type { Sheet } from "./sheets/sheet.js";
import { mergeRows } from "./tables/merge-rows.js";
import { guessHeader, readRows } from "./tables/read-rows.js";

/** Where headers fit several tables alike, the one with the fewest fields is the likeliest. */
const ROW_TABLES = ["buses", "loads", "outages", "trips", "lines", "generators", "fleets"] as const;

/** Loads and generators come as rows or as hourly series. A time column tells which, unless the rest is plainly a table. */
function isHourly(sheet: Sheet, table: "loads" | "generators", { options }: ImportSession): boolean {
  const { score } = guessHeader(sheet, table);
  const layout = findLayout(sheet, new ImportSession(options));
  if (score >= 3) return layout.roles.includes("hour") && layout.roles.includes("name");
  if (hasTime(layout)) return true;
  const mapsFields = options.mappings?.some(({ to }) => to === "id" || to === "bus" || to === "mw");
  return table === "loads" && score < 2 && !mapsFields && layout.roles.filter((role) => role !== "values").length === 0;
}

/** How well a sheet's header fits a table. */
export function fitOf(sheet: Sheet, table: ImportTable): number {
  if (topRows(sheet, 2).length < 2) return 0;
  const byRows = table === "profiles" ? 0 : guessHeader(sheet, table).score;
  const mayBeHourly = table === "profiles" || table === "loads";
  return Math.max(byRows, mayBeHourly && hasTime(findLayout(sheet, new ImportSession({}))) ? 2.5 : 0);
}

/** The table that a sheet most likely holds, by its headers and then by its name. */
export function guessTable(sheet: Sheet, name: string, draft: CaseDraft, { options }: ImportSession): ImportTable {
  const named = IMPORT_TABLES.find((table) => name.split(/[^a-z]+/i).some((word) => partNamed(word) === table));
  const scores = ROW_TABLES.map((table) => guessHeader(sheet, table).score + (table === named ? 0.5 : 0));
  const best = Math.max(...scores);
  const scratch = new ImportSession(options);
  const layout = findLayout(sheet, scratch);
  if (best >= (hasTime(layout) ? 3 : 2)) return ROW_TABLES[scores.indexOf(best)];
  if (named && named !== "loads" && named !== "generators") return named;
  const names = findSeries(layout, draft, scratch).map((series) => series.name);
  return new TargetFinder(draft).guessUse(names, name);
}

/** A load may hold a share while its profile holds the MW. A figure in MW in place of that share is multiplied. */
function warnOfProfilesInMw({ loads, profiles }: CaseDraft, { origins, warn }: ImportSession): void {
  const names = new Set(loads.filter((load) => origins.has(load) && Number(load.mw) > 1).map(({ profile }) => profile));
  for (const [name, values] of Object.entries(profiles ?? {}))
    if (names.has(name) && holdsMw(values))
      warn(
        `The imported demand is multiplied by the profile "${name}", which holds MW and not factors. If that is not meant, give a profile column.`,
      );
}

export function importRows(sheet: Sheet, table: RowTable, draft: CaseDraft, session: ImportSession): CaseDraft {
  const rows = readRows(sheet, table, draft, session);
  const merged = mergeRows(draft, table, rows, sheet.source, session);
  if (table === "loads" && rows.some(({ values }) => "mw" in values && !("profile" in values)))
    warnOfProfilesInMw(merged, session);
  return merged;
}

export function requireContent(sheet: Sheet): void {
  if (topRows(sheet, 1).length === 0) throw new InputError(`${sheet.source} is empty.`);
}

/** Reads one sheet into a copy of the case. */
export function importSheet(sheet: Sheet, table: ImportTable, draft: CaseDraft, session: ImportSession): CaseDraft {
  if (table === "profiles" || ((table === "loads" || table === "generators") && isHourly(sheet, table, session)))
    return importSeries(findLayout(sheet, session), table, draft, session);
  return importRows(sheet, table, draft, session);
}
