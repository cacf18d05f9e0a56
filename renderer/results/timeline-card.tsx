import { ChevronLeft, Download } from "lucide";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type TimelineOptions, timelineChart, timelineTitle } from "../../presentation/charts/timeline.js";
import {
  type EvRow,
  energyMwhOf,
  evRows,
  FEW_EVS,
  type Grouping,
  isPool,
  membersOf,
  nameOf,
  usualGrouping,
} from "../../presentation/ev-rows.js";
import { rankBy } from "../../presentation/hourly.js";
import type { ScenarioView } from "../../presentation/scenario-view.js";
import { matching, SearchBox } from "../charts/search-box.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { useKept } from "../charts/use-kept.js";
import { Button } from "../ui/button.js";
import { Segmented, Select } from "../ui/choices.js";
import { MenuButton } from "../ui/menu.js";
import { vehicleExportItems } from "./export-vehicles.js";

/** When a fleet first leaves, or a session first plugs in. */
function firstMoveHour(row: EvRow): number {
  if (isPool(row)) return 0;
  return "session" in row ? row.session.start : row.stops.findIndex(({ bus }) => bus === undefined);
}

const EARLIEST_FIRST = { label: "Earliest first", score: (row: EvRow): number => -firstMoveHour(row) };
const ORDERS: { label: string; score?: (row: EvRow) => number }[] = [
  { label: "Order of the case" },
  { label: "Most fed back", score: (row) => energyMwhOf(row, "discharge") },
  { label: "Most charged", score: (row) => energyMwhOf(row, "charge") },
  EARLIEST_FIRST,
];
const DENSITIES = [
  { value: false, label: "Detail", title: "With buses and state of charge" },
  { value: true, label: "Overview", title: "Thin rows, to see many at once" },
];

function groupingsOf(view: ScenarioView): { value: Grouping; label: string }[] {
  const { fleets, sessions } = view;
  const single = fleets.every(({ fleet }) => fleet.vehicles <= 1) ? "vehicle" : "fleet";
  const each = sessions.length === 0 ? single : fleets.length === 0 ? "session" : `${single} and session`;
  return [
    ...(evRows(view, "groups").some(isPool) ? [{ value: "groups" as const, label: "By group" }] : []),
    { value: "buses", label: "By bus" },
    { value: "each", label: `Each ${each}` },
  ];
}

/** A search for a vehicle among pools finds the vehicle itself. */
function found(rows: EvRow[], search: string, view: ScenarioView): EvRow[] {
  if (search.trim() === "") return rows;
  const namesOf = (row: EvRow): (string | undefined)[] => [nameOf(row), isPool(row) ? row.bus : undefined];
  const matches = matching(rows, search, namesOf);
  return matches.length === 0 && rows.some(isPool) ? matching(evRows(view, "each"), search, namesOf) : matches;
}

interface Props extends Pick<TimelineOptions, "title" | "peakMw"> {
  view: ScenarioView;
  axis: TimeAxis;
  /** With it, the vehicles in the list can be exported. */
  runId?: number;
  /** Among other timelines it takes less room, so that two fit the screen. */
  isStacked?: boolean;
}

/** Fleets, groups or buses, which open down to each vehicle or session. */
export function TimelineCard({ view, axis, title, peakMw, runId, isStacked }: Props): JSX.Element {
  const { study, fleets, sessions } = view;
  const [search, setSearch] = useState("");
  const [prefersOverview, setOverview] = useKept("overview of fleets", false);
  const [chosen, choose] = useKept<{ grouping?: Grouping; poolKey?: string }>(`rows of EVs in ${study.name}`, {});
  const hasMany = fleets.length + sessions.length > FEW_EVS;
  const isOverview = hasMany && prefersOverview;
  const groupings = useMemo(() => groupingsOf(view), [view]);
  const grouping = (hasMany && groupings.find(({ value }) => value === chosen.grouping)?.value) || usualGrouping(view);
  const topRows = evRows(view, grouping);
  const opened = useMemo(() => topRows.filter(isPool).find(({ key }) => key === chosen.poolKey), [topRows, chosen]);
  const listsSessions = opened ? opened.sessions.length > 0 : grouping === "each" && sessions.length > FEW_EVS;
  const [order, setOrder] = useKept(
    `order of ${listsSessions ? "sessions" : "fleets"}`,
    listsSessions ? EARLIEST_FIRST : ORDERS[0],
  );
  const ordered = useMemo(() => {
    const all = opened ? membersOf(opened) : topRows;
    return hasMany && order.score ? rankBy(all, order.score) : all;
  }, [opened, topRows, hasMany, order]);
  const listed = useMemo(() => (hasMany ? found(ordered, search, view) : ordered), [ordered, search, view, hasMany]);
  const { startHour, endHour } = axis.range;
  // A session outside the hours in view would be an empty row.
  const rows = useMemo(() => {
    const isInView = (row: EvRow): boolean =>
      !("session" in row) || (row.session.start < endHour && row.session.end > startHour);
    return hasMany && search.trim() === "" ? listed.filter(isInView) : listed;
  }, [listed, hasMany, search, startHour, endHour]);
  const chart = useMemo(() => {
    const density = isOverview ? "overview" : isStacked ? "compact" : undefined;
    const drawn = timelineChart(view, { title: title ?? timelineTitle(view), peakMw, rows, density });
    return rows.some(isPool) ? { ...drawn, caption: "Click a row to open it." } : drawn;
  }, [view, title, peakMw, rows, isOverview, isStacked]);
  const show = (next: typeof chosen): void => {
    setSearch("");
    choose(next);
  };
  const openRow = (index: number): void => {
    const row = rows[index];
    if (isPool(row)) show({ grouping, poolKey: row.key });
  };
  const isNarrowed = opened !== undefined || search.trim() !== "";
  const controls = (
    <>
      {hasMany && (
        <>
          {opened ? (
            <Button icon={ChevronLeft} title={`Back to all ${grouping}`} onClick={() => show({ grouping })}>
              <span class="truncated opened-pool">{opened.label}</span>
            </Button>
          ) : (
            <Select
              label="Rows of the timeline"
              value={grouping}
              options={groupings}
              onChange={(value) => show({ grouping: value })}
            />
          )}
          <SearchBox label={sessions.length > 0 ? "Find EVs" : "Find fleets"} value={search} onChange={setSearch} />
          <Select
            label="Order of the rows"
            value={order}
            options={ORDERS.map((value) => ({ value, label: value.label }))}
            onChange={setOrder}
          />
          <Segmented label="Rows" value={isOverview} options={DENSITIES} onChange={setOverview} />
        </>
      )}
      {runId !== undefined && (hasMany || sessions.length > 0) && (
        <MenuButton
          icon={Download}
          label="Export each schedule and bill"
          items={() => vehicleExportItems(runId, isNarrowed ? listed : undefined)}
        />
      )}
    </>
  );
  return (
    <TimeChartCard
      chart={chart}
      axis={axis}
      controls={controls}
      listKey={[grouping, opened?.key, order.label, search].join()}
      onOpenRow={openRow}
      mostPlotPx={isStacked && !isOverview ? Math.max(210, innerHeight * 0.3) : undefined}
    />
  );
}
