import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { unpack } from "../../solver/case/packed.js";
import { folderForTest, rawSql, sixBus } from "../db/support.js";
import { planningCase } from "./support/planning-case.js";
import { childrenOf, signalAll, stillAlive } from "./support/processes.js";
import { startServer } from "./support/server.js";

const KILLS = 50;
const SIX_BUS_COST = 477_010.79;
const isActive = ({ state }) => state === "queued" || state === "running";

const bothWays = { policies: ["smart", "v2g"], hasFairEnds: true };
const STUDIES = [
  { kind: "sweep", quantity: "evs", values: [2], ...bothWays },
  { kind: "hosting", fleet: "Vans", ...bothWays },
  { kind: "security" },
  { kind: "vehicles", spread: { mostRows: 3 } },
];
const RUN_COUNTS = { sweep: 2, hosting: 2, security: 4, vehicles: 6 };

/** The solver that was killed may be the one that served a call. */
function unlessKilled(error) {
  if (!error.message.includes("ended unexpectedly")) throw error;
}

/** Large, so that a save spans many pages and a kill often falls inside one. */
const draftOf = (edit) => ({ ...sixBus(), notes: `${edit} `.repeat(40_000) });

/** Saves, solves and checks without pause, noting everything that the application confirms, until it is stopped or killed. */
function keepBusy({ api }, known) {
  let isStopped = false;
  const repeat = async (step) => {
    try {
      while (!isStopped) await step();
    } catch (error) {
      // A lost connection is the kill. Anything else is a fault.
      if (!(error instanceof TypeError)) throw error;
    }
  };
  const saving = repeat(async () => {
    const edit = ++known.attemptedEdit;
    await api("cases.save", { caseId: 1, draft: draftOf(edit) });
    known.savedEdit = edit;
  });
  const check = async () => {
    const report = await api("scenarios.replay", { runId: 2, draws: 2, seed: ++known.attemptedSeed }).catch(
      unlessKilled,
    );
    known.checkedSeed = report?.seed ?? known.checkedSeed;
  };
  const solving = repeat(async () => {
    const { runs } = await api("workspace.overview");
    for (const run of runs) if (run.outcome) known.outcomes.set(run.id, run.outcome);
    if (runs.filter(isActive).length > 1) return check();
    if (known.starts++ % 2 === 1) {
      const definition = STUDIES[known.studies++ % STUDIES.length];
      const started = await api("studies.start", { caseId: 3, definition, settings: {} }).catch(unlessKilled);
      return known.runIds.push(...(started?.runs ?? []).map(({ id }) => id));
    }
    const method = ["schur", "app", "central"][known.runIds.length % 3];
    const [{ id }] = await api("runs.start", { caseId: 2, runs: [{ name: method, settings: { method } }] });
    known.runIds.push(id);
  });
  return () => {
    isStopped = true;
    return Promise.all([saving, solving]);
  };
}

async function expectNothingLost({ api }, known) {
  const { fault, studies, runs } = await api("workspace.overview");
  expect(fault).toBeUndefined();
  const { draft } = await api("cases.get", { caseId: 1 });
  const edit = Number.parseInt(draft.notes, 10);
  expect(edit).toBeGreaterThanOrEqual(known.savedEdit);
  expect(edit).toBeLessThanOrEqual(known.attemptedEdit);
  expect(draft).toEqual(draftOf(edit));
  expect(runs.map(({ id }) => id)).toEqual(expect.arrayContaining(known.runIds));
  for (const { id, definition } of studies)
    expect(runs.filter(({ studyId }) => studyId === id)).toHaveLength(RUN_COUNTS[definition.kind]);
  const { seed, outcomes } = await api("scenarios.lastCheck", { runId: 2 });
  expect([seed >= known.checkedSeed, seed <= known.attemptedSeed, outcomes.length]).toEqual([true, true, 2]);
  for (const { id, outcome, state } of runs) {
    if (known.outcomes.has(id)) expect(outcome).toEqual(known.outcomes.get(id));
    expect(["optimal", "feasible", "failed", "interrupted"]).toContain(state);
  }
  return runs;
}

test.skipIf(process.platform === "win32")(
  `${KILLS} kills at random moments lose no saved edit, finished run or check`,
  async () => {
    const folder = folderForTest();
    const known = {
      attemptedEdit: 0,
      savedEdit: 0,
      attemptedSeed: 0,
      checkedSeed: 0,
      runIds: [],
      starts: 0,
      studies: 0,
      outcomes: new Map(),
    };
    let server = await startServer(folder);
    onTestFinished(() => server.stop());
    for (const draft of [draftOf(0), sixBus(), planningCase()]) await server.api("cases.create", { draft });
    const settled = () =>
      expect.poll(async () => (await server.api("workspace.overview")).runs.some(isActive)).toBe(false);
    const moments = fc.sample(fc.noBias(fc.record({ delayMs: fc.nat(500), victim: fc.nat(99) })), {
      seed: 7,
      numRuns: KILLS,
    });
    const orphans = [];
    for (const caseId of [2, 3])
      await server.api("runs.start", { caseId, runs: [{ name: "Before the kills", settings: {} }] });
    await settled();
    await server.api("scenarios.replay", { runId: 2, draws: 2, seed: 0 });

    for (const [index, { delayMs, victim }] of moments.entries()) {
      const started = known.runIds.length;
      const stop = keepBusy(server, known);
      // However slow the machine, some kills must fall after a run or a study has been queued.
      if (index % 4 === 0) await expect.poll(() => known.runIds.length).toBeGreaterThan(started);
      await sleep(delayMs);
      if (index % 10 === 0) {
        await expect.poll(() => childrenOf(server.pid).length).toBeGreaterThan(0);
        const solvers = childrenOf(server.pid);
        signalAll([solvers[victim % solvers.length]], "SIGKILL");
        await stop();
        await settled();
      } else {
        orphans.push(...childrenOf(server.pid));
        await server.stop("SIGKILL");
        await stop();
        server = await startServer(folder);
      }
      await expectNothingLost(server, known);
    }

    const runs = await expectNothingLost(server, known);
    expect(runs.map(({ state }) => state)).toEqual(expect.arrayContaining(["optimal", "interrupted"]));
    for (const { id: runId, state, caseId } of runs) {
      if (state === "failed")
        expect((await server.api("runs.log", { runId })).map(({ text }) => text).join()).toContain(
          "ended unexpectedly",
        );
      if (state === "optimal" && caseId === 2)
        expect(unpack((await server.api("runs.contents", { runId })).result).cost / SIX_BUS_COST).toBeCloseTo(1, 5);
    }
    // Whatever the kills left of the last study, it can be finished.
    const { id: studyId, definition } = (await server.api("workspace.overview")).studies.at(-1);
    await server.api("studies.resume", { studyId });
    await settled();
    const finished = (await server.api("workspace.overview")).runs.filter((run) => run.studyId === studyId);
    expect(finished.map(({ outcome }) => outcome.cost)).toEqual(
      Array(RUN_COUNTS[definition.kind]).fill(expect.any(Number)),
    );
    await expect.poll(() => stillAlive(orphans)).toEqual([]);
    await server.stop();
    expect(await rawSql(folder, "PRAGMA integrity_check")).toEqual([{ integrity_check: "ok" }]);
  },
);
