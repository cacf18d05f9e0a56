import type { Policy } from "../../solver/case/settings.js";
import { POLICY_ORDER, QUANTITIES } from "../../solver/case/studies.js";
import { axisStyle, FONT_PX, type Picture, tooltipOption } from "../charts/drawing.js";
import { isToldFromZero, rangeText, type Saving, savingText, sharersOf } from "../compare/savings.js";
import { FIGURES } from "../figures.js";
import { formatMoney, formatNumber, NO_VALUE } from "../format.js";
import { seriesColour } from "../palette.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { valueLabel } from "./names.js";
import { type FigureName, shownFigures } from "./point-tables.js";
import { Points, policyInText, type ResultsOf, type StudyResults, type Variant, verdictOf } from "./points.js";

interface Line {
  label: string;
  /** Gives the line its colour and mark. */
  policy: Policy;
  /** For each value of the sweep. */
  values: (number | undefined)[];
  texts: string[];
  /** The proven range around each value. */
  ranges?: ([low: number, high: number] | undefined)[];
}

/** Lines that coincide must all show, and colour is never the only sign. */
const LOOKS: Record<Policy, { symbol: string; symbolSize: number; type: string }> = {
  immediate: { symbol: "emptyRect", symbolSize: 10, type: "dotted" },
  smart: { symbol: "emptyCircle", symbolSize: 9, type: "dashed" },
  v2g: { symbol: "diamond", symbolSize: 8, type: "solid" },
};

/** A narrower range hides behind its mark. */
const VISIBLE_SHARE = 0.01;
const CENT = 0.01;

const tickText = (value: number): string => {
  const decimals = String(Number(value.toPrecision(10))).split(".")[1]?.length ?? 0;
  return formatNumber(value, Math.min(4, decimals));
};

function chart(study: ResultsOf<"sweep">, xs: number[], title: string, unit: string, lines: Line[]): Picture {
  const { quantity } = study.definition;
  const hasRanges = lines.some(({ ranges }) => ranges);
  const draw: Picture["draw"] = ({ palette }) => ({
    grid: { left: 80, right: 24, top: 34, bottom: 38 },
    legend: {
      top: 2,
      data: lines.map(({ label }) => label),
      selectedMode: false,
      itemHeight: 9,
      itemGap: 18,
      textStyle: { color: palette.mutedInk, fontSize: FONT_PX },
    },
    tooltip: tooltipOption((index) => ({
      title: `${QUANTITIES[quantity].label} ${valueLabel(quantity, xs[index])}`,
      rows: lines.map(({ label, texts }) => ({ label, value: texts[index] })),
    })),
    xAxis: {
      ...axisStyle(palette, { customValues: xs, formatter: (value: number) => valueLabel(quantity, value) }),
      axisLine: { onZero: false, lineStyle: { color: palette.axisLine } },
      splitLine: { show: false },
      type: "value",
      name: QUANTITIES[quantity].label,
      nameLocation: "middle",
      nameGap: 24,
      ...(xs.length > 1 && { min: xs[0], max: xs[xs.length - 1] }),
    },
    yAxis: {
      ...axisStyle(palette, { formatter: tickText }),
      axisLine: { show: false },
      type: "value",
      scale: !hasRanges,
      splitNumber: 4,
      minInterval: unit === "lines" ? 1 : 0.01,
    },
    series: lines.flatMap(({ label, policy, values, ranges = [] }) => {
      const color = seriesColour(palette, POLICY_ORDER.indexOf(policy));
      const { type, ...mark } = LOOKS[policy];
      const whiskers = ranges.flatMap((range, index) =>
        range?.every(Number.isFinite) ? [range.map((y) => ({ coord: [xs[index], y] }))] : [],
      );
      // An invisible line through the upper ends makes the axis hold them.
      const reach = ranges.map((range, index) => [xs[index], Number.isFinite(range?.[1]) ? range?.[1] : null]);
      return [
        {
          type: "line",
          name: label,
          ...mark,
          color,
          lineStyle: { type },
          data: values.map((value, index) => [xs[index], value ?? null]),
          markLine: {
            silent: true,
            symbol: "none",
            precision: 6,
            lineStyle: { type: "solid", width: 5, opacity: 0.45 },
            data: whiskers,
          },
        },
        { type: "line", data: reach, symbol: "none", lineStyle: { opacity: 0 }, silent: true },
      ];
    }),
  });
  const hasBars = lines.some(({ ranges = [] }) =>
    ranges.some((at) => at && at[1] - at[0] > VISIBLE_SHARE * at[1] + CENT),
  );
  const caption = hasBars ? "Bars show the proven range." : undefined;
  return {
    title: unit === "lines" ? title : `${title.replace(/ \(.*\)$/, "")} (${unit})`,
    caption,
    heightPx: 230,
    draw,
  };
}

function figureLines(points: Points, name: FigureName): Line[] {
  return points.policies.map((policy) => {
    const values = points.variants.map((variant) => points.solved(variant, policy)?.figures?.[name]);
    const texts = points.variants.map((variant, index) => {
      const run = points.at(variant, policy);
      return run && !points.solved(variant, policy) ? verdictOf(run) : FIGURES[name].format(values[index]);
    });
    return { label: CHOICE_LABELS.policy[policy], policy, values, texts };
  });
}

/** Each saving is divided by its entry of `counts`. One that cannot be told from zero is drawn as zero. */
function savingLines(points: Points, [policy, stricter]: Policy[], counts: (number | undefined)[]): Line[] {
  const savings = points.variants.map((variant, index) => {
    const [saving, count] = [points.saving(variant, policy, stricter), counts[index]];
    return saving && count ? { saving, count } : undefined;
  });
  const text = (saving: Saving, count: number): string =>
    count === 1 || !isToldFromZero(saving)
      ? `${savingText(saving)} (${rangeText(saving)})`
      : formatMoney(saving.value / count, 2);
  return [
    {
      label: `${CHOICE_LABELS.policy[policy]} against ${policyInText(stricter)}`,
      policy,
      values: savings.map((at) => at && (isToldFromZero(at.saving) ? at.saving.value / at.count : 0)),
      texts: savings.map((at) => (at ? text(at.saving, at.count) : NO_VALUE)),
      ranges: savings.map((at) => at && [at.saving.low / at.count, at.saving.high / at.count]),
    },
  ];
}

/** A sweep's figures against its value. Other studies have no charts. */
export function studyCharts({ definition, ...rest }: StudyResults): Picture[] {
  if (definition.kind !== "sweep") return [];
  const study = { ...rest, definition };
  const points = new Points(study);
  // Values beyond the last that has a schedule would only squeeze the lines.
  const hasSchedule = (value: Variant): boolean => points.policies.some((policy) => points.solved(value, policy));
  points.variants.splice(points.variants.findLastIndex(hasSchedule) + 1);
  const xs = points.variants.map(Number);
  const sharers = xs.map((value) => {
    const point = points.runs.find((run) => run.point?.variant === value)?.point;
    return point && sharersOf(point);
  });
  const ofFigure = (name: FigureName) => [FIGURES[name].label, FIGURES[name].unit, figureLines(points, name)] as const;
  const [ones, counts] = [xs.map(() => 1), sharers.map((at) => at?.[0])];
  const specs = [
    ofFigure("cost"),
    ...points.steps.flatMap((step, index) => {
      const title = `${CHOICE_LABELS.policy[step[0]]} saving`;
      const each = [`${title} per ${sharers.find(Boolean)?.[1]}`, "$", savingLines(points, step, counts)] as const;
      return [[title, "$", savingLines(points, step, ones)] as const, ...(index === 0 ? [each] : [])];
    }),
    // A figure that is zero in every run is left to the table.
    ...shownFigures(points)
      .map(ofFigure)
      .filter(([, , lines]) => lines.some(({ texts }) => texts.some((text) => /[1-9]/.test(text)))),
  ];
  return specs
    .filter(([, , lines]) => lines.some(({ values }) => values.some((value) => value !== undefined)))
    .map(([title, unit, lines]) => chart(study, xs, title, unit, lines));
}
