import type { JSX } from "preact";
import { WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { hasSchedule } from "../../solver/case/result.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeNavigator } from "../charts/time-navigator.js";
import { useKept } from "../charts/use-kept.js";
import type { ResultsViewProps } from "../shell/view-props.js";
import { Segmented } from "../ui/choices.js";
import { CausesView } from "./causes-view.js";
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

function ScheduleView({ run }: ResultsViewProps): JSX.Element {
  const { caseId } = run.summary;
  const [page, setPage] = useKept<Page>(`results page of case ${caseId}`, "Schedule");
  const choice = useScenarioChoice(run);
  const axis = useTimeAxis(run.study, WEEK_HOURS, `results of case ${caseId}`);
  const { view } = choice;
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
          {page === "Schedule" && <Headline view={view} showProof={() => setPage("Proof")} />}
          {page !== "Proof" && <ShortageNotice {...choice} />}
          {page === "Schedule" && <SchedulePage view={view} axis={axis} />}
          {page === "Prices and lines" && <GridPage choice={choice} axis={axis} />}
          {page === "Costs" && <CostsPage choice={choice} />}
          {page === "Proof" && <SolverPage run={run} />}
        </div>
      )}
    </>
  );
}

export function ResultsView({ run }: ResultsViewProps): JSX.Element {
  return hasSchedule(run.result) ? <ScheduleView run={run} /> : <CausesView run={run} />;
}
