import { Check, CircleStop } from "lucide";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { LiveProgress, RunSummary } from "../../../main/workbench/protocol.js";
import { formatGap, formatMoney, formatSeconds, formatSmall, NO_VALUE } from "../../../presentation/format.js";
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

function Elapsed({ since }: { since: number }): JSX.Element {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 100);
    return () => clearInterval(timer);
  }, []);
  return <>{formatSeconds(Math.max(0, now - since) / 1000)}</>;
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
  const figures = {
    Elapsed: <Elapsed since={progress.startedAt} />,
    Iteration: last?.iteration ?? NO_VALUE,
    "Cost so far": formatMoney((schedule ?? last)?.cost),
    "Gap to the lower bound": formatGap(schedule?.gap ?? (last && gapOf(last))),
    "Valid schedule": schedule ? "Found" : "Not yet",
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
      <ProgressBar label="Progress of the run" fraction={progress.fraction || undefined} />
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
          A valid schedule exists. It costs {formatMoney(schedule.cost)}, and the run goes on until its gap is down to{" "}
          {formatGap(run.settings.tolerance)}. Cancelling would discard it.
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

/** The run that is being solved, live, and those that wait behind it. */
export function LiveRuns(): JSX.Element {
  const active = useStore(({ runs }) => runs).filter(isActive);
  const cases = useStore((state) => state.cases);
  const progress = useStore((state) => state.progress);
  const running = active.find(({ id }) => id === progress?.runId);
  const waiting = active.filter((run) => run !== running);
  return (
    <div class="page stack">
      {running && progress && <Solving run={running} progress={progress} />}
      {waiting.length > 0 && (
        <section class="card queue" aria-label="Queue">
          <div class="row">
            <h2>Queue</h2>
            <span class="muted spacer">Runs go one at a time, so that each has every core.</span>
            <Button variant="quiet" onClick={() => cancelRuns(active)}>
              Cancel all
            </Button>
          </div>
          {waiting.map((run) => (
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
        </section>
      )}
    </div>
  );
}
