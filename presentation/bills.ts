import { own } from "../solver/case/records.js";
import { sum } from "../solver/case/series.js";
import { memoize } from "./memoize.js";
import type { FleetTrack, ScenarioView } from "./scenario-view.js";
import { KW_PER_MW, type SessionTrack } from "./sessions.js";

/** What some EVs draw and feed back, and in $ what they would pay and earn at the prices of the buses where they stand. */
export interface Bill {
  chargedMwh: number;
  fedBackMwh: number;
  paid: number;
  earned: number;
  wear: number;
}

export const netCostOf = ({ paid, earned, wear }: Bill): number => paid - earned + wear;

const emptyBill = (): Bill => ({ chargedMwh: 0, fedBackMwh: 0, paid: 0, earned: 0, wear: 0 });

export function fleetBill({ result }: ScenarioView, { fleet, stops, chargeMw, dischargeMw }: FleetTrack): Bill {
  const { costQuadratic = 0, chargeCost = 0, dischargeCost = 0, costFixed = 0 } = fleet;
  const bill = { ...emptyBill(), chargedMwh: sum(chargeMw), fedBackMwh: sum(dischargeMw) };
  let prices: number[] | undefined;
  for (let hour = 0; hour < stops.length; hour++) {
    const { bus } = stops[hour];
    if (bus === undefined) continue;
    if (hour === 0 || bus !== stops[hour - 1].bus) prices = own(result.buses, bus)?.price;
    const charge = chargeMw[hour];
    const discharge = dischargeMw[hour];
    bill.paid += (prices?.[hour] ?? 0) * charge;
    bill.earned += (prices?.[hour] ?? 0) * discharge;
    bill.wear +=
      costQuadratic * (charge ** 2 + discharge ** 2) + chargeCost * charge + dischargeCost * discharge + costFixed;
  }
  return bill;
}

/** Of all the vehicles that the session stands for, unless `vehicles` says otherwise. */
export function sessionBill({ result }: ScenarioView, track: SessionTrack, vehicles = track.count): Bill {
  const { session, firstHour, chargeKw, dischargeKw } = track;
  const prices = own(result.buses, session.bus)?.price;
  const bill = emptyBill();
  for (let k = 0; k < chargeKw.length; k++) {
    const price = prices?.[firstHour + k] ?? 0;
    const charge = (vehicles * chargeKw[k]) / KW_PER_MW;
    const discharge = (vehicles * (dischargeKw?.[k] ?? 0)) / KW_PER_MW;
    bill.chargedMwh += charge;
    bill.fedBackMwh += discharge;
    bill.paid += price * charge;
    bill.earned += price * discharge;
  }
  bill.wear = (session.dischargeCost ?? 0) * bill.fedBackMwh;
  return bill;
}

export function totalBill(bills: readonly Bill[]): Bill {
  const total = emptyBill();
  for (const { chargedMwh, fedBackMwh, paid, earned, wear } of bills) {
    total.chargedMwh += chargedMwh;
    total.fedBackMwh += fedBackMwh;
    total.paid += paid;
    total.earned += earned;
    total.wear += wear;
  }
  return total;
}

/** Of all fleets and sessions. */
export const evBill = memoize(
  (view: ScenarioView): Bill =>
    totalBill([
      ...view.fleets.map((track) => fleetBill(view, track)),
      ...view.sessions.map((track) => sessionBill(view, track)),
    ]),
);
