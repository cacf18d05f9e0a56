import { NO_COLUMN } from "../../model/span.js";
import type { SpanModel } from "../../model/span-model.js";

/** A value that two neighbours share in their overlapping hour: a unit's output, or the energy of a fleet in one world. */
export type SharedValue = { unit: number } | { world: number; fleet: number };

/** (38): the values shared at a cut. A unit that no ramp limit ties across it needs no consensus. */
export function sharedAt({ ramps, span }: SpanModel, cutHour: number): SharedValue[] {
  if (cutHour === 0 || cutHour === span.grid.study.hours) return [];
  return [
    ...ramps.unitsAcross(cutHour).map((unit) => ({ unit })),
    ...span.worlds.flatMap(({ fleets }, world) => fleets.map((_, fleet) => ({ world, fleet }))),
  ];
}

/** The column of a shared value in an hour of the model, or its copy for the hour before the first. */
export function columnOf({ span, outputs, ramps, fleets }: SpanModel, value: SharedValue, hour: number): number {
  if (hour < span.startHour)
    return "unit" in value ? ramps.copies[value.unit] : fleets[value.world].copies[value.fleet];
  return "unit" in value
    ? outputs[0][span.at(value.unit, hour)]
    : fleets[value.world].energy[span.at(value.fleet, hour)];
}

/** The multiplier of the row that carries a shared value across a cut inside the model. */
export function multiplierOf(
  { span, ramps, fleets }: SpanModel,
  value: SharedValue,
  cutHour: number,
  y: Float64Array,
): number {
  const row =
    "unit" in value
      ? ramps.rows[span.at(value.unit, cutHour)]
      : fleets[value.world].balanceRows[span.at(value.fleet, cutHour)];
  return row === NO_COLUMN ? 0 : y[row];
}

/** With linear costs, γ is set as if the price moved by this much, in $/MWh, across a device's range. */
const PRICE_SWING = 1;

/** Stored energy can be made up over several hours, so its cost curves less than that of one hour's power. */
const ENERGY_CURVATURE_SHARE = 0.3;

/** A first γ: about the curvature of the cost of moving the value. */
export function curvatureOf({ span }: SpanModel, value: SharedValue): number {
  const { grid, worlds } = span;
  const weight = Math.max(1e-4, worlds["unit" in value ? 0 : value.world].weight);
  if ("unit" in value) {
    const { costQuadratic, minMw, maxMw } = grid.units[value.unit];
    return weight * Math.max(costQuadratic, PRICE_SWING / Math.max(1, maxMw - minMw));
  }
  const { costQuadratic, minMwh, maxMwh } = grid.fleets[value.fleet];
  return ENERGY_CURVATURE_SHARE * weight * Math.max(costQuadratic, PRICE_SWING / Math.max(1e-3, maxMwh - minMwh));
}
