import type { Api } from "../../main/workbench/api.js";
import type { Overview } from "../../main/workbench/operations/workspace.js";
import type { LiveProgress, RunSummary } from "../../main/workbench/protocol.js";
import { hasSchedule } from "../../solver/case/result.js";
import type { Settings } from "../../solver/case/settings.js";
import { api } from "./client.js";
import { saveFile } from "./files.js";
import { getState, setState, upsert } from "./store.js";
import { withProgress } from "./toasts.js";

export interface RunRequest {
  name: string;
  notes?: string;
  settings: Settings;
}

export const isActive = ({ state }: RunSummary): boolean => state === "queued" || state === "running";

/** Whether there is a schedule, or an explanation of why there can be none, to show. */
export const hasResult = ({ state }: RunSummary): boolean => state === "infeasible" || hasSchedule({ status: state });

export function takeRun(run: RunSummary): void {
  const { runs, progress } = getState();
  setState({ runs: upsert(runs, run), progress: progress.filter(({ runId }) => runId !== run.id || isActive(run)) });
}

export function takeProgress(live: LiveProgress): void {
  setState({ progress: [...getState().progress.filter(({ runId }) => runId !== live.runId), live] });
}

/** Events and replies travel apart in a browser, so a run that is known to have ended must not go back to running. */
export function takeLists({ cases, studies, runs, progress }: Overview): void {
  const ended = new Map(getState().runs.flatMap((run) => (isActive(run) ? [] : [[run.id, run]])));
  setState({
    cases,
    studies,
    progress: progress ? [progress] : [],
    runs: runs.map((run) => (isActive(run) ? (ended.get(run.id) ?? run) : run)),
  });
}

export async function refreshLists(): Promise<void> {
  takeLists(await api("workspace.overview"));
}

/** An event may have brought newer word of a run than the reply that announces it. */
export function takeQueued(queued: RunSummary[]): number[] {
  for (const run of queued) if (!getState().runs.some(({ id }) => id === run.id)) takeRun(run);
  return queued.map(({ id }) => id);
}

/** Queues a run of a case as it was last saved, and shows it. */
export async function startRun(
  caseId: number,
  run: RunRequest,
  initialEnergies?: Api["runs.start"]["input"]["initialEnergies"],
): Promise<void> {
  const [runId] = takeQueued(await api("runs.start", { caseId, runs: [run], initialEnergies }));
  if (getState().open?.caseId === caseId)
    setState({ runId, tab: "results", comparedIds: [], studyId: undefined, jump: undefined });
}

export async function repeatRun({ id, caseId }: RunSummary): Promise<void> {
  const [runId] = takeQueued(await api("runs.repeat", { runId: id }));
  if (getState().open?.caseId === caseId) setState({ runId, tab: "results" });
}

/** Newest first, so that no queued run starts when the one before it stops. */
export async function cancelRuns(runs: RunSummary[]): Promise<void> {
  for (const { id } of runs.filter(isActive).reverse()) await api("runs.cancel", { runId: id });
}

export function keepBest({ id }: RunSummary): Promise<void> {
  return api("runs.keepBest", { runId: id });
}

export async function saveResultFile(runId: number): Promise<void> {
  await saveFile(await withProgress("Writing the result file", (signal) => api("runs.toFile", { runId }, { signal })));
}
