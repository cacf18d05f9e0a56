import { IMPORT_TABLES, type ImportTable, type RowTable } from "../../presentation/spreadsheet/column-fields.js";
import { matchHeaders } from "../../presentation/spreadsheet/column-names.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { InputError } from "../../solver/case/problem.js";
import { partNamed } from "./book-layout.js";
import { ImportSession } from "./import-session.js";
import { columnsAsLog, importLog } from "./logs/import-log.js";
import { holdsMw } from "./series/apply-series.js";
import { isClock, mostOf, sampleOf } from "./series/cell-kinds.js";
import { roleNamed } from "./series/header-row.js";
import { importSeries } from "./series/import-series.js";
import { columnsWith, findLayout, hasTime, type Layout } from "./series/layout.js";
import { findSeries } from "./series/sources.js";
import { TargetFinder } from "./series/targets.js";
import { MINUTE_MS, readClockLabel, readTimestamp } from "./series/timestamp.js";
import { topRows } from "./sheets/body.js";
import { type Cell, headOf, type Sheet, textOf } from "./sheets/sheet.js";
import { fieldOf } from "./tables/columns.js";
import { mergeRows } from "./tables/merge-rows.js";
import { guessHeader, readRows } from "./tables/read-rows.js";

/** Where headers fit several tables alike, the one with the fewest fields is the likeliest. */
const ROW_TABLES = [
  "buses",
  "loads",
  "outages",
  "trips",
  "lines",
  "links",
  "sessions",
  "generators",
  "fleets",
] as const;

/** A log has dates where a table of sessions has hours of the case. */
const isLog = (sheet: Sheet, { options }: ImportSession): boolean =>
  columnsAsLog(sheet, options).columns.start !== undefined || guessHeader(sheet, "sessions").score < 3;

/** A series of energy has starts and ends too, but on round minutes. */
function looksLikeLog(sheet: Sheet, { options }: ImportSession): boolean {
  const { body, columns } = columnsAsLog(sheet, options);
  const { start, startTime = start, end, endTime = end, duration, energy = columns.meterEnd } = columns;
  if (startTime === undefined || energy === undefined || (endTime ?? duration) === undefined) return false;
  const isOffStep = (cell: Cell): boolean =>
    ((readTimestamp(textOf(cell)) ?? readClockLabel(textOf(cell)))?.clockMs ?? 0) % (5 * MINUTE_MS) !== 0;
  return mostOf(sampleOf(body, startTime), isOffStep);
}

/** Whether the rows run through hours, by a column that is not one of the table's own, such as a unit's min up time. */
function runsInTime(layout: Layout, table: RowTable): boolean {
  const { body, hoursAcross } = layout;
  const matches = matchHeaders(table, body.headers);
  const hasHours = (column: number): boolean =>
    layout.roles[column] === "hour"
      ? !matches[column].field &&
        (roleNamed(body.headers[column]) !== undefined || mostOf(sampleOf(body, column), isClock))
      : sampleOf(body, column).some((cell) => readTimestamp(textOf(cell))?.clockMs !== undefined);
  return hoursAcross !== undefined || columnsWith(layout, "hour", "date").some(hasHours);
}

/** Loads and generators come as rows or as hourly series. The user's mappings tell which, and otherwise a time column does. */
function isHourly(sheet: Sheet, table: "loads" | "generators", { options }: ImportSession): boolean {
  const targets = options.mappings?.flatMap(({ to }) => (to && to !== "ignore" && to !== "name" ? [to] : [])) ?? [];
  const isField = (to: string): boolean => fieldOf(table, to) !== undefined;
  if (targets.some((to) => !isField(to) && /^(?:date|year|month|day|hour|minute|values|total|\w+:.*)$/.test(to)))
    return true;
  if (targets.some(isField)) return false;
  const { score, row } = guessHeader(sheet, table);
  const layout = findLayout(headOf(sheet), new ImportSession(options));
  if (score < 2)
    return hasTime(layout) || (table === "loads" && !layout.roles.includes("name") && !layout.roles.includes("ignore"));
  if (score >= 3 && row !== layout.body.headerRow && options.headerRow === undefined) return false;
  const key = matchHeaders(table, layout.body.headers).findIndex(({ field }) => field === "id");
  const ids = layout.body.rows.map(({ cells }) => cells[key]);
  return runsInTime(layout, table) && !(score >= 3 && key >= 0 && new Set(ids).size === ids.length);
}

/** How well a sheet's header fits a table. */
export function fitOf(sheet: Sheet, table: ImportTable): number {
  if (topRows(sheet, 2).length < 2) return 0;
  if (table === "sessions")
    return Math.max(guessHeader(sheet, table).score, Object.keys(columnsAsLog(sheet, {}).columns).length);
  const byRows = table === "profiles" ? 0 : guessHeader(sheet, table).score;
  const mayBeHourly = table === "profiles" || table === "loads";
  return Math.max(byRows, mayBeHourly && hasTime(findLayout(headOf(sheet), new ImportSession({}))) ? 2.5 : 0);
}

/** The table that a sheet most likely holds, by its headers and then by its name. */
export function guessTable(sheet: Sheet, name: string, draft: CaseDraft, session: ImportSession): ImportTable {
  const { options } = session;
  if (looksLikeLog(sheet, session)) return "sessions";
  const named = IMPORT_TABLES.find((table) => name.split(/[^a-z]+/i).some((word) => partNamed(word) === table));
  const scores = ROW_TABLES.map((table) => guessHeader(sheet, table).score + (table === named ? 0.5 : 0));
  const best = Math.max(...scores);
  const likeliest = ROW_TABLES[scores.indexOf(best)];
  const scratch = new ImportSession(options);
  const finder = new TargetFinder(draft);
  const layout = findLayout(headOf(sheet), scratch, finder.knows);
  if (best >= (runsInTime(layout, likeliest) ? 3 : 2)) return likeliest;
  if (named && named !== "loads" && named !== "generators") return named;
  const names = findSeries(layout, finder, "profiles", scratch).map((series) => series.name);
  return finder.guessUse(names, name);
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
  if (table === "sessions" && isLog(sheet, session)) return importLog(sheet, draft, session);
  if (table === "profiles" || ((table === "loads" || table === "generators") && isHourly(sheet, table, session)))
    return importSeries(findLayout(sheet, session, new TargetFinder(draft).knows), table, draft, session);
  return importRows(sheet, table, draft, session);
}
