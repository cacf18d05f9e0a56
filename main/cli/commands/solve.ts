import { join } from "node:path";
import { InputError } from "../../../solver/case/problem.js";
import type { Status } from "../../../solver/case/result.js";
import {
  COMMITMENT_DEFAULTS,
  resolveSettings,
  SETTING_CHOICES,
  SETTING_FIELDS,
  type Settings,
} from "../../../solver/case/settings.js";
import { solve } from "../../../solver/methods/solve.js";
import { writeFileAtomically } from "../../formats/atomic-write.js";
import { readCaseFile } from "../../formats/case-file.js";
import { resultFileParts } from "../../formats/result-json.js";
import { tuneCompilerForShortRuns } from "../../workers/compiler-tuning.js";
import { forkChild } from "../../workers/fork-child.js";
import { WorkerPool } from "../../workers/worker-pool.js";
import { EXIT, numberFlag, parseArguments } from "../arguments.js";
import { requireJsonOutput } from "../json-output.js";
import { ProgressLine } from "../progress-line.js";
import { solveSummary } from "../solve-summary.js";

const NUMBER_FLAGS = {
  "sub-horizon": "subHorizonHours",
  workers: "workers",
  tolerance: "tolerance",
  "time-limit": "timeLimitSeconds",
  rho: "rho",
  gamma: "gamma",
  alpha: "alpha",
  lambda: "lambda",
} as const satisfies Record<string, keyof typeof SETTING_FIELDS>;

const EXIT_OF: Record<Status, number> = {
  optimal: EXIT.done,
  feasible: EXIT.done,
  infeasible: EXIT.infeasible,
  cancelled: EXIT.failed,
  failed: EXIT.failed,
};

function choicesOf(name: keyof typeof SETTING_CHOICES): string {
  const lines = Object.entries(SETTING_CHOICES[name]).map(
    ([choice, meaning]) => `      ${choice.padEnd(11)}${meaning}`,
  );
  return [`  --${name} NAME (default ${Object.keys(SETTING_CHOICES[name])[0]})`, ...lines].join("\n");
}

export const usage = `Usage: gridfleet solve CASE --out RESULT.json [OPTIONS]

Schedules a case, audits the schedule, and proves how close to the optimum it is.

  --out RESULT.json     Where to write the result. Without it, only the summary is shown.
  --sub-horizon HOURS   Length of each piece of the horizon (default: app takes 24, schur as few pieces as
                        keep the cores busy, and benders does not split time)
  --workers N           Most child processes (default: one per core)
  --tolerance GAP       Relative gap that counts as optimal (default ${SETTING_FIELDS.tolerance.default.toExponential()}, or ${COMMITMENT_DEFAULTS.tolerance?.toExponential()} with commitment)
  --time-limit S        Stop after S seconds, with the best valid schedule so far
                        (default: none, or ${COMMITMENT_DEFAULTS.timeLimitSeconds} with commitment)
${choicesOf("method")}
${choicesOf("engine")}
${choicesOf("policy")}

For --method app:
${choicesOf("start")}
  --gamma G             Weight of the mismatch between neighbours (default: scaled to each value, and adapted)
  --rho R               Pull of a shared value towards its last iterate (default twice gamma)
  --alpha A             Step of the multipliers (default gamma)
  --lambda L            First multipliers with --start apart (default ${SETTING_FIELDS.lambda.default})`;

function readArguments(args: string[]): {
  casePath: string;
  out?: string;
  given: Partial<Record<keyof Settings, unknown>>;
} {
  const parsed = parseArguments(args, ["out", ...Object.keys(SETTING_CHOICES), ...Object.keys(NUMBER_FLAGS)]);
  if (parsed.positionals.length !== 1) throw new InputError(`Name one case file.\n\n${usage}`);
  const numbers = Object.entries(NUMBER_FLAGS).map(([flag, setting]) => [setting, numberFlag(parsed, flag)]);
  const given = { ...parsed.flags, ...Object.fromEntries(numbers) };
  // A wrong flag is told before a large case is read.
  resolveSettings(given);
  return { casePath: parsed.positionals[0], out: parsed.flags.out, given };
}

export async function run(args: string[]): Promise<number> {
  const { casePath, out, given } = readArguments(args);
  tuneCompilerForShortRuns();
  const study = readCaseFile(casePath);
  const settings = resolveSettings(given, study);
  if (out !== undefined) requireJsonOutput(out, casePath);
  const workers = new WorkerPool(forkChild(join(__dirname, "child.cjs")), study, settings.workers);
  const cancellation = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => cancellation.abort());
  const progress = new ProgressLine();
  const result = await solve(study, settings, {
    workers,
    signal: cancellation.signal,
    onProgress: progress.show,
  }).finally(() => {
    workers.reset();
    progress.clear();
  });
  console.log(solveSummary(study.name, result));
  if (out !== undefined) writeFileAtomically(out, resultFileParts(result));
  return EXIT_OF[result.status];
}
