import { formatCount, formatMwh, formatNumber, formatPercent, formatQuantity } from "../../../presentation/format.js";
import { scaled } from "../../../presentation/spreadsheet/units.js";
import { LIMITS } from "../../../solver/case/limits.js";
import type { Session } from "../../../solver/case/schema.js";
import type { ImportSession } from "../import-session.js";

const USUAL_CHARGER_KW = 7.4;
const USUAL_DRAIN_KWH = 10;

/** A session whose charger may not be known. */
export type LoggedSession = Omit<Session, "maxChargeKw"> & { maxChargeKw?: number };

/** Gives every session a charger that can deliver its energy in its time. */
export function withChargers(logged: LoggedSession[], source: string, { options, warn }: ImportSession): Session[] {
  let [assumed, raised, mostKw] = [0, 0, 0];
  for (const session of logged) {
    if (!(Number(session.maxChargeKw) > 0)) {
      session.maxChargeKw = options.chargerKw ?? USUAL_CHARGER_KW;
      assumed++;
    }
    const neededKw = session.energyKwh / (session.end - session.start);
    if (neededKw <= Number(session.maxChargeKw)) continue;
    // The hours are rounded to millionths, which alone is no reason to warn.
    if (neededKw > Number(session.maxChargeKw) + 0.001) [raised, mostKw] = [raised + 1, Math.max(mostKw, neededKw)];
    session.maxChargeKw = Math.ceil(neededKw * 1000) / 1000;
  }
  if (assumed > 0 && options.chargerKw === undefined)
    warn(
      `${source} gives no charger power for ${formatCount(assumed, "session")}, so ${USUAL_CHARGER_KW} kW was taken. Set it (--charger-kw): it decides how far charging can move.`,
    );
  if (raised > 0)
    warn(
      `${source}: the energy of ${formatCount(raised, "session")} does not fit the charger and the time, so the charger was raised, to at most ${formatQuantity(mostKw)} kW.`,
    );
  return logged as Session[];
}

/**
 * Makes each session stand for `scale` vehicles, of which a share may feed back. Each is split into the two kinds, or
 * in a log too long to double, that share of the sessions is picked evenly.
 */
export function scaledUp(sessions: Session[], { options, changes, warn }: ImportSession): Session[] {
  const { scale = 1, v2gShare = 0, drainKwh = USUAL_DRAIN_KWH, wearCost = 0 } = options;
  if (v2gShare === 0 && (options.drainKwh ?? options.wearCost) !== undefined)
    warn(
      "No vehicle may feed back, so the depth and the wear cost have no effect. Set the share that may (--v2g-share).",
    );
  const splits = v2gShare > 0 && v2gShare < 1 && 2 * sessions.length <= LIMITS.rowsPerTable;
  const sized = (session: Session, share: number, feedsBack: boolean): Session => {
    if (scale * share !== 1) session.count = scaled(scale, share);
    if (!feedsBack) return session;
    session.maxDischargeKw = session.maxChargeKw;
    session.maxDrainKwh = drainKwh;
    if (wearCost > 0) session.dischargeCost = wearCost;
    return session;
  };
  const loggedKwh = sessions.reduce((sum, { energyKwh }) => sum + energyKwh, 0);
  const energy =
    loggedKwh * scale < 1e4 ? `${formatNumber(loggedKwh * scale)} kWh` : formatMwh((loggedKwh * scale) / 1000);
  changes.push(
    scale === 1
      ? `${formatCount(sessions.length, "session")} will take ${energy}.`
      : `Each session stands for ${scale.toLocaleString("en-US")} vehicles: ${formatCount(sessions.length * scale, "session")} will take ${energy}.`,
  );
  if (v2gShare > 0)
    changes.push(
      `${formatPercent(v2gShare, (v2gShare * 100) % 1 > 1e-6 ? 1 : 0)} of ${splits ? "each session's vehicles" : "the sessions"} may feed back at the charger's power, down to ${drainKwh} kWh below their charge on arrival, ${wearCost > 0 ? `at $${wearCost}/MWh of wear` : "with no wear cost"}.`,
    );
  if (splits)
    return sessions.flatMap((session) => [
      sized({ ...session }, 1 - v2gShare, false),
      sized({ ...session, id: `${session.id} V2G` }, v2gShare, true),
    ]);
  return sessions.map((session, k) => sized(session, 1, Math.floor((k + 1) * v2gShare) > Math.floor(k * v2gShare)));
}
