/**
 * Solves cases with commitment once each, and prints when each level of cost was reached.
 *
 * Usage: npx tsx test/bench/commitment.ts [--cases A,B] [--contenders default,central,milp] [--limit 120]
 *                                         [--within 0.003] [--times N]
 *
 * `milp` is the whole MILP in native HiGHS. Its times are those of the solver alone, and ours are of the whole process.
 * --within  the share above the best known cost at which contenders are compared, and at which `milp` stops
 * --times   stops `milp` at N times the time that the first contender took to get there
 */
import { parseArgs } from "node:util";
import { caseNamed } from "./cases.js";
import { flagsOf, hasFailed, solve } from "./ours.js";
import { runMilp } from "./peers.js";
import { fixed, percent, startTable } from "./table.js";

const PGLIB_UC = ["rts_gmlc-2020-07-06", "rts_gmlc-2020-01-27", "ca-2014-09-01_reserves_3", "ferc-2015-01-01_hw"];
const { values: options } = parseArgs({
  options: {
    cases: { type: "string", default: ["rts-july", "rts-april", ...PGLIB_UC].join() },
    contenders: { type: "string", default: "default" },
    limit: { type: "string", default: "120" },
    within: { type: "string", default: "0.003" },
    times: { type: "string" },
  },
});
const [limitSeconds, within] = [Number(options.limit), Number(options.within)];
const LEVELS = [...new Set([0.01, 0.003, 0.001, within])].sort((a, b) => b - a);

/** The valid schedules in the order found. Starting the process and writing the result count towards each one's time. */
async function runOurs(contender, study) {
  const run = await solve(study, flagsOf(contender), limitSeconds);
  if (run.cost === undefined) return run;
  const outside = run.wallSeconds - run.solverSeconds;
  // An iterate of the relaxation can also have no mismatch, but nothing cheaper than the final schedule was a schedule.
  const valid = run.history.filter(
    ({ mismatch, cost }) => mismatch === 0 && cost >= run.cost - 1e-9 * Math.abs(run.cost),
  );
  const found = valid.map(({ seconds, cost }) => ({ seconds: seconds + outside, cost }));
  return { ...run, history: [...found, { seconds: run.wallSeconds, cost: run.cost }] };
}

const secondsTo = ({ history = [], cost: finalCost }, target) =>
  finalCost === undefined ? undefined : history.find(({ cost }) => cost <= target)?.seconds;

const printRow = startTable([
  ...["Case", "Contender", "First valid s", ...LEVELS.map((level) => `Within ${100 * level} % s`)],
  ...["Wall s", "Peak MB", "Cost $", "Above best known %", "Proven gap %", "Verdict"],
]);
for (const name of options.cases.split(",")) {
  const study = caseNamed(name);
  let first: { cost?: number; wallSeconds: number } | undefined;
  for (const contender of options.contenders.split(",")) {
    const best = () => study.reference ?? first?.cost;
    // Where the first contender did not get there, its own final cost is the one to reach.
    const target = Math.max((1 + within) * best(), first?.cost ?? 0);
    const peerSeconds = Number(options.times) * (first && secondsTo(first, target)) || limitSeconds;
    const run = await (contender === "milp" ? runMilp(study, peerSeconds, target) : runOurs(contender, study));
    first ??= run;
    printRow([
      name,
      contender,
      fixed(secondsTo(run, Infinity), 1) || "none",
      ...LEVELS.map((level) => fixed(secondsTo(run, (1 + level) * best()), 1) || "not reached"),
      fixed(contender === "milp" ? (run.solverSeconds ?? run.wallSeconds) : run.wallSeconds, 1),
      fixed(run.megabytes, 0),
      fixed(run.cost, 2),
      percent(run.cost / best() - 1),
      percent(1 - run.lowerBound / run.cost),
      run.verdict,
    ]);
    if (hasFailed(run)) process.exitCode = 1;
  }
}
