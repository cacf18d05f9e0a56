import type { Fleet, Generator, Line, Outage, Session, Trip } from "./schema.js";

/** Rules between the fields of one row. A value that is missing or unfit was reported before, and is absent here. */
export type Report = (field: string, message: string) => void;

const CONCAVE = "is negative, which makes the cost concave";

function checkOrder<R extends object>(row: R, low: keyof R & string, high: keyof R & string, report: Report): void {
  const [least, most] = [row[low], row[high]];
  if (typeof least === "number" && typeof most === "number" && least > most)
    report(low, `${least} is above ${high}, ${most}`);
}

export function checkLine(line: Partial<Line>, report: Report): void {
  if (line.reactance === 0) report("reactance", "must not be 0");
  if (line.from !== undefined && line.from === line.to) report("to", `the line starts and ends at bus "${line.to}"`);
  const { limitMw = Infinity, reverseLimitMw = limitMw } = line;
  if (limitMw < -reverseLimitMw) report("limitMw", `no flow lies between ${-reverseLimitMw} and ${limitMw} MW`);
}

export function checkGenerator(unit: Partial<Generator>, report: Report): void {
  checkOrder({ minMw: 0, ...unit }, "minMw", "maxMw", report);
  if ((unit.costQuadratic ?? 0) < 0) report("costQuadratic", CONCAVE);
  if (unit.committable && (unit.initialHours ?? 0) > 0 && unit.initialMw === undefined)
    report("initialMw", "is needed for a unit that is on before hour 0");
  if (unit.committable && unit.initialHours === 0)
    report("initialHours", "must be above 0 for a unit that is on, below 0 for one that is off, or empty");
}

export function checkSession(session: Partial<Session>, hours: number, report: Report): void {
  const { start, end } = session;
  if (start !== undefined && end !== undefined && end <= start) report("end", `must be after the start, hour ${start}`);
  if (end !== undefined && end > hours) report("end", `hour ${end} is past the end of the ${hours}-hour horizon`);
  if (session.maxGainKwh !== undefined) checkOrder(session, "energyKwh", "maxGainKwh", report);
}

export function checkFleet(fleet: Partial<Fleet>, report: Report): void {
  checkOrder(fleet, "minMwh", "maxMwh", report);
  checkOrder(fleet, "finalMinMwh", "maxMwh", report);
  checkOrder(fleet, "minChargeMw", "maxChargeMw", report);
  checkOrder(fleet, "minDischargeMw", "maxDischargeMw", report);
  const { minMwh = -Infinity, maxMwh = Infinity, initialMwh } = fleet;
  if (initialMwh !== undefined && minMwh <= maxMwh && (initialMwh < minMwh || initialMwh > maxMwh))
    report(
      "initialMwh",
      initialMwh < minMwh ? `${initialMwh} is below minMwh, ${minMwh}` : `${initialMwh} is above maxMwh, ${maxMwh}`,
    );
  if ((fleet.costQuadratic ?? 0) < 0) report("costQuadratic", CONCAVE);
}

export function checkOutage({ generator, line, start, end }: Partial<Outage>, report: Report): void {
  if ((generator === undefined) === (line === undefined)) report("generator", "name either a generator or a line");
  if (start !== undefined && end !== undefined && end <= start) report("end", `must be after the start, hour ${start}`);
}

/** Trips lie within the cycle, do not overlap, and each starts where the last one ended. */
export function checkTrips(trips: Partial<Trip>[], cycleHours: number, reportFor: (row: number) => Report): void {
  const timed: { row: number; depart: number; backHour: number; from?: string; to?: string }[] = [];
  trips.forEach(({ depart, arrive, from, to }, row) => {
    if (depart === undefined || arrive === undefined) return;
    const hoursOnRoad = (arrive - depart + cycleHours) % cycleHours;
    if (depart >= cycleHours) reportFor(row)("depart", `hour ${depart} is outside the ${cycleHours}-hour travel cycle`);
    else if (arrive > cycleHours)
      reportFor(row)("arrive", `hour ${arrive} is outside the ${cycleHours}-hour travel cycle`);
    else if (hoursOnRoad === 0)
      reportFor(row)("arrive", "must differ from the departure: a trip takes at least an hour");
    else timed.push({ row, depart, backHour: depart + hoursOnRoad, from, to });
  });
  if (timed.length < trips.length) return;
  timed.sort((a, b) => a.depart - b.depart);
  timed.forEach((trip, k) => {
    const before = timed.at(k - 1) ?? trip;
    if (before.backHour > trip.depart + (k === 0 ? cycleHours : 0))
      reportFor(trip.row)(
        "depart",
        `overlaps trip ${before.row + 1}, which arrives at hour ${before.backHour % cycleHours}`,
      );
    if (trip.from !== undefined && before.to !== undefined && trip.from !== before.to)
      reportFor(trip.row)(
        "from",
        `the fleet is at bus "${before.to}" after trip ${before.row + 1}, not at "${trip.from}"`,
      );
  });
}
