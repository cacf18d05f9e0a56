import type { RowTable } from "./column-fields.js";

/** Other words for the same thing, wherever they stand in a header that has lost its spaces. */
export const SYNONYMS: [RegExp, string][] = [
  [/maximum|maximal/g, "max"],
  [/minimum|minimal/g, "min"],
  [/charging/g, "charge"],
  [/departure|departs|leaves?/g, "depart"],
  [/arrival|arrives/g, "arrive"],
  [/stateofcharge/g, "soc"],
  [/node/g, "bus"],
  [/per(?:car|ev|veh)$|each$/, "pervehicle"],
  [/number|nr$|(?<=bus|line|unit|gen|fleet)no$/g, "id"],
];

const everywhere = {
  inService: "status, active, enabled, online",
  forcedOutageRate: "for, efor, efor d, outage rate",
  repairHours: "mttr, repair",
};
const bus = "bus id, bus i, at bus, location, connection, connection bus";
const ends = {
  from: "f bus, from bus id, bus from, bus 0, origin, origin bus, start bus, depart bus",
  to: "t bus, to bus id, bus to, bus 1, destination, destination bus, end bus, arrive bus",
};
const outages = {
  generator: "unit, gen, generator id, unit id",
  line: "branch, line id",
  start: "from, start hour, from hour, begin",
  end: "to, until, end hour, to hour",
};

/** What planners and other tools call each column, most telling first. Keys and labels match by themselves. */
export const ALIASES: Record<RowTable, Record<string, string>> = {
  buses: {
    id: "bus, bus id, bus i, uid",
    name: "bus name",
    area: "region, bus area, zone",
    reference: "slack, ref, reference bus, slack bus, is reference, swing",
    maxAngleDeg: "angle limit",
  },
  links: { ...ends, id: "link, link id, uid, name" },
  sessions: { id: "session, session id", bus },
  lines: {
    ...everywhere,
    ...ends,
    id: "line, line id, branch, branch id, uid, name, line name",
    reactance: "x, br x, series reactance",
    limitMw: "rating, rate a, capacity, max flow, flow limit, thermal limit, line limit, cont rating, s nom, max",
    reverseLimitMw: "reverse rating, reverse capacity",
    shiftDeg: "phase shift angle, shift angle",
  },
  generators: {
    ...everywhere,
    id: "generator, unit, gen, generator id, unit id, gen id, gen uid, uid",
    name: "generator name, unit name",
    bus: `${bus}, gen bus`,
    minMw: "p min, min power, min generation, min capacity, min stable level",
    maxMw: "p max, capacity, max power, max generation, max capacity, p nom, installed capacity, rating",
    rampUpMw: "ramp up rate, ramp up limit, max ramp up",
    rampDownMw: "ramp down rate, ramp down limit, max ramp down",
    rampMw: "ramp rate, ramp limit",
    costQuadratic: "c2",
    costLinear: "c1, marginal cost, variable cost, energy cost, cost, price",
    costFixed: "c0, no load cost, constant cost",
  },
  loads: {
    ...everywhere,
    id: "load id, load name, name, uid",
    bus,
    mw: "load, pd, p, power, p set, peak, peak load, peak demand, base load, active power",
    profile: "shape, load profile, load shape",
  },
  fleets: {
    ...everywhere,
    id: "fleet, fleet id, name, fleet name",
    vehicles:
      "number of vehicles, no of vehicles, num vehicles, vehicle count, count, fleet size, evs, cars, number of evs",
    bus,
    minMwh: "e min, energy min, min capacity, min stored energy",
    maxMwh: "e max, energy max, max capacity, capacity, energy capacity, total capacity, storage, max stored energy",
    initialMwh: "e0, e init, energy initial, start energy, initial stored energy",
    minChargeMw: "charge min, min charge power, min charge rate",
    maxChargeMw: "charge max, max charge power, max charge rate, charge power, charge rate, charge limit, charge",
    minDischargeMw: "discharge min, min discharge power, min discharge rate",
    maxDischargeMw:
      "discharge max, max discharge power, max discharge rate, discharge power, discharge rate, discharge limit, discharge",
    efficiency: "eta, eff, charge efficiency, round trip efficiency, cycle efficiency",
    costQuadratic: "quadratic cost",
    maxMwhPerVehicle:
      "battery, battery size, battery capacity, battery capacity per vehicle, capacity per vehicle, max energy per vehicle",
    maxChargeMwPerVehicle:
      "charger, charger power, charger rating, max charge per vehicle, charge per vehicle, charge power per vehicle",
    maxDischargeMwPerVehicle: "v2g per vehicle, max discharge per vehicle, discharge power per vehicle",
    wearCost: "wear, degradation cost, battery wear",
    minSoc: "soc min",
    initialSoc: "soc initial, start soc",
    arriveWork: "at work",
    tripMwh: "energy per trip",
    tripMwhPerVehicle: "trip per vehicle",
  },
  trips: {
    ...ends,
    fleet: "fleet id, fleet name, id, name",
    depart: "depart time, depart hour, start, start time, start hour",
    arrive: "arrive time, arrive hour, end, end time, end hour",
    energyMwh: "trip energy, energy used, consumption",
    energyMwhPerVehicle: "energy per vehicle, trip energy per vehicle, consumption per vehicle",
    departureSoc: "soc, soc at departure, required soc, min soc, target soc",
  },
  outages,
  scenarios: { id: "scenario, scenario id, name", weight: "probability" },
  scenarioFleets: {},
  scenarioOutages: outages,
};
