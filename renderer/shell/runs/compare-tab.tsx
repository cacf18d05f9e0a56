import { CircleAlert, GitCompareArrows, Plus, X } from "lucide";
import type { JSX } from "preact";
import type { RunSummary } from "../../../main/workbench/protocol.js";
import { ExportMenu } from "../../import/export-menu.js";
import { useLoadedRuns } from "../../store/loaded-runs.js";
import { compareRuns } from "../../store/navigation.js";
import { hasResult, isActive } from "../../store/runs.js";
import { getState, useStore } from "../../store/store.js";
import { Button, IconButton } from "../../ui/button.js";
import { EmptyState } from "../../ui/empty-state.js";
import { MenuButton, type MenuItem } from "../../ui/menu.js";
import { Notice } from "../../ui/notice.js";
import { Loading } from "../lazy-view.js";
import { METHOD_STUDY, POLICY_STUDY } from "../studies/study-commands.js";
import { StudyTab, UnfinishedNotice } from "../studies/study-tab.js";
import { CompareView } from "../views.js";
import { comparedRuns, isComparison, MOST_COMPARED, shownStudy } from "./compared-runs.js";
import { LiveRuns } from "./live-run.js";
import { formatMoment } from "./run-names.js";
import { RUN_STATES, RunStateIcon, runFigure } from "./run-state.js";

/** Every other result, newest first, with those of the open case on top. */
function candidates(chosen: RunSummary[]): MenuItem[] {
  const { runs, cases, open } = getState();
  const others = runs.filter((run) => hasResult(run) && !chosen.includes(run)).reverse();
  others.sort((a, b) => Number(b.caseId === open?.caseId) - Number(a.caseId === open?.caseId));
  if (others.length === 0) return [{ label: "There are no other results", disabled: true, run: () => {} }];
  return others.map((run) => ({
    label: run.name,
    detail: `${cases.find(({ id }) => id === run.caseId)?.name} · ${formatMoment(run.createdAt)}`,
    shortcut: runFigure(run),
    run: () => compareRuns([...chosen, run].map(({ id }) => id)),
  }));
}

function Comparison({ summaries }: { summaries: RunSummary[] }): JSX.Element {
  const { runs, error } = useLoadedRuns(summaries);
  if (error)
    return (
      <EmptyState icon={CircleAlert} title="A run could not be read">
        {error}
      </EmptyState>
    );
  return runs ? <CompareView runs={runs} /> : <Loading />;
}

function Guidance(): JSX.Element {
  const actions = (
    <>
      <Button variant="primary" onClick={POLICY_STUDY.run}>
        {POLICY_STUDY.label}
      </Button>
      <Button onClick={METHOD_STUDY.run}>{METHOD_STUDY.label}</Button>
    </>
  );
  return (
    <EmptyState icon={GitCompareArrows} title="A comparison needs two results" actions={actions}>
      Change the case and solve it again, add a run of any case above, or let a study make the runs for you.
    </EmptyState>
  );
}

export function CompareTab(): JSX.Element {
  const state = {
    runs: useStore(({ runs }) => runs),
    comparedIds: useStore(({ comparedIds }) => comparedIds),
    open: useStore(({ open }) => open),
    studies: useStore(({ studies }) => studies),
    studyId: useStore(({ studyId }) => studyId),
  };
  const shown = shownStudy(state);
  if (shown && !isComparison(shown)) return <StudyTab study={shown} />;
  const chosen = comparedRuns(state);
  const study = state.studies.find(({ id }) => chosen.length > 1 && chosen.every(({ studyId }) => studyId === id));
  const finished = chosen.filter(hasResult);
  const baseline = finished.find(({ state }) => state !== "infeasible");
  const ids = chosen.map(({ id }) => id);
  const without = (id: number): number[] => ids.filter((other) => other !== id);
  const sharedNotes =
    study?.notes || (chosen.length > 1 && chosen.every(({ notes }) => notes === chosen[0].notes) && chosen[0].notes);
  let body = finished.length >= 2 ? <Comparison summaries={finished} /> : <Guidance />;
  if (chosen.some(isActive)) body = <LiveRuns />;
  return (
    <>
      <div class="toolbar compare-bar">
        <div class="row spacer">
          {chosen.map((run) => (
            <span class="chip" key={run.id}>
              <RunStateIcon state={run.state} />
              <button
                type="button"
                class="truncated"
                title={
                  run === baseline ? "The others are measured against this run" : "Measure the others against this run"
                }
                onClick={() => compareRuns([run.id, ...without(run.id)])}
              >
                {run.name}
              </button>
              {run === baseline && finished.length > 1 && <span class="muted">baseline</span>}
              {(run.state === "infeasible" || (!hasResult(run) && !isActive(run))) && (
                <span class="muted">{RUN_STATES[run.state].label.toLowerCase()}</span>
              )}
              {chosen.length > 1 && (
                <IconButton icon={X} label={`Take out ${run.name}`} onClick={() => compareRuns(without(run.id))} />
              )}
            </span>
          ))}
          <MenuButton
            variant="quiet"
            icon={Plus}
            disabled={chosen.length >= MOST_COMPARED}
            items={() => candidates(chosen)}
          >
            Add a run
          </MenuButton>
        </div>
        {finished.length >= 2 && <ExportMenu runIds={finished.map(({ id }) => id)} />}
      </div>
      {sharedNotes && <Notice>{sharedNotes}</Notice>}
      {shown && <UnfinishedNotice study={shown} runs={chosen} />}
      <div class="view">{body}</div>
    </>
  );
}
