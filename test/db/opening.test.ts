import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { listBackups, replaceDatabase } from "../../db/backups.js";
import { MIGRATIONS } from "../../db/migrations.js";
import { databasePath, Storage } from "../../db/storage.js";
import { addRun, folderForTest, rawSql, sixBus, withStorage } from "./support.js";

/** A data folder with one case, one finished run and one backup. */
async function usedFolder() {
  const folder = folderForTest();
  await withStorage(folder, async (storage) => {
    await addRun(storage, await storage.cases.create(sixBus()), { marker: "a stored result" });
    await storage.backUp();
  });
  return { folder, path: databasePath(folder) };
}

function alter(path, change) {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}

describe("a database that cannot be used is reported, and keeps every byte", () => {
  test.each([
    ["overwritten with text", "damaged", ({ path }) => writeFileSync(path, "This is not a database. ".repeat(100))],
    ["emptied", "damaged", ({ path }) => truncateSync(path, 0)],
    ["cut to one byte", "damaged", ({ path }) => truncateSync(path, 1)],
    ["cut in half", "damaged", ({ path }) => truncateSync(path, readFileSync(path).length / 2)],
    ["with pages of rubbish", "damaged", ({ path }) => alter(path, (bytes) => bytes.fill(0xab, 3 * 4096, 6 * 4096))],
    ["of another program", "damaged", ({ folder }) => rawSql(folder, "PRAGMA application_id = 7")],
    ["of a newer release", "newer", ({ folder }) => rawSql(folder, `PRAGMA user_version = ${MIGRATIONS.length + 1}`)],
  ])("%s", async (_, fault, spoil) => {
    const used = await usedFolder();
    await spoil(used);
    const before = readFileSync(used.path);
    await expect(Storage.open(used.folder)).rejects.toMatchObject({
      fault,
      message: expect.stringContaining(used.path),
    });
    expect(readFileSync(used.path).equals(before)).toBe(true);
  });
});

test("a flipped bit in a result is found, stops all writing, and never pushes out a good backup", async () => {
  const { folder, path } = await usedFolder();
  alter(path, (bytes) => bytes.write("A", bytes.indexOf("a stored result")));
  const [before, backups] = [readFileSync(path), await listBackups(path)];
  for (const discover of [(storage) => storage.runs.packed(1, "result"), (storage) => storage.backUp()])
    await withStorage(folder, async (storage) => {
      await expect(discover(storage)).rejects.toMatchObject({ fault: "damaged" });
      await expect(storage.cases.create(sixBus())).rejects.toMatchObject({ fault: "damaged" });
      expect((await storage.cases.get(1)).draft).toEqual(sixBus());
    });
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(await listBackups(path)).toEqual(backups);
});

test("restoring a backup sets the damaged file aside", async () => {
  const { folder, path } = await usedFolder();
  writeFileSync(path, "ruined");
  await expect(replaceDatabase(path, "../gridfleet.sqlite")).rejects.toThrow("no backup named");
  const asidePath = await replaceDatabase(path, (await listBackups(path))[0].name);
  expect(readFileSync(asidePath, "utf8")).toBe("ruined");
  expect(await withStorage(folder, ({ runs }) => runs.list())).toHaveLength(1);
});

test("a damaged backup is refused, and the database stays", async () => {
  const { folder, path } = await usedFolder();
  const [{ name }] = await listBackups(path);
  writeFileSync(join(folder, "backups", name), "ruined as well");
  await expect(replaceDatabase(path, name)).rejects.toMatchObject({ fault: "damaged" });
  expect(await withStorage(folder, ({ cases }) => cases.list())).toHaveLength(1);
});

test("saves go on during a backup, and the last three backups are kept", async () => {
  const { folder, path } = await usedFolder();
  await withStorage(folder, async (storage) => {
    await addRun(storage, (await storage.cases.get(1)).summary, new Float64Array(1_000_000).fill(0.25));
    for (const hours of [24, 48, 72])
      await Promise.all([storage.backUp(), storage.cases.save(1, { ...sixBus(), hours })]);
  });
  const backups = await listBackups(path);
  expect(backups).toHaveLength(3);
  await replaceDatabase(path, backups[0].name);
  expect((await withStorage(folder, ({ cases }) => cases.get(1))).draft.hours).toBe(72);
});

test("a migration runs once, after a backup", async () => {
  const { folder, path } = await usedFolder();
  const migrations = [...MIGRATIONS, "UPDATE cases SET name = name || ' migrated'"];
  for (const _ of [1, 2])
    expect(await withStorage(folder, ({ cases }) => cases.list(), migrations)).toMatchObject([
      { name: "Six-bus week migrated" },
    ]);
  expect(await listBackups(path)).toHaveLength(2);
});

test("a migration that fails leaves the old version whole", async () => {
  const { folder } = await usedFolder();
  await expect(Storage.open(folder, [...MIGRATIONS, "UPDATE cases SET name = 'half'", "NONSENSE"])).rejects.toThrow(
    "syntax",
  );
  expect(await withStorage(folder, ({ cases }) => cases.list())).toMatchObject([{ name: "Six-bus week" }]);
});

test("a data folder that is a file is explained", async () => {
  const file = join(folderForTest(), "file");
  writeFileSync(file, "");
  await expect(Storage.open(file)).rejects.toMatchObject({
    fault: "unavailable",
    message: expect.stringContaining("--data"),
  });
});
