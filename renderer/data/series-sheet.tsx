import { Repeat, Scaling } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { seriesChart } from "../../presentation/charts/series-chart.js";
import { seriesColour } from "../../presentation/palette.js";
import { type CaseDraft, draftHours } from "../../solver/case/draft.js";
import { type Calendar, hourLabel, parseStart } from "../../solver/case/hour-labels.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { openDialog } from "../store/dialogs.js";
import { Button } from "../ui/button.js";
import type { Range } from "./grid/sheet-props.js";
import { RepeatDialog, ScaleDialog, type SeriesDialogProps } from "./series-dialogs.js";
import { TableSheet, type TableSheetProps } from "./table-sheet.js";
import { DAY_HOURS } from "./tables/horizon.js";

const MOST_CURVES = 6;

interface SeriesSheetProps extends Pick<TableSheetProps, "label" | "table" | "problems" | "jump"> {
  draft: CaseDraft;
  /** Before the buttons that scale and repeat. */
  tools?(selection: Range): ComponentChildren;
  after?: ComponentChildren;
}

export function calendarOf(draft: CaseDraft): Calendar {
  const { start } = draft;
  return { hours: draftHours(draft) ?? 0, start: typeof start === "string" && parseStart(start) ? start : undefined };
}

/** A sheet whose rows are hours, beside the curves of its selected columns. */
export function SeriesSheet({ draft, tools, after, ...sheet }: SeriesSheetProps): JSX.Element {
  const { table, label } = sheet;
  const [selection, setSelection] = useState<Range>({ rows: [], keys: [] });
  const calendar = useMemo(() => calendarOf(draft), [draft.hours, draft.start]);
  const axis = useTimeAxis(calendar);
  const drawn = table.columns.filter(({ key }) => selection.keys.slice(0, MOST_CURVES).includes(key));
  const chart = useMemo(
    () =>
      seriesChart({
        title: label,
        caption: "The selected columns",
        unit: table.columns[0]?.field.unit ?? "",
        fromZero: true,
        heightPx: 260,
        series: drawn.map(({ field, value }, k) => ({
          label: field.label,
          values: Array.from({ length: calendar.hours }, (_, hour) => Number(value(hour)) || 0),
          colour: (palette) => seriesColour(palette, k),
        })),
      }),
    [table, JSON.stringify(drawn.map(({ key }) => key))],
  );
  const open = (SeriesDialog: (props: SeriesDialogProps) => JSX.Element): Promise<void> =>
    openDialog((close) => <SeriesDialog table={table} selection={selection} calendar={calendar} close={close} />);
  return (
    <TableSheet
      {...sheet}
      rowHeader={{ label: "Hour", text: (hour) => `${hour} · ${hourLabel(calendar, hour, true)}` }}
      onSelect={setSelection}
      tools={
        <>
          {tools?.(selection)}
          <Button variant="quiet" icon={Scaling} onClick={() => open(ScaleDialog)}>
            Scale…
          </Button>
          <Button
            variant="quiet"
            icon={Repeat}
            disabled={calendar.hours <= DAY_HOURS}
            onClick={() => open(RepeatDialog)}
          >
            Repeat…
          </Button>
          {after}
        </>
      }
      aside={<div class="series-curves">{drawn.length > 0 && <TimeChartCard chart={chart} axis={axis} />}</div>}
    />
  );
}
