import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import {
  commitmentChart,
  longestRunningFirst,
  mostSwitchedFirst,
  runningUnitsChart,
} from "../../presentation/charts/commitment.js";
import type { ScenarioView, UnitTrack } from "../../presentation/scenario-view.js";
import { matching, SearchBox } from "../charts/search-box.js";
import type { TimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { useKept } from "../charts/use-kept.js";
import { Select } from "../ui/choices.js";

const MOST_UNITS_WITHOUT_CONTROLS = 12;

const inCaseOrder = ({ units }: ScenarioView): UnitTrack[] => units.filter(({ on }) => on);
const ORDERS = [
  { label: "Longest running first", of: longestRunningFirst },
  { label: "Most switched first", of: mostSwitchedFirst },
  { label: "Order of the case", of: inCaseOrder },
];

export function CommitmentCard({ view, axis }: { view: ScenarioView; axis: TimeAxis }): JSX.Element {
  const [search, setSearch] = useState("");
  const [order, setOrder] = useKept("order of committed units", ORDERS[0]);
  const hasMany = inCaseOrder(view).length > MOST_UNITS_WITHOUT_CONTROLS;
  const chart = useMemo(() => {
    if (!hasMany) return commitmentChart(view, inCaseOrder(view));
    if (search.trim() === "") return runningUnitsChart(view, order.of(view));
    return commitmentChart(
      view,
      matching(order.of(view), search, ({ unit }) => [unit.id, unit.name, unit.kind]),
    );
  }, [view, hasMany, order, search]);
  const controls = hasMany && (
    <>
      <SearchBox label="Find units" value={search} onChange={setSearch} />
      <Select
        label="Order of the units"
        value={order}
        options={ORDERS.map((value) => ({ value, label: value.label }))}
        onChange={setOrder}
      />
    </>
  );
  return <TimeChartCard chart={chart} axis={axis} controls={controls} listKey={order.label + search} />;
}
