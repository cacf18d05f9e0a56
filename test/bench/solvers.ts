/**
 * Times each method and each peer on each case, as medians of interleaved runs, and prints a Markdown table.
 *
 * Usage: npm run bench -- [--cases A,B] [--contenders default,central,piqp] [--repeats 5] [--limit SECONDS]
 *                         [--base FOLDER] [--times N]
 *
 * cases.ts lists the names of cases. Ratios are to the case's first row.
 * --base    also runs each of our contenders from the build in that folder, just before this build's
 * --times   stops a peer once it has taken N times as long as the first contender
 */
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { hasShared } from "../support/shared.js";
import { caseNamed, DEFAULT_CASES } from "./cases.js";
import { median } from "./measure.js";
import { flagsOf, hasFailed, runCommand, solve } from "./ours.js";
import { isPeer, runPeer } from "./peers.js";
import { fixed, startTable } from "./table.js";

const { values: options } = parseArgs({
  options: {
    cases: { type: "string", default: DEFAULT_CASES.join() },
    contenders: { type: "string", default: "schur,central,app,benders,drawing,pypsa,clarabel,piqp" },
    repeats: { type: "string", default: "5" },
    limit: { type: "string", default: "120" },
    base: { type: "string" },
    times: { type: "string" },
  },
});
const limitSeconds = Number(options.limit);
/** A contender is not run again on a case once it has used this long there. */
const ENOUGH_SECONDS = 30;

async function runOnce({ contender, gridfleet }, study, firstSeconds) {
  if (isPeer(contender)) return runPeer(contender, study, Number(options.times) * firstSeconds || limitSeconds);
  if (contender !== "drawing") return solve(study, flagsOf(contender), limitSeconds, gridfleet);
  const args = ["scenarios", study.path, "--draw", "1000", "--keep", "10"];
  const { output, ...run } = await runCommand(args, limitSeconds, gridfleet);
  return { ...run, verdict: output ? "kept 10 of 1,000 draws" : `FAILED: ${run.ending}` };
}

async function runInterleaved(study) {
  const entries = options.contenders
    .split(",")
    .filter((contender) => !["benders", "drawing"].includes(contender) || study.hasScenarios)
    .flatMap((contender) => {
      const own = { contender, label: contender, runs: [] };
      if (!options.base || isPeer(contender)) return [own];
      const gridfleet = join(resolve(options.base), "dist/gridfleet.cjs");
      return [{ contender, label: `${contender}, base`, gridfleet, runs: [] }, own];
    });
  for (let repeat = 0; repeat < Number(options.repeats); repeat++)
    for (const entry of entries)
      if (entry.runs.reduce((sum, { wallSeconds }) => sum + wallSeconds, 0) < ENOUGH_SECONDS)
        entry.runs.push(await runOnce(entry, study, middle(entries[0].runs, "wallSeconds")));
  return entries;
}

const middle = (runs, figure) => median(runs.map((run) => run[figure]));

if (!hasShared) console.log("The folder of reference cases is absent, so they are skipped.");
const printRow = startTable([
  ...["Case", "Contender", "Runs", "Wall s", "Ratio", "Solve s", "Critical path s"],
  ...["Peak MB", "Iterations", "Cost $", "Error", "Verdict"],
]);
for (const name of options.cases.split(",")) {
  const study = caseNamed(name);
  const entries = await runInterleaved(study);
  const ours = entries.flatMap(({ contender, runs }) => (isPeer(contender) ? [] : runs));
  const bestCost = study.reference ?? Math.min(...ours.map(({ cost = Infinity }) => cost));
  for (const { label, runs } of entries) {
    const error = Math.abs(middle(runs, "cost") / bestCost - 1);
    printRow([
      name,
      label,
      runs.length,
      fixed(middle(runs, "wallSeconds"), 2),
      fixed(middle(runs, "wallSeconds") / middle(entries[0].runs, "wallSeconds"), 2),
      fixed(middle(runs, "solverSeconds"), 2),
      fixed(middle(runs, "criticalPathSeconds"), 2),
      fixed(middle(runs, "megabytes"), 0),
      fixed(middle(runs, "iterations"), 0),
      fixed(middle(runs, "cost"), 2),
      Number.isFinite(error + bestCost) ? error.toExponential(0) : "",
      [...new Set(runs.map(({ verdict }) => verdict))].join("; "),
    ]);
  }
  if (ours.some(hasFailed)) process.exitCode = 1;
}
