import type { Case } from "../../../solver/case/schema.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import type { VehicleSpread } from "../../../solver/case/vehicle-spread.js";
import { withSingleVehicles } from "../../../solver/scenarios/single-vehicles.js";

export type DrawnVehicles = Pick<Case, "fleets" | "scenarios"> & { rowCount: number; notes: string[] };

export async function run(input: {
  draft: unknown;
  fleetIds: string[];
  spread: VehicleSpread;
}): Promise<DrawnVehicles> {
  const { draft, fleetIds, spread } = input;
  const { study, idsByFleet, notes } = withSingleVehicles(requireValidCase(draft), { ...spread, fleetIds });
  const { fleets, scenarios } = study;
  return { fleets, ...(scenarios && { scenarios }), rowCount: [...idsByFleet.values()].flat().length, notes };
}
