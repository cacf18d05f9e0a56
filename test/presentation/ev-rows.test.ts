import { describe, expect, test } from "vitest";
import { billTable } from "../../presentation/bill-table.js";
import { adequacyChart } from "../../presentation/causes.js";
import { timelineChart } from "../../presentation/charts/timeline.js";
import { evDemandMw } from "../../presentation/ev-demand.js";
import { evRows, isPool, membersOf, nameOf, poolSeries, usualGrouping } from "../../presentation/ev-rows.js";
import { activityAt } from "../../presentation/fleets.js";
import { highlightsOf } from "../../presentation/network/entries.js";
import { snapshotAt } from "../../presentation/network/snapshot.js";
import { steppedScale } from "../../presentation/palette.js";
import { scenarioView } from "../../presentation/scenario-view.js";
import { scaledFleet } from "../../solver/case/scaling.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { solveWith } from "../support/cases.js";
import { described, painted, palette } from "./painted.js";
import { committedRun, workedRun } from "./worked-example.js";

/** The worked example with its fleet of 10 MW split into cars of 5 kW, each doing its share. */
function carsRun(count = 2000) {
  const { study, result } = workedRun();
  const ids = Array.from({ length: count }, (_, k) => `${k % 4 === 0 ? "Taxi" : "Van"}-${k + 1}`);
  const car = { ...scaledFleet(study.fleets[0], 1 / count), vehicles: 1 };
  const share = Object.fromEntries(
    Object.entries(result.fleets.Vans).map(([name, mw]) => [name, mw.map((value) => value / count)]),
  );
  return workedRun({
    study: { fleets: ids.map((id) => ({ ...car, id })) },
    result: { fleets: Object.fromEntries(ids.map((id) => [id, share])) },
  });
}

const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe("2,000 single cars", () => {
  const view = scenarioView(carsRun());

  test("are pooled by the stem of their ids, and each pool opens to its cars", () => {
    const rows = evRows(view, usualGrouping(view));
    expect(rows.map((pool) => [nameOf(pool), membersOf(pool).length])).toEqual([
      ["Taxi-…", 500],
      ["Van-…", 1500],
    ]);
    expect(billTable(view).rows.map((row) => row.slice(1))).toEqual([
      near([500, 2.5, 1, 25, 30, 4.5, -0.5, -0.001]),
      near([1500, 7.5, 3, 75, 90, 13.5, -1.5, -0.001]),
    ]);
  });

  test("count at a bus only while they stand there", () => {
    const [atA, atB] = evRows(view, "buses").map(poolSeries);
    expect([atA.pluggedIn, atB.pluggedIn]).toEqual([
      [2000, 0, 0, 0, 0, 2000],
      [0, 0, 2000, 2000, 0, 0],
    ]);
    expect([atA.chargeMw[0], atA.dischargeMw[2], atB.dischargeMw[2]]).toEqual(near([10, 0, 4]));
  });

  test("are shown in kW, and a fraction of a kW is not taken for idling", () => {
    expect(described(timelineChart(view, { rows: view.fleets }), 2)).toMatchObject({ "Feeding back": "2.00 kW" });
    expect(activityAt({ ...view.fleets[0], chargeMw: [0.0004] }, 0)).toBe("charging");
  });

  test("get one marker for each bus in the network diagram", () => {
    const lists = highlightsOf(snapshotAt({ study: view.study, view, flows: view.result.lines }, 2));
    expect(lists.at(-1).entries).toMatchObject([{ name: "2,000 EVs", detail: "bus B", value: "feeding back 4.00 MW" }]);
  });
});

describe("a session", () => {
  const view = scenarioView(committedRun());

  test("has a bar from its arrival to its departure, and tells of one of its vehicles", () => {
    const chart = timelineChart(view);
    expect(painted(chart, 4, 0.5).cells).toEqual([
      [0.5, 1, steppedScale(palette.chargingScale, 10)(0.4)],
      [1, 2, palette.chargingScale.at(-1)],
      [2, 3, steppedScale(palette.feedingScale, 10)(0.5)],
    ]);
    expect(described(chart, 2)).toMatchObject({
      "Feeding back": "5.00 kW",
      "Gained by the hour's end": "9.00 kWh",
      Charging: "0 kW",
      "Arrives at bus B": "Mon 00:30",
      Leaves: "Mon 03:00",
    });
  });

  test("counts in its group by the share of each hour that it is plugged in", () => {
    const [home] = evRows(view, "groups").filter(isPool);
    expect(poolSeries(home)).toEqual({
      chargeMw: [4, 10, 0, 0],
      dischargeMw: [0, 0, 5, 0],
      pluggedIn: [500, 1000, 1000, 0],
    });
  });
});

test.each([
  ["back where it began", {}],
  ["at least as full", { finalMinMwh: 10 }],
])(
  "charging by the immediate rule is what a solve under that policy gives, for a fleet that ends %s",
  async (_, ending) => {
    const [{ study }, { sessions }] = [workedRun(), committedRun().study];
    const [fleet] = study.fleets;
    const trips = fleet.trips.map((trip) => ({ ...trip, pluggedShare: 0.5 }));
    const both = requireValidCase({
      ...study,
      fleets: [{ ...fleet, ...ending, maxChargeMw: 3, trips }],
      sessions: [{ ...sessions[0], efficiency: 0.9 }],
    });
    const result = await solveWith(both, { policy: "immediate", method: "central" });
    expect(evDemandMw(both, "immediate")).toEqual(
      scenarioView({ study: both, result }).chargeMw.map((mw) => expect.closeTo(mw, 4)),
    );
  },
);

test("the chart of a case without a schedule adds the EVs' demand", () => {
  // The fleet drives 4 MWh at an efficiency of 0.8, and is plugged in for four hours.
  const { study } = workedRun();
  expect(described(adequacyChart(study, [], "smart"), 2)).toMatchObject({
    Demand: "80.0 MW",
    "With the EVs' charging, spread evenly": "81.3 MW",
  });
  expect(described(adequacyChart(study, [], "immediate"), 0)["With the EVs' charging"]).toBe("45.0 MW");
});
