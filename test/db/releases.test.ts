import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { databasePath } from "../../db/storage.js";
import { readCaseFile } from "../../main/formats/case-file.js";
import packageJson from "../../package.json" with { type: "json" };
import { unpack } from "../../solver/case/packed.js";
import { GRIDFLEET, ROOT } from "../e2e/support/server.js";
import { workbenchForTest } from "../main/workbench/support.js";
import { folderForTest } from "./support.js";

const RELEASES = join(ROOT, "test/fixtures/releases");

test("this release has recorded its files", () => expect(readdirSync(RELEASES)).toContain(packageJson.version));

describe.each(readdirSync(RELEASES))("what release %s stored", (release) => {
  const [casePath, resultPath] = ["case.json", "result.json"].map((name) => join(RELEASES, release, name));
  const result = JSON.parse(readFileSync(resultPath, "utf8"));

  test("its database opens with every case and run, and its run solves to the same cost", async () => {
    const dataFolder = folderForTest();
    copyFileSync(databasePath(join(RELEASES, release)), databasePath(dataFolder));
    const { api, states } = await workbenchForTest({ dataFolder });
    const { fault, cases, runs, preferences } = await api("workspace.overview");
    expect([fault, preferences.theme]).toEqual([undefined, "dark"]);
    expect(cases.map(({ name }) => name)).toEqual(["One day", "Unfinished"]);
    expect((await api("cases.get", { caseId: cases[0].id })).draft).toEqual(readCaseFile(casePath));
    expect((await api("cases.get", { caseId: cases[1].id })).draft.fleets).toEqual([{ id: "Vans", vehicles: "many" }]);
    expect(runs).toMatchObject([{ name: "Base", notes: "Kept for ever", state: "optimal" }, { state: "interrupted" }]);
    expect((await api("storage.describe")).deleted).toMatchObject([{ name: "Deleted" }]);
    expect((await api("scenarios.lastCheck", { runId: runs[0].id })).outcomes).toHaveLength(3);
    expect((await api("runs.log", { runId: runs[0].id })).at(-1).text).toBe("Ended: optimal");
    expect(
      JSON.parse(JSON.stringify(unpack((await api("runs.contents", { runId: runs[0].id })).result))),
    ).toMatchObject(result);

    await api("runs.repeat", { runId: runs[0].id });
    await expect.poll(states).toEqual(["optimal", "interrupted", "optimal"]);
    expect((await api("workspace.overview")).runs[2].outcome.cost / result.cost).toBeCloseTo(1, 5);
  });

  test("its case file and result file make a report", () => {
    const report = join(folderForTest(), "report.html");
    execFileSync(process.execPath, [GRIDFLEET, "export", casePath, resultPath, "--out", report], { stdio: "pipe" });
    expect(readFileSync(report, "utf8")).toContain(`$${Math.round(result.cost).toLocaleString("en-US")}`);
  });
});
