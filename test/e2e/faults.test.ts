import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { databasePath } from "../../db/storage.js";
import { unpack } from "../../solver/case/packed.js";
import { addRun, folderForTest, sixBus, withStorage } from "../db/support.js";
import {
  axeViolations,
  downloadOf,
  openExample,
  renameCase,
  runList,
  saved,
  solve,
  solveButton,
} from "./support/app.js";
import { appForTest } from "./support/for-test.js";
import {
  canMount,
  endSolvers,
  fillDisk,
  freezeSolvers,
  onSmallDisk,
  signalAll,
  starve,
  stillAlive,
  withMount,
} from "./support/processes.js";

const alertOf = (page) => page.getByRole("alert").first().innerText();
const button = (page, name) => page.getByRole("button", { name });

async function folderWithCase() {
  const dataFolder = folderForTest();
  await withStorage(dataFolder, async (storage) => {
    await storage.cases.create(sixBus());
    await storage.backUp();
  });
  return dataFolder;
}

describe.skipIf(!canMount)("on a disk of its own (needs unshare)", () => {
  test("a full disk keeps edits and a finished run in memory, says so, and saves them when there is room", async () => {
    const dataFolder = folderForTest();
    const { page, server } = await appForTest({ dataFolder, ...onSmallDisk(dataFolder) });
    await openExample(page);
    const solvers = await freezeSolvers(server);
    await solveButton(page).click();
    await page.getByRole("region", { name: "Progress" }).waitFor();
    const filler = fillDisk(server, dataFolder);

    signalAll(solvers, "SIGCONT");
    expect(await alertOf(page)).toMatch(/The run "Run 1" is not saved.*is full/s);
    expect(JSON.parse(await downloadOf(page, () => button(page, "Save as a file…").click())).status).toBe("optimal");
    await renameCase(page, "Kept in memory");
    await page.locator(".save-state.failed").waitFor();
    expect(await alertOf(page)).toMatch(/Your latest edits are not saved.*is full/s);
    expect(JSON.parse(await downloadOf(page, () => button(page, "Save as a file…").click())).name).toBe(
      "Kept in memory",
    );
    expect(await axeViolations(page)).toEqual([]);

    rmSync(filler);
    await saved(page);
    await page.getByRole("alert").waitFor({ state: "detached" });
    await server.api("workspace.reopen");
    expect(await server.api("workspace.overview")).toMatchObject({
      cases: [{ name: "Kept in memory" }],
      runs: [{ state: "optimal" }],
    });
  });

  test("a read-only data folder can be looked at, and says why nothing is saved", async () => {
    const dataFolder = await folderWithCase();
    const { page } = await appForTest({ dataFolder, command: withMount('mount --bind -o ro "$0" "$0"', dataFolder) });
    await page.getByText("You can look and export, but not save or solve").waitFor();
    await page.locator(".side-link").click();
    await renameCase(page, "Not stored");
    expect(await alertOf(page)).toMatch(/not saved.*may not write to.*--data/s);
  });
});

test("a damaged database is reported, and its backup is restored from the window", async () => {
  const dataFolder = await folderWithCase();
  writeFileSync(databasePath(dataFolder), "ruined by another program");
  const { page } = await appForTest({ dataFolder });
  await page.getByRole("heading", { name: "The database is damaged" }).waitFor();
  await button(page, "Restore…").waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await button(page, "Restore…").click();
  await button(page, "Restore the backup").click();
  await page.locator(".side-link", { hasText: "Six-bus week" }).waitFor();
  const aside = readdirSync(dataFolder).find((name) => name.startsWith("set-aside"));
  expect(readFileSync(join(dataFolder, aside), "utf8")).toBe("ruined by another program");
});

test.runIf(process.platform === "linux")(
  "a solver that is killed, runs out of memory or is cancelled ends only its own run",
  async () => {
    const { page, server, errors } = await appForTest();
    await openExample(page, "IEEE 118-bus week");
    const spoilers = {
      "ended unexpectedly": (pids) => signalAll(pids, "SIGKILL"),
      memory: starve,
    };
    for (const [cause, spoil] of Object.entries(spoilers)) {
      const solvers = await freezeSolvers(server);
      await solveButton(page).click();
      await page.getByRole("region", { name: "Progress" }).waitFor();
      await page.getByRole("definition").filter({ hasText: "Not yet" }).waitFor();
      spoil(solvers);
      await page.getByRole("heading", { name: "This run failed" }).waitFor();
      await expect.poll(() => page.getByRole("log").innerText()).toContain(cause);
      await endSolvers(server, solvers);
    }

    const solvers = await freezeSolvers(server);
    await solveButton(page).click();
    await page.getByRole("region", { name: "Progress" }).getByRole("button", { name: "Cancel" }).click();
    await page.getByRole("heading", { name: "This run was cancelled" }).waitFor();
    await expect.poll(() => stillAlive(solvers).length).toBeLessThan(solvers.length);
    signalAll(solvers, "SIGCONT");

    await solve(page);
    expect((await server.api("workspace.overview")).runs.map(({ state }) => state)).toEqual([
      "failed",
      "failed",
      "cancelled",
      "optimal",
    ]);
    expect(errors).toEqual([]);
  },
);

test("with 200 stored runs, any is found and opened, and a second tab takes over from the first", async () => {
  const dataFolder = folderForTest();
  const { page, server } = await appForTest({ dataFolder });
  await openExample(page);
  await solve(page);
  const result = unpack((await server.api("runs.contents", { runId: 1 })).result);
  await server.stop();
  await expect.poll(() => alertOf(page)).toContain("server does not answer");
  expect(JSON.parse(await downloadOf(page, () => button(page, "Save as a file…").click())).name).toBe("Six-bus week");
  await withStorage(dataFolder, async (storage) => {
    const [summary] = await storage.cases.list();
    for (let number = 2; number <= 200; number++) {
      const { id } = await addRun(storage, summary, { ...result, seconds: number });
      await storage.runs.describe(id, { name: `Variant ${number}` });
    }
  });

  const reopened = await appForTest({ dataFolder });
  await expect.poll(() => runList(reopened.page).count()).toBe(200);
  await reopened.page.getByRole("searchbox", { name: "Find a case or run" }).fill("variant 137");
  await expect.poll(() => runList(reopened.page).count()).toBe(1);
  await runList(reopened.page).click();
  await reopened.page.getByRole("heading", { name: "Variant 137" }).waitFor();
  await reopened.page.getByText("$477,011").first().waitFor();

  await page.goto(reopened.server.url);
  await reopened.page.getByRole("heading", { name: "GridFleet is open in another tab" }).waitFor();
  await page.getByRole("heading", { name: "Variant 137" }).waitFor();
  expect(reopened.errors).toEqual([]);
});
