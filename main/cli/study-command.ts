import { join } from "node:path";
import { pointName } from "../../presentation/studies/names.js";
import type { PointRun } from "../../presentation/studies/points.js";
import { pack } from "../../solver/case/packed.js";
import { InputError } from "../../solver/case/problem.js";
import { hasSchedule } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import { resolveSettings } from "../../solver/case/settings.js";
import type { RunOutcome, StudyDefinition, StudyPoint } from "../../solver/case/studies.js";
import { planStudy } from "../../solver/studies/plan.js";
import { readCaseFile } from "../formats/case-file.js";
import { solveChains } from "../workbench/chains.js";
import type { RunProgress, Solved, SolveJob } from "../workbench/jobs/solve-run.js";
import { forkChild } from "../workers/fork-child.js";
import { createSolverService } from "../workers/solver-service.js";
import { type Arguments, numberFlag } from "./arguments.js";
import { requireJsonOutput } from "./json-output.js";
import { ProgressLine } from "./progress-line.js";

/** The flags that `sweep` and `hosting` share. */
export const STUDY_FLAGS = ["out", "ends", "method", "engine", "sub-horizon", "workers", "tolerance", "time-limit"];

export const STUDY_USAGE = `  --ends case|fair      With fair, the fleets' first and last energy are set so that the policies can be
                        compared, as in the window (default case: the case stays as it is)
  --workers N           Most processes (default: one per core)
  --method, --engine, --sub-horizon, --tolerance, --time-limit   As for gridfleet solve, for each solve`;

export interface SolvedPoint extends PointRun {
  point: StudyPoint;
  outcome: RunOutcome;
}

export function hasFairEnds({ flags: { ends = "case" } }: Arguments<string>): boolean {
  if (ends !== "case" && ends !== "fair") throw new InputError(`--ends must be case or fair, not "${ends}".`);
  return ends === "fair";
}

/** Solves a study of the case that the arguments name. After Ctrl-C, the points that had not ended are cancelled. */
export async function solveStudy(
  parsed: Arguments<string>,
  definition: StudyDefinition,
): Promise<{ given: Case; runs: SolvedPoint[]; notes: string[] }> {
  const [{ flags }, [casePath]] = [parsed, parsed.positionals];
  const chosen = {
    method: flags.method,
    engine: flags.engine,
    subHorizonHours: numberFlag(parsed, "sub-horizon"),
    workers: numberFlag(parsed, "workers"),
    tolerance: numberFlag(parsed, "tolerance"),
    timeLimitSeconds: numberFlag(parsed, "time-limit"),
  };
  const given = readCaseFile(casePath);
  if (flags.out !== undefined) requireJsonOutput(flags.out, casePath);
  const { runs, notes } = planStudy(given, definition, resolveSettings(chosen, given));
  for (const note of notes) console.error(`Note: ${note}`);

  const cancellation = new AbortController();
  const { signal } = cancellation;
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => cancellation.abort());
  const solvers = createSolverService(forkChild(join(__dirname, "child.cjs")));
  const line = new ProgressLine();
  const outcomes = new Map<StudyPoint, RunOutcome>();
  const onProgress = (progress: RunProgress): void => {
    if (progress.kind === "step") line.showStep(progress);
  };
  await solveChains(runs, async ({ study, settings, point }, startFrom) => {
    if (signal.aborted) return undefined;
    line.showStep({ text: `${outcomes.size} of ${runs.length} solved`, fraction: outcomes.size / runs.length });
    try {
      const job: SolveJob = { inputs: pack(study), settings, point, startFrom };
      const { outcome, result } = await solvers.runJob<Solved, RunProgress>("solve-run", job, { signal, onProgress });
      outcomes.set(point, outcome);
      return hasSchedule(outcome) ? result : undefined;
    } catch (error) {
      if (!signal.aborted) outcomes.set(point, { status: "failed", reason: (error as Error).message });
      return undefined;
    }
  }).finally(() => {
    solvers.close();
    line.clear();
  });
  const solved = runs.map(({ settings, point }) => {
    const outcome: RunOutcome = outcomes.get(point) ?? { status: "cancelled" };
    return { name: pointName(definition, point.variant, settings), settings, point, outcome };
  });
  return { given, runs: solved, notes };
}
