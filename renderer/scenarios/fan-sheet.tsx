import { CircleAlert, Play } from "lucide";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { fanCharts } from "../../presentation/charts/uncertainty.js";
import { formatPercent } from "../../presentation/format.js";
import { describeReduction } from "../../presentation/uncertainty-summary.js";
import type { Fan } from "../../solver/case/scenario-reports.js";
import type { Case } from "../../solver/case/schema.js";
import { probabilities } from "../../solver/case/series.js";
import { totalsOf } from "../../solver/case/totals.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import { solveNow } from "../shell/runs/solving.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { api } from "../store/client.js";
import { messageOf } from "../store/toasts.js";
import { Button } from "../ui/button.js";
import { Segmented, Select } from "../ui/choices.js";
import { EmptyState } from "../ui/empty-state.js";
import { Notice } from "../ui/notice.js";
import { ProgressBar } from "../ui/progress-bar.js";
import { useJob } from "./background-job.js";
import { generations } from "./uncertainty-panel.js";

const MOST_DRAWN_SCENARIOS = 50;
const SCALES = [
  { value: true, label: "Against the forecast" },
  { value: false, label: "Totals" },
];

interface Drawn {
  forecast: Case;
  fan?: Fan;
  error?: string;
}

/** Draws in a child process whenever the forecast changes. Until that answers, the last fan stays. */
function useFan(forecast: Case): Drawn | undefined {
  const [drawn, setDrawn] = useState<Drawn>();
  useEffect(() => {
    const controller = new AbortController();
    api("scenarios.fan", forecast, { signal: controller.signal }).then(
      (fan) => setDrawn({ forecast, fan }),
      (error: unknown) => controller.signal.aborted || setDrawn({ forecast, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [forecast]);
  return drawn;
}

function Fans({ caseId, draft, study, forecast }: CaseViewProps & { forecast: Case }): JSX.Element {
  const drawn = useFan(forecast);
  const axis = useTimeAxis(forecast);
  const [isRelative, setRelative] = useState(true);
  const [highlighted, setHighlighted] = useState<string>();
  const { outcome } = useJob(generations, caseId);
  const report = outcome?.scenarios === draft.scenarios ? outcome?.report : undefined;
  const kept = study?.scenarios ?? [];
  const charts = useMemo(() => {
    if (!drawn?.fan || drawn.forecast.hours !== forecast.hours) return [];
    const totals = totalsOf(forecast);
    const scenarios = kept
      .filter(({ id }, rank) => rank < MOST_DRAWN_SCENARIOS || id === highlighted)
      .map((scenario) => ({ id: scenario.id, totals: totals(scenario) }));
    return fanCharts({ fan: drawn.fan, forecast: totals(), scenarios, highlighted, isRelative });
  }, [drawn, study, highlighted, isRelative]);
  const shares = study ? probabilities(study).scenarios : [];
  const choices = [
    { value: undefined, label: "Highlight a scenario" },
    ...kept.map(({ id }, k) => ({ value: id, label: `${id} (${formatPercent(shares[k], 1)})` })),
  ];
  return (
    <>
      <div class="toolbar">
        <Segmented label="Scale" value={isRelative} options={SCALES} onChange={setRelative} />
        {kept.length > 0 && (
          <Select
            label="Highlighted scenario"
            value={kept.find(({ id }) => id === highlighted)?.id}
            options={choices}
            onChange={setHighlighted}
          />
        )}
        <span class="spacer" />
        {drawn?.forecast !== forecast && (
          <>
            <span class="muted">Drawing…</span>
            <ProgressBar label="Drawing the spread" />
          </>
        )}
      </div>
      <div class="scenarios-scroll stack">
        {drawn?.error && <Notice tone="danger">{drawn.error}</Notice>}
        {report && (
          <Notice
            tone="success"
            actions={
              <Button icon={Play} onClick={solveNow}>
                Solve with them
              </Button>
            }
          >
            {describeReduction(report).join(" ")}
          </Notice>
        )}
        {report && report.notes.length > 0 && <Notice tone="warning">{report.notes.join("\n")}</Notice>}
        {!draft.scenarios?.length && (
          <Notice>
            The bands show what could happen under the errors on the left. Generate turns these draws into a few
            scenarios, and a solve then holds reserve for them.
          </Notice>
        )}
        {charts.map((chart) => (
          <TimeChartCard key={chart.title} chart={chart} axis={axis} />
        ))}
      </div>
    </>
  );
}

export function FanSheet({ forecast, ...props }: CaseViewProps & { forecast?: Case }): JSX.Element {
  if (forecast) return <Fans {...props} forecast={forecast} />;
  return (
    <EmptyState icon={CircleAlert} title="Nothing can be drawn yet">
      Mend the problems below. The spread of demand, wind and outages then shows here.
    </EmptyState>
  );
}
