import { Check, CircleAlert, LoaderCircle } from "lucide";
import type { JSX } from "preact";
import { formatCount } from "../../presentation/format.js";
import { showCase, showStudy } from "../store/navigation.js";
import { cancelRuns, isActive } from "../store/runs.js";
import { type OpenCase, useStore } from "../store/store.js";
import { cancelStudy } from "../store/studies.js";
import { Icon } from "../ui/icon.js";
import { ProgressBar } from "../ui/progress-bar.js";
import { showProblems } from "./runs/solving.js";

const SAVE_STATES = {
  saved: { text: "Saved", icon: Check },
  saving: { text: "Saving…", icon: LoaderCircle },
  failed: { text: "Not saved", icon: CircleAlert },
};

function CaseStatus({ open: { draft, problems } }: { open: OpenCase }): JSX.Element {
  const state = useStore(({ save }) => save.state);
  const { buses, generators, fleets, sessions = [], scenarios = [] } = draft;
  const sizes = [
    formatCount(buses.length, "bus", "buses"),
    formatCount(generators.length, "unit"),
    formatCount(fleets.length, "fleet"),
  ];
  if (sessions.length > 0) sizes.push(formatCount(sessions.length, "session"));
  if (scenarios.length > 0) sizes.push(formatCount(scenarios.length, "scenario"));
  return (
    <>
      <span class={`save-state row ${state}`}>
        <Icon icon={SAVE_STATES[state].icon} size={13} spins={state === "saving"} />
        {SAVE_STATES[state].text}
      </span>
      <span>{sizes.join(" · ")}</span>
      {problems.length > 0 && (
        <button type="button" class="link row problem-count" onClick={showProblems}>
          <Icon icon={CircleAlert} size={13} />
          {formatCount(problems.length, "problem")}
        </button>
      )}
    </>
  );
}

function QueueStatus(): JSX.Element | null {
  const active = useStore(({ runs }) => runs).filter(isActive);
  const [run] = active;
  const fraction = useStore(({ progress }) => progress.find(({ runId }) => runId === run?.id)?.fraction);
  const study = useStore(({ studies }) => studies.find(({ id }) => id === run?.studyId));
  if (!run) return null;
  return (
    <span class="row queue-status">
      <button
        type="button"
        class="link truncated"
        onClick={() => (study ? showStudy(study) : showCase(run.caseId, { runId: run.id, tab: "results" }))}
      >
        Solving {run.name}
        {active.length > 1 && `, ${active.length - 1} more`}
      </button>
      <ProgressBar label="Progress of the queue's first run" fraction={fraction || undefined} />
      <button
        type="button"
        class="link"
        aria-label={study ? "Cancel the running study" : "Cancel the running run"}
        onClick={() => (study ? cancelStudy(study) : cancelRuns([run]))}
      >
        Cancel
      </button>
    </span>
  );
}

export function StatusBar(): JSX.Element {
  const open = useStore((state) => state.open);
  return (
    <footer class="status-bar">
      {open && <CaseStatus open={open} />}
      <span class="spacer" />
      <QueueStatus />
    </footer>
  );
}
