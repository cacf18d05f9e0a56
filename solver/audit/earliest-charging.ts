/** By hour: what a fleet drives, and the range of the energy stored at the hour's end. */
export interface FleetHours {
  drivenMwh: Float64Array;
  leastMwh: Float64Array;
  mostMwh: Float64Array;
}

type Interval = [low: number, high: number];

const ROUNDOFF_MWH = 1e-7;

/** The parts of some intervals that lie between two energies, in order and joined where they touch. */
function clipped(intervals: Interval[], least: number, most: number): Interval[] {
  const parts: Interval[] = [];
  for (const [low, high] of intervals.sort((a, b) => a[0] - b[0])) {
    if (low > most + ROUNDOFF_MWH || high < least - ROUNDOFF_MWH) continue;
    const part: Interval = [Math.min(most, Math.max(least, low)), Math.max(least, Math.min(most, high))];
    const last = parts.at(-1);
    if (last && part[0] <= last[1] + ROUNDOFF_MWH) last[1] = Math.max(last[1], part[1]);
    else parts.push(part);
  }
  return parts;
}

/** With no minimum rate, the fleet charges at full power up to what it can still drive off before a later limit. */
function withoutMinimum(fleet: FleetHours, initialMwh: number, mostGainMwh: (hour: number) => number): Float64Array {
  const { drivenMwh } = fleet;
  const energyMwh = fleet.mostMwh.slice();
  for (let hour = energyMwh.length - 1; hour > 0; hour--)
    energyMwh[hour - 1] = Math.min(energyMwh[hour - 1], energyMwh[hour] + drivenMwh[hour]);
  for (let hour = 0; hour < energyMwh.length; hour++) {
    const idleMwh = (hour === 0 ? initialMwh : energyMwh[hour - 1]) - drivenMwh[hour];
    energyMwh[hour] = Math.min(energyMwh[hour], idleMwh + mostGainMwh(hour));
  }
  return energyMwh;
}

/**
 * The `immediate` policy: at each hour's end in turn, the most energy from which a fleet that never discharges can keep
 * all its later limits. An hour adds nothing, or between the least and the most gain. Undefined if no schedule does.
 */
export function earliestEnergyMwh(
  fleet: FleetHours,
  initialMwh: number,
  leastGainMwh: number,
  mostGainMwh: (hour: number) => number,
): Float64Array | undefined {
  if (leastGainMwh === 0) return withoutMinimum(fleet, initialMwh, mostGainMwh);
  const { drivenMwh, leastMwh, mostMwh } = fleet;
  const hours = drivenMwh.length;
  const gains = (hour: number): Interval[] => {
    const most = mostGainMwh(hour);
    return most < leastGainMwh - ROUNDOFF_MWH
      ? [[0, 0]]
      : [
          [leastGainMwh, most],
          [0, 0],
        ];
  };
  const viable: Interval[][] = new Array(hours);
  viable[hours - 1] = [[leastMwh[hours - 1], mostMwh[hours - 1]]];
  for (let hour = hours - 1; hour > 0; hour--) {
    const before: Interval[] = [];
    for (const [least, most] of gains(hour))
      for (const [low, high] of viable[hour])
        before.push([low + drivenMwh[hour] - most, high + drivenMwh[hour] - least]);
    viable[hour - 1] = clipped(before, leastMwh[hour - 1], mostMwh[hour - 1]);
  }
  const energyMwh = new Float64Array(hours).fill(-Infinity);
  for (let hour = 0; hour < hours; hour++) {
    const idleMwh = (hour === 0 ? initialMwh : energyMwh[hour - 1]) - drivenMwh[hour];
    for (const [least, most] of gains(hour))
      for (const [, high] of clipped(viable[hour], idleMwh + least, idleMwh + most))
        energyMwh[hour] = Math.max(energyMwh[hour], high);
    if (energyMwh[hour] === -Infinity) return undefined;
  }
  return energyMwh;
}
