import { importOptionsOf } from "../../../main/cli/commands/import.js";
import { attempt } from "./support.js";

/** Imports with options as the command line takes them, as a list or as one text. */
export async function importWithFlags(content, into, flags, name = "file.csv") {
  const args = typeof flags === "string" ? flags.split(/ ?(--[\w-]+) /).filter(Boolean) : flags;
  const outcome = await attempt(content, into, importOptionsOf(args), name);
  return { ...outcome, told: outcome.warnings.join("\n") };
}
