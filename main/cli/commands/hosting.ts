import { formatFleetSize, hostingSentence } from "../../../presentation/studies/hosting-report.js";
import { InputError } from "../../../solver/case/problem.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import type { Hosting } from "../../../solver/case/studies.js";
import { writeFileAtomically } from "../../formats/atomic-write.js";
import { EXIT, parseArguments, requiredFlag } from "../arguments.js";
import { hasFairEnds, STUDY_FLAGS, STUDY_USAGE, solveStudy } from "../study-command.js";

export const usage = `Usage: gridfleet hosting CASE --fleet ID --out HOSTING.json [OPTIONS]

Finds the largest size of a fleet that can be served, to within 1%, and what fails just above it.

  --fleet ID            The fleet to grow or shrink. Each of its vehicles stays as it is.
  --policy NAME         v2g, smart or immediate (default v2g)
  --out HOSTING.json    Where to write the limit. Without it, only the summary is shown.
${STUDY_USAGE}`;

const EXIT_OF: Record<Hosting["status"], number> = {
  limit: EXIT.done,
  "no-limit": EXIT.done,
  "at-least": EXIT.failed,
  undecided: EXIT.failed,
  infeasible: EXIT.infeasible,
};

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, ["fleet", "policy", ...STUDY_FLAGS]);
  if (parsed.positionals.length !== 1) throw new InputError(`Name one case file.\n\n${usage}`);
  const [fleet, { policy }] = [requiredFlag(parsed, "fleet"), resolveSettings({ policy: parsed.flags.policy })];
  const definition = { kind: "hosting" as const, fleet, policies: [policy], hasFairEnds: hasFairEnds(parsed) };
  const { given, runs, notes } = await solveStudy(parsed, definition);
  const { hosting, cost, lowerBound, reason } = runs[0].outcome;
  if (!hosting) {
    console.error(reason ?? "The search was cancelled.");
    return EXIT.failed;
  }
  const { causes, causesAtVehicles = 0 } = hosting;
  console.log(`${given.name}\n  ${hostingSentence(hosting, `fleet ${fleet}`, policy)}`);
  if (causes.length > 0) console.log(`  At ${formatFleetSize(causesAtVehicles)} vehicles:`);
  for (const { message } of causes) console.log(`  - ${message}`);
  const file = {
    format: "gridfleet-hosting",
    version: 1,
    case: given.name,
    fleet,
    policy,
    ...hosting,
    cost,
    lowerBound,
    notes,
  };
  if (parsed.flags.out !== undefined) writeFileAtomically(parsed.flags.out, `${JSON.stringify(file, undefined, 1)}\n`);
  return EXIT_OF[hosting.status];
}
