/** Records what this release stores, for `releases.test.ts` to open from then on. Build first. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { databasePath } from "../../db/storage.js";
import packageJson from "../../package.json" with { type: "json" };
import { emptyDraft } from "../../solver/case/draft.js";
import { freezeSolvers } from "../e2e/support/processes.js";
import { ROOT, removeFolder, scratchFolder, startServer } from "../e2e/support/server.js";

const firstDayOf = (example) => ({
  ...JSON.parse(readFileSync(join(ROOT, "examples", example), "utf8"), (_key, value) =>
    Array.isArray(value) && value.length === 168 ? value.slice(0, 24) : value,
  ),
  hours: 24,
});

async function allRunsEnded(api) {
  while (!(await api("workspace.overview")).runs.every(({ outcome }) => outcome)) await sleep(50);
}

/** Leaves the database in `target`, with the files of the draft that `fill` returns and of the first run. */
async function record(target, fill) {
  // Fails if the release has been recorded: its files must never change.
  mkdirSync(target);
  const dataFolder = scratchFolder();
  const server = await startServer(dataFolder);
  const draft = await fill(server.api);
  writeFileSync(join(target, "case.json"), (await server.api("cases.toFile", { draft })).bytes);
  writeFileSync(join(target, "result.json"), (await server.api("runs.toFile", { runId: 1 })).bytes);
  // The last run is stored as interrupted.
  await freezeSolvers(server);
  await server.api("runs.repeat", { runId: 1 });
  await server.stop();
  copyFileSync(databasePath(dataFolder), databasePath(target));
  removeFolder(dataFolder);
}

async function fillWithRuns(api) {
  const day = firstDayOf("six-bus-wind.json");
  const scenarios = day.scenarios
    .slice(0, 2)
    .map((scenario) => ({ ...scenario, outages: [{ line: "L4", start: 8, end: 12 }] }));
  const draft = { ...day, name: "One day", notes: "A day of the six-bus example with wind.", scenarios };
  const unfinished = { ...emptyDraft("Unfinished"), fleets: [{ id: "Vans", vehicles: "many" }] };
  for (const each of [draft, unfinished, emptyDraft("Deleted")]) await api("cases.create", { draft: each });
  await api("bin.put", { table: "cases", id: 3 });
  await api("preferences.set", { theme: "dark" });
  await api("runs.start", { caseId: 1, runs: [{ name: "Base", settings: {} }] });
  await allRunsEnded(api);
  await api("runs.describe", { runId: 1, notes: "Kept for ever" });
  await api("scenarios.replay", { runId: 1, draws: 3, seed: 1 });
  return draft;
}

async function fillWithStudies(api) {
  const day = firstDayOf("six-bus-sessions.json");
  const draft = {
    ...day,
    name: "A planning day",
    notes: "A day of the six-bus example, with commitment, sessions, a link and N-1 security.",
    start: "2026-07-06",
    co2Price: 20,
    security: "n-1",
    overloadCost: 200,
    spinningReserve: { mw: 10 },
    links: [{ id: "DC", from: "1", to: "5", limitMw: 20 }],
    generators: day.generators.map((unit) => ({
      ...unit,
      committable: true,
      startCost: 150,
      minUpHours: 3,
      co2TonnesPerMwh: 0.5,
    })),
    fleets: firstDayOf("six-bus.json").fleets.slice(0, 1),
    sessions: day.sessions.filter(({ end }, row) => end <= 24 && row % 10 === 0),
  };
  await api("cases.create", { draft });
  await api("runs.start", { caseId: 1, runs: [{ name: "Base", settings: {} }] });
  for (const definition of [
    { kind: "sweep", quantity: "evs", values: [1, 2], policies: ["smart", "v2g"], hasFairEnds: true },
    { kind: "hosting", fleet: draft.fleets[0].id, policies: ["immediate"], hasFairEnds: true },
  ])
    await api("studies.start", { caseId: 1, definition, settings: {} });
  await allRunsEnded(api);
  return draft;
}

const release = join(ROOT, "test/fixtures/releases", packageJson.version);
await record(release, fillWithRuns);
await record(join(release, "planning"), fillWithStudies);
