import { own } from "../solver/case/records.js";
import type { Result, SessionSchedule } from "../solver/case/result.js";
import type { Case, Session } from "../solver/case/schema.js";
import { memoize } from "./memoize.js";

export const KW_PER_MW = 1000;

/** Its series are those of one vehicle, and start at `firstHour`. */
export interface SessionTrack extends SessionSchedule {
  session: Session;
  firstHour: number;
  count: number;
}

const knownTracks = memoize((result: Result) =>
  memoize((study: Case): SessionTrack[] => {
    const tracks: SessionTrack[] = [];
    for (const session of study.sessions ?? []) {
      const series = session.inService === false ? undefined : own(result.sessions, session.id);
      if (!series) continue;
      const { chargeKw, dischargeKw } = series;
      tracks.push({ session, firstHour: Math.floor(session.start), count: session.count ?? 1, chargeKw, dischargeKw });
    }
    return tracks;
  }),
);

/** One schedule serves the base case and all scenarios. */
export const sessionTracks = (study: Case, result: Result): SessionTrack[] => knownTracks(result)(study);

/** The share of an hour for which a session is plugged in. */
export const pluggedShareAt = ({ start, end }: Session, hour: number): number =>
  Math.max(0, Math.min(end, hour + 1) - Math.max(start, hour));

/** What all the vehicles of some sessions draw and feed back. */
export const sessionPowerMw = memoize(
  (tracks: readonly SessionTrack[], hours: number): { chargeMw: number[]; dischargeMw: number[] } => {
    const [chargeMw, dischargeMw] = [new Array<number>(hours).fill(0), new Array<number>(hours).fill(0)];
    for (const { firstHour, count, chargeKw, dischargeKw } of tracks)
      for (let k = 0; k < chargeKw.length; k++) {
        chargeMw[firstHour + k] += (count * chargeKw[k]) / KW_PER_MW;
        if (dischargeKw) dischargeMw[firstHour + k] += (count * dischargeKw[k]) / KW_PER_MW;
      }
    return { chargeMw, dischargeMw };
  },
);

/** What one vehicle's battery has gained since it arrived, at the end of each hour of its stay. */
export function gainedKwh({ session: { efficiency = 1 }, chargeKw, dischargeKw }: SessionTrack): number[] {
  let kwh = 0;
  return chargeKw.map((kw, k) => {
    kwh += efficiency * kw - (dischargeKw?.[k] ?? 0);
    return kwh;
  });
}
