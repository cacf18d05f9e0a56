import type { Row } from "../case/field.js";
import { InputError } from "../case/problem.js";
import type { DrawProgress, ReductionReport } from "../case/scenario-reports.js";
import type { Case } from "../case/schema.js";
import { inService } from "../case/series.js";
import { DRAW_FIELDS, REDUCTIONS, type Reduction } from "../case/uncertainty.js";
import { requireValidCase } from "../case/validate.js";
import { resolveDrawSettings } from "./draw-settings.js";
import { keepNearest } from "./nearest-draws.js";
import { stratifyByRisk } from "./risk.js";
import { createSampler } from "./sampler.js";

/** A number left out is taken from the case's `uncertainty`, and then from the defaults. */
export type GenerateOptions = Row<typeof DRAW_FIELDS> & { reduction?: string };

export interface Generated {
  /** The case with its new scenarios: the most likely first, or by risk the worst first. */
  study: Case;
  report: ReductionReport;
}

function resolveOptions(study: Case, options: GenerateOptions): Required<GenerateOptions> & { reduction: Reduction } {
  const { reduction = "forward" } = options;
  if (!Object.hasOwn(REDUCTIONS, reduction))
    throw new InputError(
      `The reduction must be ${Object.keys(REDUCTIONS)
        .join(", ")
        .replace(/, (\w+)$/, " or $1")}, not "${reduction}".`,
    );
  const { draws = study.uncertainty?.draws, seed = study.uncertainty?.seed } = options;
  const keep = options.keep ?? Math.min(study.uncertainty?.keep ?? DRAW_FIELDS.keep.default, draws ?? Infinity);
  const settings = resolveDrawSettings(DRAW_FIELDS, { draws, keep, seed }, study.hours);
  if (settings.keep > settings.draws)
    throw new InputError(`Cannot keep ${settings.keep} scenarios out of ${settings.draws} draws.`);
  return { ...settings, reduction: reduction as Reduction };
}

function caseNotes({ scenarios = [], generators, baseProbability }: Case): string[] {
  const notes = [];
  if (scenarios.length > 0) notes.push(`The draws replace the case's earlier scenarios (${scenarios.length}).`);
  if (baseProbability === 1) notes.push("The base probability is 1, which leaves no weight for the scenarios.");
  if (!inService(generators).some(({ reserveCost }) => reserveCost))
    notes.push("No generator has a reserve cost, so a solve will hold reserve for free.");
  return notes;
}

export function generateScenarios(
  given: Case,
  options: GenerateOptions = {},
  onProgress: (progress: DrawProgress) => void = () => {},
): Generated {
  const { draws, keep, seed, reduction } = resolveOptions(given, options);
  const source = `The case with ${keep} scenarios`;
  // Empty stand-ins show at once whether that many would pass the limits on size.
  requireValidCase(
    { ...given, scenarios: Array.from({ length: keep }, (_, rank) => ({ id: `S${rank + 1}`, weight: 1 })) },
    source,
  );
  let lastPercent = -1;
  const tell = (text: string, fraction: number): void => {
    const percent = Math.floor(100 * fraction);
    if (percent > lastPercent) onProgress({ text, fraction });
    lastPercent = percent;
  };
  const sampler = createSampler(given, seed, "plan");
  const sizes = { draws, keep, seed };
  const { scenarios, drawNotes, ...distances } =
    reduction === "risk" ? stratifyByRisk(sampler, sizes, tell) : keepNearest(sampler, sizes, reduction, tell);
  const notes = [...sampler.studyNotes, ...drawNotes, ...caseNotes(given)];
  const study = { ...sampler.study, uncertainty: { ...given.uncertainty, ...sizes }, scenarios };
  return {
    study: requireValidCase(study, source),
    report: { draws, kept: keep, seed, reduction, ...distances, notes },
  };
}
