import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { chartHeightPx, drawTimeChart, type TimeChart, timePicture } from "../../presentation/charts/time-chart.js";
import { formatNumber } from "../../presentation/format.js";
import { Card, SaveImageButton } from "./card.js";
import { Chart } from "./chart.js";
import type { TimeAxis } from "./time-axis.js";
import { TimeProbe } from "./time-probe.js";
import { useSize } from "./use-size.js";

/** Browsers refuse a much taller canvas. */
const TALLEST_IMAGE_PX = 4000;

interface Props {
  chart: TimeChart;
  /** From `useTimeAxis`. Charts with the same axis share zoom and cursor. */
  axis: TimeAxis;
  controls?: ComponentChildren;
  /** Rows that need more room than this scroll. */
  mostPlotPx?: number;
  /** Names the list of rows. When it changes, they scroll back to the top. */
  listKey?: string;
  /** A click on a row, or Enter. */
  onOpenRow?(row: number): void;
}

/** Only the rows in view are drawn, so that 2,000 cost no more than 20. */
export function TimeChartCard({
  chart,
  axis,
  controls,
  listKey,
  onOpenRow,
  mostPlotPx = Math.max(420, innerHeight * 0.55),
}: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const { widthPx } = useSize(frame);
  const [scrolledRows, setScrolledRows] = useState(0);
  useLayoutEffect(() => {
    frame.current?.querySelector(".time-probe")?.scrollTo({ top: 0 });
    setScrolledRows(0);
  }, [listKey]);
  const { title, caption, rowCount, rowPx } = chart;
  const { calendar, range } = axis;
  const rowsThatFit = (px: number): number => Math.max(1, Math.min(rowCount, Math.floor(px / rowPx)));
  const rowsInView = rowsThatFit(mostPlotPx);
  const firstRow = Math.max(0, Math.min(scrolledRows, rowCount - rowsInView));
  const view = useMemo(() => ({ calendar, range, firstRow, rowsInView }), [calendar, range, firstRow, rowsInView]);
  const draw = useMemo(() => drawTimeChart(chart, view), [chart, view]);
  const heightPx = useMemo(() => chartHeightPx(chart, widthPx, rowsInView), [chart, widthPx, rowsInView]);
  const rowsInImage = rowsThatFit(TALLEST_IMAGE_PX);
  const imageView = {
    ...view,
    firstRow: Math.max(0, Math.min(firstRow, rowCount - rowsInImage)),
    rowsInView: rowsInImage,
  };
  return (
    <Card
      title={title}
      caption={caption}
      controls={
        <>
          {rowCount > rowsInView && (
            <span class="muted number row-count">
              {formatNumber(firstRow + 1)}–{formatNumber(firstRow + rowsInView)} of {formatNumber(rowCount)}
            </span>
          )}
          {controls}
          <SaveImageButton title={title} pictureAt={(width) => timePicture(chart, imageView, width)} />
        </>
      }
    >
      <div ref={frame} class="time-chart">
        {widthPx > 0 && (
          <>
            <Chart label={title} draw={draw} heightPx={heightPx} />
            <TimeProbe
              chart={chart}
              axis={axis}
              view={view}
              widthPx={widthPx}
              onScrollRows={setScrolledRows}
              onOpenRow={onOpenRow}
            />
          </>
        )}
        {rowCount === 0 && <p class="muted no-rows">Nothing in view matches.</p>}
      </div>
    </Card>
  );
}
