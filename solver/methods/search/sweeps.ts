import { sum } from "../../case/series.js";
import type { Neighbourhood } from "./neighbourhood.js";

type Shape = Pick<Neighbourhood, "reachHours" | "switchHours"> & {
  /** In sub-horizons. */
  length: number;
};

/**
 * A relaxation is undecided about whole runs of many hours, so the first passes take long stretches with few free
 * binaries. Short ones in which all are free then look for what the relaxation did not hint at.
 */
const SHAPES: Shape[] = [
  { length: 1, reachHours: 1, switchHours: 0 },
  { length: 1.2, reachHours: 2, switchHours: 2 },
  { length: 2, reachHours: 1, switchHours: 1 },
  { length: 0.3, reachHours: Infinity, switchHours: 0 },
  { length: 0.7, reachHours: 5, switchHours: 5 },
];
export const SHAPE_COUNT = SHAPES.length;

/** A dispatch with this many rows makes a MILP of a few seconds. */
const ROWS_PER_SUB_HORIZON = 5_000;
/** Each time that all shapes have had their turn, the neighbourhoods become this much longer. */
const GROWTH = 1.5;
const LEAST_HOURS = 8;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** The horizon in two or more equal parts, each of a size that HiGHS solves quickly. */
export function subHorizonHoursFor(hours: number, dispatchRows: number): number {
  const parts = Math.max(2, Math.round(dispatchRows / ROWS_PER_SUB_HORIZON));
  return Math.max(LEAST_HOURS, Math.ceil(hours / parts));
}

/** The neighbourhoods of one pass over the horizon. Each pass has another shape, and cuts at other hours. */
function sweep(pass: number, hours: number, subHorizonHours: number): Neighbourhood[] {
  const { length, ...shape } = SHAPES[pass % SHAPES.length];
  const lengthHours = Math.min(hours, Math.ceil(length * subHorizonHours * GROWTH ** Math.floor(pass / SHAPES.length)));
  const offset = (pass * GOLDEN_SHARE) % 1;
  const areas: Neighbourhood[] = [];
  for (let hour = lengthHours < hours ? -Math.floor(offset * lengthHours) : 0; hour < hours; hour += lengthHours) {
    // One that would stick out at an end is moved inside.
    const startHour = Math.max(0, Math.min(hour, hours - lengthHours));
    if (startHour !== areas.at(-1)?.startHour)
      areas.push({ ...shape, offset, startHour, endHour: startHour + lengthHours });
  }
  return areas;
}

/** Hands out the neighbourhoods, pass after pass. */
export class Sweeps {
  private readonly hours: number;
  private waiting: Neighbourhood[] = [];
  private passes = 0;

  constructor(hours: number) {
    this.hours = hours;
  }

  /** The passes whose neighbourhoods have all been handed out. */
  get passesDone(): number {
    return this.passes - Number(this.waiting.length > 0);
  }

  /** Within a pass, those whose hours promise the most come first. */
  next(subHorizonHours: number, promiseByHour: number[]): Neighbourhood {
    if (this.waiting.length === 0) this.waiting = sweep(this.passes++, this.hours, subHorizonHours);
    const promises = this.waiting.map(({ startHour, endHour }) => sum(promiseByHour.slice(startHour, endHour)));
    return this.waiting.splice(promises.indexOf(Math.max(...promises)), 1)[0];
  }
}
