import { Ban, CircleAlert, CircleCheck, CircleDot, CirclePause, CircleX, Clock, LoaderCircle } from "lucide";
import type { JSX } from "preact";
import type { RunState, RunSummary } from "../../../main/workbench/protocol.js";
import { formatMoney } from "../../../presentation/format.js";
import { limitText } from "../../../presentation/studies/hosting-report.js";
import { useStore } from "../../store/store.js";
import { Icon, type IconNode } from "../../ui/icon.js";

/** Each state has its own shape and word, so that colour is never the only sign. */
export const RUN_STATES: Record<RunState, { label: string; icon: IconNode; tone: string }> = {
  queued: { label: "Queued", icon: Clock, tone: "neutral" },
  running: { label: "Solving", icon: LoaderCircle, tone: "info" },
  optimal: { label: "Optimal", icon: CircleCheck, tone: "success" },
  feasible: { label: "Feasible", icon: CircleDot, tone: "warning" },
  infeasible: { label: "Infeasible", icon: CircleX, tone: "danger" },
  failed: { label: "Failed", icon: CircleAlert, tone: "danger" },
  cancelled: { label: "Cancelled", icon: Ban, tone: "neutral" },
  interrupted: { label: "Interrupted", icon: CirclePause, tone: "warning" },
};

export function RunStateIcon({ state }: { state: RunState }): JSX.Element {
  const { icon, tone, label } = RUN_STATES[state];
  return (
    <span class={`run-state tone-${tone}`} role="img" aria-label={label}>
      <Icon icon={icon} size={14} spins={state === "running"} />
    </span>
  );
}

/** Marks a run or a study whose case has changed since it began. */
export function OutdatedBadge({ of }: { of: Pick<RunSummary, "caseId" | "fingerprint"> }): JSX.Element | null {
  const isOutdated = useStore(({ cases }) => cases.find(({ id }) => id === of.caseId)?.fingerprint !== of.fingerprint);
  const title =
    "These results are for the case as it was when they were asked for. Solve again to bring them up to date.";
  return isOutdated ? (
    <span class="badge tone-warning" title={title}>
      Case edited since
    </span>
  ) : null;
}

/** The cost or the hosting limit, or why there is none. */
export function runFigure({ state, outcome }: RunSummary): string {
  if (outcome?.hosting) return limitText(outcome.hosting);
  return outcome?.cost === undefined ? RUN_STATES[state].label : formatMoney(outcome.cost);
}
