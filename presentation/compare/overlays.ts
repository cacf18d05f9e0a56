import type { Calendar } from "../../solver/case/hour-labels.js";
import { hasSchedule } from "../../solver/case/result.js";
import { seriesChart } from "../charts/series-chart.js";
import type { TimeChart } from "../charts/time-chart.js";
import { formatPrice } from "../format.js";
import { highest, hourlyTotal } from "../hourly.js";
import { seriesColour } from "../palette.js";
import { pricesOf } from "../prices.js";
import { isStochastic, netDemandMw, type World } from "../world.js";
import type { Contender } from "./findings.js";

interface Overlay {
  title: string;
  caption?: string;
  unit: string;
  format?: (value: number) => string;
  applies?: (world: World) => boolean;
  of: (world: World) => number[];
}

const hasFleets = ({ fleets }: World): boolean => fleets.length > 0;

const OVERLAYS: Overlay[] = [
  {
    title: "Net demand",
    caption: "Demand plus charging, less what the fleets feed back.",
    unit: "MW",
    of: netDemandMw,
  },
  {
    title: "Fleet power",
    caption: "Feeding back is above zero, and charging below.",
    unit: "MW",
    applies: hasFleets,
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
  { title: "Average price", unit: "$/MWh", format: formatPrice, of: (world) => pricesOf(world).average },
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
  const studies = contenders.map(({ world }) => world.study);
  const { start } = studies[0];
  return {
    hours: highest(studies.map(({ hours }) => hours)),
    start: studies.every((study) => study.start === start) ? start : undefined,
  };
}

/** A line per run. Only the first is solid, so that lines which coincide all show. */
export function overlayCharts(contenders: readonly Contender[]): TimeChart[] {
  const solved = contenders.filter(({ world }) => hasSchedule(world.result));
  return OVERLAYS.filter(({ applies = () => true }) => solved.some(({ world }) => applies(world))).map(
    ({ of, applies: _, ...spec }) =>
      seriesChart({
        ...spec,
        heightPx: 140,
        series: solved.map(({ name, world }, index) => ({
          label: name,
          values: of(world),
          colour: (palette) => seriesColour(palette, index),
          style: index === 0 ? "line" : index % 2 ? "dashed" : "dotted",
        })),
      }),
  );
}
