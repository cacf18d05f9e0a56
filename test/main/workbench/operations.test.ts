import { expect, test } from "vitest";
import { resolveDataFolder } from "../../../main/workbench/data-folder.js";
import { fileNameFor } from "../../../main/workbench/file-name.js";
import { emptyDraft } from "../../../solver/case/draft.js";
import { unpack } from "../../../solver/case/packed.js";
import { sixBus } from "../../db/support.js";
import { workbenchForTest } from "./support.js";

const DAY_MS = 86_400_000;

test("the gateway refuses what is not a valid call, and says why", async () => {
  const { api, workbench } = await workbenchForTest();
  const refusals = [
    ["constructor", {}, 'no operation "constructor"'],
    ["cases.get", { caseId: "1 OR 1" }, "caseId"],
    ["cases.get", { caseId: 1, extra: true }, "extra"],
    ["cases.get", { caseId: 99 }, "no longer there"],
    ["cases.create", { draft: [] }, "must be a JSON object"],
    ["bin.put", { table: "documents", id: 1 }, "table"],
    ["examples.open", { file: "../package.json" }, "no example"],
    ["runs.start", { caseId: 1, runs: [{ name: "Run", settings: { tolerance: -1 } }] }, "Tolerance must be above 0"],
  ];
  for (const [name, input, cause] of refusals)
    await expect(api(name, input)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringContaining(cause),
    });
  expect(unpack(await workbench.answer(Uint8Array.of(1, 2, 3)))).toHaveProperty("error");
});

test("a case with problems is saved but not solved, and the problems name their cells", async () => {
  const { api, states } = await workbenchForTest();
  const draft = sixBus();
  draft.generators[1].maxMw = "lots";
  const { summary } = await api("cases.create", { draft });
  await expect(api("runs.start", { caseId: summary.id, runs: [{ name: "Run", settings: {} }] })).rejects.toMatchObject({
    problems: [{ table: "generators", row: 1, field: "maxMw" }],
  });
  expect(await states()).toEqual([]);
});

test("an unfinished case goes to a file and back, under a name of its own", async () => {
  const { api } = await workbenchForTest();
  const draft = { ...emptyDraft("IEEE 118"), fleets: [{ id: "F1", vehicles: "many" }] };
  await api("cases.create", { draft });
  const file = await api("cases.toFile", { draft });
  expect((await api("cases.fromFile", { file })).draft).toEqual({ ...draft, name: "IEEE 118 (2)" });
  await expect(
    api("cases.fromFile", { file: { name: "cut.json", bytes: file.bytes.subarray(0, 40) } }),
  ).rejects.toThrow("cut.json");
  expect((await api("workspace.overview")).cases).toHaveLength(2);
});

test("a run's inputs are restored as a case, and its result is saved as a file", async () => {
  const { api, states } = await workbenchForTest();
  const { summary } = await api("cases.create", { draft: sixBus() });
  const [{ id: runId }] = await api("runs.start", { caseId: summary.id, runs: [{ name: "Base", settings: {} }] });
  await api("cases.save", { caseId: summary.id, draft: emptyDraft("Emptied") });
  await expect.poll(states).toEqual(["optimal"]);
  expect((await api("runs.restoreInputs", { runId })).draft).toEqual({ ...sixBus(), name: "Six-bus week, as in Base" });
  const { name, bytes } = await api("runs.toFile", { runId });
  const result = JSON.parse(new TextDecoder().decode(bytes));
  expect([name, result.format, result.fleets.F1.chargeMw.length]).toEqual([
    "Emptied - Base.result.json",
    "gridfleet-result",
    168,
  ]);
  expect(result.cost).toBeCloseTo(477_010.79, 0);
});

test("upkeep backs up once a day, and purges what was deleted over 30 days ago", async () => {
  const { api, workbench } = await workbenchForTest();
  const countsAfter = async (days) => {
    await workbench.workspace.upkeep(Date.now() + days * DAY_MS);
    const { backups, deleted } = await api("storage.describe");
    return [backups.length, deleted.length];
  };
  expect(await countsAfter(0)).toEqual([0, 0]);
  for (const _ of [1, 2]) await api("cases.create", { draft: sixBus() });
  await api("bin.put", { table: "cases", id: 2 });
  expect([await countsAfter(0), await countsAfter(0.5), await countsAfter(29), await countsAfter(31)]).toEqual([
    [1, 1],
    [1, 1],
    [2, 1],
    [3, 0],
  ]);
});

test("a stored preference that this release does not understand is forgotten", async () => {
  const { api, workbench } = await workbenchForTest();
  await workbench.workspace.storage.preferences.set({ theme: "sepia", settings: { policy: "smart" } });
  expect((await api("workspace.overview")).preferences).toEqual({ settings: { policy: "smart" } });
});

test.each([
  ["../../etc/passwd", "etc passwd.json"],
  ['<img src="x">: why?', "img src= x why.json"],
  ["NUL", "_NUL.json"],
  [" . ", "GridFleet.json"],
])("the title %s becomes the file %s", (title, name) => expect(fileNameFor(title, "json")).toBe(name));

test.skipIf(process.platform === "win32")("the flag moves the data folder, and then the environment", () => {
  const env = { GRIDFLEET_DATA: "/from/env", XDG_DATA_HOME: "/xdg" };
  expect(resolveDataFolder("/from/flag", env, "linux")).toBe("/from/flag");
  expect(resolveDataFolder(undefined, env, "linux")).toBe("/from/env");
  expect(resolveDataFolder(undefined, { XDG_DATA_HOME: "/xdg" }, "linux")).toBe("/xdg/gridfleet");
});
