import type { Case } from "../../../solver/case/schema.js";
import { hasCommitment, methodFault, resolveSettings, type Settings } from "../../../solver/case/settings.js";
import { remember } from "../../store/preferences.js";
import { getState } from "../../store/store.js";

/** Cases with committable units keep their own, because a tolerance or method that suits the others would not suit them. */
const preferenceOf = (study?: Case): "settings" | "commitmentSettings" =>
  study && hasCommitment(study) ? "commitmentSettings" : "settings";

/** What the planner last chose in the dialog for this kind of case. The rest is left to the case's defaults. */
export function rememberedChoices(study?: Case): Partial<Settings> {
  const chosen = getState().preferences[preferenceOf(study)] ?? {};
  try {
    resolveSettings(chosen);
    return chosen as Partial<Settings>;
  } catch {
    return {};
  }
}

export const rememberedSettings = (study?: Case): Settings => resolveSettings(rememberedChoices(study), study);

/** A study has no field for the method, so one that cannot solve the case gives way to the default. */
export function choicesForStudy(study: Case): Partial<Settings> {
  const chosen = rememberedChoices(study);
  const fault = methodFault(study, { ...rememberedSettings(study), policy: "v2g" });
  return fault ? { ...chosen, method: undefined, engine: undefined } : chosen;
}

export function rememberChoices(study: Case, chosen: Partial<Settings>): void {
  remember({ [preferenceOf(study)]: chosen });
}
