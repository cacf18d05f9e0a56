import type { StudyRequest } from "../../../db/studies.js";
import { pointName, studyName } from "../../../presentation/studies/names.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { pack } from "../../../solver/case/packed.js";
import { InputError } from "../../../solver/case/problem.js";
import type { Case } from "../../../solver/case/schema.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import type { StudyDefinition } from "../../../solver/case/studies.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { planStudy } from "../../../solver/studies/plan.js";

/** The inputs of all of a study's runs travel in one message, and are stored in one transaction. */
const MOST_INPUT_BYTES = 500_000_000;

export interface PlanJob {
  draft: CaseDraft;
  definition: StudyDefinition;
  settings: Parameters<typeof resolveSettings>[0];
}

export async function run({ draft, definition, settings }: PlanJob): Promise<StudyRequest> {
  const given = requireValidCase(draft, draft.name);
  const { runs, notes } = planStudy(given, definition, resolveSettings(settings, given));
  const cases: Case[] = [...new Set(runs.map(({ study }) => study))];
  const first = pack(cases[0]);
  if (first.length * cases.length > MOST_INPUT_BYTES) {
    const most = Math.floor(MOST_INPUT_BYTES / first.length);
    throw new InputError(`A study can store ${most} variants of a case this large, and this one has ${cases.length}.`);
  }
  return {
    name: studyName(definition),
    notes: notes.join(" "),
    definition,
    inputs: [first, ...cases.slice(1).map(pack)],
    runs: runs.map(({ study, settings, point }) => ({
      name: pointName(definition, point.variant, settings),
      notes: notes.join(" "),
      settings,
      point,
      inputs: cases.indexOf(study),
    })),
  };
}
