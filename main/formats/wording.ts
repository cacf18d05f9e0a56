import { InputError } from "../../solver/case/problem.js";

const MOST_FAULTS_SHOWN = 50;

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? singular : plural}`;
}

/** "A, B and C", or "A, B, C and 7 more". */
export function listed(items: readonly string[], most = 6): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : [...items];
  const last = shown.pop() ?? "";
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : last;
}

/** Throws one `InputError` for all the faults of a file, each of which starts with its place. */
export function refuseFaults(source: string, faults: readonly string[]): void {
  if (faults.length === 0) return;
  if (faults.length === 1) throw new InputError(`${source}, ${faults[0]}.`);
  const lines = faults.slice(0, MOST_FAULTS_SHOWN);
  if (faults.length > lines.length) lines.push(`and ${faults.length - lines.length} more`);
  throw new InputError(`${source} has ${faults.length} problems:\n  ${lines.join("\n  ")}`);
}
