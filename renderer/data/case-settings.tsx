import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatCount } from "../../presentation/format.js";
import { type CaseDraft, draftHours } from "../../solver/case/draft.js";
import type { Fields } from "../../solver/case/field.js";
import { own } from "../../solver/case/records.js";
import { CASE_FIELDS, CASE_PARTS, SPINNING_RESERVE_FIELDS } from "../../solver/case/schema.js";
import { withWeekdaysKept } from "../../solver/case/weekday-trips.js";
import { choose } from "../shell/dialogs/questions.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { Labelled } from "../ui/labelled.js";
import { applyChange } from "./apply-change.js";
import { FieldForm } from "./field-form.js";
import { endsAfter, withHorizon, withSessionsCut, withSessionsRepeated } from "./tables/horizon.js";
import { namesOf } from "./tables/references.js";
import { unknownFields } from "./tables/row-columns.js";
import { type Change, withValue } from "./tables/table.js";

const { security: _security, overloadCost, ...plainFields } = CASE_FIELDS;

/** Sessions cannot wait unseen beyond the horizon as profiles do, so the planner decides. Undefined if cancelled. */
async function withSessionsFitted(before: CaseDraft, change: Change): Promise<Change | undefined> {
  const { sessions = [] } = before;
  const [formerHours, hours] = [draftHours(before), draftHours(change.draft)];
  if (hours === undefined || sessions.length === 0) return change;
  const late = sessions.filter((session) => endsAfter(session, hours)).length;
  if (late > 0) {
    const text = `${formatCount(late, "session ends", "sessions end")} after hour ${hours}. One that crosses it is cut there and keeps that share of its energy, and later ones are deleted.`;
    const answer = await choose("Shorten the horizon", text, ["Cut the sessions"]);
    return answer && { ...change, draft: withSessionsCut(change.draft, hours) };
  }
  if (formerHours === undefined || hours <= formerHours) return change;
  const text = `The sessions cover the first ${formerHours} hours. Unless they are repeated, the later hours have none.`;
  const answer = await choose("Lengthen the horizon", text, ["Leave the sessions", "Repeat the sessions"]);
  if (answer !== "Repeat the sessions") return answer && change;
  return { ...change, draft: withSessionsRepeated(change.draft, formerHours, hours) };
}

export function CaseSettings({ draft, problems, jump }: CaseViewProps): JSX.Element {
  const fields: Fields = { ...plainFields, ...unknownFields([draft], [...Object.keys(CASE_FIELDS), ...CASE_PARTS]) };
  async function change(key: string, value: unknown): Promise<void> {
    if (key === "name" && value === undefined) return;
    const label = `Edit ${(own(fields, key) ?? overloadCost).label.toLowerCase()}`;
    if (key !== "hours") return applyChange(label, { draft: withWeekdaysKept(withValue(draft, key, value), draft) });
    const changed = withHorizon(draft, value);
    const fitted = draft.sessions?.length ? await withSessionsFitted(draft, changed) : changed;
    if (fitted) applyChange(label, fitted);
  }

  const { spinningReserve = {} } = draft;
  function changeReserve(key: string, value: unknown): void {
    const reserve = withValue(spinningReserve, key, value);
    const isGone = (key === "mw" && value === undefined) || Object.keys(reserve).length === 0;
    applyChange("Edit spinning reserve", { draft: withValue(draft, "spinningReserve", isGone ? undefined : reserve) });
  }
  const reserveFields = draft.spinningReserve
    ? { ...SPINNING_RESERVE_FIELDS, ...unknownFields([spinningReserve], Object.keys(SPINNING_RESERVE_FIELDS)) }
    : { mw: SPINNING_RESERVE_FIELDS.mw };

  const isSecure = draft.security === "n-1";
  const securityBox = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (jump?.place.field === "security") securityBox.current?.focus();
  }, [jump]);
  const switchSecurity = (): void =>
    applyChange("Switch N-1 security", { draft: withValue(draft, "security", isSecure ? undefined : "n-1") });
  const hasProblem = (key: string): boolean => problems.some(({ table, field }) => table === "case" && field === key);
  const form = { problems, jump, table: "case", values: draft, onChange: change } as const;
  return (
    <div class="case-settings">
      <div class="case-settings-fields">
        <FieldForm {...form} fields={fields} />
        <div class="case-settings-pair">
          <FieldForm
            {...form}
            table="spinningReserve"
            fields={reserveFields}
            values={spinningReserve}
            choices={{ profile: namesOf(draft, "profiles") }}
            onChange={changeReserve}
          />
        </div>
        <div class="case-settings-pair">
          {hasProblem("security") ? (
            <FieldForm {...form} fields={{ security: CASE_FIELDS.security }} />
          ) : (
            <Labelled label="N-1 security" help="Each base-case hour must survive the loss of any one line.">
              <input ref={securityBox} type="checkbox" checked={isSecure} onChange={switchSecurity} />
            </Labelled>
          )}
          {(isSecure || hasProblem("overloadCost")) && <FieldForm {...form} fields={{ overloadCost }} />}
        </div>
      </div>
    </div>
  );
}
