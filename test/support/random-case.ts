import { requireValidCase } from "../../solver/case/validate.js";
import { randomStream } from "../../solver/scenarios/random.js";

export function dice(seed) {
  const next = randomStream("random case")(seed);
  const real = (least, most) => +(least + (most - least) * next()).toFixed(3);
  const whole = (least, most) => least + Math.floor((most - least + 1) * next());
  return {
    real,
    whole,
    chance: (probability) => next() < probability,
    maybe: (probability, value) => (next() < probability ? value : undefined),
    pick: (items) => items[whole(0, items.length - 1)],
    times: (count, make) => Array.from({ length: count }, (_, k) => make(k)),
  };
}

function randomNetwork({ real, whole, chance, maybe, times }) {
  const [buses, lines, islands] = [[], [], []];
  const addLine = (from, to, reactance) => {
    const limitMw = maybe(0.7, real(25, 120));
    lines.push({
      id: `L${lines.length}`,
      from,
      to,
      reactance,
      limitMw,
      reverseLimitMw: maybe(0.15, real(20, 100)),
      shiftDeg: maybe(0.1, real(-2, 2)),
    });
  };
  for (const island of times(chance(0.3) ? 2 : 1, (k) => k)) {
    const ids = times(whole(1, 6), (k) => `${"AB"[island]}${k}`);
    ids.forEach((id, k) => {
      buses.push({ id, reference: k === 0 ? maybe(0.8, true) : undefined, maxAngleDeg: maybe(0.2, real(3, 12)) });
      // A series capacitor is safest on a spanning line, where it cannot cancel a parallel path.
      if (k > 0) addLine(ids[whole(0, k - 1)], id, chance(0.15) ? -real(0.005, 0.02) : real(0.05, 0.3));
      if (k > 0 && chance(0.5)) addLine(id, ids[whole(0, k - 1)], real(0.1, 0.4));
    });
    islands.push(ids);
  }
  return { buses, lines, islands };
}

function randomCosts({ real, chance, maybe, whole, times }, isLinear, maxMw) {
  if (!chance(0.2))
    return {
      costQuadratic: isLinear ? 0 : maybe(0.8, real(0.002, 0.1)),
      costLinear: real(5, 45),
      costFixed: maybe(0.5, real(0, 100)),
    };
  let [mw, cost, slope] = [real(0, 10), real(0, 200), real(5, 20)];
  const points = whole(2, 5);
  const nextPoint = () => {
    const point = [mw, cost];
    slope += real(0.5, 10);
    [mw, cost] = [mw + maxMw / points, cost + (slope * maxMw) / points];
    return point;
  };
  return { costCurve: times(points, nextPoint) };
}

function randomFleet({ real, whole, chance, maybe, pick }, id, busIds, isLinear, hasLargeMinimums) {
  const maxMwh = real(10, 60);
  const [maxChargeMw, maxDischargeMw] = [real(0.25, 0.5) * maxMwh, chance(0.1) ? 0 : real(0.1, 0.4) * maxMwh];
  const leastShare = hasLargeMinimums ? real(0.1, 0.4) : pick([0, 0, 0.0005]);
  const fleet = {
    id,
    vehicles: whole(100, 3000),
    minMwh: real(0, 0.2) * maxMwh,
    maxMwh,
    initialMwh: chance(0.1) ? maxMwh : real(0.5, 0.9) * maxMwh,
    minChargeMw: leastShare * maxChargeMw,
    maxChargeMw,
    minDischargeMw: leastShare * maxDischargeMw,
    maxDischargeMw,
    efficiency: chance(0.15) ? 1 : real(0.8, 0.95),
    costQuadratic: isLinear ? 0 : maybe(0.7, real(0.01, 0.4)),
    chargeCost: maybe(0.7, real(0, 4)),
    dischargeCost: maybe(0.7, real(0, 4)),
    costFixed: maybe(0.2, real(0, 5)),
  };
  if (chance(0.25)) return { ...fleet, bus: pick(busIds) };
  const cycleHours = chance(0.2) ? 168 : 24;
  const [home, work] = [pick(busIds), pick(busIds)];
  const trip = (depart, hours, from, to) => ({
    depart,
    from,
    arrive: (depart + hours) % cycleHours,
    to,
    energyMwh: real(0.03, 0.15) * maxMwh,
    departureSoc: maybe(0.6, pick([0.5, 0.8, 1])),
  });
  const back = chance(0.3)
    ? trip(cycleHours - 1, whole(2, 3), work, home)
    : trip(whole(15, 18), whole(1, 2), work, home);
  return { ...fleet, cycleHours, trips: [trip(whole(6, 9), whole(1, 2), home, work), back] };
}

/** A small valid case with a seeded mix of every feature. Most are feasible. */
export function randomCase(
  seed,
  { scenarios = 0, hasLargeMinimums = false, horizons = [1, 2, 5, 13, 24, 30, 48, 48, 72, 168] } = {},
) {
  const roll = dice(seed);
  const { real, whole, chance, maybe, pick, times } = roll;
  const hours = pick(horizons);
  const isLinear = chance(0.25);
  const { buses, lines, islands } = randomNetwork(roll);
  const [generators, loads] = [[], []];
  const addUnit = (bus, maxMw, more) =>
    generators.push({
      id: `G${generators.length}`,
      bus,
      maxMw,
      reserveCost: maybe(0.85, real(0.5, 6)),
      reserveMaxMw: maybe(0.2, real(0, 30)),
      ...more,
    });
  for (const ids of islands) {
    for (const bus of ids.filter((_, k) => k === 0 || chance(0.6))) {
      loads.push({ id: `D${bus}`, bus, mw: chance(0.07) ? -real(0, 5) : real(15, 50), profile: maybe(0.85, "demand") });
      if (chance(0.6)) addUnit(bus, 60, { minMw: maybe(0.2, -10), costLinear: real(60, 90) });
    }
    for (const maxMw of times(whole(1, 3), () => real(60, 160))) {
      const ramps = chance(0.6)
        ? { rampUpMw: real(4, 30), rampDownMw: maybe(0.8, real(4, 30)), initialMw: maybe(0.2, real(5, 25)) }
        : {};
      addUnit(pick(ids), maxMw, { minMw: maybe(0.4, real(0, 5)), ...ramps, ...randomCosts(roll, isLinear, maxMw) });
    }
    if (chance(0.4))
      addUnit(pick(ids), real(10, 60), {
        profile: "wind",
        reserveMaxMw: undefined,
        costLinear: maybe(0.3, real(0, 3)),
      });
  }
  const busIds = buses.map(({ id }) => id);
  const fleets = times(pick([0, 1, 2, 3]), (k) => randomFleet(roll, `F${k}`, busIds, isLinear, hasLargeMinimums));
  const outage = () => {
    const start = whole(0, hours - 1);
    return {
      ...(lines.length > 0 && chance(0.5) ? { line: pick(lines).id } : { generator: pick(generators).id }),
      start,
      end: start + whole(1, 12),
    };
  };
  const scenario = (k) => ({
    id: `S${k}`,
    weight: real(0.2, 2),
    profileFactors: { demand: times(hours, () => real(0.9, 1.1)), wind: times(hours, () => real(0.6, 1.3)) },
    fleets: Object.fromEntries(fleets.map(({ id }) => [id, { vehicles: real(0.8, 1.2), energy: real(0.9, 1.1) }])),
    outages: times(whole(0, 2), outage),
  });
  const study = {
    format: "gridfleet-case",
    version: 1,
    name: `Random case ${seed}`,
    hours,
    buses,
    lines,
    generators,
    loads,
    fleets,
    profiles: {
      demand: times(hours, (hour) => 0.75 - 0.2 * Math.cos((2 * Math.PI * (hour - 3)) / 24) + real(-0.04, 0.04)),
      wind: times(hours, () => Math.max(0, real(-0.1, 1))),
    },
    outages: times(pick([0, 0, 1, 2]), outage),
    scenarios: maybe(Math.sign(scenarios), times(scenarios, scenario)),
  };
  return requireValidCase(JSON.parse(JSON.stringify(study)));
}
