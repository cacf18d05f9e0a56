import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { databasePath } from "../../db/storage.js";
import { readCaseFile } from "../../main/formats/case-file.js";
import packageJson from "../../package.json" with { type: "json" };
import { unpack } from "../../solver/case/packed.js";
import { GRIDFLEET, ROOT } from "../e2e/support/server.js";
import { workbenchForTest } from "../main/workbench/support.js";
import { folderForTest } from "./support.js";

const RELEASES = join(ROOT, "test/fixtures/releases");

test("this release has recorded its files", () => expect(readdirSync(RELEASES)).toContain(packageJson.version));

const readResult = (folder) => JSON.parse(readFileSync(join(folder, "result.json"), "utf8"));
const releases = readdirSync(RELEASES);
const planningFolders = releases
  .map((release) => `${release}/planning`)
  .filter((name) => existsSync(join(RELEASES, name)));

/** Opens a copy of the database, whose first case and first run must equal the files beside it. */
async function opened(name) {
  const [folder, dataFolder] = [join(RELEASES, name), folderForTest()];
  copyFileSync(databasePath(folder), databasePath(dataFolder));
  const bench = await workbenchForTest({ dataFolder });
  const overview = await bench.api("workspace.overview");
  expect(overview.fault).toBeUndefined();
  const { draft } = await bench.api("cases.get", { caseId: overview.cases[0].id });
  expect(draft).toEqual(readCaseFile(join(folder, "case.json")));
  const { result } = await bench.api("runs.contents", { runId: overview.runs[0].id });
  expect(JSON.parse(JSON.stringify(unpack(result)))).toMatchObject(readResult(folder));
  return { ...bench, ...overview, cost: readResult(folder).cost };
}

test.each(releases)(
  "the database of %s opens with every case and run, and its run solves to the same cost",
  async (name) => {
    const { api, states, cases, runs, preferences, cost } = await opened(name);
    expect(preferences.theme).toBe("dark");
    expect(cases.map(({ name }) => name)).toEqual(["One day", "Unfinished"]);
    expect((await api("cases.get", { caseId: cases[1].id })).draft.fleets).toEqual([{ id: "Vans", vehicles: "many" }]);
    expect(runs).toMatchObject([{ name: "Base", notes: "Kept for ever", state: "optimal" }, { state: "interrupted" }]);
    expect((await api("storage.describe")).deleted).toMatchObject([{ name: "Deleted" }]);
    expect((await api("scenarios.lastCheck", { runId: runs[0].id })).outcomes).toHaveLength(3);
    expect((await api("runs.log", { runId: runs[0].id })).at(-1).text).toBe("Ended: optimal");

    await api("runs.repeat", { runId: runs[0].id });
    await expect.poll(states).toEqual(["optimal", "interrupted", "optimal"]);
    expect((await api("workspace.overview")).runs[2].outcome.cost / cost).toBeCloseTo(1, 5);
  },
);

test.each(planningFolders)("the database of %s opens with every study, and they export", async (name) => {
  const { api, studies, runs } = await opened(name);
  expect(studies.map(({ definition }) => definition.kind)).toEqual(["sweep", "hosting"]);
  expect(runs.map(({ state }) => state)).toEqual([...Array(6).fill("optimal"), "interrupted"]);
  const { hosting } = runs[5].outcome;
  const { bytes } = await api("studies.export", { studyId: studies[1].id, format: "zip" });
  expect(
    Object.values(unzipSync(bytes))
      .map((file) => strFromU8(file))
      .join(),
  ).toContain(`,${hosting.vehicles},limit,`);
});

test.each([...releases, ...planningFolders])("the case file and result file of %s make a report", (name) => {
  const files = ["case.json", "result.json"].map((file) => join(RELEASES, name, file));
  const report = join(folderForTest(), "report.html");
  execFileSync(process.execPath, [GRIDFLEET, "export", ...files, "--out", report], { stdio: "pipe" });
  const { cost } = readResult(join(RELEASES, name));
  expect(readFileSync(report, "utf8")).toContain(`$${Math.round(cost).toLocaleString("en-US")}`);
});
