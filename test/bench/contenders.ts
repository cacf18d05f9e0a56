import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GRIDFLEET } from "../e2e/support/server.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { measure } from "./measure.js";
import { CACHE } from "./pypi.js";

const PEERS_FOLDER = join(import.meta.dirname, "peers");
const PEERS = {
  pypsa: ["pypsa_highs.py", "hipo"],
  "pypsa-piecewise": ["pypsa_highs.py", "piecewise"],
  "pypsa-active-set": ["pypsa_highs.py", "active-set"],
  clarabel: ["angle_qp.py", "clarabel"],
  piqp: ["angle_qp.py", "piqp"],
};

export const isPeer = (contender) => contender in PEERS;

/** Installs the peers from PyPI the first time. */
function python() {
  const [folder, requirements] = [join(CACHE, "peers"), join(PEERS_FOLDER, "requirements.txt")];
  const [executable, stamp] = [join(folder, "bin/python"), join(folder, "requirements.txt")];
  if (existsSync(stamp) && readFileSync(stamp).equals(readFileSync(requirements))) return executable;
  execFileSync("python3", ["-m", "venv", folder], { stdio: "inherit" });
  execFileSync(executable, ["-m", "pip", "install", "--quiet", "-r", requirements], { stdio: "inherit" });
  writeFileSync(stamp, readFileSync(requirements));
  return executable;
}

async function runPeer(peer, { path }, limitSeconds) {
  const [script, configuration] = PEERS[peer];
  const run = await measure(python(), [join(PEERS_FOLDER, script), path, configuration], limitSeconds);
  if (run.status !== 0) return { ...run, verdict: run.ending };
  const { status, cost, seconds } = JSON.parse(run.out);
  return { ...run, verdict: status, cost, solverSeconds: seconds };
}

function auditVerdict({ path, reference, tolerance }, resultPath, { audit }) {
  if (!hasShared) return audit.passed ? "" : ", FAILS THE AUDIT";
  const args = [sharedPath("audit.mjs"), path, resultPath, ...(reference ? [`${reference}`, `${tolerance}`] : [])];
  return spawnSync(process.execPath, args).status === 0 ? "" : ", FAILS THE AUDIT";
}

/** A contender of ours is a method, or "highs" for the centralised solve on that engine. */
async function runOurs(contender, study, limitSeconds) {
  const resultPath = join(CACHE, "bench-result.json");
  const flags = contender === "highs" ? ["--method", "central", "--engine", "highs"] : ["--method", contender];
  const tolerance = contender === "benders" ? 1e-4 : 1e-6;
  rmSync(resultPath, { force: true });
  const args = [
    GRIDFLEET,
    "solve",
    study.path,
    ...flags,
    "--tolerance",
    `${tolerance}`,
    "--time-limit",
    `${limitSeconds}`,
    "--out",
    resultPath,
  ];
  const run = await measure(process.execPath, args, limitSeconds + 10);
  if (!existsSync(resultPath)) return { ...run, verdict: "crashed" };
  const result = JSON.parse(readFileSync(resultPath, "utf8"));
  const { status, cost, gap, iterations, seconds, criticalPathSeconds } = result;
  const audited =
    cost === undefined
      ? ""
      : auditVerdict({ ...study, tolerance: Math.max(study.tolerance ?? 0, tolerance, gap) }, resultPath, result);
  const verdict = `${status}${status === "feasible" ? `, gap ${gap.toExponential(1)}` : ""}${audited}`;
  return { ...run, verdict, cost, iterations, solverSeconds: seconds, criticalPathSeconds };
}

async function runDrawing({ path }, limitSeconds) {
  const args = [
    GRIDFLEET,
    "scenarios",
    path,
    "--draw",
    "1000",
    "--keep",
    "10",
    "--out",
    join(CACHE, "bench-drawn.json"),
  ];
  const run = await measure(process.execPath, args, limitSeconds);
  return { ...run, verdict: run.status === 0 ? "kept 10 of 1,000 draws" : "crashed" };
}

export function runContender(contender, study, limitSeconds) {
  if (contender === "drawing") return runDrawing(study, limitSeconds);
  return (isPeer(contender) ? runPeer : runOurs)(contender, study, limitSeconds);
}
