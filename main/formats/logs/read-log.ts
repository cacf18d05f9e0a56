import { formatCount, formatNumber } from "../../../presentation/format.js";
import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { dayLabel, HOUR_MS, parseStart, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import type { ImportSession } from "../import-session.js";
import type { SeriesPreview } from "../import-types.js";
import { startText } from "../series/pick-hours.js";
import { DAY_MS, wallText } from "../series/timestamp.js";
import { type Body, type BodyRow, columnName, slipOf } from "../sheets/body.js";
import { textOf } from "../sheets/sheet.js";
import type { LogColumns } from "./log-columns.js";
import type { LogFigures } from "./log-figures.js";
import { LogClock } from "./log-times.js";

/** The part of a logged session that lies in the horizon, in hours from hour 0. */
export interface Stay {
  row: BodyRow;
  start: number;
  end: number;
  energyKwh: number;
}

export interface LogSpan {
  stays: Stay[];
  startWallMs: number;
  hours: number;
}

const MOST_PREVIEW_DAYS = 4000;
const A_MONDAY_MS = Date.UTC(2024, 0, 1);

const dayOf = (wallMs: number): number => Math.floor(wallMs / DAY_MS) * DAY_MS;
const toMillionths = (value: number): number => Math.round(value * 1e6) / 1e6;
const rowsText = (rows: number[]): string => `${rows.length > 1 ? "rows" : "row"} ${formatList(rows.map(String), 3)}`;

/** The days of the log, for picking a week by eye. A stray date such as 1970 does not stretch them. */
function showDays(walls: Float64Array, preview: SeriesPreview): [firstMs: number, lastMs: number] {
  const sorted = walls.filter((wallMs) => !Number.isNaN(wallMs)).sort();
  const near = sorted.filter((wallMs) => Math.abs(wallMs - sorted[sorted.length >> 1]) < MOST_PREVIEW_DAYS * DAY_MS);
  const [firstMs, lastMs] = [dayOf(near[0]), near[near.length - 1]];
  const counts = new Array<number>((dayOf(lastMs) - firstMs) / DAY_MS + 1).fill(0);
  for (const wallMs of near) counts[Math.floor((wallMs - firstMs) / DAY_MS)]++;
  Object.assign(preview, { firstDate: startText(firstMs), fileHours: 24 * counts.length, dailyMeans: counts });
  return [firstMs, lastMs];
}

/** The date that the user gave, or the case's own if the log has it, or else the first that falls on the case's weekday. */
function pickStart(
  [firstMs, lastMs]: number[],
  draft: CaseDraft,
  source: string,
  { options, warn }: ImportSession,
): number {
  const caseMs = parseStart(String(draft.start))?.getTime();
  const weekday = (wallMs: number): string => dayLabel({ hours: 1, start: startText(wallMs) }, 0).split(" ")[0];
  const WEEK_MS = WEEK_HOURS * HOUR_MS;
  const intoWeek = (wallMs: number): number => (((wallMs - (caseMs ?? A_MONDAY_MS)) % WEEK_MS) + WEEK_MS) % WEEK_MS;
  let startMs = caseMs;
  if (options.start !== undefined) {
    startMs = /^\d{1,6}$/.test(options.start)
      ? firstMs + Number(options.start) * HOUR_MS
      : parseStart(options.start)?.getTime();
    if (startMs === undefined)
      throw new InputError(`The start must be a date such as 2026-07-06, not "${options.start}".`);
  } else if (startMs === undefined || startMs < firstMs || startMs > lastMs) {
    const alikeMs = firstMs + ((WEEK_MS - intoWeek(firstMs)) % WEEK_MS);
    startMs = alikeMs + WEEK_MS <= lastMs + DAY_MS ? alikeMs : firstMs;
    warn(`${source} was taken from ${startText(startMs)} on. To take other days, set the start (--start).`);
  }
  if (caseMs !== undefined && intoWeek(startMs) !== 0)
    warn(
      `Hour 0 is ${weekday(caseMs)} ${wallText(caseMs).slice(11)} in the case, but ${weekday(startMs)} ${wallText(startMs).slice(11)} in ${source}, so their days do not line up.`,
    );
  return startMs;
}

/** Takes the rows that overlap the horizon. One that crosses an edge is cut there, and keeps that share of its energy. */
export function readLog(
  body: Body,
  columns: LogColumns & { start: number },
  figures: LogFigures,
  draft: CaseDraft,
  preview: SeriesPreview,
  session: ImportSession,
): LogSpan {
  const { rows, sheet } = body;
  const { source } = sheet;
  const clock = new LogClock(body, columns, session);
  const [walls, instants] = [0, 1].map(() => new Float64Array(rows.length).fill(Number.NaN));
  const [noStart, badStart, noEnd, noDuration, noEnergy]: number[][] = [[], [], [], [], []];
  rows.forEach((row, k) => {
    const time = clock.startOf(row);
    if (!time || Number.isNaN(time.wallMs)) (time ? badStart : noStart).push(row.number);
    else [walls[k], instants[k]] = [time.wallMs, time.instantMs];
  });
  if (badStart.length > 3 + rows.length / 20 || badStart.length + noStart.length === rows.length) {
    const { number, cells } = rows.find((row) => row.number === badStart[0]) ?? rows[0];
    const text = [columns.start, columns.startTime ?? -1]
      .map((column) => textOf(cells[column]))
      .join(" ")
      .trim();
    throw new InputError(
      `${source}, row ${number}, ${columnName(body, columns.start)}: "${text.slice(0, 60)}" is not a date and time like those of the other rows, nor is that of ${formatCount(Math.max(0, badStart.length - 1), "more row")}.`,
    );
  }
  const range = showDays(walls, preview);
  // One hour is what a MATPOWER file gives, and stands for no choice of horizon.
  const hours = session.options.hours ?? ((draftHours(draft) ?? 1) > 1 ? (draftHours(draft) as number) : WEEK_HOURS);
  const startWallMs = pickStart(range, draft, source, session);
  Object.assign(preview, { hours, offsetHours: Math.round((startWallMs - range[0]) / HOUR_MS) });
  let nearest = 0;
  walls.forEach((wallMs, k) => {
    if (!Number.isNaN(wallMs) && !(Math.abs(walls[nearest] - startWallMs) <= Math.abs(wallMs - startWallMs)))
      nearest = k;
  });
  const originMs = clock.caseZone?.instantsOf(startWallMs)[0] ?? startWallMs + instants[nearest] - walls[nearest];

  const stays: Stay[] = [];
  let cutCount = 0;
  rows.forEach((row, k) => {
    const from = (instants[k] - originMs) / HOUR_MS;
    if (!(from < hours)) return;
    const endMs = clock.endOf(row, instants[k]);
    const to = endMs === undefined ? from + (figures.hours(row) ?? Number.NaN) : (endMs - originMs) / HOUR_MS;
    if (from < 0 && !(to > 0)) return;
    const slip = slipOf(body, row);
    if (slip) figures.reader.faults.push(slip);
    if (Number.isNaN(endMs)) {
      figures.reader.fault(
        row,
        columns.end ?? (columns.endTime as number),
        "is not a date and time like those of the other rows",
      );
      return;
    }
    const [start, end] = [toMillionths(Math.max(0, from)), toMillionths(Math.min(hours, to))];
    const energyKwh = end > start ? (figures.energyKwh(row) ?? 0) : 0;
    if (!(energyKwh > 0)) (Number.isNaN(to) ? noEnd : end > start ? noEnergy : noDuration).push(row.number);
    else {
      const share = (Math.min(hours, to) - Math.max(0, from)) / (to - from);
      if (share < 1) cutCount++;
      stays.push({ row, start, end, energyKwh: toMillionths(energyKwh * share) });
    }
  });
  figures.reader.finish();

  const causes = Object.entries({
    "no start": noStart,
    "a start that cannot be read": badStart,
    "no end": noEnd,
    "no duration": noDuration,
    "no positive energy": noEnergy,
  });
  const leftOut = causes.filter(([, numbers]) => numbers.length > 0);
  if (leftOut.length > 0)
    session.warn(
      `${source}: ${formatCount(
        leftOut.reduce((sum, [, { length }]) => sum + length, 0),
        "row",
      )} left out: ${leftOut.map(([cause, numbers]) => `${formatNumber(numbers.length)} with ${cause} (${rowsText(numbers)})`).join(", ")}.`,
    );
  const [first, last] = range.map((wallMs) => wallText(wallMs).slice(0, 10));
  if (stays.length === 0)
    throw new InputError(
      `${source} has no session in the ${formatCount(hours, "hour")} from ${wallText(startWallMs)}. It runs from ${first} to ${last}: set the start (--start).`,
    );
  if (startWallMs < range[0] || startWallMs + hours * HOUR_MS > dayOf(range[1]) + DAY_MS)
    session.warn(`${source} runs from ${first} to ${last}, so part of the horizon has no arrivals.`);
  session.changes.push(
    `${formatNumber(stays.length)} of ${formatCount(rows.length, "row")} lie in the ${formatCount(hours, "hour")} from ${wallText(startWallMs)}${clock.describeZone()}.` +
      (cutCount > 0 ? ` ${formatNumber(cutCount)} of them ${cutCount > 1 ? "were" : "was"} cut at an edge.` : ""),
  );
  return { stays, startWallMs, hours };
}
