import { BarChart, LineChart } from "echarts/charts";
import {
  GraphicComponent,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
} from "echarts/components";
import { type EChartsCoreOption, use } from "echarts/core";
import { escapeHtml } from "../format.js";
import type { Palette } from "../palette.js";
import "./safe-text-cache.js";

use([BarChart, LineChart, GraphicComponent, GridComponent, LegendComponent, MarkLineComponent, TooltipComponent]);

export const FONT_FAMILY = "'Inter Variable', Inter, system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
export const FONT_PX = 11;

/** What a chart is drawn on: a canvas in the window, a saved image, or SVG in a report. */
export interface Surface {
  widthPx: number;
  heightPx: number;
  palette: Palette;
}

export type ChartOption = EChartsCoreOption;
export type Draw = (surface: Surface) => ChartOption;

/** A chart with its heading, for a card or a report. */
export interface Picture {
  title: string;
  caption?: string;
  heightPx: number;
  draw: Draw;
}

export interface TooltipRow {
  label: string;
  value: string;
  colour?: string;
}

export interface Tooltip {
  title: string;
  rows: TooltipRow[];
}

/** The only place where a chart makes HTML, so the only place that has to escape users' names. */
export function tooltipHtml({ title, rows }: Tooltip): string {
  const lines = rows.map(({ label, value, colour }) => {
    const swatch = colour ? `<i style="background:${escapeHtml(colour)}"></i>` : "";
    return `<span>${swatch}${escapeHtml(label)}</span> <b>${escapeHtml(value)}</b> `;
  });
  return `<div class="chart-tooltip"><strong>${escapeHtml(title)}</strong> ${lines.join("")}</div>`;
}

/** An ECharts tooltip that describes the data point under the pointer, by its index. */
export function tooltipOption(describe: (dataIndex: number) => Tooltip): ChartOption {
  return {
    trigger: "axis",
    confine: true,
    padding: 0,
    borderWidth: 0,
    backgroundColor: "transparent",
    extraCssText: "box-shadow:none",
    transitionDuration: 0,
    formatter: ([{ dataIndex }]: { dataIndex: number }[]): string => tooltipHtml(describe(dataIndex)),
  };
}

/** The looks that every axis shares. `labels` adds to its `axisLabel`. */
export function axisStyle(palette: Palette, labels: ChartOption = {}): ChartOption {
  return {
    axisLine: { lineStyle: { color: palette.axisLine } },
    axisTick: { show: false },
    axisLabel: { color: palette.mutedInk, fontSize: FONT_PX, hideOverlap: true, ...labels },
    splitLine: { lineStyle: { color: palette.gridLine } },
    nameTextStyle: { color: palette.mutedInk, fontSize: FONT_PX },
  };
}

/** The complete option of a chart on a surface. */
export function finishOption(draw: Draw, surface: Surface): ChartOption {
  const { series, ink } = surface.palette;
  return { animation: false, color: [...series], textStyle: { fontFamily: FONT_FAMILY, color: ink }, ...draw(surface) };
}
