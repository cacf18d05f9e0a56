import type { RunSummary } from "../../main/workbench/protocol.js";
import { formatCount } from "../../presentation/format.js";
import { commitTyping, hasUnsavedEdits, saveNow } from "../store/autosave.js";
import { api, type WindowEvent } from "../store/client.js";
import { showCase, showStudy } from "../store/navigation.js";
import { isActive, takeProgress, takeRun } from "../store/runs.js";
import { getState } from "../store/store.js";
import { messageOf, toast } from "../store/toasts.js";
import { confirm } from "./dialogs/questions.js";
import { openFiles } from "./file-actions.js";
import { runCommand } from "./run-commands.js";
import { RUN_STATES, runFigure } from "./runs/run-state.js";

/** Says so once, when the last run of a study has ended. */
function announceStudyEnd(run: RunSummary): void {
  const { runs, studies, open, tab, studyId } = getState();
  const study = studies.find(({ id }) => id === run.studyId);
  const isLast = !runs.some((other) => other.studyId === run.studyId && other.id !== run.id && isActive(other));
  if (study && isLast && !(open && tab === "compare" && studyId === study.id))
    toast(`The study "${study.name}" has ended.`, { action: { label: "Show", run: () => showStudy(study) } });
}

/** Says that a run has ended, unless the planner is watching it or ended it. */
function announceEnd(run: RunSummary): void {
  const { runs, open, tab, runId, comparedIds } = getState();
  const before = runs.find(({ id }) => id === run.id);
  const isWatched = open && (tab === "compare" ? comparedIds.includes(run.id) : tab === "results" && runId === run.id);
  if (!before || !isActive(before) || isActive(run) || isWatched || run.state === "cancelled") return;
  if (run.studyId !== undefined) {
    announceStudyEnd(run);
    return;
  }
  const figure = run.outcome?.cost === undefined ? "" : `, ${runFigure(run)}`;
  toast(`${run.name}: ${RUN_STATES[run.state].label.toLowerCase()}${figure}.`, {
    tone: run.state === "optimal" ? "success" : "warning",
    action: { label: "Show", run: () => showCase(run.caseId, { runId: run.id, tab: "results" }) },
  });
}

/** What quitting now would cost, if anything. */
async function lossOnQuitting(): Promise<string | undefined> {
  await commitTyping();
  const failure = await saveNow().catch(messageOf);
  const { runs } = getState();
  const active = runs.filter(isActive).length;
  if (failure && hasUnsavedEdits()) return `Your latest edits are not saved, and would be lost. ${failure}`;
  if (runs.some((run) => run.saveFault)) return "A finished run could not be saved, and its result would be lost.";
  return active > 0
    ? `${formatCount(active, "run")} would be interrupted. You can run ${active === 1 ? "it" : "them"} again later.`
    : undefined;
}

let isAsking = false;

async function prepareToClose(): Promise<void> {
  const loss = await lossOnQuitting();
  await api("desktop.answerClosing", { mayClose: !loss });
  if (!loss || isAsking) return;
  isAsking = true;
  const mayClose = await confirm("Quit GridFleet?", loss, "Quit anyway");
  isAsking = false;
  await api("desktop.answerClosing", { mayClose });
}

export function handleEvent(event: WindowEvent): void {
  switch (event.kind) {
    case "run":
      announceEnd(event.run);
      takeRun(event.run);
      break;
    case "progress":
      takeProgress(event.progress);
      break;
    case "warning":
      toast(event.text, { tone: "warning" });
      break;
    case "command":
      runCommand(event.id);
      break;
    case "file":
      void openFiles([event.file]);
      break;
    case "closing":
      void prepareToClose();
  }
}
