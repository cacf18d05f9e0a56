import type { StoredCase } from "../../main/workbench/operations/cases.js";
import type { BinKey, FileData } from "../../main/workbench/protocol.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { saveNow } from "./autosave.js";
import { api } from "./client.js";
import { saveFile } from "./files.js";
import { draftOf, showCase, showDraft, showRun, showStart, showStudy } from "./navigation.js";
import { refreshLists } from "./runs.js";
import { getState, setState, upsert } from "./store.js";
import { toast, withProgress } from "./toasts.js";

function showNew({ summary, draft }: StoredCase): void {
  setState({ cases: upsert(getState().cases, summary) });
  showDraft(summary.id, draft, { tab: "data" });
}

/** Stores a new case and opens it. */
export async function createCase(draft: CaseDraft): Promise<void> {
  showNew(await api("cases.create", { draft }));
}

export async function openExample(file: string): Promise<void> {
  showNew(await api("examples.open", { file }));
}

export async function openCaseFile(file: FileData): Promise<void> {
  const opened = await withProgress(`Reading ${file.name}`, (signal) => api("cases.fromFile", { file }, { signal }));
  showNew(opened);
  for (const warning of opened.warnings) toast(warning, { tone: "warning" });
}

export async function restoreInputs(runId: number): Promise<void> {
  showNew(await api("runs.restoreInputs", { runId }));
}

export async function duplicateCase(caseId: number): Promise<void> {
  await createCase(await draftOf(caseId));
}

export async function saveCaseFile(caseId: number): Promise<void> {
  await saveFile(await api("cases.toFile", { draft: await draftOf(caseId) }));
}

export async function restoreDeleted({ table, id }: BinKey): Promise<void> {
  await api("bin.restore", { table, id });
  await refreshLists();
  const { runs, studies } = getState();
  const [run, study] = [
    runs.find((candidate) => candidate.id === id),
    studies.find((candidate) => candidate.id === id),
  ];
  if (table === "cases") await showCase(id);
  else if (table === "studies") await (study && showStudy(study));
  else if (run) await showRun(run);
}

/** Deletes without asking, because it can be undone: at once, or for 30 days under Storage. */
export async function deleteWithUndo(key: BinKey, name: string): Promise<void> {
  if (key.table === "cases") await saveNow();
  await api("bin.put", key);
  await refreshLists();
  const { open, runs, runId, comparedIds } = getState();
  const isThere = (id?: number): boolean => runs.some((run) => run.id === id);
  if (key.table === "cases" && open?.caseId === key.id) showStart();
  setState({
    runId: isThere(runId) ? runId : runs.findLast((run) => run.caseId === open?.caseId)?.id,
    comparedIds: comparedIds.filter(isThere),
  });
  toast(`Deleted "${name}".`, { action: { label: "Undo", run: () => restoreDeleted(key) } });
}
