import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { seriesChart } from "../../presentation/charts/series-chart.js";
import { formatQuantity } from "../../presentation/format.js";
import { highest, hourly, lowest } from "../../presentation/hourly.js";
import { seriesColour } from "../../presentation/palette.js";
import { figureColumns } from "../../presentation/table.js";
import { type Calendar, hourLabel } from "../../solver/case/hour-labels.js";
import { sum } from "../../solver/case/series.js";
import { TableCard } from "../charts/table-card.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import type { Table } from "./tables/table.js";

const MOST_CURVES = 6;

interface Props {
  title: string;
  table: Table;
  /** The selected columns. */
  keys: string[];
  calendar: Calendar;
}

export function SeriesCurves({ title, table, keys, calendar }: Props): JSX.Element {
  const axis = useTimeAxis(calendar);
  const drawnKeys = keys.slice(0, MOST_CURVES);
  const caption = keys.length > MOST_CURVES ? `The first ${MOST_CURVES} selected columns` : "The selected columns";
  const { chart, figures } = useMemo(() => {
    const unit = table.columns[0]?.field.unit ?? "";
    const curves = table.columns
      .filter(({ key }) => drawnKeys.includes(key))
      .map(({ field, value }) => ({
        label: field.label,
        values: hourly(calendar.hours, (hour) => Number(value(hour)) || 0),
      }));
    const rows = curves.map(({ label, values }) => [
      label,
      ...[lowest(values), sum(values) / values.length, highest(values)].map(formatQuantity),
      hourLabel(calendar, values.indexOf(highest(values)), true),
    ]);
    return {
      chart: seriesChart({
        title,
        caption,
        unit,
        fromZero: true,
        heightPx: Math.round(innerHeight / 3),
        series: curves.map((curve, k) => ({ ...curve, colour: (palette) => seriesColour(palette, k) })),
      }),
      figures: {
        title: "Over the horizon",
        caption: unit,
        columns: figureColumns("Column", "Lowest", "Mean", "Peak", "First peak"),
        rows,
      },
    };
  }, [table, caption, JSON.stringify(drawnKeys)]);
  return (
    <div class="series-curves stack">
      {drawnKeys.length > 0 && (
        <>
          <TimeChartCard chart={chart} axis={axis} />
          <TableCard table={figures} />
        </>
      )}
    </div>
  );
}
