import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { readCell } from "../../presentation/spreadsheet/cell-text.js";
import { valueFault } from "../../solver/case/check-fields.js";
import type { Field } from "../../solver/case/field.js";
import { formatList } from "../../solver/case/wording.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/choices.js";
import { Labelled } from "../ui/labelled.js";
import type { Range } from "./grid/sheet-props.js";
import type { Table } from "./tables/table.js";

export interface RangeDialogProps {
  table: Table;
  selection: Range;
  close(): void;
}

/** A box for one number, and the number while it is fit. */
export function useNumberBox(field: Field, initial: string): [number | undefined, ComponentChildren] {
  const [text, setText] = useState(initial);
  const reading = readCell(field, text);
  const fault = reading.fault ?? valueFault(field, reading.value);
  const box = (
    <Labelled label={field.label} unit={field.unit} help={field.meaning} error={fault && `This ${fault}.`}>
      <input
        type="text"
        autofocus
        value={text}
        aria-invalid={fault !== undefined}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
    </Labelled>
  );
  return [fault ? undefined : (reading.value as number), box];
}

/** A choice between the selected columns and all, and the keys chosen. */
export function useColumnChoice(
  { table, selection }: RangeDialogProps,
  startsWithAll: boolean,
): [string[], ComponentChildren] {
  const [isAll, setAll] = useState(startsWithAll);
  const chosen = table.columns.filter(({ key }) => selection.keys.includes(key));
  const options = [
    {
      value: false,
      label: formatList(
        chosen.map(({ field }) => field.label),
        3,
      ),
    },
    { value: true, label: "Every column" },
  ];
  const control = (
    <Labelled label="Columns">
      <Select label="Columns" value={isAll} options={options} onChange={setAll} />
    </Labelled>
  );
  return [(isAll ? table.columns : chosen).map(({ key }) => key), control];
}

export function dialogActions(verb: string, isReady: boolean, close: () => void): JSX.Element {
  return (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" disabled={!isReady}>
        {verb}
      </Button>
    </>
  );
}
