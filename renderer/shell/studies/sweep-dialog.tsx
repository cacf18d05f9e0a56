import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { valueLabel } from "../../../presentation/studies/names.js";
import { readValueList } from "../../../presentation/studies/value-list.js";
import { hasEvs, POLICY_ORDER, QUANTITIES, type Quantity } from "../../../solver/case/studies.js";
import { formatList } from "../../../solver/case/wording.js";
import { Select } from "../../ui/choices.js";
import { Labelled } from "../../ui/labelled.js";
import { type PolicyChoice, PolicyFields, StudyDialog, type StudyDialogProps } from "./study-dialog.js";

const SUGGESTED: Record<Quantity, string> = {
  evs: "0.5, 1, 2, 3, 5",
  demand: "0.9, 1, 1.1, 1.2",
  renewables: "0.5, 1, 1.5, 2",
  co2Price: "0, 25, 50, 100",
  pluggedShare: "0.4, 0.6, 0.8, 1",
  wear: "0, 10, 20, 50",
};
const OPTIONS = (Object.keys(QUANTITIES) as Quantity[]).map((value) => ({ value, label: QUANTITIES[value].label }));

export function SweepDialog(props: StudyDialogProps): JSX.Element {
  const withEvs = hasEvs(props.study);
  const [quantity, setQuantity] = useState<Quantity>(withEvs ? "evs" : "demand");
  const [texts, setTexts] = useState(SUGGESTED);
  const [choice, setChoice] = useState<PolicyChoice>({
    policies: withEvs ? [...POLICY_ORDER] : ["v2g"],
    hasFairEnds: true,
  });
  const { values = [], fault } = readValueList(quantity, texts[quantity]);
  return (
    <StudyDialog
      {...props}
      title="Sweep"
      definition={fault ? undefined : { kind: "sweep", quantity, values, ...choice }}
      runCount={values.length * choice.policies.length}
    >
      <p class="muted">Solves the case at each value of one quantity. The case itself does not change.</p>
      <div class="fields two">
        <Labelled label="Vary" help={QUANTITIES[quantity].meaning}>
          <Select label="Vary" value={quantity} options={OPTIONS} onChange={setQuantity} />
        </Labelled>
        <Labelled
          label="Values"
          unit={QUANTITIES[quantity].unit}
          help={formatList(
            values.map((value) => valueLabel(quantity, value)),
            10,
          )}
          error={fault}
        >
          <input
            autofocus
            value={texts[quantity]}
            aria-invalid={fault !== undefined}
            onInput={({ currentTarget }) => setTexts({ ...texts, [quantity]: currentTarget.value })}
          />
        </Labelled>
      </div>
      {withEvs && <PolicyFields choice={choice} onChange={setChoice} />}
    </StudyDialog>
  );
}
