import { formatCount } from "../../presentation/format.js";
import { InputError } from "../../solver/case/problem.js";

const MOST_SHOWN = 50;

/** Throws one `InputError` that lists the problems, if there are any, after "`opening` 3 problems:". */
export function refuseProblems(opening: string, problems: readonly string[]): void {
  if (problems.length === 0) return;
  const lines = problems.slice(0, MOST_SHOWN);
  if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
  throw new InputError(`${opening} ${formatCount(problems.length, "problem")}:\n  ${lines.join("\n  ")}`);
}

/** Refuses a file for its faults, each of which starts with its place. */
export function refuseFaults(source: string, faults: readonly string[]): void {
  if (faults.length === 1) throw new InputError(`${source}, ${faults[0]}.`);
  refuseProblems(`${source} has`, faults);
}
