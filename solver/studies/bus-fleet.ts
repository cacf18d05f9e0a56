import type { Case, Fleet } from "../case/schema.js";

/** 1,000 cars of 60 kWh with 7.4 kW chargers. They are away from 08:00 to 18:00, use 9 kWh a day, and leave 80 % full. */
const TYPICAL_COMMUTERS: Fleet = {
  id: "Commuters",
  vehicles: 1000,
  minMwh: 12,
  maxMwh: 60,
  // What even charging through the night has stored by midnight.
  initialMwh: 43,
  finalMinMwh: 43,
  maxChargeMw: 7.4,
  maxDischargeMw: 7.4,
  efficiency: 0.9,
  trips: [{ depart: 8, from: "", arrive: 18, to: "", energyMwh: 9, departureSoc: 0.8 }],
};

/** The case with one more fleet, like `model`, which does all its charging at one bus. It is the last fleet. */
export function withFleetAt(study: Case, bus: string, model: Fleet = TYPICAL_COMMUTERS): Case {
  const taken = new Set(study.fleets.map(({ id }) => id));
  let id = `${model.id} at ${bus}`;
  while (taken.has(id)) id += "′";
  const place = model.trips?.length ? { trips: model.trips.map((trip) => ({ ...trip, from: bus, to: bus })) } : { bus };
  return { ...study, fleets: [...study.fleets, { ...model, ...place, id, inService: undefined }] };
}
