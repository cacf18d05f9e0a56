export const HOUR_MS = 3_600_000;
export const DAY_HOURS = 24;
export const WEEK_HOURS = 168;

const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const A_MONDAY_MS = Date.UTC(2024, 0, 1);

export interface Calendar {
  hours: number;
  start?: string;
}

/** Reads the wall-clock time of hour 0 into the UTC fields of a date, so that labels never depend on the viewer's zone. */
export function parseStart(start: string): Date | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d):\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?$/.exec(start.trim());
  if (!match) return undefined;
  const date = new Date(`${match[1]}T${match[2] ?? "00"}:00:00Z`);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(match[1]) ? date : undefined;
}

function dateOf({ start }: Pick<Calendar, "start">, hour: number): Date {
  return new Date((parseStart(start ?? "")?.getTime() ?? A_MONDAY_MS) + hour * HOUR_MS);
}

export function hourOfDay(calendar: Calendar, hour: number): number {
  return dateOf(calendar, hour).getUTCHours();
}

export function isWeekend(calendar: Pick<Calendar, "start">, hour: number): boolean {
  return dateOf(calendar, hour).getUTCDay() % 6 === 0;
}

/** "Monday", "Monday 6 Jul" with a start date, or "Monday of week 2" in a long case without one. `short` gives "Mon", "Mon 6 Jul", "Mon w2". */
export function dayLabel(calendar: Calendar, hour: number, short = false): string {
  const date = dateOf(calendar, hour);
  const weekday = WEEKDAYS[date.getUTCDay()].slice(0, short ? 3 : undefined);
  if (calendar.start) return `${weekday} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  if (calendar.hours <= WEEK_HOURS) return weekday;
  return `${weekday} ${short ? "w" : "of week "}${Math.floor(hour / WEEK_HOURS) + 1}`;
}

/** The start of an hour, such as "Monday 05:00". */
export function hourLabel(calendar: Calendar, hour: number, short = false): string {
  return `${dayLabel(calendar, hour, short)} ${String(hourOfDay(calendar, hour)).padStart(2, "0")}:00`;
}
