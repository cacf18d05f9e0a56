import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { type Calendar, hourLabel, parseStart, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { type Change, withValue } from "./table.js";

export const DAY_HOURS = 24;

export function calendarOf(draft: CaseDraft): Calendar {
  const { start } = draft;
  return { hours: draftHours(draft) ?? 0, start: typeof start === "string" && parseStart(start) ? start : undefined };
}

/** Such as "54 · Wed 06:00": the number is what files and cells go by. */
export function numberedHour(calendar: Calendar, hour: number): string {
  return Number.isInteger(hour) && hour >= 0 && hour <= LIMITS.hours
    ? `${hour} · ${hourLabel(calendar, hour, true)}`
    : String(hour);
}

/** Lengthens a series by repeating its whole weeks, or else its whole days, so that the time of day keeps in step. */
export function repeatedTo(values: unknown[], hours: number): unknown[] {
  if (values.length >= hours) return values;
  const unit = [WEEK_HOURS, DAY_HOURS].find((length) => values.length >= length) ?? 1;
  const period = values.length - (values.length % unit);
  return Array.from({ length: hours }, (_, hour) =>
    hour < values.length ? values[hour] : (values[hour % period] ?? null),
  );
}

/** A longer horizon repeats the hourly series. A shorter one leaves them whole, so that nothing is lost. */
export function withHorizon(draft: CaseDraft, value: unknown): Change {
  const changed = withValue(draft, "hours", value);
  const hours = draftHours(changed);
  if (hours === undefined) return { draft: changed };
  let hasRepeated = false;
  const lengthened = (series: Record<string, unknown[]>): Record<string, unknown[]> => {
    hasRepeated ||= Object.values(series).some(({ length }) => length < hours);
    return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, repeatedTo(values, hours)]));
  };
  const profiles = draft.profiles && lengthened(draft.profiles);
  const scenarios = draft.scenarios?.map((scenario) =>
    scenario.profileFactors ? { ...scenario, profileFactors: lengthened(scenario.profileFactors) } : scenario,
  );
  return {
    draft: { ...changed, ...(profiles && { profiles }), ...(scenarios && { scenarios }) },
    notes: hasRepeated ? [`The hourly profiles were repeated to fill ${hours} hours.`] : [],
  };
}
