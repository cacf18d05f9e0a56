import { readClock } from "../../../presentation/spreadsheet/cell-text.js";
import { plainText } from "../../../presentation/spreadsheet/number-text.js";
import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import { serialDateText } from "../sheets/number-formats.js";
import { ZONE_HOURS } from "./zone.js";

export const MINUTE_MS = 60_000;
export const DAY_MS = 24 * HOUR_MS;

export interface TimeOfDay {
  /** To the nearest minute. */
  clockMs: number;
  /** What that rounding took off. */
  secondsMs?: number;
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
const LEADING_WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DATE =
  /^(\d{1,4}|\p{L}{3,9}\.?)([-/., ]) ?(\d\d?(?:st|nd|rd|th)?|\p{L}{3,9}\.?)[-/., ] ?(\d{4}|\d\d?)(?:$|(?:T|,? |_|:)(?:at )?(.+))/u;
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

/** Marks by which publishers tell the two passes of a repeated hour apart: "02:00 DST", "2*", "2A:00", "02X". */
export const withoutRepeatMark = (text: string): string => text.replace(/ ?\(?DST\)?$|\*$|(?<=^\d\d?)[ABX](?=:|$)/, "");

/** Reads "06:00", "6 PM", "6時" or "06:00:00+02:00", and of a span such as "06:00 - 07:00" or "6-7" its start. */
export function readTimeOfDay(cell: string): TimeOfDay | undefined {
  const text = withoutRepeatMark(cell.replace(LEADING_WEEKDAY, ""))
    .replace(
      /(\d\d?) ?[時时시点h] ?(?:(\d\d)[分분]?)?(?![a-z\d])台?/gi,
      (_, hour, minute = "00") => `${hour}:${minute}`,
    )
    .replace(/ ?uhr$/i, "")
    .replace(/ ?[~〜] ?| to /, " - ")
    .replace(/^(\d\d?) ?- ?(\d\d?)$/, (all, from, to) => ((+to - +from + 24) % 24 === 1 ? `${from}:00` : all));
  const [span, from, to] = /^(\d\d?:\d\d(?::00)?(?: ?[ap]m)?)( - .*|-\d\d?:\d\d)$/i.exec(text) ?? [];
  const hoursApart = span ? (readClock(to.slice(1)) ?? 0) - (readClock(from) ?? 0) : -1;
  // In "06:00-07:00" the second part is the end of the hour, though it could pass for an offset.
  const isSpan = span && (to.startsWith(" ") || (from.length <= 5 && (hoursApart + 24) % 24 <= 1));
  return readZonedTime(isSpan ? from : text);
}

/** Reads a cell that is plainly a time of day, and not the number of a period. Its hours may run past 24. */
export function readClockLabel(cell: string): TimeOfDay | undefined {
  const text = plainText(cell);
  if (!/:|\d ?(?:[ap]\.?m\.?|uhr|h\d*)$|\d[時时시点]|^\d\d? ?[-~] ?\d\d?$/i.test(text)) return undefined;
  const hours = readClock(text);
  return hours === undefined ? readTimeOfDay(text) : timeOfDay(hours);
}

/** Adding 1/24 down a spreadsheet's column drifts to 05:59:59. */
function timeOfDay(hours: number): TimeOfDay {
  const clockMs = Math.round(hours * 60) * MINUTE_MS;
  const secondsMs = Math.round(hours * 3600) * 1000 - clockMs;
  return secondsMs === 0 ? { clockMs } : { clockMs, secondsMs };
}

function readZonedTime(text: string): TimeOfDay | undefined {
  const [, clock, zone, sign, hours = 0, minutes = 0] = TIME.exec(text) ?? [];
  const clockHours = clock && (/^\d+$/.test(clock) ? Number(clock) : readClock(clock.replace(/[.,]\d+/, "")));
  const zoneHours = zone ? ZONE_HOURS.get(zone.toUpperCase()) : undefined;
  if (typeof clockHours !== "number" || clockHours > 24 || (zone && zoneHours === undefined && !sign)) return undefined;
  const offsetHours = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : zoneHours;
  const time = timeOfDay(clockHours);
  return offsetHours === undefined ? time : { ...time, offsetMs: Math.round(offsetHours * HOUR_MS) };
}

/** Dates written as one number: 20260706 with or without a time, seconds or milliseconds since 1970, or a spreadsheet's day. */
function spellOutNumber(text: string): string {
  const compact = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _:]?(\d\d):?(\d\d)?(:?\d\d)?(Z?))?$/.exec(text);
  if (compact) {
    const [, year, month, day, hour, minute = "00", second = "00", zone] = compact;
    return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second.slice(-2)}${zone}` : ""}`;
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
    .replace(/^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일] ?/, "$1-$2-$3 ")
    .replace(/^(\d\d?)([a-z]{3})(\d{4}|\d\d)(?=$|[: ])/i, "$1-$2-$3")
    .replace(/(?:(?<=:\d\d.*) - |(?<=:\d\dZ?)\/(?=\d{4}-)| - (?=\d+[-/.]))\d.*$|\[[\w/]+\]$/, "")
    .replace(" - ", " ")
    .trim();
  const [, first, mark, second, third, rest] = DATE.exec(text) ?? [];
  const time =
    rest === undefined ? {} : (readZonedTime(rest) ?? readTimeOfDay(rest.replace(/^(\d\d?)\.(\d\d)$/, "$1:$2")));
  if (first === undefined || !time) return undefined;
  const dayFirstMs = dayMsOf(Number(third), monthNumber(second), Number.parseInt(first, 10));
  const monthFirstMs = dayMsOf(Number(third), monthNumber(first), Number.parseInt(second, 10));
  let readings = [dayFirstMs, monthFirstMs];
  if (/^\d{3}/.test(first)) readings = [dayMsOf(Number(first), monthNumber(second), Number(third))];
  else if (mark === "." || /\D/.test(first + second)) readings = [dayFirstMs ?? monthFirstMs];
  if (readings.every((reading) => reading === undefined)) return undefined;
  return { dayFirstMs: readings[0], monthFirstMs: readings.at(-1), ...time };
}
