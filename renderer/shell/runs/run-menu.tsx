import { Braces, CircleStop, FolderInput, GitCompareArrows, NotebookPen, RotateCw, Trash2 } from "lucide";
import type { RunSummary } from "../../../main/workbench/protocol.js";
import { exportItems } from "../../import/export-menu.js";
import { deleteWithUndo, restoreInputs } from "../../store/cases.js";
import { openDialog } from "../../store/dialogs.js";
import { compareRuns } from "../../store/navigation.js";
import { cancelRuns, hasResult, isActive, repeatRun, saveResultFile } from "../../store/runs.js";
import { getState } from "../../store/store.js";
import type { MenuItem } from "../../ui/menu.js";
import { comparedRuns } from "./compared-runs.js";
import { RunDetails } from "./run-details.js";

export function showRunDetails(run: RunSummary): Promise<void> {
  return openDialog((close) => <RunDetails run={run} close={close} />);
}

export function deleteRun({ id, name }: RunSummary): Promise<void> {
  return deleteWithUndo({ table: "runs", id }, name);
}

/** In Compare, adds the run or takes it out. Elsewhere, compares it with the selected one. */
export function toggleCompared({ id }: RunSummary): void {
  const state = getState();
  const ids = state.tab === "compare" ? comparedRuns(state).map((run) => run.id) : [state.runId ?? id];
  compareRuns(
    state.tab === "compare" && ids.includes(id) ? ids.filter((other) => other !== id) : [...new Set([...ids, id])],
  );
}

export function runMenu(run: RunSummary): MenuItem[] {
  const state = getState();
  const isCompared = comparedRuns(state).includes(run);
  const inCompare = isCompared ? "Take out of the comparison" : "Add to the comparison";
  return [
    { label: "Name, notes and log…", icon: NotebookPen, shortcut: "F2", run: () => showRunDetails(run) },
    {
      label: state.tab === "compare" ? inCompare : "Compare with the selected run",
      icon: GitCompareArrows,
      disabled: !hasResult(run) || (state.tab !== "compare" && state.runId === run.id),
      run: () => toggleCompared(run),
    },
    isActive(run)
      ? { label: "Cancel", icon: CircleStop, run: () => cancelRuns([run]) }
      : { label: "Run again on the same inputs", icon: RotateCw, run: () => repeatRun(run) },
    { label: "Restore its inputs as a case", icon: FolderInput, run: () => restoreInputs(run.id) },
    "separator",
    { label: "Save the result file…", icon: Braces, disabled: !hasResult(run), run: () => saveResultFile(run.id) },
    ...exportItems({ runIds: [run.id] }, !hasResult(run)),
    "separator",
    { label: "Delete", icon: Trash2, shortcut: "Del", run: () => deleteRun(run) },
  ];
}
