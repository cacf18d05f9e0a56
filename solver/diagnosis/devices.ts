import type { Cause } from "../case/result.js";
import type { Grid, ScenarioData } from "../model/grid.js";
import { fleetCause } from "./fleet-cause.js";
import { amounts, placeOf, when } from "./words.js";

const ROUNDING_MW = 1e-7;

/** Follows the range that a unit's ramp limits let it reach, until that misses the range it must be in. */
function rampCause({ study, units, scenarios: [base] }: Grid, g: number): Cause | undefined {
  if (units[g].committable) return undefined;
  const { id, initialMw, profile, rampUpMw = Infinity, rampDownMw = Infinity } = units[g];
  let lowestMw = initialMw ?? -Infinity;
  let highestMw = initialMw ?? Infinity;
  // Without a profile, a unit that can start can go on.
  for (let hour = 0; hour < (profile === undefined ? 1 : study.hours); hour++) {
    const isOut = base.isOut(g, hour);
    const [leastMw, mostMw] = [base.leastMw(g, hour), base.mostMw(g, hour)];
    const isTooHigh = lowestMw - rampDownMw > mostMw + ROUNDING_MW;
    if (!isOut && (isTooHigh || highestMw + rampUpMw < leastMw - ROUNDING_MW)) {
      const [reached, limit] = isTooHigh
        ? amounts(lowestMw - rampDownMw, mostMw)
        : amounts(highestMw + rampUpMw, leastMw);
      const message = `Unit ${id} can ramp ${isTooHigh ? "down" : "up"} only to ${reached} MW by ${when(study, hour)}, but must be at ${isTooHigh ? "most" : "least"} at ${limit} MW.`;
      const fields = [...(hour === 0 ? ["initialMw"] : []), isTooHigh ? "rampDownMw" : "rampUpMw"];
      return {
        kind: "ramp",
        ids: [id],
        hours: [hour],
        message,
        places: fields.map((field) => placeOf(study, "generators", id, field)),
      };
    }
    lowestMw = isOut ? -Infinity : Math.max(leastMw, lowestMw - rampDownMw);
    highestMw = isOut ? Infinity : Math.min(mostMw, highestMw + rampUpMw);
  }
  return undefined;
}

/** A scenario may leave a unit a range that its reserve cannot reach from the base case. */
function reserveCause({ study, units, scenarios: [base] }: Grid, world: ScenarioData, g: number): Cause | undefined {
  const { id, profile, reserveMaxMw } = units[g];
  if (profile === undefined || reserveMaxMw === undefined) return undefined;
  const neededMw = (hour: number): number =>
    Math.max(base.leastMw(g, hour) - world.mostMw(g, hour), world.leastMw(g, hour) - base.mostMw(g, hour));
  const hours = [...Array(study.hours).keys()].filter(
    (hour) => !world.isOut(g, hour) && neededMw(hour) > reserveMaxMw + ROUNDING_MW,
  );
  if (hours.length === 0) return undefined;
  const [needed, allowed] = amounts(neededMw(hours[0]), reserveMaxMw);
  const message = `Unit ${id} must move ${needed} MW from its base output at ${when(study, hours[0])}, but holds ${allowed} MW of reserve at most.`;
  return { kind: "reserve", ids: [id], hours, message, places: [placeOf(study, "generators", id, "reserveMaxMw")] };
}

/** The units and fleets that cannot keep their own rules, each told once. The model counts on there being none. */
export function deviceCauses(grid: Grid): Cause[] {
  const inFirstWorld = (causeIn: (world: ScenarioData) => Cause | undefined): Cause[] => {
    for (const world of grid.scenarios) {
      const cause = causeIn(world);
      const scenario = world.id;
      if (cause)
        return [
          scenario === undefined ? cause : { ...cause, scenario, message: `In scenario ${scenario}: ${cause.message}` },
        ];
    }
    return [];
  };
  return [
    ...grid.fleets.flatMap((_, f) => inFirstWorld((world) => fleetCause(grid, f, world.fleetAt(f)))),
    ...grid.units.flatMap((_, g) => rampCause(grid, g) ?? inFirstWorld((world) => reserveCause(grid, world, g))),
  ];
}
