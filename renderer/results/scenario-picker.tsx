import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { BASE_CASE_LABEL } from "../../presentation/costs.js";
import { formatPercent } from "../../presentation/format.js";
import { isStochastic, type ScenarioView, scenarioView } from "../../presentation/scenario-view.js";
import { runShortageWarning, scenarioWarning, shortScenarios } from "../../presentation/unserved.js";
import { probabilities } from "../../solver/case/series.js";
import { useKept } from "../charts/use-kept.js";
import { scenarioKey } from "../network/network-state.js";
import type { LoadedRun } from "../shell/view-props.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";

export interface ScenarioChoice {
  runId: number;
  view: ScenarioView;
  /** Without an id, the base case. */
  choose(scenarioId?: string): void;
}

/** The base case or scenario in view, which is the same in every tab of a case. */
export function useScenarioChoice({ id, summary, study, result }: LoadedRun): ScenarioChoice {
  const [scenarioId, choose] = useKept<string | undefined>(scenarioKey(summary.caseId), undefined);
  const view = useMemo(() => scenarioView({ study, result }, scenarioId), [study, result, scenarioId]);
  return { runId: id, view, choose };
}

export function ScenarioPicker({ view: { study, result, scenario }, choose }: ScenarioChoice): JSX.Element | null {
  const options = useMemo(() => {
    const short = new Set(shortScenarios(result).map(({ id }) => id));
    const chances = probabilities(study);
    const scenarios = (study.scenarios ?? []).map(({ id }, index) => ({
      value: id as string | undefined,
      label: `${id} (${formatPercent(chances.scenarios[index], 1)})${short.has(id) ? ", short" : ""}`,
    }));
    return [{ value: undefined, label: `${BASE_CASE_LABEL} (${formatPercent(chances.base)})` }, ...scenarios];
  }, [study, result]);
  if (!isStochastic(result)) return null;
  return (
    <span class="scenario-picker">
      <Select label="Scenario" value={scenario?.id} options={options} onChange={choose} />
    </span>
  );
}

/** Says so wherever load goes unserved: in the scenario in view, or else anywhere in the run. */
export function ShortageNotice({ view, choose }: ScenarioChoice): JSX.Element | null {
  const [here, anywhere] = useMemo(
    () => [view.scenario && scenarioWarning(view, view.scenario.id), runShortageWarning(view)],
    [view],
  );
  if (here) return <Notice tone="warning">{here}</Notice>;
  if (!anywhere) return null;
  const showWorst = <Button onClick={() => choose(shortScenarios(view.result)[0].id)}>Show the worst</Button>;
  return (
    <Notice tone="warning" actions={showWorst}>
      {anywhere}
    </Notice>
  );
}
