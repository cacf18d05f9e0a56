import { fork } from "node:child_process";
import type { SpawnChild } from "./child-handle.js";

/** Starts children under plain Node. Electron's front end has its own spawner, on `utilityProcess`. */
export function forkChild(childScript: string, execArgv: string[] = []): SpawnChild {
  // Node reads these certificates at every start, which can double its start-up time. A child opens no connection.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  return () => {
    const child = fork(childScript, {
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      execArgv,
      env,
    });
    const ended = new Promise<string>((resolve) => {
      child.on("exit", (code, signal) => resolve(signal ? `signal ${signal}` : `exit code ${code}`));
      child.on("error", (error) => resolve(error.message));
    });
    return {
      pid: child.pid,
      // A message to a dead child is dropped: its exit reports the fault.
      send: (message) => void child.send(message as object, () => {}),
      onMessage: (listener) => void child.on("message", listener),
      onExit: (listener) => void ended.then(listener),
      kill: () => void child.kill("SIGKILL"),
    };
  };
}
