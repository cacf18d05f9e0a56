import type { Cause } from "../case/result.js";
import { formatList } from "../case/wording.js";
import { Switching } from "../model/devices/switching.js";
import type { Grid, ScenarioData } from "../model/grid.js";
import { firstImpasse, fleetCause } from "./fleet-cause.js";
import { lacksTime, sessionCause } from "./session-cause.js";
import { amounts, MOST_CAUSES, MOST_IDS, placeOf, when } from "./words.js";

const ROUNDING_MW = 1e-7;

/** A committable unit escapes its own limits by being off, so they bind only while its initial state keeps it on. */
function mustRunOf(grid: Grid, g: number): (hour: number) => boolean {
  const switching = grid.units[g].committable ? new Switching(grid, g) : undefined;
  return (hour) => switching?.mustRun(hour) ?? true;
}

/** Follows the range that a unit's ramp limits let it reach, until that misses the range it must be in. */
function rampCause(grid: Grid, g: number): Cause | undefined {
  const {
    study,
    units,
    scenarios: [base],
  } = grid;
  const mustRun = mustRunOf(grid, g);
  const { id, initialMw, profile, rampUpMw = Infinity, rampDownMw = Infinity } = units[g];
  let lowestMw = initialMw ?? -Infinity;
  let highestMw = initialMw ?? Infinity;
  // Without a profile, a unit that can start can go on.
  for (let hour = 0; hour < (profile === undefined ? 1 : study.hours) && mustRun(hour); hour++) {
    const isOut = base.isOut(g, hour);
    const [leastMw, mostMw] = [base.leastMw(g, hour), base.mostMw(g, hour)];
    const isTooHigh = lowestMw - rampDownMw > mostMw + ROUNDING_MW;
    if (!isOut && (isTooHigh || highestMw + rampUpMw < leastMw - ROUNDING_MW)) {
      const [reached, limit] = isTooHigh
        ? amounts(lowestMw - rampDownMw, mostMw)
        : amounts(highestMw + rampUpMw, leastMw);
      const message = `Unit ${id} can ramp ${isTooHigh ? "down" : "up"} only to ${reached} MW by ${when(study, hour)}, but must be at ${isTooHigh ? "most" : "least"} at ${limit} MW.${units[g].committable ? " Its state before hour 0 does not let it stop by then." : ""}`;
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
function reserveCause(grid: Grid, scenario: ScenarioData, g: number): Cause | undefined {
  const {
    study,
    units,
    scenarios: [base],
  } = grid;
  const { id, profile, reserveMaxMw } = units[g];
  if (profile === undefined || reserveMaxMw === undefined) return undefined;
  const mustRun = mustRunOf(grid, g);
  const neededMw = (hour: number): number =>
    Math.max(base.leastMw(g, hour) - scenario.mostMw(g, hour), scenario.leastMw(g, hour) - base.mostMw(g, hour));
  const hours = [...Array(study.hours).keys()].filter(
    (hour) => mustRun(hour) && !scenario.isOut(g, hour) && neededMw(hour) > reserveMaxMw + ROUNDING_MW,
  );
  if (hours.length === 0) return undefined;
  const [needed, allowed] = amounts(neededMw(hours[0]), reserveMaxMw);
  const message = `Unit ${id} must move ${needed} MW from its base output at ${when(study, hours[0])}, but holds ${allowed} MW of reserve at most.`;
  const places = [placeOf(study, "generators", id, "reserveMaxMw")];
  return inScenario(scenario, { kind: "reserve", ids: [id], hours, message, places });
}

/** The first few causes in full, and the other devices in one more. */
function capped<Device extends { id: string }>(
  failing: Device[],
  causeOf: (device: Device) => Cause,
  plural: string,
  fault: string,
): Cause[] {
  if (failing.length <= MOST_CAUSES) return failing.map(causeOf);
  const causes = failing.slice(0, MOST_CAUSES).map(causeOf);
  const ids = failing.slice(MOST_CAUSES - 1).map(({ id }) => id);
  const { kind, places } = causes.pop() as Cause;
  const message = `${ids.length.toLocaleString("en-US")} more ${plural} ${fault}: ${formatList(ids)}.`;
  return [...causes, { kind, ids: ids.slice(0, MOST_IDS), hours: [], message, places }];
}

function inScenario({ id }: ScenarioData, cause: Cause): Cause {
  return id === undefined ? cause : { ...cause, scenario: id, message: `In scenario ${id}: ${cause.message}` };
}

/** The devices that cannot keep their own rules, each told once. The model counts on there being none. */
export function deviceCauses(grid: Grid): Cause[] {
  const { study, scenarios } = grid;
  const fleets = grid.fleets.flatMap(({ id }, f) => {
    const scenario = scenarios.find(({ fleetAt }) => firstImpasse(fleetAt(f)));
    return scenario ? [{ id, f, scenario }] : [];
  });
  const units = grid.units.flatMap(({ id }, g) => {
    let cause = rampCause(grid, g);
    for (const scenario of scenarios) cause ??= reserveCause(grid, scenario, g);
    return cause ? [{ id, cause }] : [];
  });
  const tellFleet = ({ f, scenario }: (typeof fleets)[number]): Cause =>
    inScenario(scenario, fleetCause(grid, f, scenario.fleetAt(f)) as Cause);
  return [
    ...capped(fleets, tellFleet, "fleets", "cannot keep their own limits"),
    ...capped(
      grid.sessions.filter(lacksTime),
      (session) => sessionCause(study, session),
      "sessions",
      "cannot get their energy",
    ),
    ...capped(units, ({ cause }) => cause, "units", "cannot keep their own limits"),
  ];
}
