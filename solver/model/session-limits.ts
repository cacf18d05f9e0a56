import type { SubHorizon } from "../case/result.js";
import type { Session } from "../case/schema.js";
import type { Network } from "../network/network.js";
import type { Range } from "./series.js";

export const KW_PER_MW = 1000;
/** A session with less room than this, in kWh, has one schedule only. */
const LEAST_ROOM_KWH = 1e-5;

/** The whole hours that a session touches. */
export function stayOf({ start, end }: Session): SubHorizon {
  return { startHour: Math.floor(start), endHour: Math.ceil(end) };
}

/** The share of an hour in which the vehicle is plugged in. */
export function pluggedShare({ start, end }: Session, hour: number): number {
  return Math.min(end, hour + 1) - Math.max(start, hour);
}

/** Full power from arrival until the energy is reached. */
export function immediateChargeKw(session: Session, hour: number): number {
  const { start, energyKwh, maxChargeKw, efficiency = 1 } = session;
  const leftKwh = energyKwh / efficiency - maxChargeKw * Math.max(0, hour - start);
  return Math.max(0, Math.min(leftKwh, maxChargeKw * pluggedShare(session, hour)));
}

/** Whether charging at once is all that the session can do: it needs its whole stay, or may gain and lose nothing. */
export function hasNoChoice(session: Session, feedsBack: boolean): boolean {
  const { start, end, energyKwh, maxChargeKw, efficiency = 1, maxGainKwh = energyKwh, count = 1 } = session;
  const spareKwh = efficiency * maxChargeKw * (end - start) - energyKwh;
  return count === 0 || spareKwh < LEAST_ROOM_KWH || (!feedsBack && maxGainKwh < LEAST_ROOM_KWH);
}

/** The energy gained by the end of an hour that the session can both reach and go on from. */
export function gainRangeKwh(session: Session, dischargeKw: number, hour: number): Range {
  const { start, end, energyKwh, maxChargeKw, efficiency = 1, maxDrainKwh = 0, maxGainKwh = energyKwh } = session;
  const [pastHours, leftHours, gainKw] = [hour + 1 - start, end - hour - 1, efficiency * maxChargeKw];
  return [
    Math.max(-maxDrainKwh, -dischargeKw * pastHours, energyKwh - gainKw * leftHours),
    Math.min(maxGainKwh, gainKw * pastHours),
  ];
}

/** What sessions draw by hour, then bus, given one vehicle's net charging. */
export function sessionDemandMw(
  sessions: Session[],
  hours: number,
  network: Network,
  kwOf: (session: Session, hour: number) => number,
): Float64Array {
  const buses = network.buses.length;
  const demandMw = new Float64Array(hours * buses);
  for (const session of sessions) {
    const [bus, mwPerKw] = [network.indexOf(session.bus), (session.count ?? 1) / KW_PER_MW];
    for (let hour = Math.floor(session.start); hour < session.end; hour++)
      demandMw[hour * buses + bus] += mwPerKw * kwOf(session, hour);
  }
  return demandMw;
}
