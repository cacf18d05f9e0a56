import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type TimelineOptions, timelineChart } from "../../presentation/charts/timeline.js";
import { rankBy } from "../../presentation/hourly.js";
import type { FleetTrack, ScenarioView } from "../../presentation/scenario-view.js";
import { sum } from "../../solver/case/series.js";
import { matching, SearchBox } from "../charts/search-box.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { useKept } from "../charts/use-kept.js";
import { Segmented, Select } from "../ui/choices.js";

const MOST_FLEETS_WITHOUT_CONTROLS = 8;

const ORDERS: { label: string; value: (track: FleetTrack) => number }[] = [
  { label: "Order of the case", value: () => 0 },
  { label: "Most fed back", value: ({ dischargeMw }) => sum(dischargeMw) },
  { label: "Most charged", value: ({ chargeMw }) => sum(chargeMw) },
  { label: "Earliest departure", value: ({ stops }) => -stops.findIndex(({ bus }) => bus === undefined) },
];
const DENSITIES = [
  { value: false, label: "Detail", title: "With buses and state of charge" },
  { value: true, label: "Overview", title: "Thin rows, to see many fleets at once" },
];

interface Props extends Pick<TimelineOptions, "title" | "peakMw"> {
  view?: ScenarioView;
  world?: ScenarioView;
  axis: TimeAxis;
  /** Among other timelines it takes less room, so that two fit the screen. */
  isStacked?: boolean;
}

export function TimelineCard({ axis, title, peakMw, isStacked, ...props }: Props): JSX.Element {
  const view = (props.view ?? props.world) as ScenarioView;
  const [search, setSearch] = useState("");
  const [order, setOrder] = useKept("order of fleets", ORDERS[0]);
  const [prefersOverview, setOverview] = useKept("overview of fleets", false);
  const hasMany = view.fleets.length > MOST_FLEETS_WITHOUT_CONTROLS;
  const isOverview = hasMany && prefersOverview;
  const chart = useMemo(() => {
    const fleets = hasMany
      ? matching(rankBy(view.fleets, order.value), search, ({ fleet }) => [fleet.id])
      : view.fleets;
    return timelineChart(view, {
      title,
      peakMw,
      fleets,
      density: isOverview ? "overview" : isStacked ? "compact" : undefined,
    });
  }, [view, title, peakMw, search, order, hasMany, isOverview, isStacked]);
  const controls = hasMany && (
    <>
      <SearchBox label="Find fleets" value={search} onChange={setSearch} />
      <Select
        label="Order of the fleets"
        value={order}
        options={ORDERS.map((value) => ({ value, label: value.label }))}
        onChange={setOrder}
      />
      <Segmented label="Rows" value={isOverview} options={DENSITIES} onChange={setOverview} />
    </>
  );
  return (
    <TimeChartCard
      chart={chart}
      axis={axis}
      controls={controls}
      mostPlotPx={isStacked && !isOverview ? Math.max(210, innerHeight * 0.3) : undefined}
    />
  );
}
