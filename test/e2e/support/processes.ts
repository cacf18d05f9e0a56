import { execFileSync, spawnSync } from "node:child_process";
import { GRIDFLEET } from "./server.js";

function processes() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  return lines
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, parent, state]) => ({ pid: Number(pid), parent: Number(parent), isDead: state.startsWith("Z") }));
}

/** A dead child counts until its parent has heard of its end. */
export const childrenOf = (parentPid) => processes().flatMap(({ pid, parent }) => (parent === parentPid ? [pid] : []));
export const stillAlive = (pids) =>
  processes().flatMap(({ pid, isDead }) => (pids.includes(pid) && !isDead ? [pid] : []));

/** A process that has just ended by itself is no fault. */
export function signalAll(pids, signal) {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

/** Stops the warm solvers, so that the next run lasts for as long as the test needs, on any machine. */
export async function freezeSolvers(server) {
  await server.api("workspace.warmUp");
  const pids = childrenOf(server.pid);
  signalAll(pids, "SIGSTOP");
  return pids;
}

/** Whether a process may have mounts of its own, which nothing else sees and which end with it. */
export const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "tmpfs", "/tmp"]).status === 0;

/** A command that runs GridFleet after `script` has mounted something for it alone. The script's $0 is the folder. */
export const withMount = (script, folder) => [
  "unshare",
  "-rm",
  "sh",
  "-c",
  `${script} && exec "$@"`,
  folder,
  process.execPath,
  GRIDFLEET,
];
