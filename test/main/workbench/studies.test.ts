import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { Connection } from "../../../db/connection.js";
import { MIGRATIONS, standInForMigrations } from "../../../db/migrations.js";
import { RunStore } from "../../../db/runs.js";
import { databasePath } from "../../../db/storage.js";
import { StudyStore } from "../../../db/studies.js";
import { unpack } from "../../../solver/case/packed.js";
import { folderForTest, rawSql, sixBus } from "../../db/support.js";
import { ROOT } from "../../e2e/support/server.js";
import { heldSolver, workbenchForTest } from "./support.js";

const sweep = (values, policies) => ({ kind: "sweep", quantity: "evs", values, policies, hasFairEnds: true });

async function started(
  definition,
  { settings = { workers: 2 }, draft = sixBus(), ...options } = { solvers: heldSolver() },
) {
  const bench = await workbenchForTest(options);
  const { summary } = await bench.api("cases.create", { draft });
  const { study, runs } = await bench.api("studies.start", { caseId: summary.id, definition, settings });
  return { ...bench, solves: options.solvers?.solves, study, runs };
}

test("a sweep's values go side by side, and each policy starts from the stricter one's schedule", async () => {
  const { solves, states, runs } = await started(sweep([1, 2, 3], ["v2g", "immediate", "smart"]));
  expect(runs.slice(0, 4).map(({ name }) => name)).toEqual([
    "EVs ×1 · Immediate charging",
    "EVs ×1 · Smart charging",
    "EVs ×1 · V2G",
    "EVs ×2 · Immediate charging",
  ]);
  await expect.poll(() => solves.length).toBe(2);
  expect(solves.map(({ study, startFrom }) => [study.fleets[0].vehicles, startFrom])).toEqual([
    [3400, undefined],
    [6800, undefined],
  ]);
  solves[0].end("optimal", { cost: 7 });
  await expect.poll(() => solves.length).toBe(3);
  // A run without a schedule passes on the one before it.
  solves[2].end("failed");
  await expect.poll(() => solves.length).toBe(4);
  expect([solves[3].settings.policy, solves[3].startFrom.cost]).toEqual(["v2g", 7]);
  expect((await states()).filter((state) => state === "running")).toHaveLength(2);
});

test("the methods of a comparison go one at a time, from nothing", async () => {
  const { solves, states } = await started({ kind: "methods" });
  await expect.poll(() => solves.length).toBe(1);
  solves[0].end("optimal", { cost: 7 });
  await expect.poll(() => solves.length).toBe(2);
  expect([await states(), solves[1].startFrom]).toEqual([["optimal", "running", "queued"], undefined]);
});

test("a study that is cancelled or interrupted keeps its finished points, and can be finished after a restart", async () => {
  const first = await started(sweep([1, 2, 3], ["smart", "v2g"]));
  await expect.poll(() => first.solves.length).toBe(2);
  first.solves[0].end("optimal", { cost: 7 });
  await expect.poll(() => first.solves.length).toBe(3);
  await first.api("studies.cancel", { studyId: first.study.id });
  expect([await first.states(), first.solves.length]).toEqual([["optimal", ...Array(5).fill("cancelled")], 3]);
  await first.api("studies.resume", { studyId: first.study.id });
  await first.workbench.close();

  const solvers = heldSolver();
  const { api, states } = await workbenchForTest({ dataFolder: first.dataFolder, solvers });
  expect(await states()).toEqual(["optimal", ...Array(5).fill("interrupted")]);
  await api("studies.resume", { studyId: first.study.id });
  await expect.poll(() => solvers.solves.length).toBe(2);
  expect(solvers.solves.find(({ settings }) => settings.policy === "v2g").startFrom.cost).toBe(7);
  const { studies, runs } = await api("workspace.overview");
  expect([studies, runs.map(({ name }) => name)]).toEqual([[first.study], first.runs.map(({ name }) => name)]);
});

test("a deleted study takes its runs along, comes back with them, and is purged with its documents", async () => {
  const { api, states, study, workbench, dataFolder } = await started(sweep([1, 2], ["v2g"]));
  await api("bin.put", { table: "studies", id: study.id });
  expect(await api("workspace.overview")).toMatchObject({ studies: [], runs: [] });
  expect((await api("storage.describe")).deleted).toMatchObject([{ table: "studies", name: "Sweep: EVs" }]);
  await api("bin.restore", { table: "studies", id: study.id });
  expect(await states()).toEqual(["cancelled", "cancelled"]);
  await api("bin.put", { table: "studies", id: study.id });
  await api("bin.empty");
  await api("studies.start", { caseId: study.caseId, definition: sweep([4], ["v2g"]), settings: {} });
  await api("bin.put", { table: "cases", id: study.caseId });
  await api("bin.empty");
  await workbench.close();
  for (const table of ["studies", "study_runs", "runs", "documents"])
    expect(await rawSql(dataFolder, `SELECT * FROM ${table}`)).toEqual([]);
});

test("a hosting run stores the case at its limit, which then cannot change, and the study exports", async () => {
  const definition = { kind: "hosting", fleet: "F1", policies: ["immediate"], hasFairEnds: true };
  const { api, states, study, runs, workbench, dataFolder } = await started(definition, {
    draft: { ...sixBus(), hours: 24 },
  });
  await expect.poll(states).toEqual(["optimal"]);
  const { hosting } = (await api("workspace.overview")).runs[0].outcome;
  const stored = unpack((await api("runs.contents", { runId: runs[0].id })).study);
  expect([hosting.status, stored.fleets[0].vehicles]).toEqual(["limit", hosting.vehicles]);
  const { name, bytes } = await api("studies.export", { studyId: study.id, format: "zip" });
  expect(name).toBe("Six-bus week - Hosting F1.zip");
  expect(
    Object.values(unzipSync(bytes))
      .map((file) => strFromU8(file))
      .join(),
  ).toContain(`,${hosting.vehicles},limit,`);
  await workbench.close();
  await expect(rawSql(dataFolder, "UPDATE runs SET inputs = result")).rejects.toThrow("cannot change");
});

test("a database of 0.1.0 takes studies once it is migrated, and is read as it is where it cannot be", async () => {
  const released = databasePath(join(ROOT, "test/fixtures/releases/0.1.0"));
  const dataFolder = folderForTest();
  copyFileSync(released, databasePath(dataFolder));
  const connection = await Connection.open(databasePath(dataFolder), "read");
  await standInForMigrations(connection, 1, MIGRATIONS);
  expect([(await new RunStore(connection).list()).length, await new StudyStore(connection).list()]).toEqual([2, []]);
  await connection.close();

  const { api } = await workbenchForTest({ dataFolder, solvers: heldSolver() });
  await api("studies.start", { caseId: 1, definition: { kind: "policies" }, settings: {} });
  const { runs } = await api("workspace.overview");
  expect(runs.map(({ studyId }) => studyId)).toEqual([undefined, undefined, 1, 1, 1]);
  expect((await api("storage.describe")).backups).toHaveLength(1);
});
