import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import type { Moment } from "./moments.js";
import { DAY_MS, MINUTE_MS } from "./timestamp.js";

export interface Point {
  moment: Moment;
  /** What the clock shows, held in the UTC fields of a time. */
  wallMs: number;
  instantMs: number;
}

/** The moments of each hour, or what is wrong with them. */
export interface Cut {
  hours: Moment[][];
  faults: string[];
  /** Extra readings between the regular ones, which are left out. */
  strays: Point[];
  stepsMs: Set<number>;
}

/** The commonest distance between neighbours. */
export function usualStepMs(times: number[]): number {
  const counts = new Map<number, number>();
  for (let k = 1; k < times.length; k++)
    if (times[k] > times[k - 1]) counts.set(times[k] - times[k - 1], (counts.get(times[k] - times[k - 1]) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? HOUR_MS;
}

/** The instant at which the clock shows the start, or of the value stamped within that hour. */
export function originOf(points: Point[], startWallMs: number): number {
  const next = points.find(({ wallMs }) => wallMs >= startWallMs) ?? points[points.length - 1];
  const isStampedLate =
    next.wallMs - startWallMs === points[0].wallMs % HOUR_MS && points[1]?.wallMs - points[0].wallMs === HOUR_MS;
  return next.instantMs - (isStampedLate ? 0 : next.wallMs - startWallMs);
}

const dayOf = ({ moment }: Point): number => Math.floor((moment.dayMs + moment.clockMs) / DAY_MS);

/** A publisher may change its period from one day to the next. */
function stepsByDay(points: Point[]): Map<number, number> {
  const days = new Map<number, number[]>();
  for (const point of points)
    if (!days.get(dayOf(point))?.push(point.instantMs)) days.set(dayOf(point), [point.instantMs]);
  return new Map([...days].flatMap(([day, times]) => (times.length >= 23 ? [[day, usualStepMs(times)]] : [])));
}

/** Sorts the points from a start into hours. Gaps and duplicates count only within these hours. */
export function cutHours(points: Point[], startWallMs: number, hours: number, label: (wallMs: number) => string): Cut {
  const originMs = originOf(points, startWallMs);
  const endMs = originMs + hours * HOUR_MS;
  const inside = points.filter(({ instantMs }) => instantMs >= originMs && instantMs < endMs);
  const usualMs = usualStepMs((inside.length > 2 ? inside : points).map(({ instantMs }) => instantMs));
  const rowOf = ({ moment }: Point): string => `row ${moment.row.number}`;
  const cut: Cut = { hours: Array.from({ length: hours }, () => []), faults: [], strays: [], stepsMs: new Set() };
  if (HOUR_MS % usualMs !== 0) {
    const apart = usualMs > HOUR_MS ? `${+(usualMs / HOUR_MS).toFixed(2)} hours` : `${usualMs / MINUTE_MS} minutes`;
    cut.faults.push(
      `${rowOf(inside[1] ?? points[0])}: the values are ${apart} apart, and must be an hour or an even part of one`,
    );
    return cut;
  }
  const steps = stepsByDay(inside);
  let [dueMs, stepMs] = [originMs, usualMs];
  const reportGap = (next: Point, untilMs: number): void => {
    const [from, to] = [dueMs, Math.max(dueMs, untilMs - stepMs)].map((instantMs) =>
      label(instantMs + next.wallMs - next.instantMs),
    );
    const where = next.instantMs < dueMs ? "after" : next.moment.column === undefined ? "before" : "in or before";
    cut.faults.push(
      `${rowOf(next)}: there is a gap ${where} this row, where ${from === to ? `${from} is` : `${from} to ${to} are`} missing`,
    );
  };
  inside.forEach((point, k) => {
    const { instantMs, wallMs, moment } = point;
    const dayStepMs = steps.get(dayOf(point)) ?? usualMs;
    stepMs = HOUR_MS % dayStepMs === 0 ? dayStepMs : usualMs;
    const isRepeat = instantMs === inside[k - 1]?.instantMs;
    if (isRepeat && moment.secondsMs === inside[k - 1].moment.secondsMs)
      cut.faults.push(`${rowOf(point)}: duplicate time: ${label(wallMs)} is also in ${rowOf(inside[k - 1])}`);
    else if (isRepeat || (instantMs - originMs) % stepMs !== 0) cut.strays.push(point);
    else {
      if (instantMs > dueMs) reportGap(point, instantMs);
      dueMs = instantMs + stepMs;
      cut.stepsMs.add(stepMs);
      cut.hours[Math.floor((instantMs - originMs) / HOUR_MS)].push(moment);
    }
  });
  if (dueMs < endMs) reportGap(points.find(({ instantMs }) => instantMs >= endMs) ?? points[points.length - 1], endMs);
  if (cut.faults.length > 0 || cut.strays.length > inside.length / 5)
    cut.faults = cut.strays
      .map(
        (point) =>
          `${rowOf(point)}: ${label(point.wallMs)} is off the ${usualMs / MINUTE_MS}-minute steps of the other rows`,
      )
      .concat(cut.faults);
  return cut;
}
