import type { Switching } from "./switching.js";

/** By hour: what running gains, and what a start or a stop in that hour costs. */
export interface RunValues {
  gains: Float64Array;
  startCosts?: Float64Array;
  stopCosts?: Float64Array;
}

/** Finds a unit's most gainful states, by dynamic programming backwards over the hours in which it is free to switch. */
export class BestRuns {
  private readonly hours: number;
  private readonly initialState?: number;
  /** By state, then hour: whether the unit may keep that state, or leave it, and until when the new one must hold. */
  private readonly mayStay: Uint8Array[];
  private readonly mayLeave: Uint8Array[];
  private readonly heldUntil: Int32Array[];

  constructor(unit: Switching, hours: number) {
    const { initialHours } = unit.unit;
    const flags = (test: (hour: number) => boolean): Uint8Array =>
      new Uint8Array(hours).map((_, hour) => Number(test(hour)));
    const runEnds = new Int32Array(hours);
    for (let hour = hours - 1, outageHour = hours; hour >= 0; hour--) {
      if (unit.isOut(hour)) outageHour = hour;
      runEnds[hour] = Math.min(outageHour, hour + unit.minUpHours);
    }
    const hasPast = (hour: number): boolean => hour > 0 || initialHours !== undefined;
    this.hours = hours;
    this.initialState = initialHours === undefined ? undefined : Number(initialHours > 0);
    this.mayStay = [flags((hour) => !unit.mustRun(hour)), flags((hour) => unit.mayRun(hour))];
    this.mayLeave = [
      flags((hour) => hasPast(hour) && unit.mayStart(hour)),
      flags((hour) => hasPast(hour) && unit.mayStop(hour) && !unit.mustRun(hour)),
    ];
    this.heldUntil = [runEnds, runEnds.map((_, hour) => Math.min(hours, hour + unit.minDownHours))];
  }

  /** 1 for each hour on, or undefined if no states keep the unit's rules. */
  find({ gains, startCosts, stopCosts }: RunValues): Uint8Array | undefined {
    const { hours, mayStay, mayLeave, heldUntil } = this;
    // The best gain from each hour on, for a unit that was off or on before it, and the sum of all gains from there.
    const [afterOff, afterOn, gainsFrom] = [0, 1, 2].map(() => new Float64Array(hours + 1));
    const switches = [0, 1].map(() => new Uint8Array(hours));
    for (let hour = hours - 1; hour >= 0; hour--) {
      gainsFrom[hour] = gains[hour] + gainsFrom[hour + 1];
      const runEnd = heldUntil[0][hour];
      const rests = mayStay[0][hour] ? afterOff[hour + 1] : -Infinity;
      const runs = mayStay[1][hour] ? gains[hour] + afterOn[hour + 1] : -Infinity;
      const starts = mayLeave[0][hour]
        ? gainsFrom[hour] - gainsFrom[runEnd] + afterOn[runEnd] - (startCosts?.[hour] ?? 0)
        : -Infinity;
      const stops = mayLeave[1][hour] ? afterOff[heldUntil[1][hour]] - (stopCosts?.[hour] ?? 0) : -Infinity;
      switches[0][hour] = Number(starts > rests);
      switches[1][hour] = Number(stops > runs);
      afterOff[hour] = Math.max(starts, rests);
      afterOn[hour] = Math.max(stops, runs);
    }
    let state = this.initialState ?? Number(afterOn[0] > afterOff[0]);
    if ((state ? afterOn : afterOff)[0] === -Infinity) return undefined;
    const on = new Uint8Array(hours);
    for (let hour = 0; hour < hours; ) {
      const end = switches[state][hour] ? heldUntil[state][hour] : hour + 1;
      state ^= switches[state][hour];
      while (hour < end) on[hour++] = state;
    }
    return on;
  }
}
