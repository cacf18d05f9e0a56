import { join } from "node:path";
import { onTestFinished } from "vitest";
import { run as planStudy } from "../../../main/workbench/jobs/plan-study.js";
import { openWorkbench } from "../../../main/workbench/workbench.js";
import { forkChild } from "../../../main/workers/fork-child.js";
import { createSolverService } from "../../../main/workers/solver-service.js";
import { pack, unpack } from "../../../solver/case/packed.js";
import { emptyResult } from "../../../solver/methods/empty-result.js";
import { folderForTest } from "../../db/support.js";
import { apiOver, ROOT } from "../../e2e/support/server.js";

/** A solver that ends each solve when the test says so, for tests of the order in which things happen. */
export function heldSolver() {
  const solves = [];
  const runJob = (_, { inputs, settings, startFrom }, { signal, onProgress }) =>
    new Promise((resolve, reject) => {
      const end = (status, figures = {}) =>
        resolve({
          outcome: { status, ...figures },
          result: pack({ ...emptyResult(settings, status), ...figures }),
          notes: [],
        });
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason));
      solves.push({ study: unpack(inputs), settings, startFrom: startFrom && unpack(startFrom), onProgress, end });
    });
  return {
    solves,
    runJob: (name, input, options) => (name === "plan-study" ? planStudy(input) : runJob(name, input, options)),
    warmUp() {},
    close() {},
  };
}

/** A workbench on a real database and, unless given another solver, real child processes. */
export async function workbenchForTest({
  dataFolder = folderForTest(),
  solvers = createSolverService(forkChild(join(ROOT, "dist/child.cjs"))),
} = {}) {
  const events = [];
  const onEvent = (event) => events.push(structuredClone(event));
  const workbench = await openWorkbench({ dataFolder, examplesFolder: join(ROOT, "examples"), solvers, onEvent });
  onTestFinished(() => workbench.close());
  const api = apiOver(workbench.answer);
  const states = async () => (await api("workspace.overview")).runs.map(({ state }) => state);
  return { workbench, api, states, events, dataFolder };
}
