import { join } from "node:path";
import { formatMoney } from "../../../presentation/format.js";
import { replayFigures } from "../../../presentation/uncertainty-summary.js";
import { InputError } from "../../../solver/case/problem.js";
import { REPLAY_FIELDS } from "../../../solver/case/uncertainty.js";
import { writeFileAtomically } from "../../formats/atomic-write.js";
import { readCaseFile } from "../../formats/case-file.js";
import { readResultFile } from "../../formats/result-file.js";
import { replayInChildren } from "../../workbench/replay-in-children.js";
import { forkChild } from "../../workers/fork-child.js";
import { createSolverService } from "../../workers/solver-service.js";
import { EXIT, numberFlag, parseArguments } from "../arguments.js";
import { requireJsonOutput } from "../json-output.js";
import { ProgressLine } from "../progress-line.js";

export const usage = `Usage: gridfleet replay CASE RESULT [OPTIONS]

Holds a result's base schedule, commitment and reserves fixed, plays fresh draws against them, and
reports the expected cost and lost load with 95% confidence intervals.
The case's "uncertainty" sets the error sizes.

  --draw N         How many fresh outcomes to replay (default ${REPLAY_FIELDS.draws.default})
  --seed S         A whole number: one seed always gives the same draws (default ${REPLAY_FIELDS.seed.default})
  --out FILE.json  Also write the figures, and those of each draw`;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, ["draw", "seed", "out"]);
  if (parsed.positionals.length !== 2) throw new InputError(`Name a case file and its result file.\n\n${usage}`);
  const options = { draws: numberFlag(parsed, "draw"), seed: numberFlag(parsed, "seed") };
  const study = readCaseFile(parsed.positionals[0]);
  const result = readResultFile(parsed.positionals[1], study);
  const { out } = parsed.flags;
  if (out !== undefined) requireJsonOutput(out, ...parsed.positionals);
  const progress = new ProgressLine();
  const solvers = createSolverService(forkChild(join(__dirname, "child.cjs")));
  const report = await replayInChildren(solvers, study, result, options, { onProgress: progress.showStep }).finally(
    () => {
      solvers.close();
      progress.clear();
    },
  );
  for (const note of report.notes) console.error(`Note: ${note}`);
  console.log(`Replayed ${report.draws} fresh draws, with seed ${report.seed}.`);
  for (const { label, value, interval } of replayFigures(report))
    console.log(`  ${label.padEnd(26)}${value.padStart(14)}   95% interval: ${interval}`);
  console.log(`The run planned on ${formatMoney(report.plannedCost)}.`);
  if (out !== undefined) writeFileAtomically(out, `${JSON.stringify(report)}\n`);
  return EXIT.done;
}
