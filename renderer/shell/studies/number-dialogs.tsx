import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { writeCell } from "../../../presentation/spreadsheet/cell-text.js";
import type { Field } from "../../../solver/case/field.js";
import { CASE_FIELDS } from "../../../solver/case/schema.js";
import { hasEvs } from "../../../solver/case/studies.js";
import { VEHICLE_SPREAD_FIELDS } from "../../../solver/case/vehicle-spread.js";
import { Labelled } from "../../ui/labelled.js";
import { readNumber } from "../runs/setting-texts.js";
import { StudyDialog, type StudyDialogProps } from "./study-dialog.js";

/** A field for a number, which may be left empty. */
function useNumber(
  field: Field,
  initial: number | undefined,
  empty: string,
): { value?: number; isValid: boolean; control: JSX.Element } {
  const [text, setText] = useState(writeCell(initial));
  const { value, fault } = readNumber(field, text);
  const control = (
    <Labelled key={field.label} label={field.label} unit={field.unit} help={field.meaning} error={fault}>
      <input
        autofocus
        inputMode="decimal"
        value={text}
        placeholder={empty}
        aria-invalid={fault !== undefined}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
    </Labelled>
  );
  return { value, isValid: fault === undefined, control };
}

export function SecurityDialog(props: StudyDialogProps): JSX.Element {
  const { value, isValid, control } = useNumber(CASE_FIELDS.overloadCost, props.study.overloadCost, "hard limits");
  const withEvs = hasEvs(props.study);
  return (
    <StudyDialog
      {...props}
      title="Cost of N-1 security"
      definition={isValid ? { kind: "security", overloadCost: value } : undefined}
      runCount={withEvs ? 4 : 2}
    >
      <p class="muted">
        Solves the case with and without the rule that each hour survives the loss of any one line
        {withEvs && ", under smart charging and under V2G"}.
      </p>
      {control}
    </StudyDialog>
  );
}

export function VehiclesDialog(props: StudyDialogProps): JSX.Element {
  const fields = Object.entries(VEHICLE_SPREAD_FIELDS).map(([name, field]) => ({
    name,
    ...useNumber(field, undefined, String(field.default)),
  }));
  const spread = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
  return (
    <StudyDialog
      {...props}
      title="Fleets against single cars"
      definition={fields.every(({ isValid }) => isValid) ? { kind: "vehicles", spread } : undefined}
      runCount={6}
    >
      <p class="muted">
        A fleet is one large battery, which can do what no set of real cars can. This study draws each fleet into single
        cars, with a spread of times, batteries and chargers, and solves both under each policy.
      </p>
      <div class="fields">{fields.map(({ control }) => control)}</div>
    </StudyDialog>
  );
}
