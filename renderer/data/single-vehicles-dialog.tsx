import { Split } from "lucide";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount } from "../../presentation/format.js";
import { checkFields } from "../../solver/case/check-fields.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { InputError, type Problem } from "../../solver/case/problem.js";
import type { Case } from "../../solver/case/schema.js";
import { isDrawable, VEHICLE_SPREAD_FIELDS } from "../../solver/case/vehicle-spread.js";
import { formatList } from "../../solver/case/wording.js";
import { api } from "../store/client.js";
import { openDialog } from "../store/dialogs.js";
import { getState } from "../store/store.js";
import { withProgress } from "../store/toasts.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/choices.js";
import { Dialog } from "../ui/dialog.js";
import { Labelled } from "../ui/labelled.js";
import { applyChange } from "./apply-change.js";
import { FieldForm } from "./field-form.js";
import { type Values, withValue } from "./tables/table.js";

interface Props {
  draft: CaseDraft;
  study?: Case;
  selectedRows: number[];
}

async function draw(draft: CaseDraft, fleetIds: string[], spread: Values): Promise<void> {
  const { notes, rowCount, ...tables } = await withProgress("Drawing vehicles", (signal) =>
    api("cases.drawVehicles", { draft, fleetIds, spread }, { signal }),
  );
  if (getState().open?.draft !== draft)
    throw new InputError(`"${draft.name}" was changed or closed while its vehicles were drawn. Draw them again.`);
  applyChange("Split into vehicles", {
    draft: { ...draft, ...tables },
    notes: [`Drew ${formatList(fleetIds, 3)} as ${formatCount(rowCount, "row")}.`, ...notes],
  });
}

function SingleVehiclesDialog({ draft, study, selectedRows, close }: Required<Props> & { close(): void }): JSX.Element {
  const [spread, setSpread] = useState<Values>({});
  const choices = [study.fleets, selectedRows.map((row) => study.fleets[row])]
    .map((fleets) => fleets.filter(isDrawable))
    .filter(({ length }) => length > 0)
    .map((fleets, value) => {
      const ids = fleets.map(({ id }) => id);
      const count = Math.round(fleets.reduce((sum, { vehicles }) => sum + vehicles, 0));
      return { value, ids, label: `${value === 0 ? "All" : formatList(ids, 3)}: ${formatCount(count, "vehicle")}` };
    });
  const [chosen, setChosen] = useState(selectedRows.length > 1 ? choices.length - 1 : 0);
  const problems: Problem[] = [];
  checkFields(VEHICLE_SPREAD_FIELDS, spread, { table: "fleets" }, problems);
  const submit = (): Promise<void> => {
    close();
    return draw(draft, choices[chosen].ids, spread);
  };
  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" autofocus disabled={problems.length > 0}>
        Split
      </Button>
    </>
  );
  return (
    <Dialog title="Split into vehicles" widthPx={560} close={close} onSubmit={submit} actions={actions}>
      <p class="muted">
        A fleet counts as one large battery, which can do more than its vehicles can. This draws vehicles that differ,
        and that together have the fleet's batteries, chargers and driving.
      </p>
      <Labelled label="Fleets">
        <Select label="Fleets" value={chosen} options={choices} onChange={setChosen} />
      </Labelled>
      <div class="field-pairs">
        <FieldForm
          fields={VEHICLE_SPREAD_FIELDS}
          values={spread}
          table="fleets"
          problems={problems}
          onChange={(key, value) => setSpread(withValue(spread, key, value))}
        />
      </div>
    </Dialog>
  );
}

/** There only while some fleet can be split. */
export function SingleVehiclesButton({ study, ...props }: Props): JSX.Element | null {
  if (!props.draft.fleets.some(isDrawable)) return null;
  return (
    <Button
      variant="quiet"
      icon={Split}
      disabled={!study}
      title={study ? "Split fleets into single vehicles" : "Mend the problems first"}
      onClick={() => study && openDialog((close) => <SingleVehiclesDialog {...props} study={study} close={close} />)}
    >
      Split…
    </Button>
  );
}
