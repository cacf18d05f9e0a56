import { readClock } from "../../../presentation/spreadsheet/cell-text.js";
import { plainText } from "../../../presentation/spreadsheet/number-text.js";
import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import { serialDateText } from "../sheets/number-formats.js";

export const MINUTE_MS = 60_000;
export const DAY_MS = 24 * HOUR_MS;

export interface TimeOfDay {
  clockMs: number;
  /** Ahead of UTC, where the text says so. */
  offsetMs?: number;
}

/** The midnight of a date, held in the UTC fields of a time. The two readings differ only for dates such as 01/02/2026. */
export interface Timestamp extends Partial<TimeOfDay> {
  dayFirstMs?: number;
  monthFirstMs?: number;
}

const MONTHS = [
  "jan",
  "feb",
  "mar|mär|mrz",
  "apr|avr",
  "may|mai",
  "jun|juin",
  "jul|juil",
  "aug|aoû",
  "sep",
  "oct|okt",
  "nov",
  "dec|dez|déc",
].map((stems) => new RegExp(`^(?:${stems})\\p{L}*\\.?$`, "iu"));
const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/** Only abbreviations that mean one offset in power systems' data. Others need a zone by name. */
const ZONE_HOURS = new Map(
  Object.entries({
    Z: 0,
    UTC: 0,
    GMT: 0,
    WET: 0,
    BST: 1,
    WEST: 1,
    CET: 1,
    CEST: 2,
    MEZ: 1,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    JST: 9,
    AEST: 10,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
  }),
);
const LEADING_WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DATE =
  /^(\d{1,4}|\p{L}{3,9}\.?)([-/., ]) ?(\d\d?(?:st|nd|rd|th)?|\p{L}{3,9}\.?)[-/., ] ?(\d{4}|\d\d?)(?:$|(?:T|,? |_|:)(.+))/u;
const TIME =
  /^(\d\d?(?::\d\d(?::\d\d(?:[.,]\d+)?)?)?(?: ?[ap]\.?m\.?)?) ?\(?([A-Z]{1,4})?\)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/i;

export const monthNumber = (text: string): number => Number(text) || MONTHS.findIndex((month) => month.test(text)) + 1;
export const weekdayNumber = (text: string): number =>
  /^[a-z]{3}(?:s|r|rs|[a-z]*day)?\.?$/i.test(text) ? WEEKDAYS.indexOf(text.slice(0, 3).toLowerCase()) : -1;

export function dayMsOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && date.getUTCFullYear() < 9999;
  return exists ? date.getTime() : undefined;
}

/** "2026-07-06 05:00". */
export const wallText = (wallMs: number): string => new Date(wallMs).toISOString().slice(0, 16).replace("T", " ");

/** Reads "06:00", "6 PM" or "06:00:00+02:00", and of a span such as "06:00 - 07:00" its start. */
export function readTimeOfDay(cell: string): TimeOfDay | undefined {
  const text = cell.replace(LEADING_WEEKDAY, "");
  const [span, from, to] = /^(\d\d?:\d\d)( - .*|-\d\d?:\d\d)$/.exec(text) ?? [];
  const hoursApart = span ? (readClock(to.slice(1)) ?? 0) - (readClock(from) ?? 0) : -1;
  // In "06:00-07:00" the second part is the end of the hour, though it could pass for an offset.
  const isSpan = span && (to.startsWith(" ") || (hoursApart + 24) % 24 <= 1);
  return readZonedTime(isSpan ? from : text);
}

function readZonedTime(text: string): TimeOfDay | undefined {
  const [, clock, zone, sign, hours = 0, minutes = 0] = TIME.exec(text) ?? [];
  const clockHours = clock && (/^\d+$/.test(clock) ? Number(clock) : readClock(clock.replace(/[.,]\d+/, "")));
  const zoneHours = zone ? ZONE_HOURS.get(zone.toUpperCase()) : undefined;
  if (typeof clockHours !== "number" || clockHours > 24 || (zone && zoneHours === undefined)) return undefined;
  const offsetHours = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : zoneHours;
  // Adding 1/24 down a spreadsheet's column drifts to 05:59:59.
  const clockMs = Math.round(clockHours * 60) * MINUTE_MS;
  return offsetHours === undefined ? { clockMs } : { clockMs, offsetMs: Math.round(offsetHours * HOUR_MS) };
}

/** Dates written as one number: 20260706 with or without a time, seconds or milliseconds since 1970, or a spreadsheet's day. */
function spellOutNumber(text: string): string {
  const compact = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _:]?(\d\d):?(\d\d)?(?:\d\d)?(Z?))?$/.exec(text);
  if (compact) {
    const [, year, month, day, hour, minute = "00", zone] = compact;
    return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}${zone}` : ""}`;
  }
  const value = /^\d+(?:[.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : 0;
  if (value > 20_000 && value < 80_000) return serialDateText(value);
  const epochMs = value < 1e11 ? value * 1000 : value;
  return epochMs > 3e11 && epochMs < 5e12 ? new Date(epochMs).toISOString() : text;
}

/** Reads a date, with its time and offset if it has them. */
export function readTimestamp(cell: string): Timestamp | undefined {
  if (cell.length > 80) return undefined;
  const text = spellOutNumber(plainText(cell))
    .replace(LEADING_WEEKDAY, "")
    .replace(/ - \d.*$|\[[\w/]+\]$/, "");
  const [, first, mark, second, third, rest] = DATE.exec(text) ?? [];
  const time = rest === undefined ? {} : readZonedTime(rest);
  if (first === undefined || !time) return undefined;
  const dayFirstMs = dayMsOf(Number(third), monthNumber(second), Number.parseInt(first, 10));
  const monthFirstMs = dayMsOf(Number(third), monthNumber(first), Number.parseInt(second, 10));
  let readings = [dayFirstMs, monthFirstMs];
  if (/^\d{3}/.test(first)) readings = [dayMsOf(Number(first), monthNumber(second), Number(third))];
  else if (mark === "." || /\D/.test(first + second)) readings = [dayFirstMs ?? monthFirstMs];
  if (readings.every((reading) => reading === undefined)) return undefined;
  return { dayFirstMs: readings[0], monthFirstMs: readings.at(-1), ...time };
}
