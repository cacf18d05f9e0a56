import type { JSX } from "preact";
import type { Mapping, SeriesPreview } from "../../main/formats/import-types.js";
import { formatCount, formatQuantity } from "../../presentation/format.js";
import { highest } from "../../presentation/hourly.js";
import { dayLabel, HOUR_MS, parseStart } from "../../solver/case/hour-labels.js";
import { Select } from "../ui/choices.js";
import { Labelled } from "../ui/labelled.js";
import { LEAVE_OUT } from "./column-table.js";
import { NumberBox, type OptionProps } from "./option-controls.js";

/** Steps from zero, stretched over the element. A gap in the values is a gap in the drawing. */
function Silhouette({ values }: { values: readonly (number | null)[] }): JSX.Element {
  const peak = highest(values.map((value) => Math.abs(value ?? 0))) || 1;
  const steps = values.map((value, index) => `V${(100 - (95 * Math.abs(value ?? 0)) / peak).toFixed(1)}H${index + 1}`);
  return (
    <svg class="import-silhouette" viewBox={`0 0 ${values.length} 100`} preserveAspectRatio="none" aria-hidden="true">
      <path d={`M0 100${steps.join("")}V100Z`} />
    </svg>
  );
}

/** Picks the hours to take: by date, or by sliding the horizon over the file's daily means. */
function SpanPicker({
  hourly,
  isLog,
  options,
  change,
}: OptionProps & { hourly: SeriesPreview; isLog?: boolean }): JSX.Element {
  const { firstDate, fileHours, hours, dailyMeans } = hourly;
  const firstMs = parseStart(firstDate ?? "")?.getTime();
  const dateAt = (hour: number): string => new Date((firstMs ?? 0) + hour * HOUR_MS).toISOString().slice(0, 10);
  const chosenMs = parseStart(options.start ?? "")?.getTime();
  const offsetHours =
    firstMs !== undefined && chosenMs !== undefined
      ? (chosenMs - firstMs) / HOUR_MS
      : Number(options.start ?? hourly.offsetHours);
  const labelAt = (hour: number): string =>
    firstDate ? `${dayLabel({ hours, start: firstDate }, hour, true)} ${dateAt(hour).slice(0, 4)}` : `hour ${hour}`;
  const lastDay = Math.max(0, Math.floor((fileHours - hours) / 24));
  const share = (part: number): string => `${Math.min(100, Math.max(0, (100 * part) / fileHours))}%`;
  const slide = (day: number): void =>
    change({ start: firstDate && day > 0 ? dateAt(day * 24) : (firstDate ?? String(day * 24)) });
  return (
    <div class="import-span">
      {firstDate ? (
        <Labelled label="Start">
          <input
            type="date"
            min={dateAt(0)}
            max={dateAt(fileHours - 1)}
            value={dateAt(offsetHours)}
            onChange={({ currentTarget: { value } }) => parseStart(value) && change({ start: value })}
          />
        </Labelled>
      ) : (
        <NumberBox
          label="Start after"
          unit="h"
          value={options.start ? offsetHours : undefined}
          fallback={0}
          range={{ min: 0, max: fileHours - 1 }}
          onChange={(start) => change({ start: start?.toString() })}
        />
      )}
      <div class="import-overview">
        <div class="import-track">
          <Silhouette values={dailyMeans} />
          <div
            class="import-window"
            style={{ left: share(offsetHours), width: share(Math.min(hours, fileHours - offsetHours)) }}
          />
          <input
            type="range"
            aria-label="First day to take"
            aria-valuetext={labelAt(offsetHours)}
            min={0}
            max={lastDay}
            value={Math.round(offsetHours / 24)}
            onInput={({ currentTarget }) => slide(currentTarget.valueAsNumber)}
          />
        </div>
        <div class="import-scale muted">
          <span>{labelAt(0)}</span>
          <span>
            {isLog ? "Sessions each day" : "Daily means"}. Taking {formatCount(hours, "hour")} from{" "}
            {labelAt(offsetHours)}
            {fileHours > hours && ": drag to choose others"}
          </span>
          <span>{labelAt(fileHours - 1)}</span>
        </div>
      </div>
    </div>
  );
}

/** Which hours are taken, and what each series or station is for. */
export function SeriesPanel({
  hourly,
  isLog,
  remap,
  ...props
}: OptionProps & { hourly: SeriesPreview; isLog?: boolean; remap(mapping: Mapping): void }): JSX.Element {
  const { series, targets, fileHours, hours, firstDate, offsetHours } = hourly;
  const hasChoice =
    fileHours > hours || offsetHours !== 0 || props.options.start !== undefined || (firstDate && fileHours > 24);
  return (
    <>
      {fileHours > 0 && hasChoice && <SpanPicker {...props} hourly={hourly} isLog={isLog} />}
      <ul class="import-series" aria-label={isLog ? "Stations" : "Series"} hidden={series.length === 0}>
        {series.map(({ name, to, values, note }, index) => (
          <li key={index}>
            <span class="import-header truncated" title={name}>
              {isLog ? "Station" : "Series"} “{name}”
            </span>
            <Select
              label={isLog ? `Bus of station ${name}` : `Use ${name} as`}
              value={to}
              options={[LEAVE_OUT, ...targets]}
              onChange={(value) => remap({ from: name, to: value })}
            />
            {values ? <Silhouette values={values} /> : <span />}
            <span class="number muted">{note ?? (values && `peak ${formatQuantity(highest(values))}`)}</span>
          </li>
        ))}
      </ul>
    </>
  );
}
