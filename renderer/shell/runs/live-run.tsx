import { Check, CircleStop } from "lucide";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { LiveProgress, RunSummary } from "../../../main/workbench/protocol.js";
import {
  formatGap,
  formatMoney,
  formatProvenGap,
  formatSeconds,
  formatSmall,
  NO_VALUE,
} from "../../../presentation/format.js";
import { gapOf } from "../../../presentation/iteration-gap.js";
import { type Calendar, hourLabel } from "../../../solver/case/hour-labels.js";
import { cancelRuns, isActive, keepBest } from "../../store/runs.js";
import { useStore } from "../../store/store.js";
import { Button } from "../../ui/button.js";
import { Notice } from "../../ui/notice.js";
import { ProgressBar } from "../../ui/progress-bar.js";
import { ConvergenceChart } from "../views.js";
import { policyAndMethod } from "./run-names.js";
import { RUN_STATES, RunStateIcon } from "./run-state.js";

/** Beyond this many, the blocks are too narrow for words. */
const MOST_LABELLED_SUB_HORIZONS = 10;
const MOST_LISTED_WAITING = 20;

function useSecondsSince(since: number): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 100);
    return () => clearInterval(timer);
  }, []);
  return Math.max(0, now - since) / 1000;
}

function Elapsed({ since }: { since: number }): JSX.Element {
  return <>{formatSeconds(useSecondsSince(since))}</>;
}

/** A search that goes on after its first valid schedule most often ends at its time limit, so the clock is its progress. */
function RunProgressBar({
  progress,
  timeLimitSeconds,
}: {
  progress: LiveProgress;
  timeLimitSeconds?: number;
}): JSX.Element {
  const seconds = useSecondsSince(progress.startedAt);
  const fraction = progress.schedule && timeLimitSeconds ? seconds / timeLimitSeconds : progress.fraction;
  return <ProgressBar label="Progress of the run" fraction={fraction || undefined} />;
}

function SubHorizons({ progress: { subHorizons, history } }: { progress: LiveProgress }): JSX.Element {
  const start = useStore(({ open }) => open?.study?.start);
  const calendar: Calendar = { hours: subHorizons.at(-1)?.endHour ?? 0, start };
  const isLabelled = subHorizons.length <= MOST_LABELLED_SUB_HORIZONS;
  return (
    <ol class={isLabelled ? "sub-horizons" : "sub-horizons narrow"} aria-label="Sub-horizons">
      {subHorizons.map(({ startHour, endHour, state }, index) => {
        const worked = formatSeconds(
          history.reduce((sum, { subHorizonSeconds }) => sum + (subHorizonSeconds[index] ?? 0), 0),
        );
        return (
          <li
            key={startHour}
            class={state}
            style={{ flexGrow: endHour - startHour }}
            title={`Hours ${startHour} to ${endHour - 1}: ${state}, ${worked} of work`}
          >
            {isLabelled && (
              <>
                <span class="truncated">{hourLabel(calendar, startHour, true)}</span>
                <span class="truncated muted">
                  {state} · {worked}
                </span>
              </>
            )}
          </li>
        );
      })}
    </ol>
  );
}

function Solving({ run, progress }: { run: RunSummary; progress: LiveProgress }): JSX.Element {
  const { schedule } = progress;
  const last = progress.history.at(-1);
  const { timeLimitSeconds, tolerance } = run.settings;
  const elapsed = { Elapsed: <Elapsed since={progress.startedAt} /> };
  // Once there is a valid schedule, the iterations' own cost and mismatch no longer say what would be kept.
  // The first bounds lie far below zero, which tells nothing.
  const isBounded = schedule !== undefined && schedule.gap < 1;
  const figures = schedule
    ? {
        ...elapsed,
        "Best cost": formatMoney(schedule.cost),
        "Proven lower bound": isBounded
          ? formatMoney(schedule.cost - schedule.gap * Math.max(1, Math.abs(schedule.cost)))
          : "Not yet",
        "Proven gap": isBounded ? formatProvenGap(schedule.gap) : "Not yet",
        "Valid schedule": "Found",
      }
    : {
        ...elapsed,
        Iteration: last?.iteration ?? NO_VALUE,
        "Cost so far": formatMoney(last?.cost),
        "Gap to the lower bound": formatGap(last && gapOf(last)),
        "Valid schedule": "Not yet",
        "Mismatch (MW)": last ? formatSmall(last.mismatch) : NO_VALUE,
      };
  return (
    <section class="card stack" aria-label="Progress">
      <div class="row">
        <h2 class="truncated">{run.name}</h2>
        <span class="muted truncated spacer">{progress.phase}…</span>
        <Button icon={CircleStop} onClick={() => cancelRuns([run])}>
          Cancel
        </Button>
      </div>
      <RunProgressBar progress={progress} timeLimitSeconds={timeLimitSeconds} />
      <dl class="facts large">
        {Object.entries(figures).map(([label, value]) => (
          <div key={label}>
            <dt class="muted">{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {schedule && (
        <Notice
          tone="success"
          actions={
            <Button icon={Check} onClick={() => keepBest(run)}>
              Stop and keep it
            </Button>
          }
        >
          The run goes on until its gap is down to {formatGap(tolerance)}
          {timeLimitSeconds !== undefined && `, or for ${formatSeconds(timeLimitSeconds)}`}. Cancelling would discard
          its valid schedule.
        </Notice>
      )}
      {progress.subHorizons.length > 1 && <SubHorizons progress={progress} />}
      {progress.notes.slice(-3).map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
      {last && <ConvergenceChart history={progress.history} />}
    </section>
  );
}

/** In full for a run that has the machine to itself, and otherwise in a line each. */
export function RunningRuns({ runs }: { runs: RunSummary[] }): JSX.Element {
  const progress = useStore((state) => state.progress);
  const items = runs.map((run) => {
    const live = run.state === "running" && progress.find(({ runId }) => runId === run.id);
    if (!live) return undefined;
    const isHosting = run.point?.hostedFleet !== undefined;
    if (!run.point?.inOneProcess && !isHosting) return <Solving key={run.id} run={run} progress={live} />;
    return (
      <div class="row" key={run.id}>
        <RunStateIcon state={run.state} />
        <span class="truncated">{run.name}</span>
        <span class="muted truncated spacer">{live.phase}…</span>
        <span class="muted number">
          <Elapsed since={live.startedAt} />
        </span>
        {isHosting && (
          <Button variant="quiet" aria-label={`Stop ${run.name} and keep it`} onClick={() => keepBest(run)}>
            Stop and keep it
          </Button>
        )}
        <Button variant="quiet" aria-label={`Cancel ${run.name}`} onClick={() => cancelRuns([run])}>
          Cancel
        </Button>
      </div>
    );
  });
  return <>{items}</>;
}

/** The runs that are being solved, live, and those that wait behind them. */
export function LiveRuns(): JSX.Element {
  const active = useStore(({ runs }) => runs).filter(isActive);
  const cases = useStore((state) => state.cases);
  const waiting = active.filter(({ state }) => state === "queued");
  return (
    <div class="page stack">
      <RunningRuns runs={active} />
      {waiting.length > 0 && (
        <section class="card queue" aria-label="Queue">
          <div class="row">
            <h2>Queue</h2>
            <span class="muted spacer">
              Runs go one at a time, so that each has every core. Those of a study may share them.
            </span>
            <Button variant="quiet" onClick={() => cancelRuns(active)}>
              Cancel all
            </Button>
          </div>
          {waiting.slice(0, MOST_LISTED_WAITING).map((run) => (
            <div class="row" key={run.id}>
              <RunStateIcon state={run.state} />
              <span class="truncated">{run.name}</span>
              <span class="muted truncated spacer">
                {cases.find(({ id }) => id === run.caseId)?.name} · {policyAndMethod(run.settings)} ·{" "}
                {RUN_STATES[run.state].label}
              </span>
              <Button variant="quiet" aria-label={`Cancel ${run.name}`} onClick={() => cancelRuns([run])}>
                Cancel
              </Button>
            </div>
          ))}
          {waiting.length > MOST_LISTED_WAITING && (
            <div class="row muted">and {waiting.length - MOST_LISTED_WAITING} more</div>
          )}
        </section>
      )}
    </div>
  );
}
