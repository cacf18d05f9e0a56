import type { Calendar } from "../../solver/case/hour-labels.js";
import { hasSchedule } from "../../solver/case/result.js";
import { seriesChart } from "../charts/series-chart.js";
import type { TimeChart } from "../charts/time-chart.js";
import { formatPrice } from "../format.js";
import { highest, hourly, hourlyTotal } from "../hourly.js";
import { seriesColour } from "../palette.js";
import { pricesOf } from "../prices.js";
import { hasEvs, isStochastic, netDemandMw, type ScenarioView } from "../scenario-view.js";
import { co2Tonnes, curtailment, spinningReserve } from "../units.js";
import type { Contender } from "./findings.js";

interface Overlay {
  title: string;
  caption?: string;
  unit: string;
  format?: (value: number) => string;
  applies?: (view: ScenarioView) => boolean;
  of: (view: ScenarioView) => number[];
}

const orZero = ({ study }: ScenarioView, values?: number[]): number[] => values ?? hourly(study.hours, () => 0);
const hasFleets = ({ fleets }: ScenarioView): boolean => fleets.length > 0;

const OVERLAYS: Overlay[] = [
  {
    title: "Net demand",
    caption: "Demand plus charging, less what the EVs feed back.",
    unit: "MW",
    of: netDemandMw,
  },
  {
    title: "EV power",
    caption: "Feeding back is above zero, and charging below.",
    unit: "MW",
    applies: hasEvs,
    of: ({ chargeMw, dischargeMw }) => dischargeMw.map((mw, hour) => mw - chargeMw[hour]),
  },
  {
    title: "Energy stored in the fleets",
    unit: "MWh",
    applies: hasFleets,
    of: ({ study, fleets }) =>
      hourlyTotal(
        study.hours,
        fleets.map(({ energyMwh }) => energyMwh),
      ),
  },
  { title: "Average price", unit: "$/MWh", format: formatPrice, of: (view) => pricesOf(view).average },
  {
    title: "Curtailment",
    unit: "MW",
    applies: (view) => curtailment(view) !== undefined,
    of: (view) => orZero(view, curtailment(view)?.mw),
  },
  {
    title: "CO₂",
    unit: "t/h",
    applies: (view) => co2Tonnes(view) !== undefined,
    of: (view) => orZero(view, co2Tonnes(view)),
  },
  {
    title: "Committed units that run",
    unit: "units",
    applies: ({ units }) => units.some(({ on }) => on),
    of: ({ study, units }) =>
      hourlyTotal(
        study.hours,
        units.flatMap(({ on }) => (on ? [on] : [])),
      ),
  },
  {
    title: "Spinning reserve",
    unit: "MW",
    applies: (view) => spinningReserve(view) !== undefined,
    of: (view) => orZero(view, spinningReserve(view)?.heldMw),
  },
  {
    title: "Reserve",
    unit: "MW",
    applies: ({ result }) => isStochastic(result),
    of: ({ study, units }) =>
      hourlyTotal(
        study.hours,
        units.map(({ reserveMw }) => reserveMw),
      ),
  },
];

/** Runs line up by hour number. Dates are shown only if all the runs start on the same one. */
export function sharedCalendar(contenders: readonly Contender[]): Calendar {
  const studies = contenders.map(({ view }) => view.study);
  const { start } = studies[0];
  return {
    hours: highest(studies.map(({ hours }) => hours)),
    start: studies.every((study) => study.start === start) ? start : undefined,
  };
}

/** A line per run. Only the first is solid, so that lines which coincide all show. */
export function overlayCharts(contenders: readonly Contender[]): TimeChart[] {
  const solved = contenders.filter(({ view }) => hasSchedule(view.result));
  return OVERLAYS.filter(({ applies = () => true }) => solved.some(({ view }) => applies(view))).map(
    ({ of, applies: _, ...spec }) =>
      seriesChart({
        ...spec,
        heightPx: 140,
        series: solved.map(({ name, view }, index) => ({
          label: name,
          values: of(view),
          colour: (palette) => seriesColour(palette, index),
          style: index === 0 ? "line" : index % 2 ? "dashed" : "dotted",
        })),
      }),
  );
}
