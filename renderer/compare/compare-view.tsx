import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { caveatsOf } from "../../presentation/caveats.js";
import { peakMwByFleet } from "../../presentation/charts/timeline.js";
import { checkComparison, checkWarning } from "../../presentation/compare/checks.js";
import { compareRuns } from "../../presentation/compare/comparison.js";
import type { Contender } from "../../presentation/compare/findings.js";
import { overlayCharts, sharedCalendar } from "../../presentation/compare/overlays.js";
import { BASE_CASE_LABEL } from "../../presentation/costs.js";
import { hasEvs, scenarioView } from "../../presentation/scenario-view.js";
import { runShortageWarning } from "../../presentation/unserved.js";
import { WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { hasSchedule } from "../../solver/case/result.js";
import { TableCard } from "../charts/table-card.js";
import { type TimeAxis, useTimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { TimeNavigator } from "../charts/time-navigator.js";
import { useKept } from "../charts/use-kept.js";
import { groupBy } from "../data/tables/table.js";
import { useChecks } from "../results/checks.js";
import { TimelineCard } from "../results/timeline-card.js";
import type { CompareViewProps } from "../shell/view-props.js";
import { showRun } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Segmented, Select } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import { Finding } from "./finding.js";

const PAGES = ["Summary", "Series", "Timelines"] as const;

interface PageProps {
  contenders: Contender[];
  axis: TimeAxis;
}

function SeriesPage({ contenders, axis }: PageProps): JSX.Element {
  const charts = useMemo(() => overlayCharts(contenders), [contenders]);
  return (
    <>
      {charts.map((chart) => (
        <TimeChartCard key={chart.title} chart={chart} axis={axis} />
      ))}
    </>
  );
}

function TimelinesPage({ contenders, axis }: PageProps): JSX.Element {
  const peakMw = useMemo(() => peakMwByFleet(contenders.map(({ view }) => view)), [contenders]);
  return (
    <>
      {contenders
        .filter(({ view }) => hasSchedule(view.result))
        .map(({ name, view }) =>
          hasEvs(view) ? (
            <TimelineCard
              key={name}
              view={view}
              axis={axis}
              title={view.scenario ? `${name}, in ${view.scenario.id}` : name}
              peakMw={peakMw}
              isStacked
            />
          ) : (
            <Notice key={name}>“{name}” has no EVs in service.</Notice>
          ),
        )}
    </>
  );
}

interface Warning {
  contender: Contender;
  /** Warnings with the same key are told once. */
  key: string;
  text: string;
}

function warningsOf(contender: Contender): Warning[] {
  const { view } = contender;
  const plain = (text?: string): Warning[] => (text ? [{ contender, key: text, text }] : []);
  if (!hasSchedule(view.result)) return plain(`No valid schedule. ${view.result.causes[0]?.message ?? ""}`);
  // The gaps show as the ranges of the changes.
  const caveats = caveatsOf(view).filter(({ kind }) => kind !== "gap");
  return [
    ...plain(checkWarning(contender) ?? runShortageWarning(view)),
    ...caveats.map(({ kind, text }) => ({ contender, key: kind, text })),
  ];
}

/** What a reader of the figures must know about a run, such as that it has no schedule or fails its check. */
function Warnings({ contenders, runs }: CompareViewProps & Pick<PageProps, "contenders">): JSX.Element {
  const notices = [...groupBy(contenders.flatMap(warningsOf), ({ key }) => key)].map(([key, alike]) => {
    const [{ contender, text }] = alike;
    const open = (): unknown => showRun(runs[contenders.indexOf(contender)].summary);
    const names = alike.length === contenders.length ? "All runs" : alike.map((at) => at.contender.name).join(" · ");
    const isOfFirst = alike.some((other) => other.text !== text);
    return (
      <Notice
        key={key}
        tone={hasSchedule(contender.view.result) ? "warning" : "danger"}
        actions={<Button onClick={open}>{alike.length > 1 ? "Open the first" : "Open the run"}</Button>}
      >
        <strong>{names}.</strong> {text} {isOfFirst && `These figures are of “${contender.name}”.`}
      </Notice>
    );
  });
  return <>{notices}</>;
}

export function CompareView({ runs }: CompareViewProps): JSX.Element {
  const reports = useChecks(runs.map(({ id }) => id));
  const compared = useMemo(() => compareRuns(runs), [runs]);
  const { finding, changes, figures } = compared;
  const contenders = useMemo(
    () => compared.contenders.map((contender, index) => ({ ...contender, check: reports?.[index] })),
    [compared, reports],
  );
  const checks = reports && checkComparison(contenders);
  const key = `comparison of ${runs.map(({ id }) => id).sort()}`;
  const [page, setPage] = useKept<(typeof PAGES)[number]>(`page in ${key}`, "Summary");
  const [scenarioId, setScenarioId] = useKept<string | undefined>(`scenario in ${key}`, undefined);
  const axis = useTimeAxis(sharedCalendar(contenders), WEEK_HOURS, key);
  const inScenario = useMemo(
    () => contenders.map(({ name, view }) => ({ name, view: scenarioView(view, scenarioId) })),
    [contenders, scenarioId],
  );
  const scenarioIds = [...new Set(runs.flatMap(({ result }) => Object.keys(result.scenarios)))];
  const scenarios = [
    { value: undefined, label: BASE_CASE_LABEL },
    ...scenarioIds.map((id) => ({ value: id, label: id })),
  ];
  const longest = contenders.find(({ view }) => view.study.hours === axis.calendar.hours) ?? contenders[0];
  return (
    <>
      <div class="toolbar">
        <Segmented
          label="Part of the comparison"
          value={page}
          options={PAGES.map((value) => ({ value, label: value }))}
          onChange={setPage}
        />
        {page !== "Summary" && scenarioIds.length > 0 && (
          <span class="scenario-picker" title="A run without this scenario shows its base case.">
            <Select label="Scenario" value={scenarioId} options={scenarios} onChange={setScenarioId} />
          </span>
        )}
        {page !== "Summary" && <TimeNavigator axis={axis} demandMw={longest.view.demandMw} />}
      </div>
      <div class="view-page" key={page}>
        {page === "Summary" && finding && <Finding {...finding} />}
        <Warnings contenders={contenders} runs={runs} />
        {page === "Summary" &&
          [finding?.table, changes, checks, figures].map(
            (table) =>
              table && (
                <TableCard key={table.title} table={table} firstRows={table === figures ? Infinity : undefined} />
              ),
          )}
        {page === "Series" && <SeriesPage contenders={inScenario} axis={axis} />}
        {page === "Timelines" && <TimelinesPage contenders={inScenario} axis={axis} />}
      </div>
    </>
  );
}
