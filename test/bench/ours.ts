import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { GRIDFLEET } from "../e2e/support/server.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { readJson } from "./cases.js";
import { measure } from "./measure.js";
import { CACHE } from "./pypi.js";

const RESULT = join(CACHE, `result-${process.pid}.json`);
process.on("exit", () => rmSync(RESULT, { force: true }));

/** Times a command that writes JSON. `output` is absent if it wrote none, and `ending` then says why. */
export async function runCommand(args, limitSeconds, gridfleet = GRIDFLEET) {
  rmSync(RESULT, { force: true });
  const run = await measure(process.execPath, [gridfleet, ...args, "--out", RESULT], limitSeconds);
  return { ...run, output: existsSync(RESULT) ? readJson(RESULT) : undefined };
}

function auditVerdict({ path, reference, tolerance }, { audit }) {
  if (!hasShared) return audit.passed ? "own audit ok" : "FAILS its own audit";
  const against = reference ? [`${reference}`, `${tolerance}`] : [];
  const args = ["--max-old-space-size=8192", sharedPath("audit.mjs"), path, RESULT, ...against];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  return status === 0 ? "audit.mjs ok" : `FAILS audit.mjs (${stdout.trim().split("\n").at(-1)})`;
}

/** Solves and audits. A schedule may be as far from the reference cost as its own proven gap says. */
export async function solve(study, flags, limitSeconds, gridfleet = GRIDFLEET) {
  const args = ["solve", study.path, ...flags, "--time-limit", `${limitSeconds}`];
  const { output, ...run } = await runCommand(args, limitSeconds + 60, gridfleet);
  if (!output || run.status === null) return { ...run, verdict: `FAILED: ${run.ending}` };
  const { status, cost, lowerBound, gap, iterations, seconds, criticalPathSeconds, history } = output;
  const verdict = [
    status === "failed" ? `FAILED: ${output.notes.join(" ")}` : status,
    status === "feasible" && `gap ${gap?.toExponential(1)}`,
    cost !== undefined &&
      auditVerdict({ ...study, tolerance: Math.max(study.tolerance ?? 0, (gap ?? 0) / (1 - (gap ?? 0))) }, output),
  ]
    .filter(Boolean)
    .join(", ");
  return {
    ...run,
    status,
    verdict,
    cost,
    lowerBound,
    iterations,
    solverSeconds: seconds,
    criticalPathSeconds,
    history,
  };
}

/** `default`, a method, `days` for the paper's split, or `highs` for the centralised solve on that engine. */
export function flagsOf(contender) {
  if (contender === "default") return [];
  if (contender === "days") return ["--sub-horizon", "24"];
  if (contender === "highs") return ["--method", "central", "--engine", "highs"];
  return ["--method", contender, ...(contender === "benders" ? ["--tolerance", "1e-4"] : [])];
}

export const hasFailed = ({ verdict }) => /FAIL/.test(verdict);
