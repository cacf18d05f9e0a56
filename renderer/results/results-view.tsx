import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Caveat } from "../../presentation/caveats.js";
import { checkVerdict } from "../../presentation/check-verdict.js";
import { WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { hasSchedule } from "../../solver/case/result.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeNavigator } from "../charts/time-navigator.js";
import { useKept } from "../charts/use-kept.js";
import { showReplay } from "../scenarios/scenario-sheets.js";
import type { ResultsViewProps } from "../shell/view-props.js";
import { Button } from "../ui/button.js";
import { Segmented } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import { CausesView } from "./causes-view.js";
import { CaveatNotices } from "./caveat-notices.js";
import { useChecks } from "./checks.js";
import { CostsPage } from "./costs-page.js";
import { GridPage } from "./grid-page.js";
import { Headline } from "./headline.js";
import { ScenarioPicker, ShortageNotice, useScenarioChoice } from "./scenario-picker.js";
import { SchedulePage } from "./schedule-page.js";
import { SolverPage } from "./solver-page.js";
import { TablesPage } from "./tables-page.js";
import "./results.css";

const PAGES = ["Schedule", "Prices and lines", "Costs", "Proof", "Tables"] as const;
type Page = (typeof PAGES)[number];

/** The first page has every caveat, and the others those that concern their figures. */
const CAVEATS_ON: Partial<Record<Page, Caveat["kind"][]>> = {
  "Prices and lines": ["costs", "ratings", "minimums", "gap"],
  Costs: ["costs", "flat", "minimums", "gap"],
  Proof: ["costs"],
};

function ScheduleView({ run }: ResultsViewProps): JSX.Element {
  const { caseId } = run.summary;
  const [page, setPage] = useKept<Page>(`results page of case ${caseId}`, "Schedule");
  const choice = useScenarioChoice(run);
  const axis = useTimeAxis(run.study, WEEK_HOURS, `results of case ${caseId}`);
  const { view } = choice;
  const checks = useChecks([run.id]);
  const verdict = useMemo(() => checks && checkVerdict(run.result, checks[0]), [run.result, checks]);
  const hasTimeAxis = page === "Schedule" || page === "Prices and lines";
  return (
    <>
      <div class="toolbar results-bar">
        <Segmented
          label="Part of the results"
          value={page}
          options={PAGES.map((value) => ({ value, label: value }))}
          onChange={setPage}
        />
        {page !== "Proof" && <ScenarioPicker {...choice} />}
        {hasTimeAxis && <TimeNavigator axis={axis} demandMw={view.demandMw} />}
      </div>
      {page === "Tables" ? (
        <TablesPage choice={choice} />
      ) : (
        <div class="view-page" key={page}>
          {page === "Schedule" && (
            <Headline view={view} verdict={verdict} showProof={() => setPage("Proof")} showCheck={showReplay} />
          )}
          <CaveatNotices view={view} kinds={CAVEATS_ON[page]} showSecurity={() => setPage("Prices and lines")} />
          {page === "Schedule" && verdict?.state === "worse" && (
            <Notice tone="warning" actions={<Button onClick={showReplay}>Show the check</Button>}>
              {verdict.text}
            </Notice>
          )}
          {page !== "Proof" && <ShortageNotice {...choice} />}
          {page === "Schedule" && <SchedulePage view={view} axis={axis} runId={run.id} />}
          {page === "Prices and lines" && <GridPage choice={choice} axis={axis} caseId={caseId} />}
          {page === "Costs" && <CostsPage choice={choice} check={checks?.[0]} verdict={verdict} />}
          {page === "Proof" && <SolverPage run={run} />}
        </div>
      )}
    </>
  );
}

export function ResultsView({ run }: ResultsViewProps): JSX.Element {
  return hasSchedule(run.result) ? <ScheduleView run={run} /> : <CausesView run={run} />;
}
