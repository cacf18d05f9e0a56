import { CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import type { Case } from "../../../solver/case/schema.js";
import { inService } from "../../../solver/case/series.js";
import { resolveSettings, type Settings } from "../../../solver/case/settings.js";
import { commitTyping } from "../../store/autosave.js";
import { openDialog } from "../../store/dialogs.js";
import { getState } from "../../store/store.js";
import { toast } from "../../store/toasts.js";
import { ProblemsDialog } from "../dialogs/problems-dialog.js";
import { queueRuns } from "./queueing.js";
import { RunDialog } from "./run-dialog.js";
import { nextRunName } from "./run-names.js";

/** The settings of the last run that was set up in the dialog. */
export function rememberedSettings(): Settings {
  try {
    return resolveSettings(getState().preferences.settings);
  } catch {
    return resolveSettings();
  }
}

export function showProblems(): Promise<void> {
  return openDialog((close) => <ProblemsDialog close={close} />);
}

/** The open case if it can be solved. Otherwise the planner is shown what stands in the way. */
async function solvableCase(): Promise<{ caseId: number; study: Case } | undefined> {
  await commitTyping();
  const { open } = getState();
  if (open?.study) return { caseId: open.caseId, study: open.study };
  if (open) void showProblems();
  return undefined;
}

export async function solveNow(): Promise<void> {
  const solvable = await solvableCase();
  if (!solvable) return;
  const siblings = getState().runs.filter(({ caseId }) => caseId === solvable.caseId);
  const settings = rememberedSettings();
  await queueRuns(solvable.caseId, [{ name: nextRunName(siblings, settings), settings }]);
}

export async function solveWithOptions(): Promise<void> {
  const solvable = await solvableCase();
  if (solvable) await openDialog((close) => <RunDialog {...solvable} initial={rememberedSettings()} close={close} />);
}

/** The centralised run comes first, as the reference that the others are measured against. */
export async function compareMethods(): Promise<void> {
  const solvable = await solvableCase();
  if (!solvable) return;
  const runs = (["central", "schur", "app"] as const).map((method) => ({
    name: CHOICE_LABELS.method[method],
    settings: { ...rememberedSettings(), method },
  }));
  await queueRuns(solvable.caseId, runs);
}

export async function comparePolicies(): Promise<void> {
  const solvable = await solvableCase();
  if (!solvable) return;
  if (inService(solvable.study.fleets).length === 0)
    return toast("This case has no fleets, so the three policies would cost the same. Add a fleet under Data first.", {
      tone: "warning",
    });
  const runs = (["immediate", "smart", "v2g"] as const).map((policy) => ({
    name: CHOICE_LABELS.policy[policy],
    settings: { ...rememberedSettings(), policy },
  }));
  await queueRuns(solvable.caseId, runs);
}
