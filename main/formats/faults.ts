import { InputError } from "../../solver/case/problem.js";
import { listProblems } from "../../solver/case/wording.js";

const MOST_SHOWN = 50;

/** Throws one `InputError` that lists the problems, if there are any, after "`opening` 3 problems:". */
export function refuseProblems(opening: string, problems: readonly string[]): void {
  if (problems.length > 0) throw new InputError(`${opening} ${listProblems(problems, MOST_SHOWN)}`);
}

/** Refuses a file for its faults, each of which starts with its place. */
export function refuseFaults(source: string, faults: readonly string[]): void {
  if (faults.length === 1) throw new InputError(`${source}, ${faults[0]}.`);
  refuseProblems(`${source} has`, faults);
}
