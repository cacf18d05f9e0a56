import { itinerary } from "../case/itinerary.js";
import { own } from "../case/records.js";
import type { Case, Scenario } from "../case/schema.js";
import { inService } from "../case/series.js";
import { totalsOf } from "../case/totals.js";

/** The distance from point i to point j stands at `values[i * size + j]`. */
export interface Distances {
  size: number;
  values: Float32Array;
}

/**
 * Returns a function that places a scenario so that straight-line distance is the root mean square, over the
 * hours, of the differences in MW: demand, available generation, lines out, and each fleet's chargers and driving.
 */
export function coordinatesOf(study: Case): (scenario: Scenario) => Float32Array {
  const totals = totalsOf(study);
  const base = Object.values(totals());
  const perHour = 1 / Math.sqrt(study.hours);
  const fleets = inService(study.fleets).map((fleet) => {
    const route = itinerary(fleet, study.hours);
    const pluggedSquares = route.reduce((sum, { pluggedShare }) => sum + pluggedShare ** 2, 0);
    return {
      id: fleet.id,
      chargerMw: fleet.maxChargeMw * Math.sqrt(pluggedSquares) * perHour,
      drivingMw: Math.sqrt(route.reduce((sum, { drivenMwh }) => sum + drivenMwh ** 2, 0)) * perHour,
    };
  });
  return (scenario) => {
    const point = new Float32Array(base.length * study.hours + 2 * fleets.length);
    let axis = 0;
    for (const [k, series] of Object.values(totals(scenario)).entries())
      for (let hour = 0; hour < study.hours; hour++) point[axis++] = (series[hour] - base[k][hour]) * perHour;
    for (const { id, chargerMw, drivingMw } of fleets) {
      const { vehicles = 1, energy = 1 } = own(scenario.fleets, id) ?? {};
      point[axis++] = chargerMw * (vehicles - 1);
      point[axis++] = drivingMw * (vehicles * energy - 1);
    }
    return point;
  };
}

function distance(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) {
    const difference = a[axis] - b[axis];
    sum += difference * difference;
  }
  return Math.sqrt(sum);
}

export function distancesBetween(points: Float32Array[], onProgress?: (fraction: number) => void): Distances {
  const size = points.length;
  const values = new Float32Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) values[i * size + j] = values[j * size + i] = distance(points[i], points[j]);
    onProgress?.(((i + 1) / size) ** 2);
  }
  return { size, values };
}
