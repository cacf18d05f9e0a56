import { CircleStop, Download, Ellipsis, FlaskConical, GitCompareArrows, RotateCw } from "lucide";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { RunSummary, StoredStudy } from "../../../main/workbench/protocol.js";
import { formatCount } from "../../../presentation/format.js";
import { compareRuns } from "../../store/navigation.js";
import { hasResult, isActive } from "../../store/runs.js";
import { useStore } from "../../store/store.js";
import { cancelStudy, lacksAnswer, resumeStudy, runsOfStudy } from "../../store/studies.js";
import { Button } from "../../ui/button.js";
import { Icon } from "../../ui/icon.js";
import { MenuButton } from "../../ui/menu.js";
import { Notice } from "../../ui/notice.js";
import { ProgressBar } from "../../ui/progress-bar.js";
import { MOST_COMPARED } from "../runs/compared-runs.js";
import { RunningRuns } from "../runs/live-run.js";
import { formatMoment } from "../runs/run-names.js";
import { OutdatedBadge } from "../runs/run-state.js";
import { StudyView } from "../views.js";
import { studyExportItems, studyMenu } from "./study-menu.js";

interface Props {
  study: StoredStudy;
  runs: RunSummary[];
}

function StudyProgress({ study, runs }: Props): JSX.Element {
  const ended = runs.filter((run) => !isActive(run)).length;
  const isWaiting = !runs.some(({ state }) => state === "running");
  return (
    <section class="card stack study-progress" aria-label="Progress of the study">
      <div class="row">
        <h2>
          {ended} of {formatCount(runs.length, "run")} done
        </h2>
        <span class="muted spacer">{isWaiting && "Waiting in the queue…"}</span>
        <Button icon={CircleStop} onClick={() => cancelStudy(study)}>
          Cancel the study
        </Button>
      </div>
      <ProgressBar label="Runs done" fraction={ended / runs.length} />
      <RunningRuns runs={runs} />
    </section>
  );
}

/** Offers to solve the points of a study that were cut short. */
export function UnfinishedNotice({ study, runs }: Props): JSX.Element | null {
  const open = runs.filter(lacksAnswer);
  if (open.length === 0 || runs.some(isActive)) return null;
  const states = [...new Set(open.map(({ state }) => state))].join(" or ");
  const reason = open.find(({ outcome }) => outcome?.reason)?.outcome?.reason;
  const action = (
    <Button icon={RotateCw} onClick={() => resumeStudy(study)}>
      Finish the study
    </Button>
  );
  return (
    <Notice tone="warning" actions={action}>
      {open.length} of {formatCount(runs.length, "run")}: {states}. {reason}
    </Notice>
  );
}

export function StudyTab({ study }: { study: StoredStudy }): JSX.Element {
  const all = useStore((state) => state.runs);
  const runs = useMemo(() => runsOfStudy(all, study.id), [all, study.id]);
  const results = runs.filter(hasResult);
  return (
    <>
      <div class="toolbar run-bar">
        <Icon icon={FlaskConical} size={14} />
        <h2 class="truncated" title={study.name}>
          {study.name}
        </h2>
        <span class="muted truncated spacer">{formatMoment(study.createdAt)}</span>
        <OutdatedBadge of={study} />
        {results.length >= 2 && results.length <= MOST_COMPARED && (
          <Button variant="quiet" icon={GitCompareArrows} onClick={() => compareRuns(results.map(({ id }) => id))}>
            Compare its runs
          </Button>
        )}
        <MenuButton variant="quiet" icon={Download} items={() => studyExportItems(study)}>
          Export
        </MenuButton>
        <MenuButton icon={Ellipsis} label="More for this study" items={() => studyMenu(study)} />
      </div>
      <div class="view">
        <StudyView key={study.id} study={study} runs={runs}>
          {runs.some(isActive) && <StudyProgress study={study} runs={runs} />}
          <UnfinishedNotice study={study} runs={runs} />
        </StudyView>
      </div>
    </>
  );
}
