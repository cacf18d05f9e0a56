import fc from "fast-check";
import { expect, test } from "vitest";
import { convergenceChart } from "../../presentation/charts/convergence.js";
import { costScale } from "../../presentation/charts/cost-scale.js";
import { tooltipHtml } from "../../presentation/charts/drawing.js";
import { generationChart } from "../../presentation/charts/generation.js";
import { loadingHeatMap, mostUnusualFirst } from "../../presentation/charts/heat-maps.js";
import { shortened, textWidthPx } from "../../presentation/charts/marks.js";
import { columnsOf } from "../../presentation/charts/time-chart.js";
import { timelineChart } from "../../presentation/charts/timeline.js";
import { valueAxis } from "../../presentation/charts/value-axis.js";
import { lineTracks } from "../../presentation/line-loading.js";
import { pricesOf } from "../../presentation/prices.js";
import { scenarioView } from "../../presentation/scenario-view.js";
import { groupUnits } from "../../presentation/unit-groups.js";
import { described, painted, palette } from "./painted.js";
import { stormyRun, workedRun } from "./worked-example.js";

test("the timeline paints each hour as what the fleet does, and names its buses", () => {
  const chart = timelineChart(scenarioView(workedRun()));
  const { cells, texts } = painted(chart);
  expect(cells).toEqual([
    [0, 1, palette.chargingScale.at(-1)],
    [1, 2, palette.driving],
    [2, 3, expect.stringMatching(/^#f/)],
    [3, 4, palette.idle],
    [4, 5, palette.driving],
    [5, 6, palette.idle],
  ]);
  expect(texts.filter((text) => text.startsWith("bus"))).toEqual(["bus A", "bus B", "bus A"]);
  expect(chart.cuts).toEqual([3]);
  expect(described(chart, 2)).toMatchObject({
    "Feeding back": "4.00 MW",
    "State of charge": "80% → 60%",
    "Price at the bus": "$30.00/MWh",
  });
  expect(described(chart, 1)).toMatchObject({ Driving: "2.00 MWh", Trip: "bus A → bus B" });
});

test("beside a longer run, a timeline ends with its own horizon", () => {
  const chart = timelineChart(scenarioView(workedRun()));
  expect(painted(chart, 12).cells.at(-1)[1]).toBe(6);
  expect(described(chart, 9)).toEqual({});
});

test("the loading map joins the hours at the limit into one mark", () => {
  const run = workedRun();
  const { cells } = painted(loadingHeatMap(scenarioView(run), lineTracks(run.result.lines, run.study)));
  expect(cells.filter(([, , fill]) => fill === palette.alarm)).toEqual([[1, 3, palette.alarm]]);
});

test("a one-hour peak survives when ten hours share a pixel", () => {
  const plot = { range: { startHour: 0, endHour: 1000 }, hourPx: 0.1, x: (hour) => Math.round(hour / 10) };
  const isPeak = (hour) => Number(hour === 517);
  expect(columnsOf(plot, isPeak, isPeak)).toEqual([
    { x: 0, width: 51, look: 0 },
    { x: 51, width: 1, look: 1 },
    { x: 52, width: 48, look: 0 },
  ]);
});

test("the generation stack has the cheapest unit at the bottom, and shows unserved load", () => {
  expect(Object.entries(described(generationChart(scenarioView(stormyRun(), "Storm")), 2))).toEqual([
    ["Cheap", "60.0 MW"],
    ["Dear", "0 MW"],
    ["Feeding back", "4.00 MW"],
    ["Charging", "0 MW"],
    ["Unserved", "16.0 MW"],
    ["Demand", "80.0 MW"],
  ]);
});

test("400 units are pooled into a few bands of cost, each unit once", () => {
  const units = Array.from({ length: 400 }, (_, k) => ({
    unit: { id: `G${k}`, maxMw: 10, costLinear: 400 - k, profile: k < 100 ? "wind" : undefined },
    baseMw: [10],
  }));
  const groups = groupUnits(units);
  expect(groups.map(({ label }) => label)).toEqual([
    "Wind and sun (100 units)",
    ...[1, 61, 121, 181, 241].map((from) => `${from}–${from + 59} $/MWh (60 units)`),
  ]);
  expect(new Set(groups.flatMap((group) => group.units)).size).toBe(400);
});

test("the bus whose price strays furthest comes first", () => {
  const run = workedRun({ study: { loads: [{ id: "D", bus: "A", mw: 10 }] } });
  expect(mostUnusualFirst(pricesOf(run)).map(({ bus }) => bus.id)).toEqual(["B", "A"]);
});

test("a tooltip escapes all that it is given", () => {
  const hostile = '"><img src=x onerror=alert(1)>';
  const markup = tooltipHtml({ title: hostile, rows: [{ label: hostile, value: hostile, colour: hostile }] });
  expect(markup).not.toContain("<img");
  expect(markup.match(/&#60;img/g)).toHaveLength(4);
});

test("a close view writes the power into the bars", () => {
  expect(painted(timelineChart(scenarioView(workedRun()))).texts).toEqual(expect.arrayContaining(["10.0", "4.0"]));
});

test("long names that start alike stay apart when they are cut short", () => {
  const [first, second] = [1, 2].map((number) => shortened(`Northern ring substation ${number}`, 80));
  expect([first, second]).toEqual([expect.stringMatching(/^North.*….*1$/), expect.stringMatching(/2$/)]);
  expect(textWidthPx(first)).toBeLessThanOrEqual(80);
});

test("one very costly outcome leaves room for the others, on an axis with round labels", () => {
  const costs = [410_000, 414_000, 417_000, 421_000, 425_000, 5_300_000];
  const { at, costAt, ticks } = costScale(costs);
  expect(at(425_000) / at(5_300_000)).toBeGreaterThan(0.2);
  for (const cost of costs) expect(costAt(at(cost))).toBeCloseTo(cost, 3);
  const labels = ticks.map((tick) => Math.round(costAt(tick)));
  expect(new Set(labels).size).toBe(ticks.length);
  expect(labels.filter((cost) => cost % 1000 !== 0 || cost < costs[0] || cost > costs[5])).toEqual([]);
  expect(costScale(costs.slice(0, 5)).at(414_000)).toBe(414_000);
});

test("the gap of valid schedules is drawn apart from that of the iterates", () => {
  const linesOf = (mismatches) => {
    const history = mismatches.map((mismatch, k) => ({ iteration: k + 1, cost: 100, lowerBound: 90, mismatch }));
    return convergenceChart(history)
      .draw({ palette })
      .series.map(({ name, data }) => [name, data]);
  };
  expect(linesOf([0, 0])).toEqual([["Gap of the valid schedules", [-1, -1]]]);
  expect(linesOf([100, 0, 10])).toEqual([
    ["Mismatch (MW)", [2, null, 1]],
    ["Gap of the iterates", [-1, null, -1]],
    ["Gap of the valid schedules", [null, -1, null]],
  ]);
});

test("an axis has at least two ticks, however low the chart, and plain ones when all is zero", () => {
  const ticksOf = (bottom, least, most) =>
    valueAxis({ left: 90, right: 600, top: 0, bottom, palette }, "MW", least, most).option.yAxis.axisTick.customValues;
  const value = fc.integer({ min: -5000, max: 5000 });
  fc.assert(
    fc.property(fc.integer({ min: 60, max: 400 }), value, value, (heightPx, a, b) => {
      expect(ticksOf(heightPx, Math.min(a, b), Math.max(a, b)).length).toBeGreaterThanOrEqual(2);
    }),
    { seed: 1, numRuns: 2000, examples: [[110, -430, 430]] },
  );
  expect(ticksOf(70, 0, 0)).toEqual([0, 0.5, 1]);
});
