import type { RunSummary, StoredStudy } from "../../main/workbench/protocol.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import type { Place } from "../../solver/case/problem.js";
import { api } from "./client.js";
import { beginEditing, draftInMemory } from "./editing.js";
import { getState, type Location, setState, type Tab } from "./store.js";

/** Counts navigations, so that a slow case never opens over one that was asked for later. */
let latest = 0;

export async function draftOf(caseId: number): Promise<CaseDraft> {
  return draftInMemory(caseId) ?? (await api("cases.get", { caseId })).draft;
}

export function showTab(tab: Tab): void {
  setState({ tab, jump: undefined });
}

export function showStart(): void {
  latest++;
  setState({ open: undefined, jump: undefined });
}

export function showDraft(caseId: number, draft: CaseDraft, where: Partial<Omit<Location, "caseId">>): void {
  latest++;
  const { open, runs } = getState();
  if (open?.caseId === caseId) {
    setState({ ...where, jump: undefined });
    return;
  }
  // A study's last point is seldom what the planner comes back for.
  const own = runs.filter((run) => run.caseId === caseId);
  const runId = (own.findLast(({ studyId }) => studyId === undefined) ?? own.at(-1))?.id;
  setState({
    open: beginEditing(caseId, draft),
    runId,
    comparedIds: [],
    studyId: undefined,
    jump: undefined,
    ...where,
  });
}

export async function showCase(caseId: number, where: Partial<Omit<Location, "caseId">> = {}): Promise<void> {
  const turn = ++latest;
  const draft = await draftOf(caseId);
  if (turn === latest) showDraft(caseId, draft, where);
}

/** Stays on a tab that shows a run, and otherwise goes to the results. */
export function showRun({ id, caseId }: RunSummary): Promise<void> {
  const { tab, open } = getState();
  return showCase(caseId, { runId: id, tab: open && (tab === "network" || tab === "scenarios") ? tab : "results" });
}

export function showStudy({ id, caseId }: StoredStudy): Promise<void> {
  return showCase(caseId, { studyId: id, comparedIds: [], tab: "compare" });
}

export function compareRuns(comparedIds: number[]): void {
  setState({ comparedIds, studyId: undefined, tab: "compare", jump: undefined });
}

/** Opens the view that holds a value of the open case, which then selects its cell. */
export function jumpTo(place: Place): void {
  const { table, parentRow } = place;
  const isOfScenario =
    table === "scenarios" || table === "uncertainty" || (table === "outages" && parentRow !== undefined);
  setState({ tab: isOfScenario ? "scenarios" : "data", jump: { place } });
}
