import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { forkChild } from "../../../main/workers/fork-child.js";
import { WorkerPool } from "../../../main/workers/worker-pool.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import { Run, Stopped } from "../../../solver/methods/run.js";
import { Grid } from "../../../solver/model/grid.js";
import { ROOT } from "../../e2e/support/server.js";
import { fixture, solveWith } from "../../support/cases.js";

const study = fixture("six-bus-tight");
const OPTIMUM = 418371.184;

/** Solves in real children. `onIteration` gets those started so far. */
async function solveInChildren(settings, most, onIteration = () => {}) {
  const children = [];
  const fork = forkChild(join(ROOT, "dist/child.cjs"));
  const workers = new WorkerPool(() => children[children.push(fork()) - 1], study, most);
  onTestFinished(() => workers.reset());
  const onProgress = (progress) => progress.kind === "iteration" && onIteration(children, progress.record.iteration);
  return { children, result: await solveWith(study, { workers: most, ...settings }, { workers, onProgress }) };
}

it.each([
  [20, 7],
  [3, 3],
])("with %i workers allowed, keeps %i children for all the iterations of 7 sub-horizons", async (most, expected) => {
  const { children, result } = await solveInChildren({ method: "schur" }, most);
  expect(new Set(children.map(({ pid }) => pid)).size).toBe(expected);
  expect(result.cost).toBeCloseTo(OPTIMUM, 1);
  expect(result.history.map(({ subHorizonSeconds }) => subHorizonSeconds.length)).toEqual(
    Array(result.iterations).fill(7),
  );
});

it.each(["schur", "app"])("starts %s again when a child is killed", async (method) => {
  const { result } = await solveInChildren(
    { method },
    2,
    ([, second], iteration) => iteration === 3 && process.kill(second.pid, "SIGKILL"),
  );
  expect(result).toMatchObject({ status: "optimal", notes: [expect.stringMatching(/SIGKILL.*started again/)] });
  expect(Math.abs(result.cost / OPTIMUM - 1)).toBeLessThan(1e-6);
});

it("fails clearly when children keep dying", async () => {
  const { result } = await solveInChildren({}, 2, (children) => children.at(-1).kill());
  expect(result).toMatchObject({ status: "failed", cost: undefined, generators: {} });
  expect(result.notes.at(-1)).toMatch(/^A solver process ended unexpectedly/);
});

it("starts no child for a part of a search that goes on after its run has ended", async () => {
  const children = [];
  const fork = forkChild(join(ROOT, "dist/child.cjs"));
  const workers = new WorkerPool(() => children[children.push(fork()) - 1], study, 1);
  onTestFinished(() => workers.reset());
  const run = new Run(new Grid(study, "v2g"), resolveSettings({}), { workers });
  const searcher = await run.spawn("searcher", [["auto", false]]);
  run.close();
  workers.reset();
  await expect(searcher.ask("rowCount")).rejects.toThrow(Stopped);
  expect(children).toHaveLength(1);
});
