import { own } from "../solver/case/records.js";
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

function addHour(bill: Bill, price: number, chargeMw: number, dischargeMw: number): void {
  bill.chargedMwh += chargeMw;
  bill.fedBackMwh += dischargeMw;
  bill.paid += price * chargeMw;
  bill.earned += price * dischargeMw;
}

function addFleet(bill: Bill, { result }: ScenarioView, { fleet, stops, chargeMw, dischargeMw }: FleetTrack): void {
  const { costQuadratic = 0, chargeCost = 0, dischargeCost = 0, costFixed = 0 } = fleet;
  let prices: number[] | undefined;
  for (let hour = 0; hour < stops.length; hour++) {
    const { bus } = stops[hour];
    if (bus === undefined) continue;
    if (hour === 0 || bus !== stops[hour - 1].bus) prices = own(result.buses, bus)?.price;
    const charge = chargeMw[hour];
    const discharge = dischargeMw[hour];
    addHour(bill, prices?.[hour] ?? 0, charge, discharge);
    bill.wear +=
      costQuadratic * (charge ** 2 + discharge ** 2) + chargeCost * charge + dischargeCost * discharge + costFixed;
  }
}

function addSession(bill: Bill, { result }: ScenarioView, track: SessionTrack): void {
  const { session, firstHour, count, chargeKw, dischargeKw } = track;
  const prices = own(result.buses, session.bus)?.price;
  for (let k = 0; k < chargeKw.length; k++) {
    const discharge = (count * (dischargeKw?.[k] ?? 0)) / KW_PER_MW;
    addHour(bill, prices?.[firstHour + k] ?? 0, (count * chargeKw[k]) / KW_PER_MW, discharge);
    bill.wear += (session.dischargeCost ?? 0) * discharge;
  }
}

/** For all the vehicles of some fleets and sessions. */
export function billFor(view: ScenarioView, fleets: readonly FleetTrack[], sessions: readonly SessionTrack[]): Bill {
  const bill = { chargedMwh: 0, fedBackMwh: 0, paid: 0, earned: 0, wear: 0 };
  for (const track of fleets) addFleet(bill, view, track);
  for (const track of sessions) addSession(bill, view, track);
  return bill;
}

export const evBill = memoize((view: ScenarioView): Bill => billFor(view, view.fleets, view.sessions));
