import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, it } from "vitest";
import { twoBusDay } from "../../solver/scenarios/support.js";

const folder = mkdtempSync(join(tmpdir(), "gridfleet-"));
const gridfleet = (line) =>
  spawnSync(process.execPath, [resolve("dist/gridfleet.cjs"), ...line.split(" ")], { cwd: folder, encoding: "utf8" });
const read = (file) => readFileSync(join(folder, file), "utf8");
writeFileSync(join(folder, "case.json"), JSON.stringify(twoBusDay()));
afterAll(() => rmSync(folder, { recursive: true }));

it("writes the same file for one seed, and another for another", () => {
  const runs = ["3 --out a.json", "3 --out b.json", "4 --out c.json"].map((rest) =>
    gridfleet(`scenarios case.json --draw 50 --keep 4 --reduce backward --seed ${rest}`),
  );
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(runs[0].stdout).toMatch(/Kept 4 of 50 draws by backward.*\nDistance lost: [\d.]+ MW/);
  expect(runs[0].stderr).toContain("No generator or line has an outage rate");
  expect(read("b.json")).toBe(read("a.json"));
  expect(JSON.parse(read("c.json")).scenarios).not.toEqual(JSON.parse(read("a.json")).scenarios);
});

it("shows by replay that planning for scenarios loses less load, and refuses the result of another case", () => {
  gridfleet("scenarios case.json --draw 100 --keep 8 --out uncertain.json");
  const [plain, planned] = ["case", "uncertain"].map((name) => {
    gridfleet(`solve ${name}.json --method central --tolerance 1e-3 --out ${name}-plan.json`);
    const { status, stdout } = gridfleet(`replay ${name}.json ${name}-plan.json --draw 10 --seed 2 --out check.json`);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Expected cost +\$[\d,]+ +95% interval/)]);
    return JSON.parse(read("check.json"));
  });
  expect(planned.expectedUnservedMwh.mean).toBeLessThan(plain.expectedUnservedMwh.mean / 2);

  writeFileSync(join(folder, "other.json"), JSON.stringify(twoBusDay({ hours: 12 })));
  for (const line of ["other.json case-plan.json", "case.json case.json", "case.json case-plan.json --out case.json"])
    expect(gridfleet(`replay ${line}`).status).toBe(2);
});

it.each([
  ["scenarios case.json --draw 5 --keep 9 --out x.json", "Cannot keep 9"],
  ["scenarios case.json --draw many --out x.json", "--draw must be a number"],
  ["scenarios case.json", "--out is missing"],
  ["scenarios none.json --out x.json", "none.json"],
  ["replay case.json", "Name a case file and its result file"],
])("refuses: %s", (line, message) => {
  const { status, stderr } = gridfleet(line);
  expect([status, stderr, existsSync(join(folder, "x.json"))]).toEqual([2, expect.stringContaining(message), false]);
});
