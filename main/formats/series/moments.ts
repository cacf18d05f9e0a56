import { headerWords } from "../../../presentation/spreadsheet/column-names.js";
import { plainText, readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import { type BodyRow, columnName, slipOf, surroundingTexts } from "../sheets/body.js";
import { isBlank, textOf } from "../sheets/sheet.js";
import { dateOrder } from "./date-order.js";
import type { Role } from "./header-row.js";
import { clocksOf, PERIODS_PER_DAY, restartsOf } from "./hour-column.js";
import { columnsWith, type Layout } from "./layout.js";
import { statedZone, zoneReader } from "./stated-zone.js";
import {
  DAY_MS,
  dayMsOf,
  MINUTE_MS,
  monthNumber,
  readTimeOfDay,
  readTimestamp,
  type Timestamp,
  weekdayNumber,
  withoutRepeatMark,
} from "./timestamp.js";
import type { Zone } from "./zone.js";

/** When the values of one row, or one cell of a row of hours, apply. */
export interface Moment {
  row: BodyRow;
  /** The value's column, when the hours run across. */
  column?: number;
  /** Midnight of the date, or without dates the days since the first. */
  dayMs: number;
  clockMs: number;
  secondsMs?: number;
  offsetMs?: number;
}

export interface Moments {
  moments: Moment[];
  isDated: boolean;
  /** The times are numbered periods, which on a day of 23 or 25 hours may count from midnight and not follow the clock. */
  isCounted: boolean;
  /** The number that the file gives to its first hour. */
  firstNumber: number;
  /** The header or the title says that the times mark the ends of their periods. */
  saysEnding: boolean;
  /** The zone that the file gives for times without an offset. */
  zone?: Zone;
  /** Why some rows have no time. That matters only if they leave a gap in the hours that are taken. */
  unread: string[];
}

/** For months and days without a year. */
const [COMMON_YEAR, LEAP_YEAR] = [2025, 2024];

/** Reads the time columns of a sheet, or of the rows of one series in it. */
class MomentReader {
  readonly faults = new Map<BodyRow, string>();
  private readonly source: string;
  private isCounted = false;
  private firstNumber = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rows: BodyRow[],
    private readonly session: ImportSession,
  ) {
    this.source = layout.body.sheet.source;
  }

  /** The moments are of no use if there are `faults`. */
  read(): Omit<Moments, "unread"> {
    const { body, roles, hoursAcross } = this.layout;
    for (const row of this.rows) {
      const slip = slipOf(body, row);
      if (slip) this.report(row, slip);
    }
    const moments = hoursAcross ? this.across(this.days(), hoursAcross) : this.down(this.days());
    const isDated = roles.includes("date") || (roles.includes("month") && roles.includes("day"));
    const columns = columnsWith(this.layout, "hour", "date");
    const headers = [...columns, ...(hoursAcross?.keys() ?? [])].map((column) => headerWords(body.headers[column]));
    const saysEnding =
      headers.some(
        (words) => /(?:\b|hour|period|interval|time)ending|\b(?:end|he)\b/.test(words) && !/begin|start/.test(words),
      ) ||
      (!headers.some((words) => /begin|start/.test(words)) &&
        surroundingTexts(body).some((text) =>
          /\b(?:hour|period|interval)[ -]end(?:ing)?\b|\bend of (?:the |each )?(?:hour|period|interval)/i.test(text),
        ));
    const zone =
      this.zoneOfRows(moments) ?? columns.map((column) => statedZone(body, column, this.session.warn)).find(Boolean);
    return { moments, isDated, isCounted: this.isCounted, firstNumber: this.firstNumber, saysEnding, zone };
  }

  /** Gives each moment the offset in its row's zone column, and returns the zone if that column names a place. */
  private zoneOfRows(moments: Moment[]): Zone | undefined {
    const column = this.layout.roles.indexOf("zone");
    if (column < 0) return undefined;
    const zoneOf = zoneReader(this.layout.body, column, this.session.warn);
    const zones = moments.map(({ row }) => zoneOf(this.text(row, "zone")));
    for (const [k, moment] of moments.entries()) moment.offsetMs ??= zones[k]?.fixedOffsetMs;
    return zones.find((zone) => zone && zone.fixedOffsetMs === undefined);
  }

  private report(row: BodyRow, message: string): void {
    if (!this.faults.has(row)) this.faults.set(row, message);
  }

  private text(row: BodyRow, role: Role): string {
    return plainText(textOf(row.cells[this.layout.roles.indexOf(role)]));
  }

  private fault(row: BodyRow, role: Role, expected: string): number {
    const [column, text] = [columnName(this.layout.body, this.layout.roles.indexOf(role)), this.text(row, role)];
    this.report(
      row,
      `row ${row.number}, ${column}: ${text ? `"${text.slice(0, 40)}" is not ${expected}` : `${expected} is missing`}`,
    );
    return 0;
  }

  private number(row: BodyRow, role: Role, expected: string): number {
    const { amount } =
      readQuantity(withoutRepeatMark(this.text(row, role)).replace(/^(?:h(?:our|r|e)?|t|p|day) ?/i, ""), "unknown")
        .value ?? {};
    const grouped = amount ?? Number(this.text(row, role).replace(/^(\d+)[.,]000$|[.,]/, "$1") || Number.NaN);
    return grouped >= 0 && grouped < 1e7 ? grouped : this.fault(row, role, expected);
  }

  /** The day of each row, with the time too if its date column has one. Undefined where the file names no days. */
  private days(): Moment[] | undefined {
    const { rows } = this;
    const has = (role: Role): boolean => this.layout.roles.includes(role);
    if (has("date")) return this.dates();
    if (!has("day")) return undefined;
    if (has("month")) return this.calendarDays();
    let [day, last] = [0, -1];
    return rows.map((row) => {
      const weekday = weekdayNumber(this.text(row, "day"));
      if (weekday < 0) day = this.number(row, "day", "a day");
      else day += last < 0 ? 0 : (weekday - last + 7) % 7;
      last = weekday;
      return { row, dayMs: day * DAY_MS, clockMs: 0 };
    });
  }

  private calendarDays(): Moment[] {
    const hasYear = this.layout.roles.includes("year");
    const monthOf = (row: BodyRow): number => monthNumber(this.text(row, "month").replace(",", "."));
    const isLeap = !hasYear && this.rows.some((row) => monthOf(row) === 2 && Number(this.text(row, "day")) === 29);
    const usualYear = isLeap ? LEAP_YEAR : COMMON_YEAR;
    if (!hasYear) this.session.warn(`${this.source} gives no year, so its dates were put in ${usualYear}.`);
    return this.rows.map((row) => {
      const year = hasYear ? this.number(row, "year", "a year") : usualYear;
      const dayMs = dayMsOf(year, monthOf(row), this.number(row, "day", "a day"));
      if (dayMs === undefined)
        this.report(
          row,
          `row ${row.number}: there is no day "${this.text(row, "day")}" in month "${this.text(row, "month")}" of ${year}`,
        );
      return { row, dayMs: dayMs ?? 0, clockMs: 0 };
    });
  }

  private dates(): Moment[] {
    let last: Timestamp | undefined;
    const stamps = this.rows.map((row) => {
      const text = this.text(row, "date");
      // A date may be written once, above the hours of its day.
      if (text !== "" || !this.layout.roles.includes("hour")) last = readTimestamp(text);
      const hasZone = !last && /:\d\d \(?[A-Z]{3,5}\)?$/.test(text);
      if (!last) this.fault(row, "date", hasZone ? "a date in a known time zone" : "a date");
      return last ?? {};
    });
    const placeOf = (k: number): string =>
      `${this.source}, row ${this.rows[k].number}: "${this.text(this.rows[k], "date")}"`;
    const order = this.faults.size > 0 ? "dayFirstMs" : dateOrder(stamps, placeOf, this.session);
    const isSettled = this.faults.size === 0;
    return stamps.map(({ clockMs = 0, secondsMs, offsetMs, ...readings }, k) => {
      const row = this.rows[k];
      const expected = `a date with the ${order === "dayFirstMs" ? "day" : "month"} first, as the others are`;
      return {
        row,
        dayMs: readings[order] ?? (isSettled ? this.fault(row, "date", expected) : 0),
        clockMs,
        secondsMs,
        offsetMs,
      };
    });
  }

  /** Turns numbered periods into times of day. They count from 0 or from 1, and their highest shows their length. */
  private periodTimes(numbers: number[], withinDay: boolean): number[] {
    const [least, most] = [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
    const isWhole = numbers.every(Number.isInteger);
    this.isCounted = true;
    this.firstNumber = least >= 1 && isWhole ? 1 : 0;
    const count = most - this.firstNumber + 1;
    const perDay = (withinDay && isWhole && PERIODS_PER_DAY.find((periods) => count <= (periods * 25) / 24)) || 24;
    const periodMs = (this.session.options.stepMinutes ?? 1440 / perDay) * MINUTE_MS;
    return numbers.map((number) => Math.round(((number - this.firstNumber) * periodMs) / MINUTE_MS) * MINUTE_MS);
  }

  private across(days: Moment[] | undefined, labels: Map<number, string>): Moment[] {
    const [columns, texts] = [[...labels.keys()], [...labels.values()]];
    const times = texts.every((text) => /^\d+$/.test(text))
      ? this.periodTimes(texts.map(Number), days !== undefined)
      : texts.map((text) => readTimeOfDay(text)?.clockMs ?? 0);
    const rowMs = times.length * (times[1] - times[0]);
    return this.rows.flatMap((row, index) => {
      const dayMs = days?.[index].dayMs ?? index * rowMs;
      return columns.flatMap((column, k) =>
        isBlank(row.cells[column]) ? [] : [{ row, column, dayMs, clockMs: times[k] }],
      );
    });
  }

  private down(days: Moment[] | undefined): Moment[] {
    const { rows, layout } = this;
    if (!layout.roles.includes("hour")) return days ?? this.inOrder();
    const clocks = clocksOf(rows.map((row) => this.text(row, "hour")));
    const byClock = clocks.filter(Boolean).length > rows.length / 2;
    const numbers = rows.map((row, k) =>
      byClock ? (clocks[k]?.clockMs ?? this.fault(row, "hour", "a time")) : this.number(row, "hour", "an hour"),
    );
    const runsOn =
      !byClock &&
      days !== undefined &&
      days[0].dayMs !== days[days.length - 1].dayMs &&
      numbers.every((number, k) => k === 0 || number >= numbers[k - 1]);
    const restarts = days ? [] : restartsOf(numbers, byClock ? DAY_MS : 288);
    const times = byClock ? numbers : this.periodTimes(numbers, days ? !runsOn : restarts.some(Boolean));
    return rows.map((row, k) => {
      const minutesMs = layout.roles.includes("minute") ? this.number(row, "minute", "a minute") * MINUTE_MS : 0;
      const dayMs = days ? days[runsOn ? 0 : k].dayMs : restarts[k] * DAY_MS;
      const clockMs = times[k] + minutesMs - (runsOn ? times[0] - (times[0] % DAY_MS) : 0);
      return {
        row,
        dayMs,
        clockMs,
        secondsMs: clocks[k]?.secondsMs,
        offsetMs: clocks[k]?.offsetMs ?? days?.[k].offsetMs,
      };
    });
  }

  /** Without a time column, nothing tells an empty row from a missing hour. */
  private inOrder(): Moment[] {
    const stepMs = (this.session.options.stepMinutes ?? 60) * MINUTE_MS;
    const { rows: all } = this.layout.body.sheet;
    return this.rows.map((row, k) => {
      if (k > 0 && all[row.number - 2].every(isBlank) && !this.layout.roles.includes("name"))
        refuseFaults(this.source, [
          `row ${row.number - 1}: it is empty, and there is no hour column to tell whether a value is missing`,
        ]);
      return { row, dayMs: 0, clockMs: k * stepMs };
    });
  }
}

/** A few rows may have no time that can be read, such as a footer. The first may not, since the start depends on it. */
export function readMoments(layout: Layout, rows: BodyRow[], session: ImportSession): Moments {
  for (let [left, unread] = [rows, [] as string[]]; ; ) {
    const reader = new MomentReader(layout, left, session);
    const moments = reader.read();
    if (reader.faults.size === 0) return { ...moments, unread };
    unread = unread.concat([...reader.faults.values()]);
    if (reader.faults.has(left[0]) || unread.length > 5 + rows.length / 20)
      refuseFaults(layout.body.sheet.source, unread);
    left = left.filter((row) => !reader.faults.has(row));
  }
}
