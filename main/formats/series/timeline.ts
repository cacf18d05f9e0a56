import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import { type Cut, cutHours, originOf, type Point, usualStepMs } from "./cut-hours.js";
import type { Moment, Moments } from "./moments.js";
import { UTC_WARNING } from "./stated-zone.js";
import { DAY_MS, MINUTE_MS, wallText } from "./timestamp.js";
import { chosenZone, daylightSavingZones, type Zone } from "./zone.js";

/** One way to turn the file's times into instants. */
interface Placement {
  points: Point[];
  /** The zone, where only a gap or a repeat on its change of the clocks points to it. */
  guessed?: Zone;
  /** The points that do not follow the one before by the usual step. */
  breaks: Point[];
}

/** The moments of a series in the order of time, from which whole hours are cut. */
export class Timeline {
  readonly isDated: boolean;
  /** How the times were taken, such as "converted from UTC", for telling the user. */
  readonly remarks: string[] = [];
  private readonly caseZone?: Zone;
  /** The one with the fewest breaks comes first. */
  private readonly placements: Placement[];
  private readonly points: Point[];
  private readonly stepMs: number;

  /** `isEmpty` tells the moments that have no value. */
  constructor(
    private readonly read: Moments,
    isEmpty: (moment: Moment) => boolean,
    private readonly source: string,
    private readonly session: ImportSession,
  ) {
    if (read.moments.length === 0) throw new InputError(`${source} has no values.`);
    this.isDated = read.isDated;
    this.caseZone = read.isDated ? chosenZone(session.options.zone) : undefined;
    const all = this.asStartsOfPeriods(read);
    const zone = read.isDated ? (read.zone ?? this.zoneOfMixedTimes(all)) : undefined;
    const known = zone ?? this.caseZone;
    const guesses = all.some(({ offsetMs }) => offsetMs === undefined) ? this.otherZones(zone, all[0].dayMs) : [];
    // Some publishers keep an empty row for the hour that the clocks skip.
    const isSkipped = ({ dayMs, clockMs }: Moment): boolean =>
      [known, ...guesses].some((one) => one?.instantsOf(dayMs + clockMs).length === 0);
    const kept = all.filter((moment) => !(isEmpty(moment) && isSkipped(moment)));
    const moments = kept.length > 0 ? kept : all;
    const plain = this.place(moments, known, false);
    const others = [known, ...guesses]
      .filter((one) => plain.breaks.some(({ wallMs }) => one?.changesNear(wallMs)))
      .flatMap((one) =>
        [...(one === known ? [] : [false]), ...(read.isCounted ? [true] : [])].map((fromMidnight) => ({
          ...this.place(moments, one, fromMidnight),
          guessed: one === known ? undefined : one,
        })),
      );
    this.placements = [plain, ...others].sort((a, b) => a.breaks.length - b.breaks.length);
    this.points = this.placements[0].points;
    this.stepMs = usualStepMs(this.points.map(({ instantMs }) => instantMs));
    this.tellZone(zone, moments);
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
    const lastStepMs = usualStepMs(this.points.slice(-12).map(({ instantMs }) => instantMs));
    const endMs = this.points[this.points.length - 1].instantMs + Math.min(lastStepMs, HOUR_MS);
    return Math.max(0, Math.floor((endMs - originOf(this.points, startWallMs)) / HOUR_MS));
  }

  readonly label = (wallMs: number): string => {
    if (this.isDated) return wallText(wallMs);
    const firstDayMs = this.points[0].moment.dayMs;
    return `hour ${+((wallMs - firstDayMs) / HOUR_MS + this.read.firstNumber).toFixed(2)}`;
  };

  /** The moments that make up each hour. Faults count only within these hours. */
  cut(startWallMs: number, hours: number): Moment[][] {
    const { source, read } = this;
    const { warn } = this.session;
    const cutBy = ({ points }: Placement): Cut => cutHours(points, startWallMs, hours, this.label);
    for (const placement of this.placements) {
      const { faults, strays, stepsMs, hours: moments } = cutBy(placement);
      if (faults.length > 0) continue;
      const [change] = placement.guessed
        ? cutBy(this.placements.find(({ guessed }) => !guessed) as Placement).faults
        : [];
      if (change)
        warn(
          `${source}, ${change}. That is a daylight-saving change, as in ${placement.guessed?.name}, so the values were taken one after another.`,
        );
      if (strays.length > 0)
        warn(`${source}: readings between the regular ones were left out, such as row ${strays[0].moment.row.number}.`);
      if (stepsMs.size > 1)
        warn(
          `${source}: the period changes between ${formatList([...stepsMs].map((ms) => `${ms / MINUTE_MS}`))} minutes.`,
        );
      if (read.unread.length > 0)
        warn(`${source}: left out, as outside the hours taken: ${formatList(read.unread, 3)}.`);
      return moments;
    }
    refuseFaults(source, [...read.unread, ...cutBy(this.placements[0]).faults]);
    return [];
  }

  /** Stamps mark the ends of their periods if that is said, or if a day runs from just after midnight to 24:00. */
  private asStartsOfPeriods({ moments, isCounted, saysEnding }: Moments): Moment[] {
    if (isCounted) return moments;
    const walls = moments.map(({ dayMs, clockMs }) => dayMs + clockMs).sort((a, b) => a - b);
    const stepMs = usualStepMs(walls);
    const has = (timeMs: number): boolean => moments.some(({ clockMs }) => clockMs === timeMs);
    const looksEnding =
      (has(DAY_MS) && !has(0)) ||
      (walls[0] % DAY_MS === stepMs && (stepMs < HOUR_MS || walls[walls.length - 1] % DAY_MS === 0));
    const { stamps = saysEnding ? "end" : undefined } = this.session.options;
    if (stepMs > HOUR_MS || !(stamps ? stamps === "end" : looksEnding)) return moments;
    if (!stamps)
      this.session.warn(
        `${this.source}: the times of a day run from just after midnight, so each was taken as the end of its period. If not, say so (--stamps start).`,
      );
    this.remarks.push("each time the end of its period");
    return moments.map((moment) => ({ ...moment, clockMs: moment.clockMs - stepMs }));
  }

  /** A file may give the offset only where the clocks change, and that shows its zone. */
  private zoneOfMixedTimes(moments: Moment[]): Zone | undefined {
    const zoned = moments.filter(({ offsetMs }) => offsetMs !== undefined);
    const bare = moments.find(({ offsetMs }) => offsetMs === undefined);
    if (!bare || zoned.length === 0) return undefined;
    const fits = (zone: Zone): boolean =>
      zoned.every(
        ({ dayMs, clockMs, offsetMs = 0 }) =>
          zone.changesNear(dayMs) && zone.offsetAt(dayMs + clockMs - offsetMs) === offsetMs,
      );
    const zone = daylightSavingZones().find(fits);
    if (!zone)
      refuseFaults(this.source, [
        `row ${bare.row.number}: this time has no zone, but that of row ${zoned[0].row.number} has`,
      ]);
    return zone;
  }

  /** The zones that the times may be in besides. Publishers write CET for times that follow summer time too. */
  private otherZones(stated: Zone | undefined, dayMs: number): Zone[] {
    if (!this.isDated || (stated ? stated.fixedOffsetMs === undefined || /^UTC/.test(stated.name) : this.caseZone))
      return [];
    const standardMs = (zone: Zone): number => Math.min(zone.offsetAt(dayMs), zone.offsetAt(dayMs + 182 * DAY_MS));
    const zones = daylightSavingZones();
    return stated ? zones.filter((zone) => standardMs(zone) === stated.fixedOffsetMs) : zones.slice(0, 6);
  }

  private tellZone(stated: Zone | undefined, moments: Moment[]): void {
    const { caseZone, source, session } = this;
    if (!this.isDated) return;
    const isUtc = moments.every(({ offsetMs = stated?.fixedOffsetMs }) => offsetMs === 0);
    const name = isUtc ? "UTC" : stated?.name;
    const guessed = this.placements[0].guessed;
    if (caseZone)
      this.remarks.push(
        name && name !== caseZone.name
          ? `converted from ${guessed?.name ?? name} to ${caseZone.name}`
          : `in ${caseZone.name}`,
      );
    else if (name) this.remarks.push(`in ${name}`);
    if (isUtc && !caseZone) session.warn(`${source}: ${UTC_WARNING}`);
    const isShifted = this.points.some(({ moment, wallMs }) => wallMs - moment.dayMs - moment.clockMs === HOUR_MS);
    if (stated?.fixedOffsetMs && caseZone && !guessed && isShifted)
      session.warn(
        `${source}: the times were taken as ${stated.name} all year, so they move an hour in ${caseZone.name}. If they follow summer time already, leave the time zone unset.`,
      );
  }

  /** With `fromMidnight`, numbered periods count the hours since midnight and do not follow the clock. */
  private place(moments: Moment[], zone: Zone | undefined, fromMidnight: boolean): Placement {
    const isNewestFirst = moments[0].dayMs > moments[moments.length - 1].dayMs;
    const shown = this.caseZone ?? (zone?.fixedOffsetMs === undefined ? zone : undefined);
    const seen = new Set<number>();
    const points = (isNewestFirst ? [...moments].reverse() : moments).map((moment): Point => {
      const { dayMs, clockMs, offsetMs } = moment;
      const wallMs = dayMs + clockMs;
      let instantMs = wallMs - (offsetMs ?? zone?.offsetAt(wallMs - DAY_MS) ?? 0);
      if (zone?.changesNear(wallMs) && offsetMs === undefined) {
        if (fromMidnight) instantMs = (zone.instantsOf(dayMs)[0] ?? instantMs - clockMs) + clockMs;
        else instantMs = zone.instantsOf(wallMs).at(seen.has(wallMs) ? -1 : 0) ?? instantMs;
        seen.add(wallMs);
      }
      return { moment, wallMs: shown ? instantMs + shown.offsetAt(instantMs) : wallMs, instantMs };
    });
    const drift = ({ moment }: Point): number => Math.abs(moment.secondsMs ?? 0);
    points.sort((a, b) => a.instantMs - b.instantMs || drift(a) - drift(b));
    const stepMs = usualStepMs(points.map(({ instantMs }) => instantMs));
    return {
      points,
      breaks: points.filter(({ instantMs }, k) => k > 0 && instantMs - points[k - 1].instantMs !== stepMs),
    };
  }
}
