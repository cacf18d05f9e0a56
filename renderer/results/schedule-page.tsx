import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { generationChart } from "../../presentation/charts/generation.js";
import {
  fleetPowerChart,
  pluggedInChart,
  priceChart,
  reserveChart,
  spinningReserveChart,
  unitChart,
} from "../../presentation/charts/schedule-charts.js";
import { rankBy } from "../../presentation/hourly.js";
import { hasEvs, isStochastic, type ScenarioView } from "../../presentation/scenario-view.js";
import { hasCommitment } from "../../presentation/units.js";
import { inService, sum } from "../../solver/case/series.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import { CommitmentCard } from "./commitment-card.js";
import { TimelineCard } from "./timeline-card.js";

interface Props {
  view: ScenarioView;
  axis: TimeAxis;
}

/** One unit at a time: its reserve band with scenarios, and otherwise its output. */
function UnitCard({ view, axis }: Props): JSX.Element {
  const [unitId, setUnitId] = useState<string>();
  const hasReserve = isStochastic(view.result);
  const units = useMemo(
    () => rankBy(view.units, ({ mw, reserveMw }) => sum(hasReserve ? reserveMw : mw)),
    [view, hasReserve],
  );
  const track = units.find(({ unit }) => unit.id === unitId) ?? (hasReserve ? undefined : units[0]);
  const chart = useMemo(
    () => (track && !hasReserve ? unitChart(view, track) : reserveChart(view, track)),
    [view, track, hasReserve],
  );
  const options = [
    ...(hasReserve ? [{ value: undefined, label: "All units" }] : []),
    ...units.map(({ unit }) => ({ value: unit.id, label: unit.id })),
  ];
  return (
    <TimeChartCard
      chart={chart}
      axis={axis}
      controls={<Select label="Unit" value={track?.unit.id} options={options} onChange={setUnitId} />}
    />
  );
}

export function SchedulePage({ view, axis, runId }: Props & { runId: number }): JSX.Element {
  const hasFleets = hasEvs(view);
  const [generation, charts] = useMemo(() => {
    const ofEvs = hasFleets ? [fleetPowerChart(view), pluggedInChart(view)] : [];
    const others = [...ofEvs, priceChart(view), spinningReserveChart(view)];
    return [generationChart(view), others.filter((chart) => chart !== undefined)] as const;
  }, [view, hasFleets]);
  return (
    <>
      {inService(view.study.loads).length === 0 && (
        <Notice tone="warning" actions={<Button onClick={() => jumpTo({ table: "loads" })}>Go to the loads</Button>}>
          This run has no loads in service, so there is no demand to meet.
        </Notice>
      )}
      {hasFleets ? (
        <TimelineCard view={view} axis={axis} runId={runId} />
      ) : (
        <Notice actions={<Button onClick={() => jumpTo({ table: "fleets" })}>Go to the fleets</Button>}>
          This run has no fleets or sessions in service. Add one and solve again to see here when it charges and feeds
          back.
        </Notice>
      )}
      <TimeChartCard chart={generation} axis={axis} />
      {hasCommitment(view) && <CommitmentCard view={view} axis={axis} />}
      {charts.map((chart) => (
        <TimeChartCard key={chart.title} chart={chart} axis={axis} />
      ))}
      {view.units.length > 0 && <UnitCard view={view} axis={axis} />}
    </>
  );
}
