// The DC power flow of eight hours at once, as in `solver/network/`. Each bus has its eight values side by side.
import { FLOW_HOURS } from "./layout";
import { add, both, mul, pair, setPair, sub } from "./pairs";

/** angles[to] −= factor · angles[from], in every hour. */
function eliminate(angles: StaticArray<f64>, to: i32, from: i32, factor: f64): void {
  for (let lane = 0; lane < FLOW_HOURS; lane += 2)
    setPair(
      angles,
      FLOW_HOURS * to + lane,
      sub(pair(angles, FLOW_HOURS * to + lane), mul(both(factor), pair(angles, FLOW_HOURS * from + lane))),
    );
}

/** Turns injections, by hour and then bus, into angles, with the arrays of a `SusceptanceFactor`. */
export function solveAngles(
  buses: i32,
  injections: StaticArray<f64>,
  angles: StaticArray<f64>,
  steps: i32,
  order: StaticArray<i32>,
  inversePivot: StaticArray<f64>,
  start: StaticArray<i32>,
  neighbour: StaticArray<i32>,
  multiplier: StaticArray<f64>,
): void {
  for (let step = 0; step < steps; step++)
    for (let lane = 0, bus = order[step]; lane < FLOW_HOURS; lane++)
      angles[FLOW_HOURS * bus + lane] = injections[lane * buses + bus];
  for (let step = 0; step < steps; step++)
    for (let k = start[step]; k < start[step + 1]; k++) eliminate(angles, neighbour[k], order[step], multiplier[k]);
  for (let step = steps - 1; step >= 0; step--) {
    const bus = order[step];
    for (let at = FLOW_HOURS * bus; at < FLOW_HOURS * (bus + 1); at += 2)
      setPair(angles, at, mul(pair(angles, at), both(inversePivot[step])));
    for (let k = start[step]; k < start[step + 1]; k++) eliminate(angles, bus, neighbour[k], multiplier[k]);
  }
}

/**
 * Lists each value = scale · (angle[from] − angle[to]) + offset that is not strictly between `least` and `most`, with
 * its number × FLOW_HOURS + its hour. Returns how many there are.
 */
export function findOutside(
  angles: StaticArray<f64>,
  count: i32,
  from: StaticArray<i32>,
  to: StaticArray<i32>,
  scale: StaticArray<f64>,
  offset: StaticArray<f64>,
  least: StaticArray<f64>,
  most: StaticArray<f64>,
  foundAt: StaticArray<i32>,
  foundValues: StaticArray<f64>,
): i32 {
  let found = 0;
  for (let k = 0; k < count; k++)
    for (let lane = 0; lane < FLOW_HOURS; lane += 2) {
      const difference = sub(pair(angles, FLOW_HOURS * from[k] + lane), pair(angles, FLOW_HOURS * to[k] + lane));
      const value = add(mul(both(scale[k]), difference), both(offset[k]));
      const outside = i64x2.bitmask(v128.or(f64x2.le(value, both(least[k])), f64x2.ge(value, both(most[k]))));
      if (outside & 1) {
        foundAt[found] = FLOW_HOURS * k + lane;
        foundValues[found++] = f64x2.extract_lane(value, 0);
      }
      if (outside & 2) {
        foundAt[found] = FLOW_HOURS * k + lane + 1;
        foundValues[found++] = f64x2.extract_lane(value, 1);
      }
    }
  return found;
}
