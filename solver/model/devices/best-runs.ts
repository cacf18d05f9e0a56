import type { Switching } from "./switching.js";

/** By hour: what running gains, and what a cold start or a stop in that hour costs. */
export interface RunValues {
  gains: Float64Array;
  startCosts?: Float64Array;
  stopCosts?: Float64Array;
}

/** Finds a unit's most gainful states, by dynamic programming backwards over the hours in which it is free to switch. */
export class BestRuns {
  private readonly hours: number;
  private readonly initialHours?: number;
  private readonly minDownHours: number;
  private readonly warmSavings: number[];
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
    this.initialHours = initialHours;
    this.minDownHours = unit.minDownHours;
    this.warmSavings = unit.warmSavings;
    this.mayStay = [flags((hour) => !unit.mustRun(hour)), flags((hour) => unit.mayRun(hour))];
    this.mayLeave = [
      flags((hour) => hasPast(hour) && unit.mayStart(hour)),
      flags((hour) => hasPast(hour) && unit.mayStop(hour) && !unit.mustRun(hour)),
    ];
    this.heldUntil = [runEnds, runEnds.map((_, hour) => Math.min(hours, hour + unit.minDownHours))];
  }

  /** 1 for each hour on, or undefined if no states keep the unit's rules. */
  find({ gains, startCosts, stopCosts }: RunValues): Uint8Array | undefined {
    const { hours, mayStay, mayLeave, heldUntil, initialHours } = this;
    // The best gain from each hour on: after a long pause, after a run, and with a cold start in that hour.
    const [afterOff, afterOn, withStart, gainsFrom] = [0, 1, 2, 3].map(() => new Float64Array(hours + 1));
    const [starts, stops] = [0, 1].map(() => new Uint8Array(hours));
    const restartHours = new Int32Array(hours);
    const warmSavings = startCosts ? this.warmSavings : [];
    /** The best of a long pause from `stopHour` on, and of each warm start. The hour of that start is −1 for the first. */
    const bestPause = (stopHour: number, longPause: number): [gain: number, restartHour: number] => {
      let [gain, restartHour] = [longPause, -1];
      for (let pause = this.minDownHours; pause < warmSavings.length && stopHour + pause < hours; pause++)
        if (withStart[stopHour + pause] + warmSavings[pause] > gain)
          [gain, restartHour] = [withStart[stopHour + pause] + warmSavings[pause], stopHour + pause];
      return [gain, restartHour];
    };
    for (let hour = hours - 1; hour >= 0; hour--) {
      gainsFrom[hour] = gains[hour] + gainsFrom[hour + 1];
      const runEnd = heldUntil[0][hour];
      const firstRun = gainsFrom[hour] - gainsFrom[runEnd] - (startCosts?.[hour] ?? 0);
      withStart[hour] = mayLeave[0][hour] ? firstRun + afterOn[runEnd] : -Infinity;
      const [paused, restartHour] = bestPause(hour, afterOff[heldUntil[1][hour]]);
      const withStop = mayLeave[1][hour] ? paused - (stopCosts?.[hour] ?? 0) : -Infinity;
      const rests = mayStay[0][hour] ? afterOff[hour + 1] : -Infinity;
      const runs = mayStay[1][hour] ? gains[hour] + afterOn[hour + 1] : -Infinity;
      starts[hour] = Number(withStart[hour] > rests);
      stops[hour] = Number(withStop > runs);
      restartHours[hour] = restartHour;
      afterOff[hour] = Math.max(withStart[hour], rests);
      afterOn[hour] = Math.max(withStop, runs);
    }
    let isOn = initialHours === undefined ? afterOn[0] > afterOff[0] : initialHours > 0;
    if ((isOn ? afterOn : afterOff)[0] === -Infinity) return undefined;
    let restartHour = initialHours !== undefined && !isOn ? bestPause(initialHours, afterOff[0])[1] : -1;
    const on = new Uint8Array(hours);
    for (let hour = 0; hour < hours; ) {
      const switches: boolean = isOn
        ? stops[hour] === 1
        : restartHour >= hour
          ? hour === restartHour
          : starts[hour] === 1;
      const end = switches ? heldUntil[Number(isOn)][hour] : hour + 1;
      if (switches) [isOn, restartHour] = [!isOn, isOn ? restartHours[hour] : -1];
      while (hour < end) on[hour++] = Number(isOn);
    }
    return on;
  }
}
