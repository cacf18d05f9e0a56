import type { Rows, Term } from "../rows.js";
import { NO_COLUMN } from "../series.js";
import type { Span } from "../span.js";
import type { Switching } from "./switching.js";
import { unitRows, unitSeries } from "./units.js";

/** One committable unit's runs and pauses: u is 1 while it is on, v in the hour of a start, and w in that of a stop. */
export class Runs {
  readonly g: number;
  readonly switching: Switching;
  /** The columns u, from the span's first hour on. */
  readonly on: number[] = [];
  /** Hours on before the span, or off if negative. Without it the first state is free, and has held for ever. */
  readonly initialHours?: number;
  private readonly starts: number[] = [];
  private readonly stops: number[] = [];
  /** By the hour of a stop, the columns that pair it with a later start. */
  private readonly restartsAfter = new Map<number, Term[]>();
  private readonly warmSavings: number[];
  private readonly span: Span;
  private readonly rows: Rows;

  constructor(span: Span, g: number, switching: Switching) {
    const { program, startHour, endHour } = span;
    const series = unitSeries(span, "on");
    this.span = span;
    this.g = g;
    this.switching = switching;
    this.rows = unitRows(span);
    this.warmSavings = switching.warmSavings;
    this.initialHours = startHour === 0 ? switching.unit.initialHours : undefined;
    for (let hour = startHour; hour < endHour; hour++) {
      const [mustRun, mayRun] = [switching.mustRun(hour), switching.mayRun(hour)];
      const isFirst = hour === startHour;
      const mayHaveRun = isFirst ? (this.initialHours ?? 0) > 0 : switching.mayRun(hour - 1);
      const mayHaveRested = isFirst ? (this.initialHours ?? 0) < 0 : !switching.mustRun(hour - 1);
      this.on.push(series.set(g, hour, program.addColumn(hour, Number(mustRun), Number(mayRun))));
      const [starts, stops] = [
        mayHaveRested && switching.mayStart(hour),
        mayHaveRun && !mustRun && switching.mayStop(hour),
      ];
      this.starts.push(starts ? program.addColumn(hour, 0, 1, switching.coldStartCost) : NO_COLUMN);
      this.stops.push(stops ? program.addColumn(hour, 0, 1) : NO_COLUMN);
    }
  }

  u(hour: number): number {
    return this.on[hour - this.span.startHour];
  }

  v(hour: number): number {
    return this.starts[hour - this.span.startHour] ?? NO_COLUMN;
  }

  w(hour: number): number {
    return this.stops[hour - this.span.startHour] ?? NO_COLUMN;
  }

  addRows(hour: number): void {
    const { span, initialHours } = this;
    const rows = this.rows.of(this.g);
    // u[t] − u[t−1] = v[t] − w[t]
    const change: Term[] = [
      [1, this.u(hour)],
      [-1, this.v(hour)],
      [1, this.w(hour)],
    ];
    if (hour > span.startHour) rows.equal("switching", hour, [...change, [-1, this.u(hour - 1)]], 0);
    else if (initialHours !== undefined) rows.equal("switching", hour, change, Number(initialHours > 0));
    this.addMinimumTimes(hour);
    this.addWarmStarts(hour);
  }

  /** Rajan and Takriti (2005): Σ recent v ≤ u[t], and Σ recent w ≤ 1 − u[t]. An outage ends a run early. */
  private addMinimumTimes(hour: number): void {
    const { rows, switching } = this;
    const [starts, stops]: Term[][] = [[], []];
    for (let at = hour; at > hour - switching.minUpHours && at >= 0 && !switching.isOut(at); at--)
      if (this.v(at) !== NO_COLUMN) starts.push([1, this.v(at)]);
    for (let at = hour; at > hour - switching.minDownHours && at >= 0; at--)
      if (this.w(at) !== NO_COLUMN) stops.push([1, this.w(at)]);
    if (starts.length > 0) rows.atMost("minUpTime", hour, [...starts, [-1, this.u(hour)]], 0);
    if (stops.length > 0) rows.atMost("minDownTime", hour, [...stops, [1, this.u(hour)]], 1);
  }

  /** Each start pays the cold cost, less the saving of the one earlier stop that it is matched with. */
  private addWarmStarts(hour: number): void {
    const { span, rows, switching, restartsAfter, warmSavings, initialHours = 0 } = this;
    const coldHours = warmSavings.length;
    const matches: Term[] = [];
    for (let pause = switching.minDownHours; pause < coldHours && this.v(hour) !== NO_COLUMN; pause++) {
      const [stopHour, saving] = [hour - pause, warmSavings[pause]];
      if (stopHour < Math.min(0, initialHours)) break;
      if (saving <= 0 || (stopHour < 0 ? stopHour !== initialHours : this.w(stopHour) === NO_COLUMN)) continue;
      const match: Term = [1, span.program.addColumn(hour, 0, 1, -saving)];
      matches.push(match);
      restartsAfter.set(stopHour, [...(restartsAfter.get(stopHour) ?? []), match]);
    }
    if (matches.length > 0) rows.atMost("startMatching", hour, [...matches, [-1, this.v(hour)]], 0);
    for (const [stopHour, restarts] of restartsAfter) {
      if (hour + 1 < Math.min(span.endHour, stopHour + coldHours)) continue;
      rows.atMost("stopMatching", hour, [...restarts, [-1, this.w(stopHour)]], Number(stopHour < 0));
      restartsAfter.delete(stopHour);
    }
  }
}
