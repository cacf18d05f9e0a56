import { meansEmpty, readClock } from "../../../presentation/spreadsheet/cell-text.js";
import { plainText } from "../../../presentation/spreadsheet/number-text.js";
import type { ImportSession } from "../import-session.js";
import { type DateOrder, dateOrder } from "../series/date-order.js";
import { statedZone, UTC_WARNING, zoneReader } from "../series/stated-zone.js";
import { DAY_MS, readTimeOfDay, readTimestamp, type Timestamp } from "../series/timestamp.js";
import { chosenZone, type Zone } from "../series/zone.js";
import type { Body, BodyRow } from "../sheets/body.js";
import { textOf } from "../sheets/sheet.js";
import type { LogColumns } from "./log-columns.js";

export interface LogTime {
  instantMs: number;
  /** What the case's clock shows then, held in the UTC fields of a time. */
  wallMs: number;
}

const DATE_AND_TIME = /^(.{6,30}?\d)[T ,]+(\d\d?:\d\d.*)$/;
const MOST_CACHED = 100_000;

/** A million rows have only some thousands of dates, and at most 86,400 times of day. */
function cached<Value>(read: (text: string) => Value): (text: string) => Value {
  const values = new Map<string, Value>();
  return (text) => {
    const value = values.get(text) ?? read(text);
    if (values.size < MOST_CACHED) values.set(text, value);
    return value;
  };
}

/** Reads "1:30:00", "2 days 01:30:00", "1.01:30:00", "1h 30m" or "PT1H30M" as hours. A bare number is none of these. */
export function readDuration(cell: string): number | undefined {
  const text = plainText(cell);
  const [, days = 0, clock] =
    /^(?:(\d+)(?: ?d(?:ays?)?,? |[.:](?=\d+:\d\d:)))?(\d+:\d\d(?::\d\d)?)(?:\.\d+)?$/i.exec(text) ?? [];
  if (clock) return 24 * Number(days) + (readClock(clock) ?? Number.NaN);
  if (!/^P?(?:T?\s*\d+ ?(?:d(?:ays?)?|h(?:ou)?r?s?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?),?)+$/i.test(text))
    return undefined;
  const hoursIn = { d: 24, h: 1, m: 1 / 60, s: 1 / 3600 };
  return [...text.toLowerCase().matchAll(/(\d+) ?([dhms])/g)].reduce(
    (sum, [, amount, unit]) => sum + Number(amount) * hoursIn[unit as keyof typeof hoursIn],
    0,
  );
}

/** Reads when each row of a log starts and ends. */
export class LogClock {
  /** The zone that the user gave, or else the place that the log names. */
  readonly caseZone?: Zone;
  private readonly order: DateOrder;
  private readonly stated: { start?: Zone; end?: Zone };
  private readonly zoneOf: (text: string) => Zone | undefined;
  private readonly dateOf = cached(readTimestamp);
  private readonly timeOf = cached((text) => readTimeOfDay(plainText(text)));
  /** A time without an offset, among times that have one, is taken to have that of the time before. */
  private lastOffsetMs?: number;
  private isAllUtc = true;

  constructor(
    private readonly body: Body,
    private readonly columns: LogColumns & { start: number },
    private readonly session: ImportSession,
  ) {
    const { warn, options } = session;
    const zoneAt = (...places: (number | undefined)[]): Zone | undefined =>
      places.map((column) => (column === undefined ? undefined : statedZone(body, column, warn))).find(Boolean);
    const [start, end] = [zoneAt(columns.startTime, columns.start), zoneAt(columns.endTime, columns.end)];
    this.stated = { start: start ?? end, end: end ?? start };
    this.zoneOf = zoneReader(body, columns.zone ?? columns.endZone ?? 0, warn);
    const named = body.rows.slice(0, 100).map((row) => this.zoneOf(this.text(row, columns.zone)));
    this.caseZone =
      chosenZone(options.zone) ?? [...named, start].find((zone) => zone && zone.fixedOffsetMs === undefined);
    this.order = this.findOrder();
  }

  private text(row: BodyRow, column: number | undefined): string {
    return column === undefined ? "" : textOf(row.cells[column]);
  }

  private findOrder(): DateOrder {
    const firstRows = new Map<string, BodyRow>();
    for (const row of this.body.rows) {
      const text = this.text(row, this.columns.start);
      const date = DATE_AND_TIME.exec(text)?.[1] ?? text;
      if (!firstRows.has(date) && firstRows.set(date, row).size > 20_000) break;
    }
    const dates = [...firstRows].filter(([date]) => this.dateOf(date));
    const placeOf = (k: number): string => `${this.body.sheet.source}, row ${dates[k][1].number}: "${dates[k][0]}"`;
    return dateOrder(
      dates.map(([date]) => this.dateOf(date) as Timestamp),
      placeOf,
      this.session,
    );
  }

  private at(
    wallMs: number,
    offsetMs: number | undefined,
    rowZone: Zone | undefined,
    stated: Zone | undefined,
    afterMs: number,
  ): LogTime {
    const zone = rowZone?.fixedOffsetMs !== undefined ? rowZone : (stated ?? rowZone ?? this.caseZone);
    let instantMs = wallMs - (offsetMs ?? this.lastOffsetMs ?? 0);
    if (offsetMs === undefined && zone) {
      // As the clocks go back, a session may end in the second pass of the hour in which it began.
      const instants = zone.instantsOf(wallMs);
      instantMs = instants.find((one) => one > afterMs) ?? instants[0] ?? wallMs - zone.offsetAt(wallMs - DAY_MS);
    } else if (
      offsetMs !== undefined &&
      rowZone?.fixedOffsetMs !== undefined &&
      rowZone.fixedOffsetMs !== offsetMs &&
      this.isAllUtc
    )
      this.session.warn(
        `${this.body.sheet.source}: the times' own offsets differ from the time zone column, which was not used.`,
      );
    if (offsetMs !== undefined || zone) this.lastOffsetMs = wallMs - instantMs;
    if (this.lastOffsetMs !== 0) this.isAllUtc = false;
    return { instantMs, wallMs: this.caseZone ? instantMs + this.caseZone.offsetAt(instantMs) : wallMs };
  }

  /** The time as written, undefined if the row has none, and NaN if it cannot be read. */
  private written(
    row: BodyRow,
    dateColumn: number | undefined,
    timeColumn: number | undefined,
  ): { wallMs: number; offsetMs?: number } | undefined {
    const text = this.text(row, dateColumn);
    const apart = this.text(row, timeColumn);
    const isEmpty = (cell: string): boolean =>
      !/^[1-9]/.test(cell) && (meansEmpty(cell) || /^(?:NaT|0000-00-00.*)$/.test(cell));
    if (isEmpty(text) || (timeColumn !== undefined && isEmpty(apart))) return undefined;
    const [, dateText = text, timeText] = DATE_AND_TIME.exec(text) ?? [];
    const date = this.dateOf(dateText);
    const time =
      apart || timeText ? (this.timeOf(apart || timeText) ?? (apart ? undefined : readTimestamp(text))) : date;
    const clockMs = time ? (time.clockMs ?? 0) + (time.secondsMs ?? 0) : Number.NaN;
    return { wallMs: (date?.[this.order] ?? Number.NaN) + clockMs, offsetMs: time?.offsetMs };
  }

  /** Undefined if the row has no start, and NaN if it cannot be read. */
  startOf(row: BodyRow): LogTime | undefined {
    const { start, startTime, zone } = this.columns;
    const time = this.written(row, start, startTime);
    if (!time || Number.isNaN(time.wallMs)) return time && { wallMs: Number.NaN, instantMs: Number.NaN };
    return this.at(time.wallMs, time.offsetMs, this.zoneOf(this.text(row, zone)), this.stated.start, -Infinity);
  }

  /** The instant, undefined if the row has none, and NaN if it cannot be read. A time of day alone is the next after the start. */
  endOf(row: BodyRow, startMs: number): number | undefined {
    const { start, startTime, end, endTime, zone, endZone = zone } = this.columns;
    if (end === undefined && endTime === undefined) return undefined;
    const time = this.written(row, end ?? start, endTime);
    if (!time || Number.isNaN(time.wallMs)) return time?.wallMs;
    const isNextDay = end === undefined && time.wallMs < (this.written(row, start, startTime)?.wallMs ?? 0);
    const wallMs = time.wallMs + (isNextDay ? DAY_MS : 0);
    return this.at(wallMs, time.offsetMs, this.zoneOf(this.text(row, endZone)), this.stated.end, startMs).instantMs;
  }

  /** Says how the times were taken, once all have been read. */
  describeZone(): string {
    if (this.caseZone) return `, in ${this.caseZone.name}`;
    if (this.isAllUtc) this.session.warn(`${this.body.sheet.source}: ${UTC_WARNING}`);
    return this.isAllUtc ? ", in UTC" : "";
  }
}
