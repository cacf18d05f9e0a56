import { createRequire } from "node:module";
import { ActorHost } from "../../solver/methods/actor-host.js";
import { solve } from "../../solver/methods/solve.js";
import type { Call, Reply } from "../../solver/methods/workers.js";
import { tuneCompilerForShortRuns } from "./compiler-tuning.js";
import { type Fault, type JobTools, toFault } from "./messages.js";
import { onParentMessage, sendToParent, watchParent } from "./parent-link.js";
import { RelayedChildren } from "./relayed-children.js";
import { WorkerPool } from "./worker-pool.js";

/** Replies wait for the rest of their batch unless they took this long, so that progress stays live. */
const SLOW_CALL_SECONDS = 0.05;

let host = new ActorHost();
let relayed = new RelayedChildren();
let enough = new AbortController();
let answered = Promise.resolve();

const onProgress = (progress: unknown): void => sendToParent({ kind: "progress", progress });

async function answer(actors: ActorHost, calls: Call[]): Promise<void> {
  const replies: (Reply | { fault: Fault })[] = [];
  for (const call of calls) {
    // The calls of a block or a share are short, so it hears of the parent's end in time without the cost of a thread.
    if (call.kind !== "block" && call.kind !== "share") watchParent();
    const reply = await actors.perform(call).catch((error: unknown) => ({ fault: toFault(error) }));
    replies.push(reply);
    if (call === calls.at(-1) || ("seconds" in reply && reply.seconds > SLOW_CALL_SECONDS))
      sendToParent({ kind: "replies", replies: replies.splice(0) });
  }
}

function jobTools(): JobTools {
  relayed = new RelayedChildren();
  enough = new AbortController();
  let workers: WorkerPool | undefined;
  return {
    enough: enough.signal,
    async solve(study, settings, options) {
      // Workers hold one case. Those of the last solve stay alive, warm for the next task.
      workers?.reset();
      workers = new WorkerPool(relayed.spawn, study, settings.workers);
      const result = await solve(study, settings, { workers, onProgress, enough: enough.signal, ...options });
      if (workers.isBusy) workers.reset();
      return result;
    },
  };
}

async function runJob(name: string, input: unknown): Promise<unknown> {
  return createRequire(__filename)(`./job-${name}.cjs`).run(input, onProgress, jobTools());
}

function report(task: () => Promise<unknown>): void {
  watchParent();
  task()
    .then((value) => sendToParent({ kind: "done", value }))
    .catch((error: unknown) => sendToParent({ kind: "fault", fault: toFault(error) }));
}

tuneCompilerForShortRuns();

// Ctrl-C reaches the whole process group. The parent decides what happens.
process.on("SIGINT", () => {});

onParentMessage((message) => {
  switch (message.kind) {
    case "open":
      host.open(message.study);
      break;
    case "calls": {
      const actors = host;
      answered = answered.then(() => answer(actors, message.calls));
      break;
    }
    case "close":
      host.reset();
      host = new ActorHost();
      break;
    case "enough":
      enough.abort();
      break;
    case "fromWorker":
      relayed.deliver(message.worker, message.message);
      break;
    case "workerExit":
      relayed.reportExit(message.worker, message.reason);
      break;
    case "job":
      report(() => runJob(message.name, message.input));
  }
});
