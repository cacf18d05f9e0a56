import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { CHOICE_LABELS } from "../../presentation/setting-labels.js";
import { hostingFigure } from "../../presentation/studies/hosting-report.js";
import { Points } from "../../presentation/studies/points.js";
import { hasSchedule } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import type { Policy } from "../../solver/case/settings.js";
import { NetworkExplorer } from "../network/network-explorer.js";
import type { StudyViewProps } from "../shell/view-props.js";
import { useLoadedRuns } from "../store/loaded-runs.js";
import { Segmented } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import "../network/network.css";

/** The limits of a study's buses, on the network as it was then. There is none until some size is served. */
export function HostingMap({ study, runs }: StudyViewProps): JSX.Element | null {
  const points = useMemo(() => new Points({ ...study, runs }), [study, runs]);
  const [policy, setPolicy] = useState<Policy>(points.policies[0]);
  const loaded = useLoadedRuns(runs.filter(({ state }) => hasSchedule({ status: state })).slice(0, 1));
  const run = loaded.runs?.[0];
  const grid = useMemo((): Case | undefined => {
    const added = run?.summary.point?.hostedFleet;
    return run && { ...run.study, fleets: run.study.fleets.filter(({ id }) => id !== added) };
  }, [run?.study]);
  const source = useMemo(
    () => grid && { study: grid, busFigure: hostingFigure(points, policy) },
    [grid, points, policy],
  );
  if (loaded.error) return <Notice tone="danger">{loaded.error}</Notice>;
  if (!source) return null;
  const options = points.policies.map((value) => ({ value, label: CHOICE_LABELS.policy[value] }));
  const controls = <Segmented label="Policy on the map" value={policy} options={options} onChange={setPolicy} />;
  return (
    <section class="hosting-map" aria-label="Map">
      <NetworkExplorer caseId={study.caseId} source={source} controls={controls} />
    </section>
  );
}
