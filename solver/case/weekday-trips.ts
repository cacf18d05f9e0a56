import type { CaseDraft, DraftFleet } from "./draft.js";
import { type Calendar, DAY_HOURS, isWeekend, parseStart, WEEK_HOURS } from "./hour-labels.js";

type DraftTrip = NonNullable<DraftFleet["trips"]>[number];
type TimedTrip = DraftTrip & { depart: number; arrive: number };
type Start = Pick<Calendar, "start">;

const WORKING_DAYS = 5;

const isTimed = (trip: DraftTrip): trip is TimedTrip => Number.isInteger(trip.depart) && Number.isInteger(trip.arrive);
const hoursFrom = (from: number, to: number): number => (((to - from) % DAY_HOURS) + DAY_HOURS) % DAY_HOURS;
const isSameTrip = (a: Record<string, unknown>, b: Record<string, unknown>): boolean =>
  Object.keys({ ...a, ...b }).every((key) => a[key] === b[key]);

/**
 * A daily fleet with its trips on Monday to Friday only, in a cycle of a week. Its day begins with its first trip, so a
 * Friday night shift still drives home on Saturday. Undefined for a fleet that has no daily trips with times.
 */
export function onWeekdays<F extends DraftFleet>(fleet: F, calendar: Start): F | undefined {
  const { trips = [], cycleHours = DAY_HOURS } = fleet;
  if (cycleHours !== DAY_HOURS || trips.length === 0 || !trips.every(isTimed)) return undefined;
  const first = trips[0].depart;
  const dayStarts = Array.from({ length: WEEK_HOURS / DAY_HOURS }, (_, day) => day * DAY_HOURS + first);
  const week = dayStarts
    .filter((hour) => !isWeekend(calendar, hour))
    .flatMap((dayStart) =>
      trips.map((trip) => {
        const depart = dayStart + hoursFrom(first, trip.depart);
        const arrive = depart + hoursFrom(trip.depart, trip.arrive);
        return { ...trip, depart: depart % WEEK_HOURS, arrive: arrive % WEEK_HOURS };
      }),
    );
  return { ...fleet, cycleHours: WEEK_HOURS, trips: week };
}

/** The daily fleet of which `onWeekdays` makes this one, if there is one. */
export function everyDay<F extends DraftFleet>(fleet: F, calendar: Start): F | undefined {
  const { cycleHours, ...rest } = fleet;
  const { trips = [] } = fleet;
  if (cycleHours !== WEEK_HOURS || trips.length % WORKING_DAYS !== 0 || !trips.every(isTimed)) return undefined;
  const day = trips
    .slice(0, trips.length / WORKING_DAYS)
    .map((trip) => ({ ...trip, depart: trip.depart % DAY_HOURS, arrive: trip.arrive % DAY_HOURS }));
  const daily = { ...rest, trips: day } as DraftFleet as F;
  return onWeekdays(daily, calendar)?.trips?.every((trip, k) => isSameTrip(trip, trips[k])) ? daily : undefined;
}

/** The start date of a draft, or none while its cell is unfit. */
export const draftStart = ({ start }: Pick<CaseDraft, "start">): Start => ({
  start: typeof start === "string" && parseStart(start) ? start : undefined,
});

/** After a change of the start date from that of `before`, fleets that drove on weekdays only still do. */
export function withWeekdaysKept<D extends CaseDraft>(draft: D, before: Pick<CaseDraft, "start">): D {
  const [was, now] = [draftStart(before), draftStart(draft)];
  const fleets = draft.fleets.map((fleet) => {
    const daily = everyDay(fleet, was);
    return (daily && !everyDay(fleet, now) && onWeekdays(daily, now)) || fleet;
  });
  return fleets.some((fleet, k) => fleet !== draft.fleets[k]) ? { ...draft, fleets } : draft;
}
