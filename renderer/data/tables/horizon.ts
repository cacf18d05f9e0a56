import { formatCount } from "../../../presentation/format.js";
import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { type Calendar, DAY_HOURS, hourLabel, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import { unusedName } from "../../../solver/case/records.js";
import { draftStart } from "../../../solver/case/weekday-trips.js";
import { type Change, tidy, withValue } from "./table.js";

type DraftSession = NonNullable<CaseDraft["sessions"]>[number];

export function calendarOf(draft: CaseDraft): Calendar {
  return { hours: draftHours(draft) ?? 0, ...draftStart(draft) };
}

/** Such as "54 · Wed 06:00" or "54.25 · Wed 06:15": the number is what files and cells go by. */
export function numberedHour(calendar: Calendar, hour: number): string {
  if (!(hour >= 0 && hour <= LIMITS.hours)) return String(hour);
  const minutes = Math.round(60 * hour);
  const label = hourLabel(calendar, Math.floor(minutes / 60), true);
  return `${Number(hour.toFixed(2))} · ${label.slice(0, -2)}${String(minutes % 60).padStart(2, "0")}`;
}

/** The whole weeks in so many hours, or else the whole days, so that the time of day keeps in step when they repeat. */
function periodOf(hours: number): number {
  return hours - (hours % ([WEEK_HOURS, DAY_HOURS].find((length) => hours >= length) ?? 1));
}

export function repeatedTo(values: unknown[], hours: number): unknown[] {
  if (values.length >= hours) return values;
  const period = periodOf(values.length);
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

const isTimed = (session: DraftSession): session is DraftSession & { start: number; end: number } =>
  typeof session.start === "number" && typeof session.end === "number";

export const endsAfter = (session: DraftSession, hours: number): boolean => isTimed(session) && session.end > hours;

/** As in an import, a session that crosses the end of the horizon is cut there and keeps that share of its energy. */
function cutAt(session: DraftSession, hours: number): DraftSession[] {
  if (!isTimed(session) || session.end <= hours) return [session];
  const { start, end, energyKwh } = session;
  if (start >= hours) return [];
  const kept = typeof energyKwh === "number" ? tidy((energyKwh * (hours - start)) / (end - start)) : energyKwh;
  return [{ ...session, end: hours, energyKwh: kept }];
}

export function withSessionsCut(draft: CaseDraft, hours: number): CaseDraft {
  return { ...draft, sessions: draft.sessions?.flatMap((session) => cutAt(session, hours)) };
}

/** Repeats the sessions of the first `formerHours` as `repeatedTo` does a profile. A copy of "S7" is "S7/2". */
export function withSessionsRepeated(draft: CaseDraft, formerHours: number, hours: number): CaseDraft {
  const { sessions = [] } = draft;
  const period = periodOf(formerHours);
  const models = sessions.filter(isTimed).filter(({ start }) => start < period);
  const count = Math.round(sessions.length + (models.length * (hours - formerHours)) / period);
  if (count > LIMITS.sessions)
    throw new InputError(
      `That would make about ${formatCount(count, "session")}, and the limit is ${formatCount(LIMITS.sessions, "session")}.`,
    );
  const taken = new Set(sessions.map(({ id }) => id));
  const repeated = [...sessions];
  for (let round = 1; round * period < hours; round++)
    for (const model of models) {
      const [start, end] = [model.start, model.end].map((hour) => tidy(hour + round * period));
      if (start < formerHours) continue;
      const id = unusedName(`${model.id}/${round + 1}`, taken);
      taken.add(id);
      repeated.push(...cutAt({ ...model, id, start, end }, hours));
    }
  return { ...draft, sessions: repeated };
}
