import type { Cause } from "../case/result.js";
import type { Case, Session } from "../case/schema.js";
import { amounts, placeOf, when } from "./words.js";

/** Half of what the audit allows, so that a stay at full power whose figures were rounded still counts as enough. */
const ROUNDING_KWH = 5e-4;

const mostGainKwh = ({ start, end, maxChargeKw, efficiency = 1 }: Session): number =>
  efficiency * maxChargeKw * (end - start);

export const lacksTime = (session: Session): boolean => session.energyKwh > mostGainKwh(session) + ROUNDING_KWH;

/** For a session that `lacksTime`. */
export function sessionCause(study: Case, session: Session): Cause {
  const { id, start, end, energyKwh, maxChargeKw, efficiency = 1 } = session;
  const [reached, needed] = amounts(mostGainKwh(session), energyKwh);
  const startHour = Math.floor(start);
  const losses = efficiency < 1 ? ` and an efficiency of ${efficiency}` : "";
  return {
    kind: "session",
    ids: [id],
    hours: Array.from({ length: Math.ceil(end) - startHour }, (_, k) => startHour + k),
    message: `Session ${id} can gain only ${reached} of the ${needed} kWh it needs: it arrives in the hour from ${when(study, startHour)} and stays ${+(end - start).toPrecision(4)} h, at ${maxChargeKw} kW${losses}.`,
    places: ["maxChargeKw", "end", "energyKwh"].map((field) => placeOf(study, "sessions", id, field)),
  };
}
