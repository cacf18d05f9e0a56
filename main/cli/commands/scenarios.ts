import { describeReduction } from "../../../presentation/uncertainty-summary.js";
import { InputError } from "../../../solver/case/problem.js";
import { DRAW_FIELDS } from "../../../solver/case/uncertainty.js";
import { generateScenarios } from "../../../solver/scenarios/generate.js";
import { readCaseFile, writeCaseFile } from "../../formats/case-file.js";
import { EXIT, numberFlag, parseArguments, requiredFlag } from "../arguments.js";
import { requireJsonOutput } from "../json-output.js";
import { ProgressLine } from "../progress-line.js";

export const usage = `Usage: gridfleet scenarios CASE --out CASE.json [OPTIONS]

Draws errors of demand and wind, fleet sizes, driving energy and outages, and writes the case
with a few scenarios that stand for them. The case's "uncertainty" sets the error sizes.

  --draw N                   How many outcomes to draw (default ${DRAW_FIELDS.draws.default})
  --keep K                   How many to keep (default ${DRAW_FIELDS.keep.default})
  --seed S                   A whole number: one seed always gives the same draws (default ${DRAW_FIELDS.seed.default})
  --reduce METHOD            forward adds the most typical draws (default), and backward drops the least.
                             risk makes a scenario of each band of every hour's outcomes, for a plan that holds up
  --out CASE.json            Where to write the case`;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, ["draw", "keep", "seed", "reduce", "out"]);
  if (parsed.positionals.length !== 1) throw new InputError(`Name one case file.\n\n${usage}`);
  const out = requiredFlag(parsed, "out");
  const options = {
    draws: numberFlag(parsed, "draw"),
    keep: numberFlag(parsed, "keep"),
    seed: numberFlag(parsed, "seed"),
    reduction: parsed.flags.reduce,
  };
  requireJsonOutput(out);
  const progress = new ProgressLine();
  const { study, report } = generateScenarios(readCaseFile(parsed.positionals[0]), options, progress.showStep);
  progress.clear();
  writeCaseFile(out, study);
  for (const note of report.notes) console.error(`Note: ${note}`);
  console.log([...describeReduction(report), `Wrote ${out}.`].join("\n"));
  return EXIT.done;
}
