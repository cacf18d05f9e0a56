import type { SubHorizon } from "../case/result.js";
import type { Program } from "../engines/program.js";
import type { Rows } from "./rows.js";
import { NO_COLUMN, type Range, type Series } from "./series.js";

/**
 * How the hours of a span meet those around them:
 * - `linked`: each state that crosses a cut has a row that the two neighbours share.
 * - `copied`: the span has its own free copy of each state in the hour before it.
 * - `cyclic`: as `copied`, but a periodic state starts where it ends.
 */
export type Edges = "linked" | "copied" | "cyclic";

export interface CutSpan extends SubHorizon {
  program: Program;
  edges: Edges;
  horizonHours: number;
}

/** What a kind of device says about a quantity that one hour hands to the next. */
export interface StateRules {
  series: Series;
  rows: Rows;
  /** Whether it is a power, whose marginal cost shows in the prices. */
  isPower: boolean;
  /** Whether the device's hours from `cutHour` on depend on its state in the hour before. */
  crosses(device: number, cutHour: number): boolean;
  /** The values at the end of an hour that the device can both reach and go on from. */
  range(device: number, hour: number): Range;
  /** About the curvature of the cost of moving it, in $ per unit squared. */
  curvature(device: number): number;
  /** The values that may come before `next`, where the rest of the later hour does not depend on them. */
  rangeBefore?(device: number, next: number): Range | undefined;
  /** Whether the device adds its link rows itself, once a trial schedule needs them. */
  isLazy?(device: number): boolean;
  /** The value before hour 0 of a periodic state. */
  periodicStart?(device: number): number;
}

/** With linear costs, curvature is taken as if the price moved by this much, in $/MWh, across a device's range. */
export const PRICE_SWING = 1;

/** One state variable of each device of a kind. All that happens at a cut in time happens here. */
export class State {
  readonly rules: StateRules;
  private readonly span: CutSpan;
  private readonly copies = new Map<number, number>();

  constructor(span: CutSpan, rules: StateRules) {
    this.span = span;
    this.rules = rules;
  }

  /** The column that stands for a device's state in the hour before, if it has one. */
  before(device: number, hour: number): number {
    const { span, rules } = this;
    if (hour > span.startHour) return rules.series.at(device, hour - 1);
    if (this.isPeriodic) return hour === 0 ? NO_COLUMN : rules.series.at(device, span.endHour - 1);
    if (!this.crosses(device, hour) || (span.edges === "linked" && rules.isLazy?.(device))) return NO_COLUMN;
    if (!this.copies.has(device)) {
      const [least, most] = rules.range(device, hour - 1);
      // A linked copy is held by its link row. Bounds that it could reach would only repeat the original's.
      const margin = span.edges === "linked" ? 1 + (most - least) / 100 : 0;
      this.copies.set(device, span.program.addColumn(hour, least - margin, most + margin));
    }
    return this.copies.get(device) as number;
  }

  /** The devices whose state crosses a cut that the span holds or touches. Neighbours list the same. */
  devicesAcross(cutHour: number): number[] {
    const devices: number[] = [];
    if (cutHour > 0 && cutHour < this.span.horizonHours)
      this.rules.series.layout.forEachDevice((device) => {
        if (this.rules.crosses(device, cutHour)) devices.push(device);
      });
    return devices;
  }

  /** Closes the span's two ends, once all of its columns are there. */
  close(): void {
    const { span, rules } = this;
    const { program, startHour, endHour } = span;
    const eager = (cutHour: number): number[] => this.devicesAcross(cutHour).filter((g) => !rules.isLazy?.(g));
    if (span.edges === "linked") {
      for (const device of eager(startHour)) this.addEntryLink(device, this.before(device, startHour), [0, 0]);
      for (const device of eager(endHour)) this.addExitLink(device);
    } else if (this.isPeriodic && startHour === 0)
      for (const device of this.devicesAcross(endHour)) {
        const last = rules.series.at(device, endHour - 1);
        program.lower[last] = program.upper[last] = rules.periodicStart?.(device) as number;
      }
  }

  /** This span's share of the row: least ≤ column − (the state in the hour before the span) ≤ most. */
  addEntryLink(device: number, column: number, [least, most]: Range): number {
    const place = { kind: "entry", hour: this.span.startHour, group: this.rules.rows.groupOf(device) } as const;
    return this.span.program.addRow(place, least, most, [column], [1]);
  }

  /** This span's share of the next one's entry link. */
  addExitLink(device: number): void {
    const { program, endHour } = this.span;
    const place = { kind: "exit", hour: endHour, group: this.rules.rows.groupOf(device) } as const;
    program.addRow(place, 0, 0, [this.rules.series.at(device, endHour - 1)], [-1]);
  }

  private get isPeriodic(): boolean {
    return this.span.edges === "cyclic" && this.rules.periodicStart !== undefined;
  }

  private crosses(device: number, cutHour: number): boolean {
    return cutHour > 0 && this.rules.crosses(device, cutHour);
  }
}
