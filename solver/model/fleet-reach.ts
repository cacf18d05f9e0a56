import { type FleetLimits, mostChargeMw, mostDischargeMw } from "./fleet-limits.js";
import type { Range } from "./series.js";

/** Minimum rates leave gaps in what a fleet can reach, so a set of energies is a list of ranges, in order. */
export type EnergySet = Range[];

/** A fleet that may be held, in each hour, to idling or moving its energy in one direction: 1, −1, or 0 for neither. */
type Mover = FleetLimits & { directions?: number[] };

const ROUNDING_MWH = 1e-7;
/** Beyond this the narrowest gaps are closed. The set then holds more than the fleet can reach, never less. */
const MOST_RANGES = 200;

/** What an hour can add to the stored energy before driving, by idling, charging or discharging. */
function movesAt(fleet: Mover, hour: number): Range[] {
  const { efficiency, minChargeMw, minDischargeMw } = fleet;
  const [chargeMw, dischargeMw] = [mostChargeMw(fleet, hour), mostDischargeMw(fleet, hour)];
  const direction = fleet.directions?.[hour];
  const moves: Range[] = [[0, 0]];
  if (chargeMw > 0 && (direction ?? 1) > 0) moves.push([efficiency * minChargeMw, efficiency * chargeMw]);
  if (dischargeMw > 0 && (direction ?? -1) < 0) moves.push([-dischargeMw, -minDischargeMw]);
  return moves;
}

function united(ranges: Range[], closedGap = ROUNDING_MWH): EnergySet {
  const set: EnergySet = [];
  for (const range of ranges.sort((a, b) => a[0] - b[0])) {
    const last = set[set.length - 1];
    if (last && range[0] <= last[1] + closedGap) last[1] = Math.max(last[1], range[1]);
    else set.push(range);
  }
  return set.length > MOST_RANGES ? united(set, 4 * closedGap) : set;
}

export function within(set: EnergySet, least: number, most: number): EnergySet {
  const clamp = (mwh: number): number => Math.min(most, Math.max(least, mwh));
  return set
    .filter((range) => range[0] <= most + ROUNDING_MWH && range[1] >= least - ROUNDING_MWH)
    .map((range) => [clamp(range[0]), clamp(range[1])]);
}

/** Where the energy can be after an hour (direction 1), or must have been before it (−1), ignoring the battery's size. */
export function moved(fleet: Mover, hour: number, set: EnergySet, direction: 1 | -1): EnergySet {
  const ranges: Range[] = [];
  const drivenMwh = fleet.drivenMwh[hour];
  for (const move of movesAt(fleet, hour)) {
    const least = direction > 0 ? move[0] - drivenMwh : drivenMwh - move[1];
    const most = direction > 0 ? move[1] - drivenMwh : drivenMwh - move[0];
    for (const range of set) ranges.push([range[0] + least, range[1] + most]);
  }
  return united(ranges);
}

/** For each hour, the energies at its end from which the fleet can keep all its later limits. */
function viableSets(fleet: Mover): EnergySet[] {
  const { leastMwh, mostMwh } = fleet;
  const sets: EnergySet[] = new Array(leastMwh.length);
  sets[sets.length - 1] = [[leastMwh[sets.length - 1], mostMwh[sets.length - 1]]];
  for (let hour = sets.length - 2; hour >= 0; hour--)
    sets[hour] = within(moved(fleet, hour + 1, sets[hour + 1], -1), leastMwh[hour], mostMwh[hour]);
  return sets;
}

/**
 * A schedule that keeps all of the fleet's own rules, modes included, and each hour comes as near as it can to
 * `wantedMwh`. Returns what charging or discharging adds to the stored energy, by hour, or undefined if it finds none.
 */
export function nearestValidMoves(fleet: Mover, wantedMwh: (hour: number) => number): number[] | undefined {
  const moves: number[] = [];
  let storedMwh = fleet.initialMwh;
  for (const [hour, viable] of viableSets(fleet).entries()) {
    const idleMwh = storedMwh - fleet.drivenMwh[hour];
    const wanted = wantedMwh(hour);
    let leastMiss = Infinity;
    for (const move of movesAt(fleet, hour))
      for (const [least, most] of within(viable, idleMwh + move[0], idleMwh + move[1])) {
        const nearest = Math.min(most, Math.max(least, wanted));
        const miss = Math.abs(nearest - wanted);
        if (miss < leastMiss) [leastMiss, storedMwh] = [miss, nearest];
      }
    if (leastMiss === Infinity) return undefined;
    moves.push(storedMwh - idleMwh);
  }
  return moves;
}
