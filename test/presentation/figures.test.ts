import { describe, expect, test } from "vitest";
import { billTable } from "../../presentation/bill-table.js";
import { placeInDraft, placeLabel } from "../../presentation/causes.js";
import { costTable, outcomesOf } from "../../presentation/costs.js";
import { figuresOf } from "../../presentation/figures.js";
import { activityAt, stateOfCharge } from "../../presentation/fleets.js";
import { lineTracks, loadingOf } from "../../presentation/line-loading.js";
import { pricesOf } from "../../presentation/prices.js";
import { scenarioView } from "../../presentation/scenario-view.js";
import { seriesTables } from "../../presentation/series-tables.js";
import { proofSentence } from "../../presentation/summary.js";
import { asText } from "../../presentation/table.js";
import { unitTotals } from "../../presentation/units.js";
import { runShortageWarning, scenarioWarning } from "../../presentation/unserved.js";
import { stormyRun, workedRun } from "./worked-example.js";

const shown = (view) => Object.fromEntries(figuresOf(view).map(({ label, format, value }) => [label, format(value)]));

describe("the worked example", () => {
  const run = workedRun();
  const view = scenarioView(run);

  test("has these key figures", () => {
    expect(shown(view)).toEqual({
      "Total cost": "$3,398",
      "Peak net demand": "76.0 MW",
      "Fed back (V2G)": "4.00 MWh",
      Charged: "10.0 MWh",
      "EVs pay": "$100.00",
      "EVs earn": "$120.00",
      "Net cost to the EVs": "−$2.00",
      "Vehicles in fleets": "100",
      "Congestion rent": "$1,000",
      "Average price": "$14.67/MWh",
      "Highest price": "$30.00/MWh",
      "Congested lines": "1",
      Iterations: "9",
      "Wall time": "2.00 s",
      "Critical path": "1.00 s",
    });
  });

  test("follows the fleet through its day", () => {
    const [fleet] = view.fleets;
    expect([0, 1, 2, 3, 4, 5].map((hour) => activityAt(fleet, hour))).toEqual([
      "charging",
      "driving",
      "feeding",
      "idle",
      "driving",
      "idle",
    ]);
    expect([-1, 0, 2].map((hour) => stateOfCharge(fleet, hour))).toEqual([0.5, 0.9, 0.6]);
  });

  test("weights prices by demand, and counts congested hours", () => {
    expect(pricesOf(run).average).toEqual([10, 10, 27.5, 10, 10, 10]);
    expect(lineTracks(run.result.lines, run.study)).toMatchObject([{ congestedHours: 2, peakLoading: 1, peakMw: 50 }]);
  });

  test("splits the cost by unit, and settles the fleet at the prices where it stands", () => {
    expect(unitTotals(view)).toMatchObject([
      { mwh: 16, cost: 480 },
      { mwh: 290, cost: 2900 },
    ]);
    expect(asText(billTable(view)).rows).toEqual([["Vans", "10.0", "4.0", "100", "120", "18", "−2", "−0.02"]]);
    expect(costTable(view).rows.at(-1)).toEqual(["Total", "$3,398", "100.0%"]);
  });

  test("has a table for every series", () => {
    const tables = Object.fromEntries(seriesTables(view).map(({ title, columns }) => [title, columns()]));
    expect(tables["Fleet location"][0].values).toEqual(["A", "driving", "B", "B", "driving", "A"]);
    expect(tables["Line loading"][0].values).toEqual([60, 100, 100, 80, 60, 40]);
    expect(tables.Totals[0]).toEqual({ id: "Demand", unit: "MW", values: [40, 60, 80, 50, 40, 30] });
    const totals = Object.fromEntries(tables.Totals.map(({ id, values }) => [id, values]));
    expect(totals.Generation).toEqual(totals["Net demand"]);
  });
});

describe("with a scenario", () => {
  const run = stormyRun();

  test("outcomes add up to the expected cost", () => {
    expect(outcomesOf(run).map(({ scenarioId, probability, total }) => [scenarioId, probability, total])).toEqual([
      [undefined, 0.8, 3398],
      ["Storm", 0.2, 18_918],
    ]);
    expect(shown(scenarioView(run))["Expected unserved"]).toBe("3.20 MWh");
  });

  test("unserved load is said in plain words, and only where there is some", () => {
    expect(runShortageWarning(run)).toBe(
      "Load goes unserved in 1 of 1 scenario, with a probability of 20.0%. The worst is Storm, with 16.0 MWh.",
    );
    expect(scenarioWarning(run, "Storm")).toBe("In Storm, 16.0 MWh of load goes unserved at bus B: Mon 02:00–03:00.");
    expect(runShortageWarning(workedRun())).toBeUndefined();
  });

  test("a larger fleet's state of charge is a share of its larger battery", () => {
    const larger = stormyRun();
    larger.study.scenarios[0].fleets = { Vans: { vehicles: 2 } };
    const [fleet] = scenarioView(larger, "Storm").fleets;
    expect([stateOfCharge(fleet, -1), stateOfCharge(fleet, 0)]).toEqual([0.5, 0.45]);
  });

  test.each(["gone", "__proto__"])("the unknown scenario %s gives the base case", (id) => {
    expect(scenarioView(run, id)).toMatchObject({ scenario: undefined, unserved: [] });
  });
});

test("loading is measured against the limit in the direction of the flow", () => {
  const line = { limitMw: 100, reverseLimitMw: 40 };
  expect([50, -20, -39.9999].map((mw) => loadingOf(line, mw))).toEqual([0.5, 0.5, 1]);
  expect(loadingOf({}, 500)).toBe(0);
  expect(loadingOf({ limitMw: 100, reverseLimitMw: -10 }, 10)).toBe(1);
});

test("the proof never claims more than the bound shows", () => {
  const { result } = workedRun({ result: { status: "feasible", lowerBound: 3364.029, gap: 0.01 } });
  expect(proofSentence(result)).toMatch(/less than \$3,364\.02.*at most \$33\.97.*1\.00% is wider than the tolerance/);
  expect(proofSentence({ ...result, lowerBound: undefined })).toMatch(/before it could prove/);
});

test("a cause's place is named, and found again after rows have moved", () => {
  const { study } = workedRun();
  const trip = { table: "trips", parentRow: 0, row: 1, id: "Vans", field: "energyMwh" };
  expect(placeLabel(study, trip)).toBe("Trips › Vans › trip 2 › Driving energy");
  expect(placeLabel(study, { table: "profiles", field: "town", row: 2 })).toBe("Profiles › town › Mon 02:00");
  expect(placeInDraft({ ...study, fleets: [{ id: "New" }, ...study.fleets] }, trip)).toEqual({ ...trip, parentRow: 1 });
  expect(placeInDraft({ ...study, fleets: [] }, trip)).toBeUndefined();
});
