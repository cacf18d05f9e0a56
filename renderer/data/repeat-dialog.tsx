import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Calendar, DAY_HOURS, dayLabel, isWeekend, WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { Select } from "../ui/choices.js";
import { Dialog } from "../ui/dialog.js";
import { Labelled } from "../ui/labelled.js";
import { applyChange } from "./apply-change.js";
import { dialogActions, type RangeDialogProps, useColumnChoice, useNumberBox } from "./range-dialog-parts.js";
import { TOTAL_KEY } from "./tables/hourly-load-table.js";
import { repeatEdits } from "./tables/range-edits.js";

const WEEKEND_FIELD = {
  kind: "number",
  label: "Weekend level",
  unit: "%",
  above: 0,
  meaning: "Saturday and Sunday, as a share of a weekday.",
} as const;

export function RepeatDialog(props: RangeDialogProps & { calendar: Calendar }): JSX.Element {
  const { table, selection, calendar, close } = props;
  const spansOf = (length: number, name: (start: number) => string) =>
    Array.from({ length: Math.floor(table.rowCount / length) }, (_, k) => ({
      start: k * length,
      length,
      label: name(k * length),
    }));
  const spans = [
    ...spansOf(DAY_HOURS, (start) => dayLabel(calendar, start)),
    ...(table.rowCount > WEEK_HOURS ? spansOf(WEEK_HOURS, (start) => `Week ${start / WEEK_HOURS + 1}`) : []),
  ];
  const [chosen, setChosen] = useState(
    Math.min(Math.floor((selection.rows[0] ?? 0) / DAY_HOURS), Math.floor(table.rowCount / DAY_HOURS) - 1),
  );
  const [keys, columnChoice] = useColumnChoice(props, selection.keys.length === 1 && selection.keys[0] === TOTAL_KEY);
  const [weekend, weekendBox] = useNumberBox(WEEKEND_FIELD, "100");
  const { start, length } = spans[chosen];
  const submit = (): void => {
    const levels = Array.from({ length: table.rowCount }, (_, hour) =>
      isWeekend(calendar, hour) ? (weekend ?? 100) / 100 : 1,
    );
    applyChange("Repeat", table.write(repeatEdits(table, keys, start, length, (hour) => levels[hour])));
    close();
  };
  return (
    <Dialog
      title="Repeat over the horizon"
      widthPx={400}
      close={close}
      onSubmit={submit}
      actions={dialogActions("Repeat", weekend !== undefined, close)}
    >
      <Labelled label="Repeat" help="Its values replace those of all other hours.">
        <Select
          label="Repeat"
          value={chosen}
          options={spans.map(({ label }, value) => ({ value, label }))}
          onChange={setChosen}
        />
      </Labelled>
      {columnChoice}
      {length === DAY_HOURS && weekendBox}
    </Dialog>
  );
}
