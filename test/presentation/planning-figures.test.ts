import { describe, expect, test } from "vitest";
import { checkTable, checkVerdict } from "../../presentation/check-verdict.js";
import { costTable } from "../../presentation/costs.js";
import { FIGURES } from "../../presentation/figures.js";
import { netDemandMw, scenarioView } from "../../presentation/scenario-view.js";
import { spinningReserve, startsOf, unitTotals } from "../../presentation/units.js";
import { checkOf, committedRun, stormyRun, workedRun } from "./worked-example.js";

const valuesOf = (run) =>
  Object.fromEntries(Object.entries(FIGURES).map(([key, { of }]) => [key, of(scenarioView(run))]));

describe("with commitment, a link and a session", () => {
  const view = scenarioView(committedRun());

  test("the key figures are those worked out on paper", () => {
    expect(valuesOf(view)).toMatchObject({
      peak: 60,
      charged: 14,
      fedBack: 5,
      evPaid: 4 * 35,
      evEarned: 5 * 35,
      evNetCost: 140 - 175 + 10,
      vehicles: undefined,
      sessions: 1000,
      co2: 40,
      curtailed: 25 + 20,
      curtailedShare: 30,
      starts: 2,
      congestionRent: (30 + 10) * 35,
    });
    expect(netDemandMw(view)).toEqual([50, 35, 60, 40]);
  });

  test("a unit that is off costs nothing, and each start costs by its pause", () => {
    expect(unitTotals(view)[1]).toMatchObject({ hoursOn: 3, cost: 80 * 35 + 3 * 100, startCost: 500 + 200 });
    expect(costTable(view).rows.map((row) => row.slice(0, 2))).toEqual([
      ["Generation", "$3,100"],
      ["Start-up", "$700"],
      ["Session wear", "$10"],
      ["Total", "$3,810"],
    ]);
  });

  test("spinning reserve is held to the stop limit, and to the ramp above the minimum", () => {
    expect(spinningReserve(view)).toEqual({ heldMw: [2, 0, 15, 15], requiredMw: [1, 0, 5, 5] });
  });
});

test.each([
  [undefined, [1, 1, 0, 1], [[3, 1]]],
  [undefined, [0, 1, 1, 1], [[1, Infinity]]],
  [4, [0, 0, 1, 1], [[2, 2]]],
  [-2, [0, 1, 1, 1], [[1, 3]]],
])("from the initial state %s, %j starts at these hours after these pauses", (initialHours, on, expected) => {
  expect(startsOf({ unit: { initialHours }, on }).map(({ hour, pauseHours }) => [hour, pauseHours])).toEqual(expected);
});

describe("the verdict of an out-of-sample check", () => {
  const { result } = workedRun();

  test.each([
    ["unchecked", undefined],
    ["holds", checkOf({ cost: 3500 })],
    ["holds", checkOf({ unservedMwh: 0.1, shortShare: 0.02 })],
    ["worse", checkOf({ cost: 3600 })],
    ["worse", checkOf({ unservedMwh: 0.1, shortShare: 0.7 })],
  ])("is %s", (state, check) => {
    expect(checkVerdict(result, check).state).toBe(state);
  });

  test.each([
    [10, 3500, "Holds so far"],
    [100, 3700, "Holds so far"],
    [100, 3500, "Holds"],
  ])("after %i draws, with a mean cost of at most $%i, is %s", (draws, high, label) => {
    const check = { ...checkOf(), draws, expectedCost: { mean: 3398, low: 3300, high } };
    expect(checkVerdict(result, check).label).toBe(label);
  });

  test("tells why a plan without scenarios fails, and does not ask it for more of them", () => {
    const check = checkOf({ unservedMwh: 90, shortShare: 1 });
    expect(checkVerdict(result, check).text).toMatch(/no measure of the grid's.*forecast alone.*Generate scenarios/);
    expect(checkVerdict(stormyRun().result, check).text).toMatch(/more scenarios/);
  });

  test("does not blame a plan for the shortage that it planned on", () => {
    const check = checkOf({ plannedCost: 18_918, unservedMwh: 20, shortShare: 0.9 });
    expect(checkVerdict(stormyRun().result, check).state).toBe("holds");
    expect(checkTable(stormyRun().result, check).rows.map((row) => row.slice(0, 3))).toEqual([
      ["Expected cost", "$18,918", "$18,918"],
      ["Loss-of-load probability", "16.67%", "15.00%"],
      ["Draws with lost load", "100%", "90%"],
      ["Expected unserved energy", "16.0 MWh", "20.0 MWh"],
    ]);
  });
});
