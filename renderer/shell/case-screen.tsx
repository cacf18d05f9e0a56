import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { RunSummary } from "../../main/workbench/protocol.js";
import { useLoadedRuns, usePrefetchedRun } from "../store/loaded-runs.js";
import { hasResult } from "../store/runs.js";
import { type OpenCase, useStore } from "../store/store.js";
import { Notice } from "../ui/notice.js";
import { type LazyView, Loading, ViewBoundary } from "./lazy-view.js";
import { CompareTab } from "./runs/compare-tab.js";
import { ResultsTab } from "./runs/results-tab.js";
import type { CaseAndRunViewProps, CaseViewProps } from "./view-props.js";
import { DataSheets, NetworkView, ScenariosView } from "./views.js";

interface WithRunProps {
  view: LazyView<CaseAndRunViewProps>;
  props: CaseViewProps;
  run?: RunSummary;
}

function WithRun({ view: View, props, run }: WithRunProps): JSX.Element {
  const wanted = run && hasResult(run) ? [run] : [];
  const { runs, error } = useLoadedRuns(wanted);
  if (wanted.length > 0 && !runs && !error) return <Loading />;
  return (
    <>
      {error && <Notice tone="danger">{error}</Notice>}
      <View {...props} run={runs?.[0]} />
    </>
  );
}

/** The view of the selected tab. */
export function CaseScreen({ open: { caseId, draft, study, problems } }: { open: OpenCase }): JSX.Element {
  const tab = useStore((state) => state.tab);
  const jump = useStore((state) => state.jump);
  const run = useStore(({ runs, runId }) => runs.find(({ id }) => id === runId));
  usePrefetchedRun(run && hasResult(run) ? run : undefined);
  const props = { caseId, draft, study, problems, jump };
  const panel = useRef<HTMLDivElement>(null);
  // The control that led here may have gone with its view. The next Tab then starts here, and not in the sidebar.
  useEffect(() => {
    if (document.activeElement === document.body) panel.current?.focus();
  }, [caseId, tab]);
  return (
    <div ref={panel} tabIndex={-1} class="view" id="tab-panel" role="tabpanel" aria-labelledby={`tab-${tab}`}>
      <ViewBoundary key={`${caseId} ${tab}`}>
        {tab === "data" && <DataSheets {...props} />}
        {tab === "network" && <WithRun view={NetworkView} props={props} run={run} />}
        {tab === "scenarios" && <WithRun view={ScenariosView} props={props} run={run} />}
        {tab === "results" && <ResultsTab run={run} />}
        {tab === "compare" && <CompareTab />}
      </ViewBoundary>
    </div>
  );
}
