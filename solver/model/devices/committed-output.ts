import { generationCost } from "../../case/unit-costs.js";
import type { Unit } from "../grid.js";
import type { Rows, Term } from "../rows.js";
import { NO_COLUMN, type Series } from "../series.js";
import type { Span } from "../span.js";
import type { Runs } from "./runs.js";
import { costSegments, unitRows, unitSeries } from "./units.js";

/** Each piece of a quadratic cost is scaled by u, so more pieces bring the relaxation nearer to its convex hull. */
const QUADRATIC_PIECES = 3;

/** A start or stop near an hour, and the most that it lets the unit give in that hour. */
interface Ceiling {
  event: number;
  mw: number;
}

/** The output p of one committable unit, in the base case and each scenario. */
export class CommittedOutput {
  private readonly span: Span;
  private readonly runs: Runs;
  private readonly g: number;
  private readonly unit: Unit;
  private readonly rows: Rows;
  private readonly outputs: Series[];
  private readonly spinning?: Series;

  constructor(span: Span, runs: Runs) {
    this.span = span;
    this.runs = runs;
    this.g = runs.g;
    this.unit = runs.switching.unit;
    this.rows = unitRows(span);
    this.outputs = Array.from({ length: span.networkScenarios }, (_, s) => unitSeries(span, "outputMw", s));
    this.spinning = span.seriesByName[0].get("spinningMw");
  }

  addHour(hour: number): void {
    const { scenarios } = this.span.grid;
    this.rows.of(this.g);
    if (!this.runs.switching.mayRun(hour)) {
      if (this.r(hour) !== NO_COLUMN) this.span.program.upper[this.r(hour)] = 0;
      return;
    }
    for (const s of this.outputs.keys()) if (!scenarios[s].isOut(this.g, hour)) this.addOutput(s, hour);
    this.addSpinningRoom(hour);
    if (hour > this.span.startHour) this.addRamps(hour);
    else if (hour === 0) this.addInitialRamps();
  }

  private p(hour: number): number {
    return this.outputs[0].at(this.g, hour);
  }

  private r(hour: number): number {
    return this.spinning?.at(this.g, hour) ?? NO_COLUMN;
  }

  /** p = least·u + Σ segments, where running costs the output `least`, and each segment is scaled by u. */
  private addOutput(s: number, hour: number): void {
    const { span, g, unit, runs } = this;
    const { program, grid } = span;
    const { weight, leastMw: leastOf, mostMw: mostOf } = grid.scenarios[s];
    const [leastMw, mostMw] = [leastOf(g, hour), mostOf(g, hour)];
    const output = program.addColumn(hour, Math.min(0, leastMw) - 1, Math.max(0, mostMw) + 1);
    span.inject(this.outputs[s].set(g, hour, output), s, grid.network.indexOf(unit.bus), 1);
    program.linear[runs.u(hour)] += weight * generationCost(unit, leastMw, grid.study.co2Price);
    // A scenario has no start or stop limits.
    const ceilings = s === 0 ? this.ceilingsAt(hour, "output") : { starts: [], stops: [] };
    let fromMw = leastMw;
    const filled = costSegments(grid, unit, leastMw, mostMw, QUADRATIC_PIECES).map(
      ({ widthMw, slope, quadratic }): Term => {
        const segment = program.addColumn(hour, 0, widthMw + 1, weight * slope, weight * quadratic);
        this.addCapacityRows("segmentLimit", hour, [[1, segment]], [fromMw, fromMw + widthMw], fromMw, ceilings);
        fromMw += widthMw;
        return [-1, segment];
      },
    );
    this.rows.equal("committedOutput", hour, [[1, output], [-leastMw, runs.u(hour)], ...filled], 0);
  }

  /** p + r stays within the maximum, and within the start and stop limits. */
  private addSpinningRoom(hour: number): void {
    const { minMw, maxMw } = this.unit;
    if (this.r(hour) === NO_COLUMN) return;
    const terms: Term[] = [
      [1, this.p(hour)],
      [1, this.r(hour)],
    ];
    this.addCapacityRows("spinningRoom", hour, terms, [minMw, maxMw], 0, this.ceilingsAt(hour, "room"));
  }

  /**
   * The starts before an hour and the stops after it that hold the unit down, each by its limit and the ramps between.
   * They lie closer together than the minimum run, so at most one of them happens, and only if the unit is on.
   */
  private ceilingsAt(hour: number, of: "output" | "room"): { starts: Ceiling[]; stops: Ceiling[] } {
    const { runs, span } = this;
    const { switching } = runs;
    const { maxMw, stopMw = Infinity, rampUpMw = Infinity, rampDownMw = Infinity } = this.unit;
    const [starts, stops]: Ceiling[][] = [[], []];
    const isPlain = (at: number): boolean => at >= span.startHour && at < span.endHour && !switching.isOut(at);
    const startMwAt = (back: number): number => switching.startCeilingMw + (back && back * rampUpMw);
    // Room is measured against the stop limit, since the unit need not ramp down from what it did not give.
    const stopMwAt = (ahead: number): number =>
      of === "output" ? switching.stopCeilingMw + (ahead && ahead * rampDownMw) : ahead === 0 ? stopMw : Infinity;
    starts.push({ event: runs.v(hour), mw: startMwAt(0) });
    stops.push({ event: isPlain(hour + 1) ? runs.w(hour + 1) : NO_COLUMN, mw: stopMwAt(0) });
    const hasRoom = (): boolean => starts.length + stops.length <= switching.minUpHours - 1;
    while (hasRoom() && isPlain(hour - starts.length) && startMwAt(starts.length) < maxMw)
      starts.push({ event: runs.v(hour - starts.length), mw: startMwAt(starts.length) });
    while (
      hasRoom() &&
      isPlain(hour + stops.length) &&
      isPlain(hour + stops.length + 1) &&
      stopMwAt(stops.length) < maxMw
    )
      stops.push({ event: runs.w(hour + stops.length + 1), mw: stopMwAt(stops.length) });
    return { starts, stops };
  }

  /** Σ terms ≤ (high − offset)·u − Σ (high − ceiling)·event, with each ceiling brought between low and high. */
  private addCapacityRows(
    name: string,
    hour: number,
    terms: Term[],
    [lowMw, highMw]: [number, number],
    offsetMw: number,
    { starts, stops }: { starts: Ceiling[]; stops: Ceiling[] },
  ): void {
    const cut = ({ event, mw }: Ceiling): Term => [
      event === NO_COLUMN ? 0 : highMw - Math.min(highMw, Math.max(lowMw, mw)),
      event,
    ];
    const add = (cuts: Term[]): number =>
      this.rows.atMost(name, hour, [...terms, [offsetMw - highMw, this.runs.u(hour)], ...cuts], 0);
    const cuts = [...starts, ...stops].map(cut);
    if (this.runs.switching.minUpHours > 1 || cuts.length === 0 || cuts.some(([mw]) => mw === 0)) {
      add(cuts);
      return;
    }
    // A run of one hour has both a start and a stop (Gentile, Morales-España and Ramos, 2017).
    const [[startMw, start], [stopMw, stop]] = cuts;
    add([
      [startMw, start],
      [Math.max(0, stopMw - startMw), stop],
    ]);
    add([
      [stopMw, stop],
      [Math.max(0, startMw - stopMw), start],
    ]);
  }

  /** −rampDown ≤ level[t] − level[t−1] ≤ rampUp − r[t], where level = p − minMw·u is the output above the minimum. */
  private addRamps(hour: number): void {
    const { g, rows, runs } = this;
    const { minMw, rampUpMw = Infinity, rampDownMw = Infinity } = this.unit;
    const [base] = this.span.grid.scenarios;
    const [p, pBefore, u, uBefore] = [this.p(hour), this.p(hour - 1), runs.u(hour), runs.u(hour - 1)];
    const [mostMw, mostBeforeMw] = [base.mostMw(g, hour), base.mostMw(g, hour - 1)];
    if (Math.min(mostMw, mostBeforeMw) < minMw) {
      // With less than its minimum available the level is negative, and the tighter rows below would not hold.
      const rise: Term[] = [
        [1, p],
        [-minMw, u],
        [-1, pBefore],
        [minMw, uBefore],
      ];
      if (Math.min(rampUpMw, rampDownMw) < Infinity) rows.between("ramp", hour, rise, -rampDownMw, rampUpMw);
      return;
    }
    // Damcı-Kurt, Küçükyavuz, Rajan and Atamtürk (2016): each limit is scaled by u, and lowered in a start or stop.
    const { startCeilingMw, stopCeilingMw } = runs.switching;
    if (rampUpMw < mostMw - minMw) {
      const rise: Term[] = [
        [1, p],
        [1, this.r(hour)],
        [-1, pBefore],
        [minMw, uBefore],
      ];
      rows.atMost(
        "ramp",
        hour,
        [...rise, [-minMw - rampUpMw, u], [minMw + rampUpMw - startCeilingMw, runs.v(hour)]],
        0,
      );
    }
    if (rampDownMw < mostBeforeMw - minMw && pBefore !== NO_COLUMN) {
      const fall: Term[] = [
        [1, pBefore],
        [-1, p],
        [minMw, u],
      ];
      rows.atMost(
        "ramp",
        hour,
        [...fall, [-minMw - rampDownMw, uBefore], [minMw + rampDownMw - stopCeilingMw, runs.w(hour)]],
        0,
      );
    }
  }

  /** A unit that is on in hour 0 comes from its initial output, or after a start from its minimum. */
  private addInitialRamps(): void {
    const { g, rows, runs, unit } = this;
    const { rampUpMw = Infinity, rampDownMw = Infinity } = unit;
    const [base] = this.span.grid.scenarios;
    const fromMw = (runs.initialHours ?? 1) > 0 ? unit.initialMw : unit.minMw;
    if (fromMw === undefined) return;
    if (fromMw + rampUpMw < base.mostMw(g, 0))
      rows.atMost(
        "ramp",
        0,
        [
          [1, this.p(0)],
          [1, this.r(0)],
          [-fromMw - rampUpMw, runs.u(0)],
        ],
        0,
      );
    if (fromMw - rampDownMw > base.leastMw(g, 0))
      rows.atLeast(
        "ramp",
        0,
        [
          [1, this.p(0)],
          [rampDownMw - fromMw, runs.u(0)],
        ],
        0,
      );
  }
}
