import { useEffect, useLayoutEffect, useMemo, useReducer, useState } from "preact/hooks";
import type { ReplayReport } from "../../solver/case/scenario-reports.js";
import { BackgroundJobs } from "../scenarios/background-job.js";
import { api } from "../store/client.js";
import { reportError } from "../store/toasts.js";

/** The out-of-sample checks that were started in this window, by run. */
export const replays = new BackgroundJobs<ReplayReport>();

/** The latest out-of-sample check of each run, or undefined for one that has none. Undefined while they are being read. */
export function useChecks(runIds: readonly number[]): (ReplayReport | undefined)[] | undefined {
  const ids = runIds.join();
  const [stored, setStored] = useState<{ ids: string; checks: (ReplayReport | undefined)[] }>();
  const [changes, onChange] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => replays.subscribe(() => onChange()), []);
  useEffect(() => {
    let isWanted = true;
    Promise.all(runIds.map((runId) => api("scenarios.lastCheck", { runId }))).then(
      (checks) => isWanted && setStored({ ids, checks }),
      reportError,
    );
    return () => {
      isWanted = false;
    };
  }, [ids]);
  return useMemo(
    () => (stored?.ids === ids ? runIds.map((id, k) => replays.stateOf(id).outcome ?? stored.checks[k]) : undefined),
    [ids, stored, changes],
  );
}
