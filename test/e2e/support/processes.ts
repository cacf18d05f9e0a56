import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { GRIDFLEET } from "./server.js";

function processes() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,pgid=,stat="], { encoding: "utf8" }).trim().split("\n");
  return lines
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, parent, group, state]) => ({
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      isDead: state.startsWith("Z"),
    }));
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

/** Ends a process that leads its own group, with all that it started, and waits until none can write any more. */
export async function endGroup(leaderPid) {
  const members = () => processes().flatMap(({ pid, group, isDead }) => (group === leaderPid && !isDead ? [pid] : []));
  for (let left = members(); left.length > 0; left = members()) {
    signalAll(left, "SIGKILL");
    await sleep(10);
  }
}

/** Stops the warm solvers, so that the next run lasts for as long as the test needs, on any machine. */
export async function freezeSolvers(server) {
  await server.api("workspace.warmUp");
  const pids = childrenOf(server.pid);
  signalAll(pids, "SIGSTOP");
  return pids;
}

/** Lets stopped solvers go on, with no more memory than they have. */
export function starve(pids) {
  for (const pid of pids) execFileSync("prlimit", ["--pid", String(pid), "--data=1000000", "--core=0"]);
  signalAll(pids, "SIGCONT");
}

/** Kills solvers, and waits until the server has heard of it. It may have started others meanwhile. */
export async function endSolvers(server, pids) {
  const left = () => childrenOf(server.pid).filter((pid) => pids.includes(pid));
  signalAll(left(), "SIGKILL");
  while (left().length > 0) await sleep(10);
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

/** The options of a server whose data folder is a disk of 4 MB. */
export const onSmallDisk = (folder) => ({ command: withMount('mount -t tmpfs -o size=4m tmpfs "$0"', folder) });

/** Fills that disk, and returns the file that does so. */
export function fillDisk(server, folder) {
  const filler = `/proc/${server.pid}/root${folder}/filler`;
  try {
    writeFileSync(filler, Buffer.alloc(5_000_000));
  } catch (error) {
    if (error.code === "ENOSPC") return filler;
    throw error;
  }
  throw new Error("The disk did not fill up.");
}
