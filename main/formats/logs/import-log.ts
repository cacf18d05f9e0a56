import { formatCount } from "../../../presentation/format.js";
import { headerWords } from "../../../presentation/spreadsheet/column-names.js";
import { tidyUnit, unitChoices } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import type { Session } from "../../../solver/case/schema.js";
import { firstValues, ImportSession } from "../import-session.js";
import type { ImportOptions, SeriesPreview } from "../import-types.js";
import { sampleOf } from "../series/cell-kinds.js";
import { startText } from "../series/pick-hours.js";
import { type Body, checkBody, columnName, PREVIEW_COLUMNS, previewRows } from "../sheets/body.js";
import { headOf, type Sheet, textOf } from "../sheets/sheet.js";
import {
  CHARGING_ONLY,
  findLogColumns,
  holdsTimesOfDay,
  LOG_ROLES,
  type LogColumns,
  type LogRole,
  logBodyOf,
} from "./log-columns.js";
import { LogFigures } from "./log-figures.js";
import { readLog, type Stay } from "./read-log.js";
import { placeStays, textAt } from "./stations.js";
import { type LoggedSession, scaledUp, withChargers } from "./to-sessions.js";

const entriesOf = (columns: LogColumns) => Object.entries(columns) as [LogRole, number][];

/** The columns that a sheet would have as a log, going by its first rows. */
export function columnsAsLog(sheet: Sheet, options: ImportOptions): { body: Body; columns: LogColumns } {
  const scratch = new ImportSession(options);
  const body = logBodyOf(headOf(sheet), scratch);
  return { body, columns: findLogColumns(body, scratch) };
}

function showColumns(
  body: Body,
  columns: LogColumns,
  figures: LogFigures | undefined,
  hourly: SeriesPreview,
  session: ImportSession,
): void {
  const roles = new Map(entriesOf(columns).map(([role, column]) => [column, role]));
  session.preview = {
    ...previewRows(body),
    table: "sessions",
    isHourly: false,
    isLog: true,
    choices: Object.entries(LOG_ROLES).map(([value, label]) => ({ value, label })),
    columns: body.headers.slice(0, PREVIEW_COLUMNS).map((header, column) => {
      const { unit = "", fieldUnit } = figures?.unitOf(column) ?? {};
      return { header, to: roles.get(column) ?? "ignore", ...unitChoices(unit, fieldUnit) };
    }),
    hourly,
  };
}

function requireColumns(
  body: Body,
  columns: LogColumns,
  { warn }: ImportSession,
): asserts columns is LogColumns & { start: number } {
  const { source } = body.sheet;
  const { start, startTime, end, endTime, duration, energy, meterStart, meterEnd } = columns;
  const lacksTime = (date?: number, time?: number): boolean =>
    time === undefined && (date === undefined || !holdsTimesOfDay(sampleOf(body, date)));
  const lacks = (what: string, role: string): never => {
    throw new InputError(`${source} has no column for ${what}. Say which it is (--map 'COLUMN=${role}').`);
  };
  if (start === undefined) lacks("the date on which each vehicle plugs in", "start");
  if (lacksTime(start, startTime)) lacks("the time of day at which each vehicle plugs in", "startTime");
  if (lacksTime(end, endTime)) {
    if (duration === undefined) lacks("the time at which each vehicle leaves, or how long it stays", "end");
    else if (CHARGING_ONLY.test(headerWords(body.headers[duration])))
      warn(
        `${source}: ${columnName(body, duration)} was taken as the time plugged in. If vehicles stay longer, charging can move further than the case allows.`,
      );
    delete columns.end;
  }
  if (energy === undefined && (meterStart === undefined || meterEnd === undefined)) lacks("the energy", "energy");
}

/** A session is named after the file and its own id, or its row where the ids repeat. */
function idsOf(stays: Stay[], columns: LogColumns, prefix: string, { warn }: ImportSession): string[] {
  const ids = stays.map(({ row }) => textAt(row, columns.id));
  const isUnique = new Set(ids).size === ids.length && !ids.includes("");
  if (!isUnique && columns.id !== undefined)
    warn(
      "Some session ids are empty or repeat, so the sessions are named by row. A session that is logged twice counts twice.",
    );
  return stays.map(({ row }, k) => prefix + (isUnique ? ids[k] : `row ${row.number}`));
}

/** An earlier import of the same file is replaced, and other sessions stay unless the user says otherwise. */
function merged({ sessions: before = [] }: CaseDraft, added: Session[], prefix: string, session: ImportSession) {
  const replaces = session.options.rows === "replace";
  const kept = replaces ? [] : before.filter(({ id }) => !String(id).startsWith(prefix));
  if (kept.length < before.length)
    session.changes.push(
      `${formatCount(before.length - kept.length, "session")} ${replaces ? "of the case" : "from an earlier import of this file"} removed.`,
    );
  if (kept.length > 0) session.changes.push(`${formatCount(kept.length, "other session")} kept.`);
  if (kept.length + added.length > LIMITS.sessions)
    throw new InputError(
      `The case would have ${formatCount(kept.length + added.length, "session")}, and the limit is ${LIMITS.sessions.toLocaleString("en-US")}. Shorten the horizon (--hours).`,
    );
  return kept.concat(added);
}

/** Reads a charging log into a copy of the case. */
export function importLog(sheet: Sheet, draft: CaseDraft, session: ImportSession): CaseDraft {
  const body = logBodyOf(sheet, session);
  const columns = findLogColumns(body, session);
  const preview: SeriesPreview = { fileHours: 0, offsetHours: 0, hours: 0, dailyMeans: [], series: [], targets: [] };
  showColumns(body, columns, undefined, preview, session);
  if (body.rows.length === 0) return draft;
  requireColumns(body, columns, session);
  checkBody(body, session, true);
  const figures = new LogFigures(body, columns, session);
  showColumns(body, columns, figures, preview, session);
  const { stays, startWallMs, hours } = readLog(body, columns, figures, draft, preview, session);
  const buses = placeStays(stays, body, columns, draft, preview, session);
  const prefix = `${session.fileStem}/`;
  const ids = idsOf(stays, columns, prefix, session);
  const logged: LoggedSession[] = [];
  stays.forEach(({ row, start, end, energyKwh }, k) => {
    const [id, bus, group, maxChargeKw] = [
      ids[k],
      buses[k],
      textAt(row, columns.group ?? columns.station),
      figures.chargerKw(row),
    ];
    if (bus !== undefined)
      logged.push(
        group
          ? { id, group, bus, start, end, energyKwh, maxChargeKw }
          : { id, bus, start, end, energyKwh, maxChargeKw },
      );
  });
  figures.reader.finish();
  for (const [role, column] of entriesOf(columns).sort((a, b) => a[1] - b[1])) {
    const { unit } = figures.unitOf(column);
    const first = firstValues(stays.slice(0, 5).map(({ row }) => textOf(row.cells[column]) || undefined));
    session.readings.push(
      `${columnName(body, column)} as ${LOG_ROLES[role]}${unit && ` in ${tidyUnit(unit)}`}: ${first}`,
    );
  }
  const sessions = merged(draft, scaledUp(withChargers(logged, sheet.source, session), session), prefix, session);
  if (hours !== draft.hours) session.changes.push(`The horizon is now ${formatCount(hours, "hour")}.`);
  if (!draft.start) session.changes.push(`The case now starts on ${startText(startWallMs)}.`);
  return { ...draft, hours, start: draft.start || startText(startWallMs), sessions };
}
