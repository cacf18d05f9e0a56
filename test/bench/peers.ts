import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measure } from "./measure.js";
import { CACHE } from "./pypi.js";

const PEERS_FOLDER = join(import.meta.dirname, "peers");
const PEERS = {
  pypsa: ["pypsa_highs.py", "hipo"],
  "pypsa-piecewise": ["pypsa_highs.py", "piecewise"],
  "pypsa-active-set": ["pypsa_highs.py", "active-set"],
  "pypsa-sclopf": ["pypsa_highs.py", "sclopf"],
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

/** A peer prints lines of JSON, of which the last holds its best answer. */
async function runScript(script, args, limitSeconds) {
  const run = await measure(python(), [join(PEERS_FOLDER, script), ...args], limitSeconds);
  const { status, seconds, ...answer } = JSON.parse(run.out.match(/^\{.*\}$/gm)?.at(-1) ?? "{}");
  const figures = Object.entries(answer).filter(([, value]) => value !== null);
  return {
    ...run,
    ...Object.fromEntries(figures),
    verdict: run.status === 0 ? status : run.ending,
    solverSeconds: seconds,
  };
}

export function runPeer(peer, { path }, limitSeconds) {
  const [script, configuration] = PEERS[peer];
  return runScript(script, [path, configuration], limitSeconds);
}

/** The whole MILP in native HiGHS, which stops at `targetCost`. Python's time to build it is not held against it. */
export function runMilp({ path }, limitSeconds, targetCost) {
  const args = [path, `${limitSeconds}`, ...(targetCost ? [`${targetCost}`] : [])];
  return runScript("commitment_milp.py", args, limitSeconds + 30);
}
