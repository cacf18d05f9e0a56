import { expect, test } from "vitest";
import { sum } from "../../../solver/case/series.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import { withFairEnds } from "../../../solver/studies/fair-ends.js";
import { planStudy } from "../../../solver/studies/plan.js";
import { withQuantity } from "../../../solver/studies/quantities.js";
import { battery, fixture, smallCase, solveWith, unit } from "../../support/cases.js";

const POLICIES = ["immediate", "smart", "v2g"];
const plan = (study, definition) => planStudy(study, definition, resolveSettings({}, study));

/** Comes home at 22:00 from 30 MWh of driving, and charges 10 MW: 10 MWh are left for the hour after midnight. */
const lateFleet = (more = {}) =>
  battery({
    maxMwh: 100,
    initialMwh: 40,
    trips: [{ depart: 20, from: "A", arrive: 22, to: "A", energyMwh: 30 }],
    ...more,
  });
const days = (count, parts) =>
  smallCase(
    Array.from({ length: 24 * count }, (_, hour) => 40 + (hour % 24)),
    { generators: [unit("G", 10, { costQuadratic: 0.1 })], ...parts },
  );

test("with fair ends, immediate charging repeats each day, and every policy stores the same energy", async () => {
  const { study, note } = withFairEnds(days(3, { fleets: [lateFleet()] }), POLICIES);
  expect([study.fleets[0].initialMwh, study.fleets[0].finalMinMwh, note]).toEqual([90, 90, expect.any(String)]);
  const results = await Promise.all(POLICIES.map((policy) => solveWith(study, { policy })));
  const day = Array.from({ length: 24 }, (_, hour) => ([0, 22, 23].includes(hour) ? 10 : 0));
  expect(results[0].fleets.F.chargeMw).toEqual([...day, ...day, ...day]);
  for (const { fleets } of results) expect(sum(fleets.F.chargeMw) - sum(fleets.F.dischargeMw)).toBeCloseTo(90, 3);
});

test("fair ends hold for part of a day and for a scenario that drives further, and pass over a hopeless fleet", async () => {
  const scenarios = [{ id: "Cold", weight: 1, fleets: { F: { energy: 1.2 } } }];
  for (const given of [
    { ...days(2, { fleets: [lateFleet()] }), hours: 47 },
    days(2, { fleets: [lateFleet()], scenarios }),
  ]) {
    const { study } = withFairEnds(given, POLICIES);
    expect(study.fleets[0].finalMinMwh).toBe(given.scenarios ? 84 : 80);
    for (const policy of POLICIES) expect((await solveWith(study, { policy })).status).toBe("optimal");
  }
  const weak = lateFleet({ maxChargeMw: 1 });
  expect(withFairEnds(days(1, { fleets: [weak] }), POLICIES).study.fleets).toEqual([weak]);
});

test("the six-bus week, whose own ends need feeding back, solves under every policy with no spike on Monday", async () => {
  const { runs } = plan({ ...fixture("six-bus"), hours: 72 }, { kind: "policies" });
  expect(runs.map(({ settings, point }) => [settings.policy, point.chain])).toEqual(
    POLICIES.map((policy) => [policy, 0]),
  );
  const results = await Promise.all(runs.map(({ study, settings }) => solveWith(study, settings)));
  expect(results.map(({ status }) => status)).toEqual(["optimal", "optimal", "optimal"]);
  for (const { chargeMw } of Object.values(results[0].fleets))
    expect(chargeMw.slice(48)).toEqual(chargeMw.slice(0, 24));
});

test("each quantity changes what it names, and nothing else", () => {
  const wind = unit("Wind", 0, { kind: "Wind", profile: "demand", maxMw: 2, minMw: 1 });
  const hydro = unit("Dam", 0, { kind: "Hydro", profile: "demand" });
  const session = { id: "S", bus: "A", start: 0, end: 2, energyKwh: 5, maxChargeKw: 7 };
  const study = days(1, { generators: [unit("G", 10), wind, hydro], fleets: [lateFleet()], sessions: [session] });
  const [fleet] = study.fleets;
  expect(withQuantity(study, "evs", 3)).toMatchObject({
    fleets: [{ vehicles: 300, maxMwh: 300, maxChargeMw: 30, trips: [{ energyMwh: 90 }] }],
    sessions: [{ ...session, count: 3 }],
    loads: study.loads,
  });
  expect(withQuantity(study, "demand", 2)).toEqual({ ...study, loads: [{ ...study.loads[0], mw: 2 }] });
  expect(withQuantity(study, "renewables", 3)).toEqual({
    ...study,
    generators: study.generators.with(1, { ...wind, maxMw: 6, minMw: 3 }),
  });
  expect(withQuantity(study, "co2Price", 40)).toEqual({ ...study, co2Price: 40 });
  expect(withQuantity(study, "pluggedShare", 0.5).fleets).toEqual([
    { ...fleet, trips: [{ ...fleet.trips[0], pluggedShare: 0.5 }] },
  ]);
  expect(withQuantity(study, "wear", 20)).toEqual({
    ...study,
    fleets: [{ ...fleet, dischargeCost: 20 }],
    sessions: [{ ...session, dischargeCost: 20 }],
  });
});

test("what cannot be studied is refused before any solve, and an idle quantity is pointed out", () => {
  const study = days(1, { fleets: [lateFleet(), lateFleet({ id: "Empty", vehicles: 0 })] });
  const choice = { policies: ["v2g"], hasFairEnds: false };
  const sweep = (quantity, values) => ({ kind: "sweep", quantity, values, ...choice });
  const refusals = [
    [sweep("pluggedShare", [0.5, 80]), /Share plugged in.*at most 1/],
    [sweep("evs", []), /at least one value/],
    [sweep("evs", [1e15]), /EVs|too large/],
    [sweep("demand", [...Array(401).keys()]), /400 runs.*401/],
    [{ kind: "hosting", fleet: "__proto__", ...choice }, /no fleet "__proto__". Its fleets are F and Empty/],
    [{ kind: "hosting", fleet: "Empty", ...choice }, /has no vehicles/],
    [{ kind: "busHosting", buses: ["A", "Z"], ...choice }, /no bus "Z"/],
  ];
  for (const [definition, cause] of refusals) expect(() => plan(study, definition)).toThrow(cause);
  expect(plan(study, sweep("co2Price", [0, 50])).notes).toEqual([expect.stringContaining("no units that emit")]);
});

test("typical commuters at a bus are served under every policy, beside a fleet with the same name", async () => {
  const study = days(1, { fleets: [battery({ id: "Commuters at A" })] });
  const { runs } = plan(study, { kind: "busHosting", buses: ["A"], policies: POLICIES, hasFairEnds: true });
  for (const { study, settings, point } of runs) {
    const { chargeMw, dischargeMw } = (await solveWith(study, settings)).fleets[point.hostedFleet];
    expect(0.9 * sum(chargeMw) - sum(dischargeMw)).toBeCloseTo(9, 3);
  }
  expect(runs).toHaveLength(3);
});

test("points go side by side unless many units are committed, and commitment gets its own defaults", () => {
  const definition = { kind: "sweep", quantity: "demand", values: [1, 1.1], policies: ["v2g"], hasFairEnds: false };
  const firstOf = (more) =>
    plan(days(7, { generators: [..."ABCDEFG"].map((id) => unit(id, 10, more)) }), definition).runs[0];
  expect(firstOf({})).toMatchObject({ point: { inOneProcess: true }, settings: { tolerance: 1e-6 } });
  expect(firstOf({ committable: true })).toMatchObject({
    point: { inOneProcess: false },
    settings: { tolerance: 1e-3 },
  });
});
