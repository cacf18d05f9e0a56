/**
 * Times each method and each peer on each case, as medians of interleaved runs, and prints a Markdown table.
 *
 * Usage: npm run bench -- [--cases A,B] [--contenders schur,central,piqp] [--repeats 5] [--limit SECONDS]
 */
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { hasShared } from "../support/shared.js";
import { isPeer, runContender } from "./contenders.js";
import { median } from "./measure.js";
import { DEFAULT_STUDIES, studyNamed } from "./studies.js";

const { values: options } = parseArgs({
  options: {
    cases: { type: "string", default: DEFAULT_STUDIES.join() },
    contenders: { type: "string", default: "schur,central,app,benders,drawing,pypsa,clarabel,piqp" },
    repeats: { type: "string", default: "5" },
    limit: { type: "string", default: "120" },
  },
});
/** A contender is not run again on a case once it has used this long there. */
const ENOUGH_SECONDS = 30;

async function runInterleaved(study) {
  const contenders = options.contenders
    .split(",")
    .filter((contender) => !["benders", "drawing"].includes(contender) || study.hasScenarios);
  const runsOf = new Map(contenders.map((contender) => [contender, []]));
  for (let repeat = 0; repeat < Number(options.repeats); repeat++)
    for (const [contender, runs] of runsOf)
      if (runs.reduce((sum, { wallSeconds }) => sum + wallSeconds, 0) < ENOUGH_SECONDS)
        runs.push(await runContender(contender, study, Number(options.limit)));
  return runsOf;
}

function cellsOf(contender, runs, bestCost) {
  const middle = (figure, decimals) => {
    const value = median(runs.map((run) => run[figure]));
    return Number.isNaN(value) ? "" : value.toFixed(decimals);
  };
  const error = Math.abs(median(runs.map(({ cost }) => cost)) / bestCost - 1);
  return [
    contender,
    runs.length,
    middle("wallSeconds", 2),
    middle("solverSeconds", 2),
    middle("criticalPathSeconds", 2),
    middle("megabytes", 0),
    middle("iterations", 0),
    middle("cost", 2),
    Number.isFinite(error + bestCost) ? error.toExponential(0) : "",
    [...new Set(runs.map(({ verdict }) => verdict))].join("; "),
  ];
}

const HEADINGS = [
  "Case",
  "Contender",
  "Runs",
  "Wall s",
  "Solve s",
  "Critical path s",
  "Peak MB",
  "Iterations",
  "Cost $",
  "Error",
  "Verdict",
];
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

if (!hasShared) console.log("The folder of reference cases is absent, so they are skipped.");
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, limit ${options.limit} s\n`);
printRow(HEADINGS);
printRow(HEADINGS.map(() => "---"));
for (const name of options.cases.split(",")) {
  const study = studyNamed(name);
  const runsOf = await runInterleaved(study);
  const ours = [...runsOf].flatMap(([contender, runs]) => (isPeer(contender) ? [] : runs));
  const bestCost = study.reference ?? Math.min(...ours.map(({ cost = Infinity }) => cost));
  for (const [contender, runs] of runsOf) printRow([name, ...cellsOf(contender, runs, bestCost)]);
  if (ours.some(({ verdict }) => /FAILS|crashed/.test(verdict))) process.exitCode = 1;
}
