import type { Cause } from "../case/result.js";
import { capitalised } from "../case/wording.js";
import type { Grid } from "../model/grid.js";
import type { ShortHour } from "./shortfall.js";
import { alsoIn, amount, demandPlaces, named, placeOf, when } from "./words.js";

/** What stands in the way: `message` is the start of a sentence. */
type Obstacle = Omit<Cause, "hours">;

const MOST_CAUSES = 10;

function obstacleOf({ study, network, units, fleets }: Grid, short: ShortHour): Obstacle {
  const { lines, buses, angleLimitedBuses } = network;
  const obstacle = (
    kind: Cause["kind"],
    table: "lines" | "buses" | "generators" | "fleets",
    field: string,
    ids: string[],
    message: string,
  ): Obstacle => ({
    kind,
    ids,
    message,
    places: ids.slice(0, 6).map((id) => placeOf(study, table, id, field)),
  });
  const lineIds = short.limits.filter((limit) => limit < lines.length).map((limit) => lines[limit].id);
  const busIds = short.limits
    .filter((limit) => limit >= lines.length)
    .map((limit) => buses[angleLimitedBuses[limit - lines.length]].id);
  const rampingIds = short.rampingUnits.map((g) => units[g].id);
  const heldIds = short.heldUnits.map(({ g }) => units[g].id);
  const fleetIds = short.fleets.map((f) => fleets[f].id);
  if (lineIds.length > 0)
    return obstacle("line", "lines", "limitMw", lineIds, `${capitalised(named("line", lineIds))} cannot carry enough`);
  if (busIds.length > 0)
    return obstacle(
      "angle",
      "buses",
      "maxAngleDeg",
      busIds,
      `The angle limit at ${named("bus", busIds)} holds the flows back`,
    );
  if (rampingIds.length > 0)
    return obstacle(
      "ramp",
      "generators",
      "rampUpMw",
      rampingIds,
      `${capitalised(named("unit", rampingIds))} cannot ramp fast enough`,
    );
  if (heldIds.length > 0) {
    const { scenario } = short.heldUnits[0];
    const message = `Scenario ${scenario} leaves so little to ${named("unit", heldIds)} that the reserve limit holds the base output down`;
    return { ...obstacle("reserve", "generators", "reserveMaxMw", heldIds, message), scenario };
  }
  const isShort = short.unserved[0].mw > 0;
  const message = isShort
    ? "The units cannot cover both the demand and the energy needed by"
    : "The units must produce more than the demand and the room left in";
  if (fleetIds.length > 0)
    return obstacle(
      isShort ? "capacity" : "surplus",
      "fleets",
      "maxMwh",
      fleetIds,
      `${message} ${named("fleet", fleetIds)}`,
    );
  return {
    kind: isShort ? "capacity" : "surplus",
    ids: [],
    message: "The units and fleets cannot match the demand",
    places: [],
  };
}

const totalMw = ({ unserved }: ShortHour): number => unserved.reduce((sum, { mw }) => sum + Math.abs(mw), 0);

/** Tells the hours that share an obstacle together, the largest shortfall first. */
export function shortfallCauses(grid: Grid, shortHours: ShortHour[]): Cause[] {
  const groups = new Map<string, { obstacle: Obstacle; shorts: ShortHour[]; mwh: number }>();
  for (const short of shortHours) {
    const obstacle = obstacleOf(grid, short);
    const group = groups.get(obstacle.message) ?? { obstacle, shorts: [], mwh: 0 };
    group.shorts.push(short);
    group.mwh += totalMw(short);
    groups.set(obstacle.message, group);
  }
  const largest = [...groups.values()].sort((a, b) => b.mwh - a.mwh).slice(0, MOST_CAUSES);
  return largest.map(({ obstacle, shorts, mwh }) => {
    const hours = shorts.map(({ hour }) => hour);
    const worst = shorts.reduce((most, short) => (totalMw(short) > totalMw(most) + 1e-6 ? short : most));
    const unserved = [...worst.unserved].sort((a, b) => Math.abs(b.mw) - Math.abs(a.mw));
    const busIds = unserved.map(({ bus }) => grid.network.buses[bus].id);
    const where = obstacle.kind === "line" || obstacle.kind === "angle" ? ` at ${named("bus", busIds)}` : "";
    const shortfall = `${amount(totalMw(worst))} MW ${unserved[0].mw > 0 ? "is missing" : "is left over"}${where} at ${when(grid.study, worst.hour)}`;
    return {
      ...obstacle,
      hours,
      message: `${obstacle.message}: at best, ${shortfall}${hours.length > 1 ? `, and ${amount(mwh)} MWh in all` : ""}.${alsoIn(hours)}`,
      places: [...(obstacle.places ?? []), ...demandPlaces(grid.study, worst.hour, busIds)],
    };
  });
}
