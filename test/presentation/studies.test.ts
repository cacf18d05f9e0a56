import { expect, test } from "vitest";
import { studySheets } from "../../main/formats/export/study-sheets.js";
import { studyPage } from "../../main/formats/report/study-page.js";
import { compareRuns } from "../../presentation/compare/comparison.js";
import { isToldFromZero, rangeText, savingOf } from "../../presentation/compare/savings.js";
import { studyReport } from "../../presentation/studies/study-report.js";
import { studyCharts } from "../../presentation/studies/sweep-charts.js";
import { readValueList } from "../../presentation/studies/value-list.js";
import { resolveSettings } from "../../solver/case/settings.js";
import { stormyRun, workedRun } from "./worked-example.js";

const point = (variant, policy, outcome, vehicles = 100) => ({
  name: `${variant} ${policy}`,
  settings: resolveSettings({ policy }),
  point: { variant, chain: 0, vehicles, sessions: 0 },
  outcome,
});
const solved = (cost, lowerBound = cost) => ({
  status: "optimal",
  cost,
  lowerBound,
  gap: 1 - lowerBound / cost,
  figures: { cost, peak: 50, congestion: 0 },
});
const studyOf = (definition, runs) => ({ name: "Study", notes: "", definition, runs });

test("a saving's range comes from both runs' bounds, and rounding is not a saving", () => {
  const saving = savingOf({ cost: 900, lowerBound: 880 }, { cost: 1000, lowerBound: 970.004 });
  expect([saving.value, rangeText(saving), isToldFromZero(saving)]).toEqual([100, "$70.00 to $120.00", true]);
  expect(
    isToldFromZero(
      savingOf({ cost: 477_010.78, lowerBound: 477_010.78 }, { cost: 477_010.79, lowerBound: 477_010.79 }),
    ),
  ).toBe(false);
  // V2G's schedule is the dearer one here, but its optimum cannot be.
  expect(rangeText(savingOf({ cost: 1005, lowerBound: 990 }, { cost: 1000, lowerBound: 995 }, true))).toBe(
    "$0.00 to $10.00",
  );
  expect(rangeText(savingOf({ cost: 900 }, { cost: 1000, lowerBound: 950 }))).toBe("at least $50.00");
});

test("a comparison marks a change in cost that lies within the gaps", () => {
  const runs = [
    [4000, 3900],
    [3950, 3940],
  ].map(([cost, lowerBound]) => workedRun({ result: solved(cost, lowerBound) }));
  expect(compareRuns(runs).figures.rows.slice(1, 4)).toEqual([
    ["Proven gap", "2.50%", "0.26%", ""],
    ["Total cost", "$4,000", "$3,950", "−$50 (not proven)"],
    ["Proven range of the change", "", "", "−$60.00 to $50.00"],
  ]);
});

test("a comparison lists changes in links, sessions and spinning reserve, and tells a long column once", () => {
  const sessions = (count) =>
    Array.from({ length: 50 }, (_, k) => ({
      id: `S${k}`,
      bus: "A",
      start: 0,
      end: 2,
      energyKwh: k,
      maxChargeKw: 50,
      count,
    }));
  const link = { id: "DC", from: "A", to: "B", limitMw: 5 };
  const before = workedRun({ study: { sessions: sessions(1), links: [link] } });
  const after = workedRun({
    study: { sessions: sessions(3), links: [{ ...link, limitMw: 9 }], spinningReserve: { mw: 20 }, security: "n-1" },
  });
  after.study.sessions[7].start = 0.5;
  expect(compareRuns([before, after]).changes.rows).toEqual([
    ["Security", "none", "n-1"],
    ["Spinning reserve (MW)", "0", "20"],
    ["Sessions › Vehicles, in 50 rows", "1", "3"],
    ["Sessions › S7 › Start (h)", "0", "0.5"],
    ["Links › DC › Limit (MW)", "5", "9"],
  ]);
});

test("a comparison shows each run's check beside its plan, or that it has none", () => {
  const estimate = (mean) => ({ mean, low: mean / 2, high: 2 * mean });
  const check = {
    draws: 400,
    seed: 1,
    plannedCost: 5000,
    expectedCost: estimate(9000),
    lossOfLoadProbability: estimate(0.1),
    shortDrawShare: estimate(0.4),
    expectedUnservedMwh: estimate(30),
    expectedSurplusMwh: estimate(0),
  };
  expect(compareRuns([workedRun(), workedRun()]).checks).toBeUndefined();
  expect(compareRuns([stormyRun(), { ...stormyRun(), check }]).checks.rows.slice(0, 4)).toEqual([
    ["Verdict", "Unchecked", "Worse"],
    ["Fresh draws", "–", "400, with seed 1"],
    ["Expected cost, planned", "–", "$5,000"],
    ["Expected cost, out of sample", "–", "$9,000 ($4,500 to $18,000)"],
  ]);
});

const cause = { kind: "line", ids: ["<b>"], hours: [3], message: "Line <b> cannot carry enough." };
const sweep = studyOf({ kind: "sweep", quantity: "evs" }, [
  point(5, "smart", { status: "infeasible", causes: [cause] }, 500),
  point(5, "v2g", solved(9000), 500),
  point(2, "smart", solved(5000, 4990), 200),
  point(2, "v2g", solved(4600, 4595), 200),
  point(7, "v2g", undefined, 700),
]);

test("a sweep tells its savings, its infeasible points with their causes, and what is still open", () => {
  const { sentences, tables } = studyReport(sweep);
  expect(sentences).toEqual([
    "Under V2G, the cost is $4,600 at ×2 and $9,000 at ×5.",
    "At ×2, V2G saves $400.00 against smart charging (proven: $390.00 to $405.00): 8.00% of the cost, or $2.00 per vehicle.",
    "Smart charging is infeasible at ×5.",
    expect.stringMatching(/^With gaps of up to 0.20%, only the total costs have proven ranges/),
    "1 run of 5 has no answer.",
  ]);
  expect(tables[0].rows).toEqual([["5 smart", cause.message]]);
  expect(studyCharts(sweep).map(({ title }) => title)).toEqual([
    "Total cost ($)",
    "V2G saving ($)",
    "V2G saving per vehicle ($)",
    "Peak net demand (MW)",
  ]);
});

test.each([
  [300, ["×1", "×2", "×4"]],
  [100, ["×1", "×4"]],
])("a sweep whose saving is %i between ends of 100 tells of %j", (middle, told) => {
  const runs = [100, middle, 100, 100].flatMap((saving, k) => [
    point(k + 1, "smart", solved(1000)),
    point(k + 1, "v2g", solved(1000 - saving)),
  ]);
  const { sentences } = studyReport(studyOf({ kind: "sweep", quantity: "evs" }, runs));
  expect(sentences.flatMap((sentence) => /^At (×\d)/.exec(sentence)?.[1] ?? [])).toEqual(told);
});

test("a sweep exports its savings as numbers, and its report keeps names as text", () => {
  const savings = studySheets(sweep, "Case - Sweep").find(({ name }) => name === "Savings");
  expect([...savings.rows()]).toEqual([[2, "V2G", "Smart charging", 400, 390, 405, true, 2, "vehicle"]]);
  const page = studyPage(sweep, "Case - Sweep");
  expect([page.match(/<svg/g).length, page.includes("<b>")]).toEqual([4, false]);
});

test("the security study takes V2G's share from all four runs' bounds", () => {
  const costs = {
    "none smart": [1000, 999],
    "n-1 smart": [1400, 1398],
    "none v2g": [900, 896],
    "n-1 v2g": [1200, 1192],
  };
  const runs = Object.entries(costs).map(([name, bounds]) => point(...name.split(" "), solved(...bounds)));
  expect(studyReport(studyOf({ kind: "security" }, runs)).sentences).toEqual([
    "N-1 security costs $400.00 under smart charging (proven: $398.00 to $401.00): 40.00% more.",
    "N-1 security costs $300.00 under V2G (proven: $292.00 to $304.00): 33.33% more.",
    "V2G saves $100.00 of that cost (proven: $94.00 to $109.00), or 25.0%.",
    expect.stringContaining("gaps of up to 0.67%"),
  ]);
});

test("the study of single cars says by how much the summed battery overstates the saving", () => {
  const costs = { "summed smart": 1000, "summed v2g": 850, "single smart": 1010, "single v2g": 910 };
  const runs = Object.entries(costs).map(([name, cost]) => point(...name.split(" "), solved(cost)));
  expect(studyReport(studyOf({ kind: "vehicles" }, runs)).sentences).toEqual([
    "Summed batteries overstate what V2G saves against smart charging by $50.00 (proven: exactly $50.00), or 50%: $150.00 where single cars give $100.00.",
  ]);
});

const hosted = (status, causes = []) => ({
  ...solved(1),
  hosting: { status, vehicles: 5000, givenVehicles: 100, causes, causesAtVehicles: 5100, probes: [] },
});

test("a hosting study says when the first night sets its limit, and when all buses are alike", () => {
  const sentenceOf = (kind, ...runs) => studyReport(studyOf({ kind, fleet: "F" }, runs)).sentences[0];
  const limitAt = (variant, hours) => point(variant, "smart", hosted("limit", [{ ...cause, hours }]));
  expect(sentenceOf("hosting", limitAt("F", [0, 5]))).toContain("initial energy");
  expect(sentenceOf("hosting", limitAt("F", [5, 29]))).not.toContain("initial energy");
  expect(sentenceOf("busHosting", limitAt("A", [40]), limitAt("B", [40]))).toContain(
    "5,000 vehicles at any one of 2 buses",
  );
  const byBus = studyOf({ kind: "busHosting" }, [limitAt("A", [0, 5]), limitAt("B", [40])]);
  expect(studyReport(byBus).sentences[1]).toMatch(/^The first hours set 1 of the limits/);
});

test("only a proven hosting limit stands as a bare number", () => {
  const runs = [
    point("F", "immediate", hosted("limit", [cause])),
    point("F", "smart", hosted("at-least")),
    point("F", "v2g", hosted("no-limit")),
  ];
  expect(studyReport(studyOf({ kind: "hosting", fleet: "F" }, runs)).tables[0].rows).toEqual([
    ["Immediate charging", "5,000", "Line <b>", "At 5,100 vehicles: Line <b> cannot carry enough."],
    ["Smart charging", "at least 5,000", "–", ""],
    ["V2G", "at least 5,000", "–", ""],
  ]);
});

test("typed values may have decimal commas and percentages, and never lose a thousand", () => {
  expect(readValueList("evs", "0,5; 1,5;2").values).toEqual([0.5, 1.5, 2]);
  expect(readValueList("pluggedShare", "50% 0.8, 0.8").values).toEqual([0.5, 0.8]);
  for (const text of ["1,000", "two", "", "-1"]) expect(readValueList("evs", text).fault).toEqual(expect.any(String));
});
