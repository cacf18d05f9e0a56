import { Download, FlaskConical } from "lucide";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { lossOfLoadChart, replayCostPicture } from "../../presentation/charts/uncertainty.js";
import { checkVerdict } from "../../presentation/check-verdict.js";
import { formatCount } from "../../presentation/format.js";
import { replayFigures } from "../../presentation/uncertainty-summary.js";
import { checkFields } from "../../solver/case/check-fields.js";
import { withDefaults } from "../../solver/case/field.js";
import type { Problem } from "../../solver/case/problem.js";
import { hasSchedule } from "../../solver/case/result.js";
import type { ReplayReport } from "../../solver/case/scenario-reports.js";
import { REPLAY_FIELDS } from "../../solver/case/uncertainty.js";
import { PictureCard } from "../charts/card.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { FieldForm } from "../data/field-form.js";
import { type Values, withValue } from "../data/tables/table.js";
import { replays, useChecks } from "../results/checks.js";
import type { CaseViewProps, LoadedRun } from "../shell/view-props.js";
import { api } from "../store/client.js";
import { saveFile } from "../store/files.js";
import { Button } from "../ui/button.js";
import { EmptyState } from "../ui/empty-state.js";
import { Notice } from "../ui/notice.js";
import { JobProgress, useJob } from "./background-job.js";

const PURPOSE =
  "A plan fits the few scenarios that it was made for. This check holds its base schedule and reserves fixed, and plays fresh draws against them to see what it would really cost and how often load would be lost.";

function Findings({ report, run }: { report: ReplayReport; run: LoadedRun }): JSX.Element {
  const axis = useTimeAxis(run.study);
  const [lossChart, costPicture] = useMemo(
    () => [lossOfLoadChart(report), replayCostPicture(report)] as const,
    [report],
  );
  const { state, text } = checkVerdict(run.result, report);
  return (
    <div class="scenarios-scroll stack">
      <Notice tone={state === "worse" ? "warning" : "success"}>{text}</Notice>
      <table class="data-table">
        <thead>
          <tr>
            <th scope="col">
              Over {formatCount(report.draws, "fresh draw")}, with seed {report.seed}
            </th>
            <th scope="col" class="number">
              Estimate
            </th>
            <th scope="col" class="number">
              95% confidence interval
            </th>
          </tr>
        </thead>
        <tbody>
          {replayFigures(report).map(({ label, meaning, value, interval }) => (
            <tr key={label}>
              <th scope="row">
                {label}
                <div class="labelled-help">{meaning}</div>
              </th>
              <td class="number replay-estimate">{value}</td>
              <td class="number">{interval}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {report.notes.length > 0 && <Notice tone="warning">{report.notes.join("\n")}</Notice>}
      <PictureCard picture={costPicture} />
      {report.shortDrawShare.mean > 0 && <TimeChartCard chart={lossChart} axis={axis} />}
    </div>
  );
}

function RunCheck({ draft, run }: CaseViewProps & { run: LoadedRun }): JSX.Element {
  const [values, setValues] = useState<Values>({});
  const { running } = useJob(replays, run.id);
  const stored = useChecks([run.id]);
  const report = stored?.[0];
  const problems: Problem[] = [];
  const { draws, seed } = withDefaults(REPLAY_FIELDS, checkFields(REPLAY_FIELDS, values, { table: "case" }, problems));
  const start = (): Promise<void> =>
    replays.start(run.id, (options) =>
      api("scenarios.replay", { runId: run.id, uncertainty: draft.uncertainty, draws, seed }, options),
    );
  const save = (): Promise<void> =>
    saveFile({ name: "out-of-sample-check.json", bytes: new TextEncoder().encode(`${JSON.stringify(report)}\n`) });
  return (
    <>
      <div class="toolbar replay-toolbar compact-fields">
        <FieldForm
          fields={REPLAY_FIELDS}
          values={values}
          table="case"
          problems={problems}
          onChange={(key, value) => setValues(withValue(values, key, value))}
        />
        {running ? (
          <JobProgress job={running} />
        ) : (
          <Button icon={FlaskConical} disabled={problems.length > 0} onClick={start}>
            Check run
          </Button>
        )}
        <strong class="truncated">{run.name}</strong>
        <span class="spacer" />
        {report && (
          <Button variant="quiet" icon={Download} onClick={save}>
            Save
          </Button>
        )}
      </div>
      {report && <Findings report={report} run={run} />}
      {!report && stored && (
        <EmptyState icon={FlaskConical} title="How would this run fare?">
          {PURPOSE} The draws follow the errors on the left. To check another run, choose it in the sidebar.
        </EmptyState>
      )}
    </>
  );
}

export function ReplaySheet({ run, ...props }: CaseViewProps & { run?: LoadedRun }): JSX.Element {
  if (run && hasSchedule(run.result)) return <RunCheck {...props} run={run} />;
  return (
    <EmptyState icon={FlaskConical} title="No run to check">
      {PURPOSE} Solve the case, or choose a run with a schedule in the sidebar.
    </EmptyState>
  );
}
