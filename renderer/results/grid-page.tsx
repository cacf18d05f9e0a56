import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { busLabel } from "../../presentation/bus-label.js";
import { loadingHeatMap, mostUnusualFirst, priceHeatMap } from "../../presentation/charts/heat-maps.js";
import { priceChart } from "../../presentation/charts/schedule-charts.js";
import { lineTracks, mostCongestedFirst } from "../../presentation/line-loading.js";
import { pricesOf } from "../../presentation/prices.js";
import type { Flows, ScenarioView } from "../../presentation/scenario-view.js";
import { matching, SearchBox } from "../charts/search-box.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { Select } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import { FlowProgress, type ScenarioChoice, useFlows } from "./scenario-picker.js";

const MOST_ROWS_WITHOUT_CONTROLS = 12;

interface Props {
  view: ScenarioView;
  axis: TimeAxis;
}

/** The search and order of a heat map. A few rows stay in the order of the case, and many put the most telling first. */
function useRowControls(
  rowCount: number,
  what: string,
  tellingLabel: string,
): { search: string; isRanked: boolean; controls?: JSX.Element } {
  const [search, setSearch] = useState("");
  const [isRanked, setRanked] = useState(true);
  if (rowCount <= MOST_ROWS_WITHOUT_CONTROLS) return { search: "", isRanked: false };
  const orders = [
    { value: true, label: tellingLabel },
    { value: false, label: "Order of the case" },
  ];
  const controls = (
    <>
      <SearchBox label={`Find ${what}`} value={search} onChange={setSearch} />
      <Select label={`Order of the ${what}`} value={isRanked} options={orders} onChange={setRanked} />
    </>
  );
  return { search, isRanked, controls };
}

const heatMapPx = (): number => Math.max(210, innerHeight * 0.3);

function PriceCard({ view, axis }: Props): JSX.Element {
  const prices = pricesOf(view);
  const { search, isRanked, controls } = useRowControls(prices.buses.length, "buses", "Most unusual first");
  const chart = useMemo(() => {
    const buses = isRanked ? mostUnusualFirst(prices) : prices.buses;
    return priceHeatMap(
      view,
      matching(buses, search, ({ bus }) => [bus.id, busLabel(bus.id), bus.name, bus.area]),
    );
  }, [view, prices, search, isRanked]);
  return <TimeChartCard chart={chart} axis={axis} controls={controls} mostPlotPx={controls && heatMapPx()} />;
}

function LoadingCard({ view, axis, flows }: Props & { flows: Flows }): JSX.Element {
  const tracks = lineTracks(flows, view.study);
  const { search, isRanked, controls } = useRowControls(tracks.length, "lines", "Most congested first");
  const chart = useMemo(() => {
    const lines = isRanked ? mostCongestedFirst(tracks) : tracks;
    return loadingHeatMap(
      view,
      matching(lines, search, ({ line }) => [line.id, busLabel(line.from), busLabel(line.to)]),
    );
  }, [view, tracks, search, isRanked]);
  if (tracks.length === 0) return <Notice>This run has no lines in service, so there are no flows to show.</Notice>;
  return <TimeChartCard chart={chart} axis={axis} controls={controls} mostPlotPx={controls && heatMapPx()} />;
}

export function GridPage({ choice, axis }: { choice: ScenarioChoice; axis: TimeAxis }): JSX.Element {
  const { view } = choice;
  const { flows, error } = useFlows(choice);
  const price = useMemo(() => priceChart(view), [view]);
  return (
    <>
      <PriceCard view={view} axis={axis} />
      {flows ? <LoadingCard view={view} axis={axis} flows={flows} /> : <FlowProgress error={error} />}
      <TimeChartCard chart={price} axis={axis} />
    </>
  );
}
