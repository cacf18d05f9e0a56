import { formatNumber } from "../format.js";
import { axisStyle, type ChartOption } from "./drawing.js";
import type { Plot } from "./time-chart.js";

const HEADROOM_PX = 6;
const TICK_SPACING_PX = 30;
/** Without this, solver noise on a constant series would fill the whole axis. */
const LEAST_SPAN = 0.04;

/** The axis just holds the values, so a little charging below zero does not take a whole step of it. */
export function valueAxis(
  { left, right, top, bottom, palette }: Plot,
  unit: string,
  least: number,
  most: number,
): { y(value: number): number; option: ChartOption } {
  const margin = Math.max(LEAST_SPAN, most - least, Math.abs(most) / 100) * 0.06;
  const isAllZero = least === 0 && most === 0;
  const [min, max] = [least === 0 ? 0 : least - margin, isAllZero ? 1 : most + margin];
  const heightPx = bottom - top - HEADROOM_PX;
  const roughStep = ((max - min) * TICK_SPACING_PX) / heightPx;
  const decade = 10 ** Math.floor(Math.log10(roughStep));
  const tickCount = (step: number): number => Math.floor(max / step) - Math.ceil(min / step) + 1;
  const steps = [0.2, 0.5, 1, 2, 5, 10].map((factor) => factor * decade);
  const roomiest = steps.find((step) => step * 1.25 >= roughStep) as number;
  // One tick alone gives no scale, so a low chart takes a finer step.
  const step = steps.filter((step) => step <= roomiest && tickCount(step) >= 2).at(-1) ?? roomiest;
  const ticks = Array.from({ length: tickCount(step) }, (_, index) => (Math.ceil(min / step) + index) * step);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return {
    y: (value) => bottom - ((value - min) / (max - min)) * heightPx,
    option: {
      grid: { left, width: right - left, top: top + HEADROOM_PX, height: heightPx, outerBoundsMode: "none" },
      xAxis: { type: "value", show: false },
      yAxis: {
        ...axisStyle(palette, { customValues: ticks, formatter: (value: number) => formatNumber(value, decimals) }),
        axisLine: { show: false },
        axisTick: { show: false, customValues: ticks },
        type: "value",
        name: unit,
        nameLocation: "middle",
        nameGap: left - 28,
        min,
        max,
      },
    },
  };
}
