import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { generationChart } from "../../presentation/charts/generation.js";
import { fleetPowerChart, priceChart, reserveChart, unitChart } from "../../presentation/charts/schedule-charts.js";
import { rankBy } from "../../presentation/hourly.js";
import { isStochastic, type World } from "../../presentation/world.js";
import { inService, sum } from "../../solver/case/series.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import { TimelineCard } from "./timeline-card.js";

interface Props {
  world: World;
  axis: TimeAxis;
}

/** One unit at a time: its reserve band with scenarios, and otherwise its output. */
function UnitCard({ world, axis }: Props): JSX.Element {
  const [unitId, setUnitId] = useState<string>();
  const hasReserve = isStochastic(world.result);
  const units = useMemo(
    () => rankBy(world.units, ({ mw, reserveMw }) => sum(hasReserve ? reserveMw : mw)),
    [world, hasReserve],
  );
  const track = units.find(({ unit }) => unit.id === unitId) ?? (hasReserve ? undefined : units[0]);
  const chart = useMemo(
    () => (track && !hasReserve ? unitChart(world, track) : reserveChart(world, track)),
    [world, track, hasReserve],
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

export function SchedulePage({ world, axis }: Props): JSX.Element {
  const hasFleets = world.fleets.length > 0;
  const [generation, fleetPower, price] = useMemo(
    () => [generationChart, fleetPowerChart, priceChart].map((chartOf) => chartOf(world)),
    [world],
  );
  return (
    <>
      {inService(world.study.loads).length === 0 && (
        <Notice tone="warning" actions={<Button onClick={() => jumpTo({ table: "loads" })}>Go to the loads</Button>}>
          This run has no loads in service, so there is no demand to meet.
        </Notice>
      )}
      {hasFleets ? (
        <TimelineCard world={world} axis={axis} />
      ) : (
        <Notice actions={<Button onClick={() => jumpTo({ table: "fleets" })}>Go to the fleets</Button>}>
          This run has no fleets in service. Add one and solve again to see here when it charges and feeds back.
        </Notice>
      )}
      <TimeChartCard chart={generation} axis={axis} />
      {hasFleets && <TimeChartCard chart={fleetPower} axis={axis} />}
      <TimeChartCard chart={price} axis={axis} />
      {world.units.length > 0 && <UnitCard world={world} axis={axis} />}
    </>
  );
}
