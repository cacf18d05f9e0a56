import { isToldFromZero } from "../../../presentation/compare/savings.js";
import { Points, type StudyTable } from "../../../presentation/studies/points.js";
import { studyWarnings } from "../../../presentation/studies/study-report.js";
import { sweepReport } from "../../../presentation/studies/sweep-report.js";
import { InputError } from "../../../solver/case/problem.js";
import { hasSchedule } from "../../../solver/case/result.js";
import { type Policy, resolveSettings } from "../../../solver/case/settings.js";
import { QUANTITIES, type Quantity } from "../../../solver/case/studies.js";
import { writeFileAtomically } from "../../formats/atomic-write.js";
import { EXIT, parseArguments, requiredFlag } from "../arguments.js";
import { hasFairEnds, type SolvedPoint, STUDY_FLAGS, STUDY_USAGE, solveStudy } from "../study-command.js";

const quantityLines = Object.entries(QUANTITIES).map(
  ([name, { meaning, unit }]) => `      ${name.padEnd(14)}${meaning}${unit === "×" ? "" : ` (${unit})`}`,
);

export const usage = `Usage: gridfleet sweep CASE --vary QUANTITY --values 1,2,5 --out SWEEP.json [OPTIONS]

Solves a case at each value of one quantity, several at a time. An infeasible point gets its causes,
and does not end the sweep.

  --vary QUANTITY
${quantityLines.join("\n")}
  --values A,B,…        The values, with commas between them and a point for decimals
  --policies A,B,…      Any of v2g, smart and immediate (default v2g)
  --out SWEEP.json      Where to write the points. Without it, only the summary is shown.
${STUDY_USAGE}`;

const listOf = (text: string): string[] => text.split(",").map((item) => item.trim());

function readValues(text: string): number[] {
  return listOf(text).map((item) => {
    if (item !== "" && Number.isFinite(Number(item))) return Number(item);
    throw new InputError(`--values must be numbers with commas between them, and "${item}" is not a number.`);
  });
}

function readQuantity(name: string): Quantity {
  if (Object.hasOwn(QUANTITIES, name)) return name as Quantity;
  throw new InputError(`--vary must be one of ${Object.keys(QUANTITIES).join(", ")}, not "${name}".`);
}

function tableText({ title, columns, rows }: StudyTable): string {
  const lines = [columns.map(({ label }) => label), ...rows];
  const widths = columns.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const pad = (text: string, column: number): string =>
    columns[column].isNumeric ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return [`\n${title}`, ...lines.map((cells) => `  ${cells.map(pad).join("  ")}`.trimEnd())].join("\n");
}

function pointJson({ point, settings: { policy }, outcome }: SolvedPoint, points: Points): object {
  const { figures, causes = [], ...rest } = outcome;
  const against = points.steps.find(([looser]) => looser === policy)?.[1];
  const saving = against && points.saving(point.variant, policy, against);
  return {
    value: point.variant,
    policy,
    ...rest,
    vehicles: point.vehicles,
    sessions: point.sessions,
    saving: saving && {
      against,
      value: saving.value,
      low: saving.low,
      high: saving.high,
      isProven: isToldFromZero(saving),
    },
    figures,
    causes,
  };
}

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, ["vary", "values", "policies", ...STUDY_FLAGS]);
  if (parsed.positionals.length !== 1) throw new InputError(`Name one case file.\n\n${usage}`);
  const policies: Policy[] = listOf(parsed.flags.policies ?? "v2g").map((policy) => resolveSettings({ policy }).policy);
  const [quantity, values] = [readQuantity(requiredFlag(parsed, "vary")), readValues(requiredFlag(parsed, "values"))];
  const definition = { kind: "sweep", quantity, values, policies, hasFairEnds: hasFairEnds(parsed) } as const;
  const { given, runs, notes } = await solveStudy(parsed, definition);

  const results = { name: given.name, notes: notes.join(" "), definition, runs };
  const { title, sentences, tables } = sweepReport(results);
  console.log(
    [`${given.name}. ${title}`, ...sentences.map((text) => `  ${text}`), ...tables.map(tableText)].join("\n"),
  );
  for (const text of studyWarnings(results)) console.error(`Warning: ${text}`);
  if (parsed.flags.out !== undefined) {
    const byPlace = new Points(results);
    // In the order in which they were asked for.
    const points = [...new Set(values)].flatMap((value) =>
      [...new Set(policies)].map((policy) => pointJson(byPlace.at(value, policy) as SolvedPoint, byPlace)),
    );
    const file = { format: "gridfleet-sweep", version: 1, case: given.name, vary: quantity, notes, points };
    writeFileAtomically(parsed.flags.out, `${JSON.stringify(file, undefined, 1)}\n`);
  }
  return runs.every(({ outcome }) => hasSchedule(outcome) || outcome.status === "infeasible") ? EXIT.done : EXIT.failed;
}
