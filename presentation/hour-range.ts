import { type Calendar, dayLabel, hourLabel, hourOfDay } from "../solver/case/hour-labels.js";
import { formatList } from "../solver/case/wording.js";

export interface HourRange {
  startHour: number;
  /** Exclusive. */
  endHour: number;
}

const FEWEST_HOURS_IN_VIEW = 3;

/** Whole hours inside the horizon. A range that sticks out slides back in and keeps its length. */
export function fitRange(startHour: number, lengthHours: number, hours: number): HourRange {
  const length = Math.min(hours, Math.max(FEWEST_HOURS_IN_VIEW, Math.round(lengthHours)));
  const start = Math.min(hours - length, Math.max(0, Math.round(startHour)));
  return { startHour: start, endHour: start + length };
}

/** Multiplies the length by `factor`, by at least an hour, while `aroundHour` stays where it is on the screen. */
export function zoomRange(
  { startHour, endHour }: HourRange,
  factor: number,
  aroundHour: number,
  hours: number,
): HourRange {
  const length = endHour - startHour;
  const wanted = factor < 1 ? Math.floor(length * factor) : Math.ceil(length * factor);
  const zoomed = Math.max(FEWEST_HOURS_IN_VIEW, wanted);
  return fitRange(aroundHour - ((aroundHour - startHour) * zoomed) / length, zoomed, hours);
}

/** Splits a range into its longest stretches of one value. */
export function stretches<T>(
  { startHour, endHour }: HourRange,
  valueAt: (hour: number) => T,
): (HourRange & { value: T })[] {
  const found: (HourRange & { value: T })[] = [];
  for (let hour = startHour; hour < endHour; hour++) {
    const [value, last] = [valueAt(hour), found.at(-1)];
    if (last && last.value === value) last.endHour++;
    else found.push({ startHour: hour, endHour: hour + 1, value });
  }
  return found;
}

export function clockLabel(calendar: Calendar, hour: number): string {
  return `${String(hourOfDay(calendar, hour)).padStart(2, "0")}:00`;
}

/** "Mon 05:00–08:00", or "Mon 22:00 – Tue 02:00". A range that ends at midnight ends at 24:00 of its last day. */
export function rangeLabel(calendar: Calendar, { startHour, endHour }: HourRange): string {
  const start = hourLabel(calendar, startHour, true);
  const end = hourOfDay(calendar, endHour) === 0 ? "24:00" : clockLabel(calendar, endHour);
  const inOneDay = hourOfDay(calendar, startHour) + endHour - startHour <= 24;
  return inOneDay ? `${start}–${end}` : `${start} – ${dayLabel(calendar, endHour - 1, true)} ${end}`;
}

/** An hour with its fraction, to the minute: "Mon 17:45". */
export function momentLabel(calendar: Calendar, hours: number): string {
  const minutes = Math.round(60 * hours);
  return hourLabel(calendar, Math.floor(minutes / 60), true).replace(/00$/, String(minutes % 60).padStart(2, "0"));
}

export const hourRangeLabel = (calendar: Calendar, hour: number): string =>
  rangeLabel(calendar, { startHour: hour, endHour: hour + 1 });

/** Scattered hours as a few ranges: "Mon 15:00–17:00 and Tue 15:00–17:00". */
export function hoursLabel(calendar: Calendar, hours: readonly number[], most = 4): string {
  const given = new Set(hours);
  const ranges = stretches({ startHour: 0, endHour: calendar.hours }, (hour) => given.has(hour));
  return formatList(
    ranges.filter(({ value }) => value).map((range) => rangeLabel(calendar, range)),
    most,
  );
}
