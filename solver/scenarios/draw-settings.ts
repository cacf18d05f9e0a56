import { valueFault } from "../case/check-fields.js";
import { type Fields, type Filled, type Row, withDefaults } from "../case/field.js";
import { InputError } from "../case/problem.js";
import type { ReductionReport } from "../case/scenario-reports.js";
import type { Scenario } from "../case/schema.js";
import type { DRAW_FIELDS } from "../case/uncertainty.js";

export type DrawSizes = Filled<typeof DRAW_FIELDS>;
export type Tell = (text: string, fraction: number) => void;

/** What a reduction makes of the draws. */
export interface ScenarioSet extends Pick<ReductionReport, "distanceLostMw" | "singleScenarioDistanceMw"> {
  scenarios: Scenario[];
  drawNotes: string[];
}

/** Draws times hours: what drawing must hold in memory. */
const MOST_DRAWN_HOURS = 20_000_000;

/** Fills in the defaults, and throws an `InputError` for a number that does not fit. */
export function resolveSettingsOf<F extends Fields>(fields: F, given: Row<F>): Filled<F> {
  const settings = withDefaults(fields, given);
  for (const [name, field] of Object.entries(fields)) {
    const fault = valueFault(field, (settings as Record<string, unknown>)[name]);
    if (fault) throw new InputError(`${field.label} ${fault}.`);
  }
  return settings;
}

export function resolveDrawSettings<F extends Fields>(fields: F, given: Row<F>, hours: number): Filled<F> {
  const settings = resolveSettingsOf(fields, given);
  if ((settings as Record<string, number>).draws * hours > MOST_DRAWN_HOURS)
    throw new InputError(`A horizon of ${hours} hours allows at most ${Math.floor(MOST_DRAWN_HOURS / hours)} draws.`);
  return settings;
}
