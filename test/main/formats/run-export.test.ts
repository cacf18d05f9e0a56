import { join } from "node:path";
import readXlsxFile from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { readCheckFile } from "../../../main/formats/export/check-file.js";
import { exportBytes, sheetsOf } from "../../../main/formats/export/export-file.js";
import { scheduleSheets, vehicleSheets } from "../../../main/formats/export/vehicle-sheets.js";
import { writeCsvFolder } from "../../../main/formats/export/write-csv.js";
import { workbookBytes } from "../../../main/formats/export/write-workbook.js";
import { renderReport } from "../../../main/formats/report/render-report.js";
import { scenarioView } from "../../../presentation/scenario-view.js";
import { checkOf, committedRun, workedRun } from "../../presentation/worked-example.js";
import { commandLine } from "../../support/command-line.js";

const { folder, gridfleet, write, text } = commandLine();
const rowsOf = (sheets, name) => [...sheets.find((sheet) => sheet.name === name).rows()];

/** The worked session, many times over. */
function manySessions(count) {
  const { study } = committedRun();
  const sessions = Array.from({ length: count }, (_, k) => ({ ...study.sessions[0], id: `S${k}` }));
  const series = { chargeKw: [1, 1, 1] };
  return committedRun({
    study: { sessions },
    result: { sessions: Object.fromEntries(sessions.map(({ id }) => [id, series])) },
  });
}

describe("a run's workbook", () => {
  it("has the earnings, the new figures and each session's schedule, as numbers that another reader finds", async () => {
    const run = { ...committedRun(), check: checkOf({ plannedCost: 3810, cost: 5000 }) };
    const book = await readXlsxFile(Buffer.from(await exportBytes({ runs: [run] }, "xlsx")));
    const sheet = (name) => book.find((one) => one.sheet === name).data;
    expect(Object.fromEntries(sheet("Run summary").map(([item, , value]) => [item, value]))).toMatchObject({
      Case: "Wind and gas",
      "Start-up cost": 700,
      "EVs earn": 175,
      "CO₂": 40,
      Curtailed: 45,
      Starts: 2,
      "Cost out of sample": 5000,
      "Out-of-sample check": expect.stringMatching(/much worse/),
    });
    expect(sheet("Run bills")[1]).toEqual(["S", "Home", "B", 1000, 14, 5, 140, 175, 10, -25, -0.025]);
    expect(sheet("Run session schedules").at(-1)).toEqual(["S", 1000, 2, "Mon 02:00", "B", 0, 5, 35, 9]);
    expect(sheet("Run commitment").map((row) => row[2])).toEqual(["G (1 = on)", 1, 0, 1, 1]);
    expect(sheet("Run dc link flows")[3]).toEqual([2, "Mon 02:00", 10]);
  });

  it("leaves out the schedules of very many sessions and says so, while the CSV files keep them", () => {
    const runs = [manySessions(5)];
    const [inWorkbook, inCsv] = [sheetsOf({ runs }, 100), sheetsOf({ runs })];
    const hasSchedules = (sheets) => sheets.some(({ name }) => name === "Run session schedules");
    expect([inWorkbook, inCsv].map(hasSchedules)).toEqual([false, true]);
    expect(rowsOf(inWorkbook, "Run summary").at(-1)[0]).toBe("Left out");
    expect(rowsOf(inWorkbook, "Run bills")).toHaveLength(5);
  });
});

it("a sheet with more rows than Excel has is refused", async () => {
  const rows = () => Array(1_048_576).fill([1]);
  await expect(workbookBytes([{ name: "Long", headers: ["A"], keyColumns: 1, rows }])).rejects.toThrow(
    /Long has over 1,048,576 rows/,
  );
});

describe("each vehicle's schedule", () => {
  it("is split over sheets at the row limit, and never within a vehicle", () => {
    const view = scenarioView(manySessions(5));
    const sheets = scheduleSheets("schedules", view, view.sessions, 7);
    expect(sheets.map(({ name, rows }) => [name, [...rows()].length])).toEqual([
      ["Run schedules", 6],
      ["Run schedules 2", 6],
      ["Run schedules 3", 3],
    ]);
  });

  it("is that of one of a fleet's vehicles", () => {
    const rows = rowsOf(vehicleSheets(workedRun()), "Run schedules");
    expect(rows.slice(1, 3)).toEqual([
      ["Vans", 100, 1, "Mon 01:00", "driving", 0, 0, undefined, 160],
      ["Vans", 100, 2, "Mon 02:00", "B", 0, 40, 30, 120],
    ]);
  });
});

it("a report shows commitment, congestion and the check, or says that there is none", () => {
  const run = committedRun();
  const report = renderReport([run]);
  for (const heading of ["Commitment", "Spinning reserve", "Generation by kind", "Congestion", "Sessions"])
    expect(report).toContain(`<h2>${heading}</h2>`);
  expect(report).toContain("has had no out-of-sample check");
  expect(renderReport([{ ...run, check: checkOf({ plannedCost: 3810, cost: 5000 }) }])).toMatch(
    /class="warning">This plan does much worse.*<h2>Out-of-sample check/s,
  );
});

describe("on the command line", () => {
  const { study } = workedRun();
  write("case.json", { ...study, lines: [...study.lines, { ...study.lines[0], id: "AB2" }] });
  const solved = gridfleet("solve case.json --method central --out run.json");

  it("exports chosen vehicles, and names one that is not there", async () => {
    await solved;
    expect(await gridfleet("export case.json run.json --vehicles Vans --out vans")).toMatchObject({ status: 0 });
    expect(() => writeCsvFolder(join(folder, "vans"), vehicleSheets(workedRun()))).not.toThrow();
    expect(text("vans/run-bills.csv")).toMatch(/^\ufeffFleet,Charged.*\r?\nVans,/);
    expect(await gridfleet("export case.json run.json --vehicles Vans,Bus --out x.xlsx")).toMatchObject({
      status: 2,
      told: expect.stringContaining('"Bus"'),
    });
  });

  it("screens a run against N-1, and shows its own check but no other's", async () => {
    await solved;
    await gridfleet("replay case.json run.json --draw 2 --seed 1 --out check.json");
    const outcome = await gridfleet("export case.json run.json --screen n-1 --check check.json --out all");
    expect(outcome, outcome.told).toMatchObject({ status: 0 });
    expect(text("all/run-security.csv")).toMatch(/AB2,AB,Overloaded,Mon 02:00/);
    expect(text("all/run-summary.csv")).toMatch(/Over 2 fresh draws/);
    write("other.json", checkOf({ plannedCost: 1 }));
    expect(() => readCheckFile(join(folder, "other.json"), workedRun().result)).toThrow(/check of another run/);
    expect(() => readCheckFile(join(folder, "case.json"), workedRun().result)).toThrow(/not an out-of-sample check/);
  });
});
