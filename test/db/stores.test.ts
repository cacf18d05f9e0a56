import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { Connection } from "../../db/connection.js";
import { databasePath } from "../../db/storage.js";
import { emptyDraft } from "../../solver/case/draft.js";
import { unpack } from "../../solver/case/packed.js";
import { addRun, folderForTest, rawSql, sixBus, withStorage } from "./support.js";

test("a half-finished draft with a hostile name is there after reopening", async () => {
  const folder = folderForTest();
  const draft = {
    ...emptyDraft("'); DROP TABLE cases; --"),
    hours: "a week",
    fleets: [{ id: "__proto__", maxMwh: "12,5x" }],
  };
  const { id } = await withStorage(folder, ({ cases }) => cases.create(draft));
  await withStorage(folder, async ({ cases }) => {
    expect((await cases.list()).map(({ name }) => name)).toEqual([draft.name]);
    expect((await cases.get(id)).draft).toEqual(draft);
  });
});

test("saves land in the order in which they were asked for, and leave no old drafts behind", async () => {
  const folder = folderForTest();
  await withStorage(folder, async ({ cases }) => {
    const { id } = await cases.create(sixBus());
    const large = { ...sixBus(), notes: "x".repeat(3_000_000) };
    await Promise.all([cases.save(id, large), cases.save(id, { ...sixBus(), hours: 24 })]);
    expect((await cases.get(id)).draft).toEqual({ ...sixBus(), hours: 24 });
  });
  expect(await rawSql(folder, "SELECT count(*) AS n FROM documents")).toEqual([{ n: 1 }]);
});

test("the fingerprint follows the data, and not the name or notes", () =>
  withStorage(folderForTest(), async ({ cases }) => {
    const { id, fingerprint } = await cases.create(sixBus());
    expect((await cases.save(id, { ...sixBus(), name: "Other", notes: "Why" })).fingerprint).toBe(fingerprint);
    expect((await cases.save(id, { ...sixBus(), hours: 24 })).fingerprint).not.toBe(fingerprint);
  }));

test("a run keeps its inputs when the case changes, and the database refuses to alter them", async () => {
  const folder = folderForTest();
  await withStorage(folder, async (storage) => {
    const summary = await storage.cases.create(sixBus());
    const { id } = await addRun(storage, summary, { cost: 1 });
    await storage.cases.save(summary.id, emptyDraft("Emptied"));
    await storage.runs.describe(id, { notes: "Kept" });
    expect(unpack(await storage.runs.packed(id, "inputs"))).toEqual(sixBus());
    expect(await storage.runs.get(id)).toMatchObject({ name: "Run", notes: "Kept", outcome: { status: "optimal" } });
    expect(await storage.runs.log(id)).toEqual([{ at: 5, text: "Done" }]);
  });
  for (const change of ["runs SET settings = '{}'", "runs SET result = inputs", "documents SET content = x'00'"])
    await expect(rawSql(folder, `UPDATE ${change}`)).rejects.toThrow("cannot change");
});

test("a deleted case comes back with its runs, and purging gives the space back", async () => {
  const folder = folderForTest();
  await withStorage(folder, async (storage) => {
    const { cases, runs, bin } = storage;
    const [kept, doomed] = [await cases.create(sixBus()), await cases.create(sixBus())];
    const run = await addRun(storage, doomed, new Float64Array(500_000).fill(0.5));
    await bin.put({ table: "cases", id: doomed.id });
    expect([await cases.list(), await runs.list()]).toEqual([[kept], []]);
    await bin.purge(Date.now() - 60_000);
    await bin.restore({ table: "cases", id: doomed.id });
    expect(await runs.list()).toMatchObject([{ id: run.id }]);

    await bin.put({ table: "cases", id: doomed.id });
    expect(statSync(databasePath(folder)).size).toBeGreaterThan(4_000_000);
    await bin.purge(Date.now());
    expect(statSync(databasePath(folder)).size).toBeLessThan(200_000);
    await expect(runs.get(run.id)).rejects.toThrow("no longer there");
    expect((await cases.get(kept.id)).draft).toEqual(sixBus());
  });
});

test("a transaction that fails halfway leaves nothing, and the next one works", async () => {
  const connection = await Connection.open(databasePath(folderForTest()), "write");
  await connection.write((sql) => sql.script("CREATE TABLE t (n INTEGER PRIMARY KEY)"));
  const failing = connection.write((sql) => sql.script("INSERT INTO t VALUES (1); INSERT INTO t VALUES (1)"));
  const next = connection.write((sql) => sql.run("INSERT INTO t VALUES (?)", 2));
  await expect(failing).rejects.toThrow("UNIQUE");
  await next;
  expect(await connection.read((sql) => sql.all("SELECT n FROM t"))).toEqual([{ n: 2 }]);
  await connection.close();
});
