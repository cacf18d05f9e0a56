import { expect, test } from "vitest";
import { renderReport } from "../../../main/formats/report/render-report.js";
import { infeasibleRun, stormyRun, workedRun } from "../../presentation/worked-example.js";

const headings = (page) => [...page.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, title]) => title);
const unsolved = ({ name, study }) => ({ name, study });

const shortOfPower = infeasibleRun();
shortOfPower.result.causes.push({ kind: "capacity", ids: [], hours: [2], message: "Demand is too high." });

const REPORTS = {
  "a case": [
    [unsolved(workedRun())],
    ["Network at the peak of demand", "Fleets", "Trips", "Generators", "Lines"],
    "1 fleet with 100 vehicles",
  ],
  "a run": [
    [workedRun()],
    ["Optimal", "Fleet timeline", "Generation and demand", "Prices by bus", "Line loading", "Cost breakdown"],
    "$3,398",
  ],
  "a stochastic run": [
    [stormyRun()],
    ["Reserve of all units", "Cost distribution", "Cost by scenario"],
    "16.0 MWh of load goes unserved at bus B",
  ],
  "an infeasible run": [
    [shortOfPower],
    ["Why there is no schedule", "Demand against what the units can give"],
    "Fleets › Vans › Max charge",
  ],
  "a comparison": [
    [
      workedRun(),
      workedRun({ name: "Smart", settings: { policy: "smart" }, result: { cost: 3500, lowerBound: 3500 } }),
      infeasibleRun({ policy: "immediate" }),
    ],
    ["What the charging policy is worth", "What changed", "Key figures", "Net demand", "Fleet timeline of “Smart”"],
    "V2G saves $102.00",
  ],
};

test.each(Object.entries(REPORTS))("the report of %s stands by itself", (_, [entries, titles, text]) => {
  const page = renderReport(entries);
  expect(headings(page)).toEqual(expect.arrayContaining(titles));
  expect(page).toContain(text);
  expect(page).toContain("<svg");
  expect(page).not.toMatch(/<script|<link|<img|https?:|NaN|undefined|Infinity/);
});

test.each([
  "<img src=x onerror=alert(1)>",
  "</title></style><script>",
  "__proto__",
  'a" class="b" d="1.2345',
  "{a|b} $& {c}",
])("the name %s stays text", (hostile) => {
  const run = workedRun({
    name: hostile,
    fleetId: hostile,
    study: { name: hostile, notes: hostile },
    result: { notes: [hostile] },
  });
  const tagsOf = (entries) => new Set([...renderReport(entries).matchAll(/<\/?([\w-]+)/g)].map(([, tag]) => tag));
  const plain = workedRun({ study: { notes: "x" }, result: { notes: ["x"] } });
  for (const entriesOf of [(one) => [one], (one) => [unsolved(one)], (one) => [one, stormyRun()]])
    expect(tagsOf(entriesOf(run))).toEqual(tagsOf(entriesOf(plain)));
  const decoded = renderReport([run]).replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  expect(decoded).toContain(`<th scope="row">${hostile}</th>`);
});

test("one bus for one hour, with no lines or fleets, leaves out what it does not have", () => {
  const study = {
    hours: 1,
    buses: [{ id: "A" }],
    lines: [],
    fleets: [],
    generators: [{ id: "G", bus: "A", maxMw: 9 }],
    loads: [],
  };
  const result = {
    cost: 0,
    subHorizons: [],
    generators: { G: { mw: [0], reserveMw: [0] } },
    fleets: {},
    lines: {},
    buses: { A: { price: [0], angleDeg: [0] } },
  };
  const page = renderReport([workedRun({ study, result })]);
  expect(headings(page)).toEqual([
    "Optimal",
    "Generation and demand",
    "Price",
    "Cost breakdown",
    "Generation cost by unit",
    "Settings and effort",
  ]);
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
});

test("a fleet that fails by itself gets no chart of the grid", () => {
  expect(headings(renderReport([infeasibleRun()]))).toEqual(["Why there is no schedule", "Settings and effort"]);
});

test("a case cannot be compared with a run", () => {
  expect(() => renderReport([workedRun(), unsolved(workedRun())])).toThrow(/each have a result/);
});
