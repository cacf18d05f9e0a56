import { parseArgs } from "node:util";
import { InputError } from "../../solver/case/problem.js";

export const EXIT = { done: 0, failed: 1, badInput: 2, infeasible: 3 } as const;

/** What each file of `commands/` exports. */
export interface Command {
  usage: string;
  run(args: string[]): Promise<number>;
}

export interface Arguments<Flag extends string> {
  positionals: string[];
  flags: Partial<Record<Flag, string>>;
}

/** Parses flags that each take a value. */
export function parseArguments<Flag extends string>(args: string[], names: readonly Flag[]): Arguments<Flag> {
  const options = Object.fromEntries(names.map((name) => [name, { type: "string" } as const]));
  // Strict mode would refuse a negative number as a flag's value.
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true, strict: false });
  for (const [name, value] of Object.entries(values)) {
    if (!names.includes(name as Flag))
      throw new InputError(
        `Unknown option ${args.includes(`-${name}`) ? "-" : "--"}${name}. The options are ${names.map((known) => `--${known}`).join(", ")}.`,
      );
    if (typeof value !== "string" || value.startsWith("--")) throw new InputError(`--${name} needs a value.`);
  }
  return { positionals, flags: values as Partial<Record<Flag, string>> };
}

export function numberFlag<Flag extends string>({ flags }: Arguments<Flag>, name: Flag): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InputError(`--${name} must be a number, not "${text}".`);
  return Number(text);
}

export function requiredFlag<Flag extends string>({ flags }: Arguments<Flag>, name: Flag): string {
  const text = flags[name];
  if (!text) throw new InputError(`--${name} is missing.`);
  return text;
}
