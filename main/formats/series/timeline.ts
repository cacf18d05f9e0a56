import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import { InputError } from "../../../solver/case/problem.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import type { Moment, Moments } from "./moments.js";
import { DAY_MS, MINUTE_MS, wallText } from "./timestamp.js";
import { DAYLIGHT_SAVING_ZONES, Zone } from "./zone.js";

interface Point {
  moment: Moment;
  /** What the clock shows, held in the UTC fields of a time. */
  wallMs: number;
  instantMs: number;
}

/** The moments of each hour, or what is wrong with them. */
interface Cut {
  hours: Moment[][];
  faults: string[];
}

/** The commonest distance between neighbours. */
function usualStepMs(times: number[]): number {
  const counts = new Map<number, number>();
  for (let k = 1; k < times.length; k++)
    if (times[k] > times[k - 1]) counts.set(times[k] - times[k - 1], (counts.get(times[k] - times[k - 1]) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? HOUR_MS;
}

/** The moments of a series in the order of time, from which whole hours are cut. */
export class Timeline {
  readonly isDated: boolean;
  private readonly moments: Moment[];
  private readonly points: Point[];
  private readonly stepMs: number;

  constructor(
    private readonly read: Moments,
    timeHeaders: string,
    private readonly source: string,
    private readonly session: ImportSession,
  ) {
    if (read.moments.length === 0) throw new InputError(`${source} has no values.`);
    this.isDated = read.isDated;
    this.moments = this.asStartsOfPeriods(read, timeHeaders);
    const { zone } = session.options;
    this.points = this.place(zone && read.isDated ? new Zone(zone) : undefined, false);
    this.stepMs = usualStepMs(this.points.map(({ instantMs }) => instantMs));
    const zoned = this.moments.filter(({ offsetMs }) => offsetMs !== undefined);
    const bare = this.moments.find(({ offsetMs }) => offsetMs === undefined);
    if (bare && zoned.length > 0)
      refuseFaults(source, [
        `row ${bare.row.number}: this time has no zone, but that of row ${zoned[0].row.number} has`,
      ]);
  }

  /** The first whole hour. Hourly values stamped at half past count as they are. */
  get firstWallMs(): number {
    const whole = this.stepMs < HOUR_MS ? this.points.find(({ wallMs }) => wallMs % HOUR_MS === 0) : undefined;
    return (whole ?? this.points[0]).wallMs;
  }

  get lastWallMs(): number {
    return this.points[this.points.length - 1].wallMs;
  }

  get stepMinutes(): number {
    return this.stepMs / MINUTE_MS;
  }

  /** Each moment with the day of the file that it lies in, from 0. */
  *byDay(): Generator<[day: number, moment: Moment]> {
    const { firstWallMs } = this;
    for (const { wallMs, moment } of this.points)
      yield [Math.max(0, Math.floor((wallMs - firstWallMs) / DAY_MS)), moment];
  }

  hoursFrom(startWallMs: number): number {
    const endMs = this.points[this.points.length - 1].instantMs + Math.min(this.stepMs, HOUR_MS);
    return Math.max(0, Math.floor((endMs - originOf(this.points, startWallMs)) / HOUR_MS));
  }

  label(wallMs: number): string {
    if (this.isDated) return wallText(wallMs);
    const firstDayMs = this.points[0].moment.dayMs;
    return `hour ${+((wallMs - firstDayMs) / HOUR_MS + this.read.firstNumber).toFixed(2)}`;
  }

  /** The moments that make up each hour. Gaps and duplicates count only within these hours. */
  cut(startWallMs: number, hours: number): Moment[][] {
    const plain = this.cutFrom(this.points, startWallMs, hours);
    if (plain.faults.length === 0) return plain.hours;
    const { zone } = this.session.options;
    const mayChangeClocks = this.isDated && this.moments[0].offsetMs === undefined;
    for (const name of !mayChangeClocks ? [] : zone ? [zone] : DAYLIGHT_SAVING_ZONES)
      for (const fromMidnight of this.read.isCounted ? [false, true] : [false]) {
        const zoned = this.cutFrom(this.place(new Zone(name), fromMidnight), startWallMs, hours);
        if (zoned.faults.length > 0) continue;
        if (!zone)
          this.session.warn(
            `${this.source}, ${plain.faults[0]}. That is a daylight-saving change, as in ${name}, so the values were taken one after another.`,
          );
        return zoned.hours;
      }
    refuseFaults(this.source, plain.faults);
    return [];
  }

  /** Stamps that run from 01:00 to 24:00, or from 00:15 to 00:00, mark the ends of their periods. */
  private asStartsOfPeriods({ moments, isCounted }: Moments, timeHeaders: string): Moment[] {
    if (isCounted) return moments;
    const walls = moments.map(({ dayMs, clockMs }) => dayMs + clockMs).sort((a, b) => a - b);
    const stepMs = usualStepMs(walls);
    const isSaid = /ending|\bend\b|\bhe\b/i.test(timeHeaders);
    if (stepMs > HOUR_MS || !(isSaid || (walls[0] % DAY_MS === stepMs && walls[walls.length - 1] % DAY_MS === 0)))
      return moments;
    if (!isSaid)
      this.session.warn(
        `${this.source}: the times run from just after midnight to midnight, so each was taken as the end of its period.`,
      );
    return moments.map((moment) => ({ ...moment, clockMs: moment.clockMs - stepMs }));
  }

  private place(zone: Zone | undefined, fromMidnight: boolean): Point[] {
    const { moments } = this;
    const isNewestFirst = moments[0].dayMs > moments[moments.length - 1].dayMs;
    const seen = new Set<number>();
    const points = (isNewestFirst ? [...moments].reverse() : moments).map((moment): Point => {
      const { dayMs, clockMs, offsetMs } = moment;
      const wallMs = dayMs + clockMs;
      if (!zone) return { moment, wallMs, instantMs: wallMs - (offsetMs ?? 0) };
      let instantMs = wallMs - (offsetMs ?? zone.offsetAt(wallMs - DAY_MS));
      if (offsetMs === undefined && fromMidnight)
        instantMs = (zone.instantsOf(dayMs)[0] ?? instantMs - clockMs) + clockMs;
      else if (offsetMs === undefined) instantMs = zone.instantsOf(wallMs).at(seen.has(wallMs) ? -1 : 0) ?? instantMs;
      seen.add(wallMs);
      return { moment, wallMs: instantMs + zone.offsetAt(instantMs), instantMs };
    });
    return points.sort((a, b) => a.instantMs - b.instantMs);
  }

  private cutFrom(points: Point[], startWallMs: number, hours: number): Cut {
    const originMs = originOf(points, startWallMs);
    const endMs = originMs + hours * HOUR_MS;
    const inside = points.filter(({ instantMs }) => instantMs >= originMs && instantMs < endMs);
    const stepMs = inside.length > 2 ? usualStepMs(inside.map(({ instantMs }) => instantMs)) : this.stepMs;
    const rowOf = ({ moment }: Point): string => `row ${moment.row.number}`;
    const cut: Cut = { hours: Array.from({ length: hours }, () => []), faults: [] };
    if (HOUR_MS % stepMs !== 0) {
      const apart = stepMs > HOUR_MS ? `${+(stepMs / HOUR_MS).toFixed(2)} hours` : `${stepMs / MINUTE_MS} minutes`;
      return {
        ...cut,
        faults: [
          `${rowOf(inside[1] ?? points[0])}: the values are ${apart} apart, and must be an hour or an even part of one`,
        ],
      };
    }
    let dueMs = originMs;
    const reportGap = (next: Point, untilMs: number): void => {
      const [from, to] = [dueMs, untilMs - stepMs].map((instantMs) =>
        this.label(instantMs + next.wallMs - next.instantMs),
      );
      const where = next.instantMs < dueMs ? "after" : next.moment.column === undefined ? "before" : "in or before";
      cut.faults.push(
        `${rowOf(next)}: there is a gap ${where} this row, where ${from === to ? `${from} is` : `${from} to ${to} are`} missing`,
      );
    };
    inside.forEach((point, k) => {
      const { instantMs, wallMs, moment } = point;
      if (instantMs === inside[k - 1]?.instantMs)
        cut.faults.push(`${rowOf(point)}: duplicate time: ${this.label(wallMs)} is also in ${rowOf(inside[k - 1])}`);
      else if ((instantMs - originMs) % stepMs !== 0)
        cut.faults.push(
          `${rowOf(point)}: ${this.label(wallMs)} is off the ${stepMs / MINUTE_MS}-minute steps of the other rows`,
        );
      else {
        if (instantMs > dueMs) reportGap(point, instantMs);
        dueMs = instantMs + stepMs;
        cut.hours[Math.floor((instantMs - originMs) / HOUR_MS)].push(moment);
      }
    });
    if (dueMs < endMs)
      reportGap(points.find(({ instantMs }) => instantMs >= endMs) ?? points[points.length - 1], endMs);
    return cut;
  }
}

/** The instant at which the clock shows the start, or of the value stamped within that hour. */
function originOf(points: Point[], startWallMs: number): number {
  const next = points.find(({ wallMs }) => wallMs >= startWallMs) ?? points[points.length - 1];
  const isStampedLate =
    next.wallMs - startWallMs === points[0].wallMs % HOUR_MS && points[1]?.wallMs - points[0].wallMs === HOUR_MS;
  return next.instantMs - (isStampedLate ? 0 : next.wallMs - startWallMs);
}
