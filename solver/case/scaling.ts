import type { Fleet } from "./schema.js";

const PROPORTIONAL = [
  "vehicles",
  "minMwh",
  "maxMwh",
  "initialMwh",
  "finalMinMwh",
  "minChargeMw",
  "maxChargeMw",
  "minDischargeMw",
  "maxDischargeMw",
  "costFixed",
] as const;

/** Without this, 0.1 × 3 would show as 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(15));

/** The fleet `factor` times as large: each vehicle keeps its battery, charger, driving and wear. */
export function scaledFleet<F extends Partial<Fleet>>(fleet: F, factor: number): F {
  const scaled: Partial<Fleet> = { ...fleet };
  for (const field of PROPORTIONAL) {
    const value = fleet[field];
    if (typeof value === "number") scaled[field] = tidy(factor * value);
  }
  // k vehicles that share a power P cost k·a·(P/k)² = (a/k)·P².
  if (fleet.costQuadratic && factor > 0) scaled.costQuadratic = tidy(fleet.costQuadratic / factor);
  if (fleet.trips)
    scaled.trips = fleet.trips.map((trip) =>
      typeof trip.energyMwh === "number" ? { ...trip, energyMwh: tidy(factor * trip.energyMwh) } : trip,
    );
  return scaled as F;
}
