import type { RunSummary, StoredStudy } from "../../main/workbench/protocol.js";
import type { Settings } from "../../solver/case/settings.js";
import { POLICY_ORDER, type StudyDefinition } from "../../solver/case/studies.js";
import { saveNow } from "./autosave.js";
import { api } from "./client.js";
import { showStudy } from "./navigation.js";
import { refreshLists, takeQueued } from "./runs.js";
import { getState, setState, upsert } from "./store.js";
import { withProgress } from "./toasts.js";

/** In the study's own order, which a run that was queued again keeps. */
export function runsOfStudy(runs: readonly RunSummary[], studyId: number): RunSummary[] {
  const rank = ({ point, settings }: RunSummary): number =>
    POLICY_ORDER.length * (point?.chain ?? 0) + POLICY_ORDER.indexOf(settings.policy);
  return runs.filter((run) => run.studyId === studyId).sort((a, b) => rank(a) - rank(b));
}

/** Whether the run ended, or was cut short, with neither a schedule nor a proof that there is none. */
export const lacksAnswer = ({ state }: RunSummary): boolean => ["interrupted", "cancelled", "failed"].includes(state);

export async function startStudy(
  caseId: number,
  definition: StudyDefinition,
  settings: Partial<Settings>,
): Promise<void> {
  await saveNow();
  const { study, runs } = await withProgress("Setting up the study", (signal) =>
    api("studies.start", { caseId, definition, settings }, { signal }),
  );
  takeQueued(runs);
  setState({ studies: upsert(getState().studies, study) });
  if (getState().open?.caseId !== caseId) return;
  setState({ runId: runs.at(-1)?.id });
  await showStudy(study);
}

export async function resumeStudy({ id }: StoredStudy): Promise<void> {
  await api("studies.resume", { studyId: id });
  await refreshLists();
}

export function cancelStudy({ id }: StoredStudy): Promise<void> {
  return api("studies.cancel", { studyId: id });
}

export async function renameStudy({ id }: StoredStudy, name: string): Promise<void> {
  const study = await api("studies.describe", { studyId: id, name });
  setState({ studies: upsert(getState().studies, study) });
}
