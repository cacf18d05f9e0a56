import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { busLabel } from "../../presentation/bus-label.js";
import { loadDurationCurve, priceDurationCurve } from "../../presentation/charts/duration-curves.js";
import { loadingHeatMap, mostUnusualFirst, priceHeatMap } from "../../presentation/charts/heat-maps.js";
import { priceChart } from "../../presentation/charts/schedule-charts.js";
import { congestionTable } from "../../presentation/congestion.js";
import { lineTracks, linkTracks, mostCongestedFirst } from "../../presentation/line-loading.js";
import { isLongHorizon } from "../../presentation/periods.js";
import { pricesOf } from "../../presentation/prices.js";
import type { Flows, ScenarioView } from "../../presentation/scenario-view.js";
import { asText } from "../../presentation/table.js";
import { PictureCard } from "../charts/card.js";
import { matching, SearchBox } from "../charts/search-box.js";
import { TableCard } from "../charts/table-card.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { Select } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import { FlowProgress, useFlows } from "./flows.js";
import type { ScenarioChoice } from "./scenario-picker.js";
import { SecurityCard } from "./security-card.js";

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
  const tracks = useMemo(() => [...lineTracks(flows, view.study), ...linkTracks(view)], [view, flows]);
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

export function GridPage({
  choice,
  axis,
  caseId,
}: {
  choice: ScenarioChoice;
  axis: TimeAxis;
  caseId: number;
}): JSX.Element {
  const { view } = choice;
  const { flows, error } = useFlows(choice);
  const price = useMemo(() => priceChart(view), [view]);
  const congestion = useMemo(() => asText(congestionTable(view)), [view]);
  const curves = useMemo(
    () => (isLongHorizon(view.study) ? [priceDurationCurve(view), loadDurationCurve(view)] : []),
    [view],
  );
  const security = <SecurityCard key={choice.runId} view={view} runId={choice.runId} caseId={caseId} />;
  return (
    <>
      {view.result.security && security}
      <PriceCard view={view} axis={axis} />
      {flows ? <LoadingCard view={view} axis={axis} flows={flows} /> : <FlowProgress error={error} />}
      <TimeChartCard chart={price} axis={axis} />
      {curves.length > 0 && (
        <div class="view-columns">
          {curves.map((curve) => (
            <PictureCard key={curve.title} picture={curve} />
          ))}
        </div>
      )}
      {congestion.rows.length > 0 && <TableCard table={congestion} />}
      {!view.result.security && Object.keys(view.result.lines).length > 1 && security}
    </>
  );
}
