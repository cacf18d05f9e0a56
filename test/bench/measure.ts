import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { totalmem } from "node:os";

const SAMPLE_EVERY_MS = 20;
/** PyPSA would otherwise take all the memory of the machine on the largest case. */
const MOST_MEGABYTES = totalmem() / 2 ** 21;

function readProc(path) {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

/** Notes the peak resident memory of a process and its descendants, and how much of it is mapped files, as Linux reports it. */
function samplePeaks(pid, peaksKb) {
  const status = readProc(`${pid}/status`);
  const [peak, files] = ["VmHWM", "RssFile"].map((name) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]));
  if (peak > 0) peaksKb.set(pid, { peak, files });
  for (const child of readProc(`${pid}/task/${pid}/children`).split(" ").filter(Boolean)) samplePeaks(child, peaksKb);
}

/** The sum of the processes' peaks, with their shared executable once. */
function megabytesOf(peaksKb) {
  const peaks = [...peaksKb.values()];
  const sharedKb = Math.max(0, ...peaks.map(({ files }) => files));
  return peaks.reduce((sum, { peak, files }) => sum + peak - files, sharedKb) / 1024;
}

/** Runs a command to its end or a limit. `ending` says what happened if its status is not 0. */
export async function measure(command, args, limitSeconds) {
  // These certificates are a setting of the machine, which Node would read at every start.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const startedMs = performance.now();
  const child = spawn(command, args, {
    env,
    stdio: ["ignore", "pipe", "pipe"],
    timeout: Math.ceil(1000 * limitSeconds),
    killSignal: "SIGKILL",
  });
  const peaksKb = new Map();
  const sampler = setInterval(() => {
    samplePeaks(child.pid, peaksKb);
    if (megabytesOf(peaksKb) > MOST_MEGABYTES) child.kill("SIGKILL");
  }, SAMPLE_EVERY_MS);
  let out = "";
  child.stdout.on("data", (text) => {
    out += text;
  });
  let errorText = "";
  child.stderr.on("data", (text) => {
    errorText = `${errorText}${text}`.slice(-2000);
  });
  const [status] = await once(child, "close");
  clearInterval(sampler);
  const megabytes = megabytesOf(peaksKb);
  const limit = megabytes > MOST_MEGABYTES ? "out of memory" : "time-out";
  const ending = child.killed ? limit : `exit ${status}, ${errorText.trim().split("\n").at(-1)}`;
  return { status, out, ending, wallSeconds: (performance.now() - startedMs) / 1000, megabytes };
}

export function median(values) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}
