import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { unpack } from "../../solver/case/packed.js";
import { folderForTest } from "../db/support.js";
import { planningCase } from "./support/planning-case.js";
import {
  canMount,
  childrenOf,
  endSolvers,
  fillDisk,
  freezeSolvers,
  onSmallDisk,
  signalAll,
  starve,
} from "./support/processes.js";
import { startServer } from "./support/server.js";

const HOSTING = { kind: "hosting", fleet: "Vans", policies: ["smart", "v2g"], hasFairEnds: true };
const SOLVE = { caseId: 1, runs: [{ name: "Committed", settings: {} }] };
const statusOf = ({ outcome }) => outcome?.hosting?.status ?? outcome?.reason ?? outcome?.status;

/** A server with a secure case of every kind of device. */
async function planningServer(options?, dataFolder = folderForTest()) {
  const server = await startServer(dataFolder, options);
  onTestFinished(() => server.stop());
  await server.api("cases.create", { draft: planningCase({ security: "n-1" }) });
  const runsNow = async () => (await server.api("workspace.overview")).runs;
  async function statuses() {
    await expect.poll(async () => (await runsNow()).every(({ outcome }) => outcome)).toBe(true);
    return (await runsNow()).map(statusOf);
  }
  return { server, runsNow, statuses };
}

/** A study whose solvers are stopped. It is queued a second time, because setting it up needs a solver too. */
async function heldStudy(options?, dataFolder?) {
  const opened = await planningServer(options, dataFolder);
  const { server, runsNow } = opened;
  const { study } = await server.api("studies.start", { caseId: 1, definition: HOSTING, settings: {} });
  await server.api("studies.cancel", { studyId: study.id });
  const solvers = await freezeSolvers(server);
  await server.api("studies.resume", { studyId: study.id });
  await expect.poll(async () => (await runsNow()).some(({ state }) => state === "running")).toBe(true);
  return { ...opened, solvers, studyId: study.id };
}

test.skipIf(process.platform === "win32")("a hosting search that is stopped claims no limit", async () => {
  const { server, solvers, runsNow, statuses } = await heldStudy();
  await server.api("runs.keepBest", { runId: (await runsNow())[0].id });
  signalAll(solvers, "SIGCONT");
  expect(await statuses()).toEqual([expect.stringMatching(/at-least|undecided/), "limit"]);
});

test.runIf(process.platform === "linux")(
  "a point that runs out of memory fails with its cause, and the study can be finished",
  async () => {
    const { server, solvers, studyId, statuses } = await heldStudy();
    starve(solvers);
    expect(await statuses()).toContainEqual(expect.stringContaining("memory"));
    await endSolvers(server, solvers);
    await server.api("studies.resume", { studyId });
    expect(await statuses()).toEqual(["limit", "limit"]);
  },
);

test.runIf(process.platform === "linux")(
  "a commitment, a check and a draw of cars that run out of memory say so, store nothing false, and work again",
  async () => {
    const { server, statuses } = await planningServer();
    async function starved(task) {
      // A solver that has worked may have all the memory that a small task needs.
      await endSolvers(server, childrenOf(server.pid));
      const solvers = await freezeSolvers(server);
      const outcome = task().catch(({ message }) => message);
      // Warming up starts another solver only once the task has taken one.
      const countWhenWarm = () => server.api("workspace.warmUp").then(() => childrenOf(server.pid).length);
      await expect.poll(countWhenWarm).toBeGreaterThan(solvers.length);
      starve(solvers);
      return outcome.finally(() => endSolvers(server, solvers));
    }
    const solve = () => server.api("runs.start", SOLVE).then(statuses);
    expect(await starved(solve)).toEqual([expect.stringContaining("memory")]);
    expect((await solve())[1]).toBe("optimal");

    const check = (seed) => server.api("scenarios.replay", { runId: 2, draws: 4, seed });
    const first = await check(1);
    expect(await starved(() => check(2))).toContain("memory");
    expect(await server.api("scenarios.lastCheck", { runId: 2 })).toEqual(first);

    const definition = { kind: "vehicles", spread: { mostRows: 5 } };
    const drawCars = () => server.api("studies.start", { caseId: 1, definition, settings: {} });
    expect(await starved(drawCars)).toContain("memory");
    expect((await server.api("workspace.overview")).studies).toEqual([]);
    expect((await drawCars()).runs).toHaveLength(6);
  },
);

test.runIf(canMount)(
  "on a full disk a study's points stay in memory with their inputs, and are stored when there is room",
  async () => {
    const dataFolder = folderForTest();
    const { server, solvers, runsNow } = await heldStudy(onSmallDisk(dataFolder), dataFolder);
    const filler = fillDisk(server, dataFolder);
    signalAll(solvers, "SIGCONT");
    await expect.poll(async () => (await runsNow()).at(-1).saveFault).toContain("is full");
    const { id: runId, outcome } = (await runsNow()).at(-1);
    const storedSize = async () => unpack((await server.api("runs.contents", { runId })).study).fleets[0].vehicles;
    expect(await storedSize()).toBe(outcome.hosting.vehicles);
    await expect(server.api("studies.start", { caseId: 1, definition: HOSTING, settings: {} })).rejects.toThrow(
      "is full",
    );
    const check = await server.api("scenarios.replay", { runId, draws: 4, seed: 1 });
    const lastCheck = () => server.api("scenarios.lastCheck", { runId });
    expect(await lastCheck()).toEqual(check);

    rmSync(filler);
    await expect.poll(async () => (await runsNow()).some(({ saveFault }) => saveFault)).toBe(false);
    await server.api("workspace.reopen");
    expect([(await runsNow()).map(statusOf), await storedSize(), await lastCheck()]).toEqual([
      ["limit", "limit"],
      outcome.hosting.vehicles,
      check,
    ]);
  },
);
