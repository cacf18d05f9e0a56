import { expect, test } from "vitest";
import { compareRuns } from "../../presentation/compare/comparison.js";
import { overlayCharts, sharedCalendar } from "../../presentation/compare/overlays.js";
import { infeasibleRun, stormyRun, workedRun } from "./worked-example.js";

const rowOf = (table, label) => table.rows.find(([name]) => name === label)?.slice(1);
const costing = (policy, cost, lowerBound = cost) =>
  workedRun({ name: policy, settings: { policy }, result: { cost, lowerBound } });

test("changes name the cell, and pass over order, labels and defaults that are spelt out", () => {
  const [before, after] = [workedRun(), workedRun()];
  after.study.notes = "Only a note";
  after.study.generators.reverse();
  after.study.generators[0].minMw = 0;
  after.study.fleets[0].trips.reverse();
  expect(compareRuns([before, after]).changes.rows).toEqual([]);

  after.study.fleets[0].maxChargeMw = 12;
  after.study.fleets[0].trips[0].energyMwh = 3;
  after.study.profiles.town[2] = 100;
  after.study.lines.push({ id: "AB2", from: "A", to: "B", reactance: 0.2 });
  after.study.outages = [{ line: "AB", start: 1, end: 3 }];
  const { changes, finding, contenders } = compareRuns([before, after]);
  expect(changes.rows).toEqual([
    ["Lines", "1", "2, with AB2"],
    ["Planned outages", "none", "AB Mon 01:00–03:00"],
    ["Fleets › Vans › Max charge (MW)", "10", "12"],
    ["Trips › Vans › trip 2 › Driving energy (MWh)", "2", "3"],
    ["Profiles › town", "peak 70.0, mean 40.0", "peak 100.0, mean 45.0"],
  ]);
  expect(finding).toBeUndefined();
  expect(contenders.map(({ name }) => name)).toEqual(["Run (1)", "Run (2)"]);
});

test("a profile that is only shifted still shows as changed", () => {
  const shifted = workedRun({ study: { profiles: { town: [20, 30, 50, 70, 40, 30] } } });
  expect(new Set(rowOf(compareRuns([workedRun(), shifted]).changes, "Profiles › town")).size).toBe(2);
});

test("runs that differ in policy say what V2G and smart charging are worth", () => {
  const { finding, figures } = compareRuns([costing("immediate", 4000), costing("smart", 3500), costing("v2g", 3398)]);
  expect(finding.sentences).toEqual([
    "V2G saves $102.00 against smart charging over 6 hours (proven: exactly $102.00): 2.91% of the cost, or $1.02 per vehicle.",
    "Smart charging saves $500.00 against immediate charging over 6 hours (proven: exactly $500.00): 12.50% of the cost, or $5.00 per vehicle.",
    "V2G saves $602.00 against immediate charging over 6 hours (proven: exactly $602.00): 15.05% of the cost, or $6.02 per vehicle.",
    "Under V2G the EVs feed back 4.00 MWh, and earn $120.00 for it.",
  ]);
  expect(rowOf(figures, "Total cost")).toEqual(["$4,000", "$3,500", "−$500 (−12.50%)", "$3,398", "−$602 (−15.05%)"]);
});

test("V2G gets no credit for what smart charging saves alone", () => {
  const { finding } = compareRuns([costing("immediate", 4000), costing("smart", 3500), costing("v2g", 3500)]);
  expect(finding.sentences[0]).toBe("V2G saves nothing against smart charging.");
  expect(finding.sentences.filter((sentence) => sentence.includes("saves $"))).toEqual([
    expect.stringMatching(/^Smart charging saves \$500/),
  ]);
});

test("charging from the sun does not count as a higher peak", () => {
  const [smart, v2g] = [costing("smart", 3500), costing("v2g", 3398)];
  for (const { study } of [smart, v2g]) study.generators[1].profile = "town";
  // V2G charges 60 MW more from the cheap unit, now a renewable, and feeds back 4 MW more at the peak.
  v2g.result.fleets.Vans.chargeMw[0] += 60;
  v2g.result.generators.Cheap.mw[0] += 60;
  smart.result.fleets.Vans.dischargeMw[2] = 0;
  const { finding, figures } = compareRuns([smart, v2g]);
  expect(finding.sentences[1]).toBe(
    "With V2G, the peak that renewables leave to the other units is 4.00 MW lower than with smart charging.",
  );
  expect(rowOf(figures, "Peak net demand").slice(0, 2)).toEqual(["80.0 MW", "110.0 MW"]);
  expect(rowOf(figures, "Peak residual demand").slice(0, 2)).toEqual(["20.0 MW", "16.0 MW"]);
});

test("a saving inside the proven gap is not claimed, and an impossible policy is named", () => {
  const { sentences } = compareRuns([
    costing("v2g", 3398),
    costing("smart", 3400, 3390),
    infeasibleRun({ policy: "immediate" }),
  ]).finding;
  expect(sentences[0]).toMatch(/^V2G saves nothing.* \(proven: \$0.00 to \$2.00/);
  expect(sentences.at(-1)).toMatch(/^Immediate charging has no valid schedule/);
});

test("runs that differ in method give iterations, relative error and time against the centralised one", () => {
  const app = workedRun({
    name: "APP",
    settings: { method: "app" },
    result: { cost: 3398.3398, iterations: 3, seconds: 3, criticalPathSeconds: 0.9 },
  });
  const { finding } = compareRuns([app, workedRun({ name: "One", settings: { method: "central" } })]);
  expect(finding.table.rows[0]).toEqual([
    "APP",
    "Decomposed, APP",
    "2",
    "3 + 1",
    "$3,398.34",
    "1e-4",
    "3.00 s",
    "0.90 s",
  ]);
  expect(finding.sentences).toEqual([
    "“APP” reaches a cost $0.34 above “One”, and takes 1.5 times as long. With a core for each sub-horizon it would take 55% less time.",
  ]);
});

test("a stochastic run is compared with a deterministic one of another case", () => {
  const other = workedRun({ study: { name: "Other", start: "2026-07-06" } });
  const { changes, figures, contenders } = compareRuns([other, stormyRun(), infeasibleRun()]);
  expect(contenders.map(({ name }) => name)).toEqual(["Other: Run", "Two towns: Stormy", "Two towns: Run"]);
  expect(rowOf(changes, "Scenarios")).toEqual(["none", "1, with Storm", "none"]);
  expect(rowOf(figures, "Lost load cost")).toEqual(["$0", "$3,200", "+$3,200", "–", "–"]);
  expect(sharedCalendar(contenders)).toEqual({ hours: 6, start: undefined });
  expect(overlayCharts(contenders).map(({ key }) => key.length)).toEqual([2, 2, 2, 2, 2]);
});

test("changes are measured against the first run that has a schedule", () => {
  const { figures } = compareRuns([
    infeasibleRun({ policy: "immediate" }),
    costing("smart", 3500),
    costing("v2g", 3398),
  ]);
  expect(figures.columns.map(({ label }) => label)).toEqual(["Figure", "Run", "smart", "v2g", "Change"]);
  expect(rowOf(figures, "Total cost")).toEqual(["–", "$3,500", "$3,398", "−$102 (−2.91%)"]);
});

test("many runs get one column each, and a row for the change in cost", () => {
  const { figures } = compareRuns([4000, 4000, 3000, 5000].map((cost) => costing("v2g", cost)));
  expect(rowOf(figures, "Change in cost")).toEqual(["", "same", "−$1,000 (−25.00%)", "+$1,000 (+25.00%)"]);
});
