import type { Schedule, SessionSchedule } from "../case/result.js";
import type { Session } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import type { Conditions } from "./conditions.js";

/** Returns the cost of the session's wear. */
function auditSession(
  conditions: Conditions,
  session: Session,
  { chargeKw, dischargeKw }: SessionSchedule,
  policy: Policy,
): number {
  const { findings, injectionMw } = conditions;
  const { id, start, end, energyKwh, maxChargeKw, count = 1, efficiency = 1 } = session;
  const { maxDrainKwh = 0, maxGainKwh = energyKwh, dischargeCost = 0 } = session;
  const maxDischargeKw = policy === "v2g" ? (session.maxDischargeKw ?? 0) : 0;
  const offset = conditions.offsetOf(session.bus);
  let gainKwh = 0;
  let fedBackKwh = 0;
  for (let hour = Math.floor(start), k = 0; hour < end; hour++, k++) {
    const c = chargeKw[k];
    const d = dischargeKw ? dischargeKw[k] : 0;
    const share = Math.min(end, hour + 1) - Math.max(start, hour);
    const chargingShare = maxDischargeKw > 0 ? share - d / maxDischargeKw : share;
    findings.requireKw("the discharging of session", id, hour, d, 0, share * maxDischargeKw);
    findings.requireKw("the charging of session", id, hour, c, 0, chargingShare * maxChargeKw);
    if (policy === "immediate") {
      const dueKw = Math.min(share * maxChargeKw, Math.max(0, energyKwh - gainKwh) / efficiency);
      findings.requireKw("the charging, under the immediate policy, of session", id, hour, c, dueKw, dueKw);
    }
    gainKwh += efficiency * c - d;
    const leastKwh = hour + 1 >= end ? energyKwh : -maxDrainKwh;
    findings.requireKw("the energy gained by session", id, hour, gainKwh, leastKwh, maxGainKwh);
    injectionMw[offset + hour] -= (count * (c - d)) / 1000;
    fedBackKwh += d;
  }
  return (count * fedBackKwh * dischargeCost) / 1000;
}

/** Returns the cost of the sessions' wear, or undefined if none is in service. */
export function auditSessions(conditions: Conditions, { sessions = {} }: Schedule, policy: Policy): number | undefined {
  let cost: number | undefined;
  for (const session of conditions.study.sessions ?? [])
    if (session.inService !== false)
      cost = (cost ?? 0) + auditSession(conditions, session, sessions[session.id], policy);
  return cost;
}
