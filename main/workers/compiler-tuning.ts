import { setFlagsFromString } from "node:v8";

const FLAGS = [
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  "--no-turbo-escape",
  "--no-turbo-inline-array-builtins",
];

/**
 * A solve is over in seconds, and V8 spends a third of them compiling. These flags make it try less hard, which the
 * solver's plain loops do not miss. Electron's V8 may refuse changes once it runs, and keeps its children warm anyway.
 */
export function tuneCompilerForShortRuns(): void {
  if (process.versions.electron === undefined) for (const flag of FLAGS) setFlagsFromString(flag);
}
