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
const flows = { reverseLimitMw: "reverse rating, reverse capacity, max flow back", minFlowMw: "flow min" };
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
  links: {
    ...ends,
    ...flows,
    inService: everywhere.inService,
    id: "link, link id, uid, name, link name, dc line",
    limitMw: "rating, capacity, max flow, flow limit, transfer limit, p nom, p max, mw load, max",
    minFlowMw: "flow min, p min",
  },
  sessions: {
    id: "session, session id",
    bus,
    start: "arrive, arrive hour, start hour, plug in",
    end: "depart, depart hour, end hour, plug out",
    energyKwh: "energy needed, energy demand",
    maxChargeKw: "charger, charger power, charge power, max power",
    maxDischargeKw: "discharge, discharge power, v2g power",
    count: "number of vehicles",
  },
  lines: {
    ...everywhere,
    ...ends,
    id: "line, line id, branch, branch id, uid, name, line name",
    reactance: "x, br x, series reactance",
    ...flows,
    limitMw:
      "rating, rate a, rate 1, normal rating, normal limit, continuous rating, cont rating, capacity, max flow, flow limit, thermal limit, line limit, lim mva a, s nom, max",
    emergencyLimitMw:
      "emergency rating, contingency rating, post contingency limit, rate c, rate 3, lim mva c, ste rating, ste, short term emergency rating, short term rating, max rating",
    longTermLimitMw: "rate b, rate 2, lim mva b, lte rating, lte",
    contingency: "n-1, is contingency",
    shiftDeg: "phase shift angle, shift angle, angle",
    voltageKv: "kv, base kv, nominal voltage, nom kv, v nom",
    tapRatio: "tap, ratio, tr ratio, turns ratio",
  },
  generators: {
    ...everywhere,
    id: "gen uid, uid, generator, unit, gen, generator id, unit id, gen id, duid, machine id, resource",
    kind: "category, fuel, fuel type, carrier, technology, unit type, type",
    name: "generator name, unit name",
    bus: `${bus}, gen bus, id of bus`,
    minMw: "p min, min power, min generation, min capacity, min stable level, min stable generation, min load",
    maxMw: "p max, capacity, max power, max generation, max capacity, p nom, installed capacity, rating",
    rampUpMw: "ramp up rate, ramp up limit, ramp limit up, max ramp up",
    rampDownMw: "ramp down rate, ramp down limit, ramp limit down, max ramp down",
    rampMw: "ramp rate, ramp limit",
    costQuadratic: "c2",
    costLinear: "cost per mwh, c1, marginal cost, variable cost, energy cost, cost, price",
    costFixed: "c0, no load cost, constant cost, stand by cost",
    runningCost: "vom, variable om, var om, vo&m charge",
    heatRate: "average heat rate, full load heat rate",
    co2TonnesPerMwh: "co2 rate, co2 intensity, co2 emissions, emission rate, emission factor",
    committable: "commit, commitment, unit commitment",
    startCost: "start up cost, cold start cost",
    startCurve: "start up curve, start cost curve",
    minUpHours: "min run time, min on time, up time, mut",
    minDownHours: "min off time, down time, mdt",
    startMw: "start up limit, start up ramp, ramp start up limit",
    stopMw: "shut down limit, shut down ramp, ramp shut down limit",
    initialHours: "initial status",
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
    finalSoc: "soc final, end soc, min final soc",
    finalMinMwh: "final energy, end energy",
    pluggedShare: "plug in rate, plug in share",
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
    pluggedShare: "plug in rate, plug in share",
  },
  outages,
  scenarios: { id: "scenario, scenario id, name", weight: "probability" },
  scenarioFleets: {},
  scenarioOutages: outages,
};
