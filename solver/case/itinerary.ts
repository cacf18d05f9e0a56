import { FLEET_FIELDS, type Fleet } from "./schema.js";

export interface ItineraryHour {
  /** Where the fleet is plugged in, or undefined on the road. */
  bus: string | undefined;
  drivenMwh: number;
  /** The state of charge due at the end of this hour, when a trip starts next. */
  departureSoc: number;
  /** The share of the fleet that is plugged in: 0 on the road. */
  pluggedShare: number;
  /** Index in `fleet.trips` of the trip under way. */
  trip?: number;
}

/** Unrolls a valid fleet's travel cycle over the horizon. Hours a cycle apart share one object. */
export function itinerary(fleet: Fleet, hours: number): ItineraryHour[] {
  const { cycleHours = FLEET_FIELDS.cycleHours.default, trips = [] } = fleet;
  // Plain loops and one shape of object, since this runs for each of thousands of vehicles.
  const cycle: ItineraryHour[] = [];
  const pluggedShare = Number(fleet.bus !== undefined);
  for (let h = 0; h < cycleHours; h++)
    cycle.push({ bus: fleet.bus, drivenMwh: 0, departureSoc: 0, pluggedShare, trip: undefined });
  const inCycle = (hour: number): number => (hour + cycleHours) % cycleHours;
  const departures = new Set(trips.map(({ depart }) => depart));
  trips.forEach(({ depart, arrive, to, energyMwh, departureSoc = 0, pluggedShare = 1 }, trip) => {
    const hoursOnRoad = inCycle(arrive - depart);
    for (let h = 0; h < hoursOnRoad; h++)
      Object.assign(cycle[inCycle(depart + h)], { trip, drivenMwh: energyMwh / hoursOnRoad });
    for (let h = inCycle(arrive); !departures.has(h); h = inCycle(h + 1))
      Object.assign(cycle[h], { bus: to, pluggedShare });
    cycle[inCycle(depart - 1)].departureSoc = departureSoc;
  });
  const unrolled = new Array<ItineraryHour>(hours);
  for (let hour = 0; hour < hours; hour++) unrolled[hour] = cycle[hour % cycleHours];
  return unrolled;
}
