import { InputError } from "../../../solver/case/problem.js";
import { DAY_MS } from "./timestamp.js";

/** A time zone with its changes of the clocks. */
export class Zone {
  private readonly format: Intl.DateTimeFormat;
  private readonly offsetsAtMidnight = new Map<number, number>();

  constructor(readonly name: string) {
    try {
      this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
    } catch {
      throw new InputError(`Unknown time zone "${name}". Use a name such as Europe/Berlin, America/Chicago or UTC.`);
    }
  }

  private lookUp(instantMs: number): number {
    const [, sign = "+", hours = 0, minutes = 0] =
      /([+\-\u2212])(\d\d):(\d\d)/.exec(this.format.format(instantMs)) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }

  /** Look-ups are slow, and the offset holds all day on all but two days of a year. */
  offsetAt(instantMs: number): number {
    const [before, after] = [0, 1].map((next) => {
      const day = Math.floor(instantMs / DAY_MS) + next;
      const offsetMs = this.offsetsAtMidnight.get(day) ?? this.lookUp(day * DAY_MS);
      this.offsetsAtMidnight.set(day, offsetMs);
      return offsetMs;
    });
    return before === after ? before : this.lookUp(instantMs);
  }

  /** When the clocks show this time, earliest first: twice as they go back, and never as they go forward. */
  instantsOf(wallMs: number): number[] {
    const offsets = new Set([this.offsetAt(wallMs - DAY_MS), this.offsetAt(wallMs + DAY_MS)]);
    return [...offsets]
      .map((offsetMs) => wallMs - offsetMs)
      .filter((instantMs) => instantMs + this.offsetAt(instantMs) === wallMs);
  }
}

/** One zone for each common rule of when the clocks change. */
export const DAYLIGHT_SAVING_ZONES = [
  "Europe/Berlin",
  "Europe/London",
  "Europe/Helsinki",
  "America/New_York",
  "Australia/Sydney",
  "Pacific/Auckland",
];
