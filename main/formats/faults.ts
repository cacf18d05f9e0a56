import { InputError } from "../../solver/case/problem.js";

const MOST_FAULTS_SHOWN = 50;

/** Throws one `InputError` for all the faults of a file, each of which starts with its place. */
export function refuseFaults(source: string, faults: readonly string[]): void {
  if (faults.length === 0) return;
  if (faults.length === 1) throw new InputError(`${source}, ${faults[0]}.`);
  const lines = faults.slice(0, MOST_FAULTS_SHOWN);
  if (faults.length > lines.length) lines.push(`and ${faults.length - lines.length} more`);
  throw new InputError(`${source} has ${faults.length} problems:\n  ${lines.join("\n  ")}`);
}
