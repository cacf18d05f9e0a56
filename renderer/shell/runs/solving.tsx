import type { Case } from "../../../solver/case/schema.js";
import { methodFault } from "../../../solver/case/settings.js";
import { commitTyping } from "../../store/autosave.js";
import { openDialog } from "../../store/dialogs.js";
import { getState } from "../../store/store.js";
import { ProblemsDialog } from "../dialogs/problems-dialog.js";
import { queueRun } from "./queueing.js";
import { rememberedSettings } from "./remembered-settings.js";
import { RunDialog } from "./run-dialog.js";
import { nextRunName } from "./run-names.js";

export function showProblems(): Promise<void> {
  return openDialog((close) => <ProblemsDialog close={close} />);
}

/** The open case if it can be solved. Otherwise the planner is shown what stands in the way. */
export async function solvableCase(): Promise<{ caseId: number; study: Case } | undefined> {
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
  const settings = rememberedSettings(solvable.study);
  // The dialog says why the last method does not suit this case.
  if (methodFault(solvable.study, settings)) return solveWithOptions();
  await queueRun(solvable.caseId, { name: nextRunName(siblings, settings), settings });
}

export async function solveWithOptions(): Promise<void> {
  const solvable = await solvableCase();
  if (solvable) await openDialog((close) => <RunDialog {...solvable} close={close} />);
}
