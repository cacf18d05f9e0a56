import type { Neighbourhood } from "./neighbourhood.js";

type Shape = Pick<Neighbourhood, "reachHours" | "switchHours"> & {
  /** In sub-horizons. */
  length: number;
};

/** From the quickest MILPs to the widest. Each sub-horizon overlaps the next by a third. */
const SHAPES: Shape[] = [
  { length: 1.5, reachHours: 1, switchHours: 0 },
  { length: 2, reachHours: 2, switchHours: 2 },
  { length: 1, reachHours: Infinity, switchHours: 0 },
  { length: 3, reachHours: 3, switchHours: 3 },
  { length: 1.5, reachHours: Infinity, switchHours: 0 },
];
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** The neighbourhoods of one pass over the horizon. Each pass has another shape, or cuts at other hours. */
export function sweep(pass: number, hours: number, subHorizonHours: number): Neighbourhood[] {
  const { length, ...shape } = SHAPES[pass % SHAPES.length];
  const lengthHours = Math.ceil(length * subHorizonHours);
  const offset = (pass * GOLDEN_SHARE) % 1;
  if (lengthHours >= hours) return [{ ...shape, offset, startHour: 0, endHour: hours }];
  const stepHours = Math.ceil((2 * lengthHours) / 3);
  const areas: Neighbourhood[] = [];
  for (let hour = -Math.floor(offset * stepHours); (areas.at(-1)?.endHour ?? 0) < hours; hour += stepHours)
    areas.push({ ...shape, offset, startHour: Math.max(0, hour), endHour: Math.min(hours, hour + lengthHours) });
  // Those that are solved side by side should not overlap.
  return [0, 1].flatMap((parity) => areas.filter((_, k) => k % 2 === parity));
}

export const SHAPE_COUNT = SHAPES.length;
