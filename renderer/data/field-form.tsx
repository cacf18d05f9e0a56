import { capitalised } from "../../solver/case/wording.js";
import "./data.css";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Field, Fields } from "../../solver/case/field.js";
import type { Place, Problem } from "../../solver/case/problem.js";
import { own } from "../../solver/case/records.js";
import { Labelled } from "../ui/labelled.js";
import { endsTyping } from "./grid/cell-editor.js";
import { editedText } from "./grid/cell-texts.js";
import { emptyMeaning } from "./sheet-columns.js";
import { readEdit } from "./tables/paste.js";
import type { Values } from "./tables/table.js";

interface FieldInputProps {
  field: Field;
  value: unknown;
  fault?: string;
  /** Each new object takes the focus. */
  focus?: object;
  isLong?: boolean;
  choices?: string[];
  onChange(value: unknown): void;
}

const sentence = (text: string): string => `${capitalised(text)}.`;

/** A text box that reads its field by the rules of a cell, when it is left or on Enter. */
function FieldInput({ field, value, fault, focus, isLong, choices, onChange }: FieldInputProps): JSX.Element {
  const element = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const listId = useId();
  const [typed, setTyped] = useState<string>();
  useLayoutEffect(() => {
    if (focus) element.current?.focus();
  }, [focus]);
  // A change may open a dialog, which takes the focus before this box is drawn again.
  let unsent = typed;
  const commit = (): void => {
    if (unsent !== undefined && unsent !== editedText(value)) onChange(readEdit({ field }, unsent).value);
    unsent = undefined;
    setTyped(undefined);
  };
  const props = {
    ref: element,
    value: typed ?? editedText(value),
    placeholder: emptyMeaning(field),
    "aria-invalid": fault !== undefined,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => setTyped(currentTarget.value),
    onBlur: commit,
    onKeyDown: (event: KeyboardEvent) => {
      const isEnter = event.key === "Enter" && !isLong;
      // Enter submits a form, but must not also answer a question that it raises.
      if (isEnter && !element.current?.form) event.preventDefault();
      if (isEnter || endsTyping(event)) commit();
      if (event.key === "Escape") setTyped(undefined);
    },
  };
  return (
    <Labelled label={field.label} unit={field.unit} help={field.meaning} error={fault && sentence(fault)}>
      {isLong ? (
        <textarea rows={4} {...props} />
      ) : (
        <input type="text" spellcheck={false} list={choices && listId} {...props} />
      )}
      {choices && (
        <datalist id={listId}>
          {choices.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      )}
    </Labelled>
  );
}

export interface FieldFormProps {
  fields: Fields;
  values: Values;
  /** The table under which problems and jumps name these fields. */
  table?: Place["table"];
  problems?: Problem[];
  jump?: { place: Place };
  /** The texts to suggest, by field. */
  choices?: Record<string, string[]>;
  onChange(key: string, value: unknown): void;
}

/** A box for each field, laid out by whatever holds them. */
export function FieldForm({
  fields,
  values,
  table,
  problems = [],
  jump,
  choices,
  onChange,
}: FieldFormProps): JSX.Element {
  const isAt = (place: Place, key: string): boolean => place.table === table && place.field === key;
  return (
    <>
      {Object.entries(fields).map(([key, field]) => (
        <FieldInput
          key={key}
          field={field}
          value={own(values, key)}
          fault={problems.find((problem) => isAt(problem, key))?.message}
          focus={jump && isAt(jump.place, key) ? jump : undefined}
          choices={own(choices, key)}
          isLong={key === "notes"}
          onChange={(value) => onChange(key, value)}
        />
      ))}
    </>
  );
}
