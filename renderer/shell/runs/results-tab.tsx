import {
  CalendarRange,
  CircleAlert,
  Ellipsis,
  FlaskConical,
  NotebookPen,
  Play,
  RotateCw,
  SlidersHorizontal,
} from "lucide";
import type { JSX } from "preact";
import type { RunSummary } from "../../../main/workbench/protocol.js";
import { ExportMenu } from "../../import/export-menu.js";
import { useLoadedRuns } from "../../store/loaded-runs.js";
import { showStudy } from "../../store/navigation.js";
import { hasResult, isActive, repeatRun } from "../../store/runs.js";
import { useStore } from "../../store/store.js";
import { Button } from "../../ui/button.js";
import { EmptyState } from "../../ui/empty-state.js";
import { MenuButton } from "../../ui/menu.js";
import { Loading } from "../lazy-view.js";
import { ResultsView } from "../views.js";
import { LiveRuns } from "./live-run.js";
import { RunLog, useRunLog } from "./run-log.js";
import { runMenu, showRunDetails } from "./run-menu.js";
import { formatMoment, policyAndMethod } from "./run-names.js";
import { OutdatedBadge, RUN_STATES, RunStateIcon } from "./run-state.js";
import { solveNow, solveWithOptions } from "./solving.js";

const ENDINGS = new Map([
  ["interrupted", ["This run was interrupted", "GridFleet stopped before it ended. Its inputs and settings are kept."]],
  ["cancelled", ["This run was cancelled", "Its inputs and settings are kept."]],
  ["failed", ["This run failed", "It ended without a valid schedule. Its log says why."]],
]);

function RunBar({ run }: { run: RunSummary }): JSX.Element {
  const study = useStore(({ studies }) => studies.find(({ id }) => id === run.studyId));
  return (
    <div class="toolbar run-bar">
      <RunStateIcon state={run.state} />
      <h2 class="truncated" title={run.name}>
        {run.name}
      </h2>
      <span class="muted truncated spacer" title={run.notes}>
        {[policyAndMethod(run.settings), formatMoment(run.createdAt), run.notes].filter(Boolean).join(" · ")}
      </span>
      <OutdatedBadge of={run} />
      {study && (
        <Button variant="quiet" icon={FlaskConical} title={study.name} onClick={() => showStudy(study)}>
          Its study
        </Button>
      )}
      <Button variant="quiet" icon={NotebookPen} onClick={() => showRunDetails(run)}>
        Notes and log
      </Button>
      {hasResult(run) && <ExportMenu runIds={[run.id]} />}
      <MenuButton icon={Ellipsis} label="More for this run" items={() => runMenu(run)} />
    </div>
  );
}

function Unfinished({ run }: { run: RunSummary }): JSX.Element {
  const [title = "", advice] = ENDINGS.get(run.state) ?? [];
  const actions = (
    <>
      <Button variant="primary" icon={RotateCw} onClick={() => repeatRun(run)}>
        Run again
      </Button>
      <Button icon={SlidersHorizontal} onClick={solveWithOptions}>
        Solve with other options…
      </Button>
    </>
  );
  return (
    <div class="page stack">
      <EmptyState icon={RUN_STATES[run.state].icon} title={title} actions={actions}>
        {run.outcome?.reason ?? advice}
      </EmptyState>
      <RunLog lines={useRunLog(run)} />
    </div>
  );
}

function Finished({ run }: { run: RunSummary }): JSX.Element {
  const { runs, error } = useLoadedRuns([run]);
  if (error)
    return (
      <EmptyState icon={CircleAlert} title="This run could not be read">
        {error}
      </EmptyState>
    );
  return runs ? <ResultsView run={runs[0]} /> : <Loading />;
}

export function ResultsTab({ run }: { run?: RunSummary }): JSX.Element {
  if (!run)
    return (
      <EmptyState
        icon={CalendarRange}
        title="No run yet"
        actions={
          <Button variant="primary" icon={Play} onClick={solveNow}>
            Solve this case
          </Button>
        }
      >
        Solve the case to see when each fleet charges and feeds back, what the units produce, and what it all costs.
      </EmptyState>
    );
  return (
    <>
      <RunBar run={run} />
      <div class="view">
        {isActive(run) && <LiveRuns />}
        {hasResult(run) && <Finished run={run} />}
        {ENDINGS.has(run.state) && <Unfinished run={run} />}
      </div>
    </>
  );
}
