import { Dices } from "lucide";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Fields } from "../../solver/case/field.js";
import type { ReductionReport } from "../../solver/case/scenario-reports.js";
import { CASE_FIELDS, type Case } from "../../solver/case/schema.js";
import { DRAW_FIELDS, REDUCTIONS, type Reduction, UNCERTAINTY_FIELDS } from "../../solver/case/uncertainty.js";
import { FieldForm } from "../data/field-form.js";
import { unknownFields } from "../data/tables/row-columns.js";
import { withValue } from "../data/tables/table.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { api } from "../store/client.js";
import { edit } from "../store/editing.js";
import { getState } from "../store/store.js";
import { Button } from "../ui/button.js";
import { Segmented } from "../ui/choices.js";
import { BackgroundJobs, JobProgress, useJob } from "./background-job.js";

/** The last reduction of each case, with the scenarios that it speaks of. */
export const generations = new BackgroundJobs<{ report: ReductionReport; scenarios: Case["scenarios"] }>();

const { unitOutageRate, unitRepairHours, lineOutageRate, lineRepairHours, draws, keep, seed, ...errorFields } =
  UNCERTAINTY_FIELDS;
const outageFields = { unitOutageRate, unitRepairHours, lineOutageRate, lineRepairHours };
const planFields = { baseProbability: CASE_FIELDS.baseProbability, lostLoadCost: CASE_FIELDS.lostLoadCost };
const REDUCTION_CHOICES = [
  { value: "risk", label: "Risk", title: REDUCTIONS.risk },
  { value: "forward", label: "Forward", title: REDUCTIONS.forward },
  { value: "backward", label: "Backward", title: REDUCTIONS.backward },
] as const;

interface Props extends CaseViewProps {
  /** The case without its scenarios, while that is valid. */
  forecast?: Case;
  onGenerate(): void;
}

export function UncertaintyPanel({ caseId, draft, problems, jump, forecast, onGenerate }: Props): JSX.Element {
  const [reduction, setReduction] = useState<Reduction>("risk");
  const { running } = useJob(generations, caseId);
  const uncertainty = draft.uncertainty ?? {};
  const form = (fields: Fields): JSX.Element => (
    <FieldForm
      fields={fields}
      values={uncertainty}
      table="uncertainty"
      problems={problems}
      jump={jump}
      onChange={(key, value) =>
        edit("Edit uncertainty", (now) => ({ ...now, uncertainty: withValue(now.uncertainty ?? {}, key, value) }))
      }
    />
  );
  const generate = (): Promise<void> =>
    generations.start(caseId, async (options) => {
      onGenerate();
      const { study, report } = await api(
        "scenarios.generate",
        { draft: { ...draft, scenarios: undefined }, reduction },
        options,
      );
      if (getState().open?.draft !== draft)
        throw new Error(`"${draft.name}" was changed or closed while its scenarios were drawn. Generate them again.`);
      edit("Generate scenarios", () => study);
      return { report, scenarios: study.scenarios };
    });
  return (
    <aside class="uncertainty-panel" aria-label="Uncertainty">
      <div class="uncertainty-fields compact-fields">
        <h2>Forecast errors</h2>
        {form({ ...errorFields, ...unknownFields([uncertainty], Object.keys(UNCERTAINTY_FIELDS)) })}
        <h2>Outages, where a row sets none</h2>
        {form(outageFields)}
        <h2>Plan</h2>
        <FieldForm
          fields={planFields}
          values={draft}
          table="case"
          problems={problems}
          onChange={(key, value) => edit("Edit uncertainty", (now) => withValue(now, key, value))}
        />
      </div>
      <div class="uncertainty-actions">
        <div class="draw-fields">{form(DRAW_FIELDS)}</div>
        {running ? (
          <JobProgress job={running} />
        ) : (
          <>
            <div class="row">
              <span class="spacer" title="How the draws become scenarios">
                Reduce
              </span>
              <Segmented label="Reduction" value={reduction} options={REDUCTION_CHOICES} onChange={setReduction} />
            </div>
            <Button
              variant="primary"
              icon={Dices}
              disabled={!forecast}
              title={forecast ? undefined : "Mend the problems first"}
              onClick={generate}
            >
              Generate
            </Button>
          </>
        )}
      </div>
    </aside>
  );
}
