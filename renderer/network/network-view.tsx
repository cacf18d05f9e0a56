import { Waypoints } from "lucide";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { formatCount } from "../../presentation/format.js";
import { hoursLabel } from "../../presentation/hour-range.js";
import { drawablePart } from "../../presentation/network/drawable-part.js";
import { hasSchedule } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import { useKept } from "../charts/use-kept.js";
import { FlowProgress, useFlows } from "../results/flows.js";
import { ScenarioPicker, ShortageNotice, useScenarioChoice } from "../results/scenario-picker.js";
import type { CaseAndRunViewProps, CaseViewProps, LoadedRun } from "../shell/view-props.js";
import { jumpTo } from "../store/navigation.js";
import { useStore } from "../store/store.js";
import { Button } from "../ui/button.js";
import { Segmented } from "../ui/choices.js";
import { EmptyState } from "../ui/empty-state.js";
import { Notice } from "../ui/notice.js";
import { NetworkExplorer } from "./network-explorer.js";
import { lostLineKey } from "./network-state.js";
import "./network.css";

function TripNotice({
  study,
  lostLine,
  skippedHours = [],
  restore,
}: {
  study: Case;
  lostLine: string;
  skippedHours?: number[];
  restore(): void;
}): JSX.Element {
  const when = skippedHours.length === study.hours ? "" : ` (${hoursLabel(study, skippedHours, 2)})`;
  return (
    <Notice
      tone={skippedHours.length > 0 ? "warning" : "info"}
      actions={<Button onClick={restore}>Put it back</Button>}
    >
      {skippedHours.length > 0
        ? `Losing ${lostLine} would split the grid${when}. N-1 does not cover that, and no flows after it can be shown.`
        : `Flows after ${lostLine} trips, before any unit, EV or link responds, against the emergency limits.`}
    </Notice>
  );
}

function RunNetwork({ run, switcher }: { run: LoadedRun; switcher: JSX.Element }): JSX.Element {
  const choice = useScenarioChoice(run);
  const { view } = choice;
  const [tripped, trip] = useKept<string | undefined>(lostLineKey(run.id), undefined);
  const lostLine = view.scenario ? undefined : tripped;
  const { flows, skippedHours, error } = useFlows(choice, lostLine);
  const source = useMemo(
    () => ({ study: view.study, view, flows, lostLine, unknownHours: skippedHours }),
    [view, flows, lostLine, skippedHours],
  );
  const controls = (
    <>
      {switcher}
      <ScenarioPicker {...choice} />
    </>
  );
  return (
    <NetworkExplorer
      caseId={run.summary.caseId}
      source={source}
      controls={controls}
      onTrip={view.scenario ? undefined : trip}
    >
      {lostLine === undefined ? (
        <ShortageNotice {...choice} />
      ) : (
        <TripNotice
          study={view.study}
          lostLine={lostLine}
          skippedHours={skippedHours}
          restore={() => trip(undefined)}
        />
      )}
      <FlowProgress flows={flows} error={error} />
    </NetworkExplorer>
  );
}

function CaseNetwork({
  caseId,
  draft,
  study,
  problems,
  switcher,
}: CaseViewProps & { switcher?: JSX.Element }): JSX.Element {
  const source = useMemo(() => ({ study: study ?? drawablePart(draft, problems) }), [study, draft, problems]);
  if (source.study.buses.length === 0)
    return (
      <EmptyState
        icon={Waypoints}
        title="No buses yet"
        actions={
          <Button variant="primary" onClick={() => jumpTo({ table: "buses" })}>
            Go to the buses
          </Button>
        }
      >
        Add buses and the lines between them, or import a MATPOWER file, and the network is drawn here.
      </EmptyState>
    );
  return (
    <NetworkExplorer caseId={caseId} source={source} controls={switcher}>
      {problems.length > 0 && (
        <Notice tone="warning" actions={<Button onClick={() => jumpTo(problems[0])}>Go to the first</Button>}>
          The case has {formatCount(problems.length, "problem")}, so some of it may be missing from the diagram.
        </Notice>
      )}
    </NetworkExplorer>
  );
}

/** Shows the selected run, unless the case has changed since: then the planner most likely wants to see the change. */
export function NetworkView({ run, ...props }: CaseAndRunViewProps): JSX.Element {
  const fingerprint = useStore(({ cases }) => cases.find(({ id }) => id === props.caseId)?.fingerprint);
  const isCurrent = fingerprint === run?.summary.fingerprint;
  const [prefersRun, setPrefersRun] = useKept(`network shows run ${run?.id} at ${fingerprint}`, isCurrent);
  const [tripped, trip] = useKept<string | undefined>(run && lostLineKey(run.id), undefined);
  const showsRun = prefersRun || tripped !== undefined;
  const setShowsRun = (wanted: boolean): void => {
    if (!wanted) trip(undefined);
    setPrefersRun(wanted);
  };
  if (!run || !hasSchedule(run.result)) return <CaseNetwork {...props} />;
  const options = [
    { value: false, label: "Case", title: "The case as it is now" },
    {
      value: true,
      label: "Run",
      title: `Flows and prices of ${run.name}${isCurrent ? "" : ", for the case as it was then"}`,
    },
  ];
  const switcher = (
    <Segmented label="What the diagram shows" value={showsRun} options={options} onChange={setShowsRun} />
  );
  return showsRun ? <RunNetwork run={run} switcher={switcher} /> : <CaseNetwork {...props} switcher={switcher} />;
}
