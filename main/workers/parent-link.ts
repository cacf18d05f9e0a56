import { Worker } from "node:worker_threads";
import type { FromChild, ToChild } from "./messages.js";

/** What Electron's `utilityProcess` gives a child in place of `process.send`. */
interface ParentPort {
  postMessage(message: unknown): void;
  on(event: "message", listener: (event: { data: unknown }) => void): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
const parentPid = process.ppid;

export function sendToParent(message: FromChild): void {
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message, undefined, undefined, () => {});
}

export function onParentMessage(listener: (message: ToChild) => void): void {
  if (parentPort) parentPort.on("message", ({ data }) => listener(data as ToChild));
  else process.on("message", listener).on("disconnect", () => process.exit(0));
}

const WATCHDOG = `
  const parentPid = require("node:worker_threads").workerData;
  setInterval(() => {
    try {
      process.kill(parentPid, 0);
      if (process.ppid === parentPid) return;
    } catch {}
    process.kill(process.pid, "SIGKILL");
  }, 200);`;

let watchdog: Worker | undefined;

/** A long computation cannot hear that the parent has gone, so a thread watches for it and ends this process. */
export function watchParent(): void {
  watchdog ??= new Worker(WATCHDOG, { eval: true, workerData: parentPid });
  watchdog.unref();
}
