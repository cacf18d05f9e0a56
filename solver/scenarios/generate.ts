import type { Row } from "../case/field.js";
import { InputError } from "../case/problem.js";
import type { DrawProgress, ReductionReport } from "../case/scenario-reports.js";
import type { Case } from "../case/schema.js";
import { inService } from "../case/series.js";
import { DRAW_FIELDS, REDUCTIONS, type Reduction } from "../case/uncertainty.js";
import { requireValidCase } from "../case/validate.js";
import { coordinatesOf, distancesBetween } from "./distance.js";
import { resolveDrawSettings } from "./draw-settings.js";
import { reduce } from "./reduction.js";
import { createSampler } from "./sampler.js";

/** A number left out is taken from the case's `uncertainty`, and then from the defaults. */
export type GenerateOptions = Row<typeof DRAW_FIELDS> & { reduction?: string };

export interface Generated {
  /** The case with the kept draws as its scenarios, most likely first. */
  study: Case;
  report: ReductionReport;
}

function resolveOptions(study: Case, options: GenerateOptions): Required<GenerateOptions> & { reduction: Reduction } {
  const { reduction = "forward" } = options;
  if (!Object.hasOwn(REDUCTIONS, reduction))
    throw new InputError(`The reduction must be ${Object.keys(REDUCTIONS).join(" or ")}, not "${reduction}".`);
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
  const locate = coordinatesOf(sampler.study);
  // Only the coordinates are held: the few draws that are kept are drawn again.
  const points = Array.from({ length: draws }, (_, index) => {
    tell("Drawing", (0.4 * index) / draws);
    return locate(sampler.draw(index));
  });
  const notes = [...sampler.studyNotes, ...sampler.drawNotes(), ...caseNotes(given)];
  const distances = distancesBetween(points, (done) => tell("Comparing the draws", 0.4 + 0.5 * done));
  tell("Choosing which to keep", 0.92);
  const { kept, distanceLost } = reduce(distances, keep, reduction);
  const scenarios = kept
    .sort((a, b) => b.count - a.count || a.index - b.index)
    .map(({ index, count }, rank) => ({ ...sampler.draw(index), id: `S${rank + 1}`, weight: count / draws }));
  const study = { ...sampler.study, uncertainty: { ...given.uncertainty, draws, keep, seed }, scenarios };
  const singleScenarioDistanceMw = reduce(distances, 1, "forward").distanceLost;
  return {
    study: requireValidCase(study, source),
    report: { draws, kept: keep, seed, reduction, distanceLostMw: distanceLost, singleScenarioDistanceMw, notes },
  };
}
