import { Repeat, Scaling } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { CaseDraft } from "../../solver/case/draft.js";
import { DAY_HOURS } from "../../solver/case/hour-labels.js";
import { openDialog } from "../store/dialogs.js";
import { Button } from "../ui/button.js";
import type { Range } from "./grid/sheet-props.js";
import { RepeatDialog } from "./repeat-dialog.js";
import { ScaleDialog } from "./scale-dialog.js";
import { SeriesCurves } from "./series-curves.js";
import { TableSheet, type TableSheetProps } from "./table-sheet.js";
import { calendarOf, numberedHour } from "./tables/horizon.js";

interface SeriesSheetProps extends Pick<TableSheetProps, "label" | "table" | "problems" | "jump"> {
  draft: CaseDraft;
  /** Before the buttons that scale and repeat. */
  tools?(selection: Range): ComponentChildren;
  after?: ComponentChildren;
}

/** A sheet whose rows are hours, beside the curves of its selected columns. */
export function SeriesSheet({ draft, tools, after, ...sheet }: SeriesSheetProps): JSX.Element {
  const { table } = sheet;
  const [selection, setSelection] = useState<Range>({ rows: [], keys: [] });
  const calendar = useMemo(() => calendarOf(draft), [draft.hours, draft.start]);
  const open = (SeriesDialog: typeof RepeatDialog): Promise<void> =>
    openDialog((close) => <SeriesDialog table={table} selection={selection} calendar={calendar} close={close} />);
  return (
    <TableSheet
      {...sheet}
      rowHeader={{ label: "Hour", text: (hour) => numberedHour(calendar, hour) }}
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
      aside={<SeriesCurves title={sheet.label} table={table} keys={selection.keys} calendar={calendar} />}
    />
  );
}
