import type { JSX } from "preact";
import type { Fields } from "../../solver/case/field.js";
import { own } from "../../solver/case/records.js";
import { CASE_FIELDS, TABLE_FIELDS } from "../../solver/case/schema.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { applyChange } from "./apply-change.js";
import { FieldForm } from "./field-form.js";
import { withHorizon } from "./tables/horizon.js";
import { unknownFields } from "./tables/row-columns.js";
import { withValue } from "./tables/table.js";

const PARTS = [
  "format",
  "version",
  "profiles",
  "uncertainty",
  ...Object.keys(TABLE_FIELDS).filter((name) => name !== "trips"),
];

export function CaseSettings({ draft, problems, jump }: CaseViewProps): JSX.Element {
  const fields: Fields = { ...CASE_FIELDS, ...unknownFields([draft], [...Object.keys(CASE_FIELDS), ...PARTS]) };
  function change(key: string, value: unknown): void {
    if (key === "name" && value === undefined) return;
    const label = `Edit ${own(fields, key)?.label.toLowerCase()}`;
    applyChange(label, key === "hours" ? withHorizon(draft, value) : { draft: withValue(draft, key, value) });
  }
  return (
    <div class="case-settings">
      <div class="case-settings-fields">
        <FieldForm fields={fields} values={draft} table="case" problems={problems} jump={jump} onChange={change} />
      </div>
    </div>
  );
}
