/** Records what this release stores, for `releases.test.ts` to open from then on. Build first. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { databasePath } from "../../db/storage.js";
import packageJson from "../../package.json" with { type: "json" };
import { emptyDraft } from "../../solver/case/draft.js";
import { freezeSolvers } from "../e2e/support/processes.js";
import { ROOT, removeFolder, scratchFolder, startServer } from "../e2e/support/server.js";

const target = join(ROOT, "test/fixtures/releases", packageJson.version);
// Fails if the release has been recorded: its files must never change.
mkdirSync(target);
const dataFolder = scratchFolder();
const server = await startServer(dataFolder);
const { api } = server;

const week = JSON.parse(readFileSync(join(ROOT, "examples/six-bus-wind.json"), "utf8"), (_key, value) =>
  Array.isArray(value) && value.length === 168 ? value.slice(0, 24) : value,
);
const scenarios = week.scenarios
  .slice(0, 2)
  .map((scenario) => ({ ...scenario, outages: [{ line: "L4", start: 8, end: 12 }] }));
const draft = { ...week, name: "One day", notes: "A day of the six-bus example with wind.", hours: 24, scenarios };
const unfinished = { ...emptyDraft("Unfinished"), fleets: [{ id: "Vans", vehicles: "many" }] };
for (const each of [draft, unfinished, emptyDraft("Deleted")]) await api("cases.create", { draft: each });
await api("bin.put", { table: "cases", id: 3 });
await api("preferences.set", { theme: "dark" });
await api("runs.start", { caseId: 1, runs: [{ name: "Base", settings: {} }] });
while (!(await api("workspace.overview")).runs[0].outcome) await sleep(50);
await api("runs.describe", { runId: 1, notes: "Kept for ever" });
await api("scenarios.replay", { runId: 1, draws: 3, seed: 1 });
writeFileSync(join(target, "case.json"), (await api("cases.toFile", { draft })).bytes);
writeFileSync(join(target, "result.json"), (await api("runs.toFile", { runId: 1 })).bytes);

await freezeSolvers(server);
await api("runs.repeat", { runId: 1 });
await server.stop();
copyFileSync(databasePath(dataFolder), databasePath(target));
removeFolder(dataFolder);
