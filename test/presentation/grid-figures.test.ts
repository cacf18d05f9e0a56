import { describe, expect, test } from "vitest";
import { caveatsOf } from "../../presentation/caveats.js";
import { commitmentChart, longestRunningFirst } from "../../presentation/charts/commitment.js";
import { loadDurationCurve } from "../../presentation/charts/duration-curves.js";
import { generationChart } from "../../presentation/charts/generation.js";
import { congestionRent, congestionTable } from "../../presentation/congestion.js";
import { costPartsIn } from "../../presentation/costs.js";
import { describeTarget, placeOf } from "../../presentation/network/describe.js";
import { highlightsOf } from "../../presentation/network/entries.js";
import { snapshotAt } from "../../presentation/network/snapshot.js";
import { periodTable } from "../../presentation/periods.js";
import { scenarioView } from "../../presentation/scenario-view.js";
import { securitySentence, securityTable, securityText } from "../../presentation/security.js";
import { verdictLabel } from "../../presentation/summary.js";
import { generationTable } from "../../presentation/unit-tables.js";
import { spinningReserve, unitTotals } from "../../presentation/units.js";
import { sum } from "../../solver/case/series.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { solveWith } from "../support/cases.js";
import { described, painted, palette } from "./painted.js";
import { committedRun, workedRun } from "./worked-example.js";

const kindsOf = (run) => caveatsOf(run).map(({ kind }) => kind);

describe("the worked example with commitment", () => {
  const view = scenarioView(committedRun());

  test("has a bar for each run of the gas unit", () => {
    const chart = commitmentChart(view, longestRunningFirst(view));
    const runs = painted(chart, 4).cells.filter(([, , , opacity]) => opacity);
    expect(runs.map((cell) => cell.slice(0, 2))).toEqual([
      [0, 1],
      [2, 4],
    ]);
    expect(described(chart, 3)).toMatchObject({ On: "for 2 hours", "Cost of this start": "$200.00" });
  });

  test("stacks and totals its generation by kind", () => {
    expect(described(generationChart(view), 2)).toMatchObject({
      Gas: "20.0 MW",
      Wind: "40.0 MW",
      Curtailed: "20.0 MW",
    });
    expect(generationTable(view).rows).toEqual([
      ["Gas", 1, 80, expect.closeTo(43.24), 3100, 2, 700, 40, undefined],
      ["Wind", 1, 105, expect.closeTo(56.76), 0, undefined, undefined, 0, 45],
    ]);
  });

  test("gives the line and the link their shadow price and rent", () => {
    expect(congestionTable(view).rows).toEqual([
      ["AB", "A", "B", 30, 30, 2, 35, 35, 1050],
      ["DC (DC link)", "A", "B", 10, 10, 1, 35, 35, 350],
    ]);
  });

  test("splits its totals at midnight and at the end of a month", () => {
    const dated = scenarioView(committedRun({ study: { start: "2026-01-31T22:00" } }));
    expect(periodTable(dated, "month").rows).toEqual([
      ["Jan 2026", 2, 71, 50, 14, 0, 1150 + 500, expect.closeTo((46 * 35) / 71), 1, 15, 25],
      ["Feb 2026", 2, 105, 60, 0, 5, 1950 + 200, 35, 1, 25, 20],
    ]);
    expect(periodTable(dated, "day").rows.map(([day]) => day)).toEqual(["Sat 31 Jan", "Sun 1 Feb"]);
  });

  test("has a load duration curve that falls", () => {
    const [demand] = loadDurationCurve(view).draw({ palette }).series;
    expect(demand.data.map(([, mw]) => mw)).toEqual([65, 46, 40, 25]);
  });

  test("shows the link, and a unit that is off, in the network diagram", () => {
    const snapshot = snapshotAt({ study: view.study, view, flows: view.result.lines }, 1);
    const link = { kind: "lines", index: 1 };
    expect(describeTarget(snapshot, link, palette)).toMatchObject({
      title: "DC link DC",
      rows: [{ value: "5.00 MW" }, {}, { value: "50%" }],
    });
    expect(placeOf(snapshot, link)).toMatchObject({ table: "links", row: 0 });
    expect(describeTarget(snapshot, { kind: "buses", index: 0 }, palette).title).toBe("Bus A, Moor");
    expect(describeTarget(snapshot, { kind: "buses", index: 1 }, palette).rows).toContainEqual({
      label: "Unit G",
      value: "off",
    });
  });
});

test("a real solve's costs, rent and reserve agree with those that the views work out", async () => {
  const study = requireValidCase(committedRun().study);
  const result = await solveWith(study, { method: "central", tolerance: 1e-6 });
  const view = scenarioView({ study, result });
  const totals = unitTotals(view);
  expect(sum(totals.map(({ cost }) => cost))).toBeCloseTo(result.costs.generation, 3);
  expect(sum(totals.map(({ startCost }) => startCost))).toBeCloseTo(result.costs.starts, 3);
  expect(sum(costPartsIn([result]).map((part) => result.costs[part]))).toBeCloseTo(result.cost, 3);
  const valueAt = (bus, mw) => sum(mw.map((value, hour) => value * result.buses[bus].price[hour]));
  const paid = valueAt("B", view.demandMw) + valueAt("B", view.chargeMw) - valueAt("B", view.dischargeMw);
  const rent = paid - sum(view.units.map(({ unit, mw }) => valueAt(unit.bus, mw)));
  expect(rent).toBeGreaterThan(100);
  expect(congestionRent(view)).toBeCloseTo(rent, 1);
  const { heldMw, requiredMw } = spinningReserve(view);
  expect(heldMw.filter((mw, hour) => mw < requiredMw[hour] - 0.001)).toEqual([]);
});

describe("caveats", () => {
  const { generators } = workedRun().study;

  test("a proven run of a sound case has none", () => {
    expect([workedRun(), committedRun()].flatMap(kindsOf)).toEqual([]);
  });

  test("a run whose units have no costs says so", () => {
    const free = generators.map(({ costLinear: _, ...unit }) => unit);
    expect(caveatsOf(workedRun({ study: { generators: free } }))[0].text).toMatch(/^No unit has a cost/);
    expect(caveatsOf(workedRun({ study: { generators: [generators[0], free[1]] } }))[0].text).toMatch(
      /^95% of the energy/,
    );
  });

  test("a grid file's week says that its lines have no limits, and that its hours are alike", () => {
    const [lines, loads] = [[{ id: "AB", from: "A", to: "B", reactance: 0.1 }], [{ id: "D", bus: "B", mw: 50 }]];
    expect(kindsOf(workedRun({ study: { lines, loads } }))).toEqual(["ratings", "flat"]);
    expect(kindsOf(workedRun({ study: { loads, fleets: [] } }))).toEqual([]);
  });

  test("a gap within a wide tolerance is not called optimal, and is rounded up", () => {
    const run = committedRun({ result: { lowerBound: 3806.9, gap: 0.0008136 } });
    expect(verdictLabel(run.result)).toBe("Within 0.082%");
    expect(caveatsOf(run)).toMatchObject([{ text: expect.stringContaining("between $3,806 and $3,810") }]);
  });

  test("a dear unit that cannot switch off distorts the run, unless the case has commitment", () => {
    const held = (committable) => {
      const run = workedRun({ study: { generators: [{ ...generators[0], minMw: 10, committable }, generators[1]] } });
      run.result.generators.Dear.mw = [10, 10, 16, 10, 10, 10];
      return run;
    };
    // In five hours, 10 MW cost $30 and are worth $10.
    expect(caveatsOf(held(false))).toMatchObject([{ kind: "minimums", text: expect.stringContaining("$1,000 more") }]);
    expect(kindsOf(held(true))).toEqual([]);
  });
});

describe("N-1", () => {
  const pair = { lostLine: "AB2", line: "AB", hours: [1, 2], worstHour: 2, worstFlowMw: 66, limitMw: 60 };
  const security = { pairs: [pair, { ...pair, line: "AC", worstFlowMw: 60 }], overloadMwh: 9, skippedLines: [] };

  test("a line without a limit is never called secure", () => {
    const [rated] = workedRun().study.lines;
    const unrated = { ...rated, id: "Free", limitMw: undefined };
    const textFor = (...lines) => securityText(workedRun({ study: { lines } }).study, { ...security, pairs: [] });
    expect(textFor(unrated)).toMatch(/^No line has a limit/);
    expect(textFor(rated, unrated)).toMatch(/no other exceeds.*Not checked, for lack of a limit: Free/);
    expect(textFor(rated, { ...unrated, emergencyLimitMw: 60 })).not.toContain("Free");
  });

  test("overloaded pairs are told from those that only bind", () => {
    const run = workedRun({ result: { security } });
    expect(securityTable(run.study, security).rows).toEqual([
      ["AB2", "AB", "Overloaded", "Mon 02:00", 2, 66, 60, 6],
      ["AB2", "AC", "At its limit", "Mon 02:00", 2, 60, 60, undefined],
    ]);
    expect(kindsOf(run)).toEqual(["security"]);
    expect(congestionTable(scenarioView(run)).rows[0].slice(5, 7)).toEqual([2, 2]);
    expect(securitySentence({ ...security, pairs: security.pairs.slice(1) })).toMatch(/no other exceeds/);
  });

  test("after a trip, the diagram measures flows against the emergency limits", () => {
    const [line] = workedRun().study.lines;
    const run = workedRun({
      study: {
        lines: [
          { ...line, emergencyLimitMw: 60 },
          { ...line, id: "AB2" },
        ],
      },
    });
    const source = {
      study: run.study,
      view: scenarioView(run),
      flows: { AB: { flowMw: [54, 66, 66] } },
      lostLine: "AB2",
      unknownHours: [2],
    };
    const valuesAt = (hour) =>
      highlightsOf(snapshotAt(source, hour)).flatMap(({ entries }) =>
        entries.filter(({ target }) => target.kind === "lines").map(({ value }) => value),
      );
    expect([0, 1, 2].map(valuesAt)).toEqual([["tripped", "90%"], ["tripped", "110%"], ["tripped"]]);
  });
});

test("a figure per bus is listed, the lowest first", () => {
  const busFigure = {
    label: "Hosts",
    format: (count) => `${count} cars`,
    values: new Map([
      ["A", 900],
      ["B", 40],
    ]),
  };
  const [{ title, entries }] = highlightsOf(snapshotAt({ study: workedRun().study, busFigure }, 0));
  expect([title, ...entries.map(({ name, value }) => `${name} ${value}`)]).toEqual([
    "Hosts",
    "Bus B 40 cars",
    "Bus A 900 cars",
  ]);
});
