import type { IterationRecord } from "../../solver/case/result.js";
import { formatGap, formatMoney, formatSeconds, formatSmall } from "../format.js";
import { gapOf } from "../iteration-gap.js";
import { figureColumns, type TextTable } from "../table.js";
import { axisStyle, FONT_PX, type Picture, type Tooltip, tooltipOption } from "./drawing.js";

/** A logarithmic axis has no zero, and figures below this are rounding noise. */
const FLOOR = 1e-12;
const JUMP_FACTOR = 100;

function describe(record: IterationRecord): Tooltip {
  return {
    title: record.iteration === 0 ? "Initialisation" : `Iteration ${record.iteration}`,
    rows: [
      { label: "Mismatch", value: `${formatSmall(record.mismatch)} MW` },
      { label: "Gap to the bound", value: formatGap(gapOf(record)) },
      { label: "Cost", value: formatMoney(record.cost, 2) },
      { label: "Lower bound", value: formatMoney(record.lowerBound, 2) },
      { label: "Elapsed", value: formatSeconds(record.seconds) },
    ],
  };
}

export function historyTable(history: readonly IterationRecord[]): TextTable {
  const described = history.map(describe);
  return {
    title: "Iterations",
    columns: figureColumns("Step", ...(described[0]?.rows.map(({ label }) => label) ?? [])),
    rows: described.map(({ title, rows }) => [title, ...rows.map(({ value }) => value)]),
  };
}

/** Mismatches reach over twenty decades, so the axis counts exponents. */
const exponentOf = (value: number | undefined): number | null =>
  Number.isFinite(value) ? Math.log10(Math.max(FLOOR, value as number)) : null;
const powerOfTen = (exponent: number): string =>
  Math.abs(exponent) <= 3 ? String(Number(`1e${exponent}`)) : `1e${exponent}`;

/** Mismatch and gap by iteration, on one logarithmic axis. */
export function convergenceChart(history: readonly IterationRecord[]): Picture {
  // A search reports its valid schedules among the iterates of its relaxation, whose gap proves nothing of them.
  const iterates = history.filter(({ mismatch }) => mismatch !== 0);
  const of = (isValid: boolean, value: (record: IterationRecord) => number | undefined): (number | undefined)[] =>
    history.map((record) => ((record.mismatch === 0) === isValid ? value(record) : undefined));
  const lines = [
    { name: "Mismatch (MW)", symbol: "circle", values: of(false, ({ mismatch }) => mismatch) },
    { name: "Gap of the iterates", symbol: "diamond", values: of(false, gapOf) },
    { name: "Gap of the valid schedules", symbol: "rect", values: of(true, gapOf) },
  ].filter(({ values }) => values.some(Number.isFinite));
  const hasMismatch = lines[0]?.symbol === "circle";
  const hasJump = iterates.some(
    ({ mismatch }, index) => index > 0 && mismatch > 1 && mismatch > JUMP_FACTOR * iterates[index - 1].mismatch,
  );
  const draw: Picture["draw"] = ({ palette }) => ({
    grid: { left: 52, right: 16, top: 32, bottom: 40 },
    legend: {
      top: 2,
      left: 48,
      itemHeight: 8,
      selectedMode: false,
      textStyle: { color: palette.mutedInk, fontSize: FONT_PX },
    },
    tooltip: tooltipOption((index) => describe(history[index])),
    xAxis: {
      ...axisStyle(palette),
      axisLine: { onZero: false, lineStyle: { color: palette.axisLine } },
      type: "category",
      name: "Iteration",
      nameLocation: "middle",
      nameGap: 24,
      data: history.map(({ iteration }) => iteration),
    },
    yAxis: { ...axisStyle(palette, { formatter: powerOfTen }), type: "value", minInterval: 1 },
    series: lines.map(({ name, symbol, values }) => ({
      type: "line",
      name,
      symbol,
      symbolSize: 6,
      showSymbol: values.filter(Number.isFinite).length <= 60,
      showAllSymbol: true,
      connectNulls: true,
      data: values.map(exponentOf),
    })),
  });
  return {
    title: "Convergence",
    caption: hasMismatch
      ? `A gap is the distance from the lower bound, as a share of the cost. Mismatch is that from a valid schedule.${hasJump ? " It jumps when the solver takes on further limits." : ""}`
      : "The optimum lies within this share of the cost.",
    heightPx: 330,
    draw,
  };
}
