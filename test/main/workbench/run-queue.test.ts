import { expect, test } from "vitest";
import { unpack } from "../../../solver/case/packed.js";
import { sixBus } from "../../db/support.js";
import { heldSolver, workbenchForTest } from "./support.js";

async function queued(count) {
  const solvers = heldSolver();
  const bench = await workbenchForTest({ solvers });
  const { summary } = await bench.api("cases.create", { draft: sixBus() });
  const requests = Array.from({ length: count }, () => ({ name: "Run", settings: {} }));
  const runs = await bench.api("runs.start", { caseId: summary.id, runs: requests });
  await expect.poll(() => solvers.solves.length).toBe(1);
  return { ...bench, solves: solvers.solves, caseId: summary.id, runs };
}

test("runs go one at a time, each on the inputs that it was queued with", async () => {
  const { api, states, solves, caseId, runs } = await queued(2);
  expect(runs.map(({ name }) => name)).toEqual(["Run", "Run (2)"]);
  expect(await states()).toEqual(["running", "queued"]);
  await api("cases.save", { caseId, draft: { ...sixBus(), hours: 24 } });
  solves[0].end("optimal", { cost: 7 });
  await expect.poll(() => solves.length).toBe(2);
  expect(await states()).toEqual(["optimal", "running"]);
  expect(solves[1].study.hours).toBe(168);
  expect(unpack((await api("runs.contents", { runId: runs[0].id })).result).cost).toBe(7);
});

test("cancelling a queued run or the running one leaves the rest going", async () => {
  const { api, states, solves, runs } = await queued(3);
  await api("runs.cancel", { runId: runs[1].id });
  expect(await states()).toEqual(["running", "cancelled", "queued"]);
  await api("runs.cancel", { runId: runs[0].id });
  await expect.poll(states).toEqual(["cancelled", "cancelled", "running"]);
  await expect.poll(() => solves.length).toBe(2);
});

test("a burst of progress reaches the window as a few events, and the log keeps every iteration", async () => {
  const { api, events, solves, runs } = await queued(1);
  const { onProgress } = solves[0];
  onProgress({
    kind: "plan",
    subHorizons: [
      { startHour: 0, endHour: 84 },
      { startHour: 84, endHour: 168 },
    ],
  });
  onProgress({ kind: "subHorizon", index: 1, state: "solving" });
  for (let iteration = 1; iteration <= 500; iteration++)
    onProgress({
      kind: "iteration",
      fraction: 0.5,
      record: { iteration, cost: 9, mismatch: 0.1, seconds: 1, subHorizonSeconds: [] },
    });
  await expect.poll(() => events.at(-1).progress?.history.length).toBe(500);
  expect(events.at(-1).progress.subHorizons.map(({ state }) => state)).toEqual(["waiting", "solving"]);
  expect(events.filter(({ kind }) => kind === "progress")).toHaveLength(2);
  expect((await api("workspace.overview")).progress.fraction).toBe(0.5);
  const log = await api("runs.log", { runId: runs[0].id });
  expect(log.filter(({ text }) => text.startsWith("Iteration"))).toHaveLength(500);
});

test("a name given while the run is going outlasts its end", async () => {
  const { api, events, solves, runs } = await queued(1);
  await api("runs.describe", { runId: runs[0].id, name: "Baseline", notes: "For Monday" });
  solves[0].end("feasible");
  await expect
    .poll(() => events.at(-1).run)
    .toMatchObject({ name: "Baseline", notes: "For Monday", state: "feasible" });
});

test("quitting interrupts the queue, and an interrupted run can be run again", async () => {
  const { workbench, dataFolder, runs } = await queued(2);
  await workbench.close();
  const { api, states } = await workbenchForTest({ dataFolder, solvers: heldSolver() });
  expect(await states()).toEqual(["interrupted", "interrupted"]);
  expect((await api("runs.log", { runId: runs[0].id })).at(-1).text).toContain("GridFleet was closed");
  await api("runs.repeat", { runId: runs[0].id });
  await expect.poll(states).toEqual(["interrupted", "interrupted", "running"]);
});

test("deleting a case cancels its runs", async () => {
  const { api, states, caseId } = await queued(2);
  await api("bin.put", { table: "cases", id: caseId });
  expect(await states()).toEqual([]);
  await api("bin.restore", { table: "cases", id: caseId });
  await expect.poll(states).toEqual(["cancelled", "cancelled"]);
});
