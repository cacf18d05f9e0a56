import { type EChartsType, init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Draw, finishOption } from "../../presentation/charts/drawing.js";
import { usePalette } from "./use-palette.js";
import { useSize } from "./use-size.js";
import "./chart.css";

use(CanvasRenderer);

export interface ChartProps {
  /** What a screen reader says. */
  label: string;
  /** The chart is drawn again whenever this changes, so keep it in `useMemo`. */
  draw: Draw;
  /** Without it, the chart fills its parent. */
  heightPx?: number;
}

/** An ECharts canvas that follows the theme and the room that it has. */
export function Chart({ label, draw, heightPx }: ChartProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType | undefined>(undefined);
  const size = useSize(element);
  const palette = usePalette();
  useLayoutEffect(() => {
    const [width, height] = [size.widthPx, size.heightPx];
    if (width === 0 || height === 0) return;
    chart.current ??= init(element.current, undefined, { width, height });
    if (chart.current.getWidth() !== width || chart.current.getHeight() !== height)
      chart.current.resize({ width, height });
    chart.current.setOption(finishOption(draw, { ...size, palette }), { notMerge: true });
  }, [draw, size, palette]);
  useLayoutEffect(() => () => chart.current?.dispose(), []);
  return (
    <div
      ref={element}
      class="chart"
      role="img"
      aria-label={label}
      style={{ height: heightPx === undefined ? "100%" : `${heightPx}px` }}
    />
  );
}
