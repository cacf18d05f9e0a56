import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { billTable } from "../../presentation/bill-table.js";
import { costDistributionChart, unitCostChart } from "../../presentation/charts/cost-charts.js";
import { type CheckVerdict, checkTable } from "../../presentation/check-verdict.js";
import { costTable, outcomesOf, outcomeTable } from "../../presentation/costs.js";
import { isLongHorizon, periodsOf, periodTable } from "../../presentation/periods.js";
import { hasEvs, isStochastic, type ScenarioView } from "../../presentation/scenario-view.js";
import { asText } from "../../presentation/table.js";
import { generationTable } from "../../presentation/unit-tables.js";
import type { ReplayReport } from "../../solver/case/scenario-reports.js";
import { capitalised } from "../../solver/case/wording.js";
import { PictureCard } from "../charts/card.js";
import { TableCard } from "../charts/table-card.js";
import { useKept } from "../charts/use-kept.js";
import { showReplay } from "../scenarios/scenario-sheets.js";
import { Button } from "../ui/button.js";
import { Segmented } from "../ui/choices.js";
import { Notice } from "../ui/notice.js";
import type { ScenarioChoice } from "./scenario-picker.js";

function Outcomes({ view: { study, result, scenario }, choose }: ScenarioChoice): JSX.Element {
  const outcomes = useMemo(() => outcomesOf({ study, result }), [study, result]);
  const distribution = useMemo(() => costDistributionChart(outcomes), [outcomes]);
  const link = (text: string, row: number): JSX.Element => {
    const { scenarioId } = outcomes[row];
    return (
      <button
        type="button"
        class="link scenario-link"
        aria-current={scenarioId === scenario?.id}
        onClick={() => choose(scenarioId)}
      >
        {text}
      </button>
    );
  };
  return (
    <>
      <PictureCard picture={distribution} />
      <TableCard table={outcomeTable(outcomes)} rowHeader={link} />
    </>
  );
}

function PeriodCard({ view }: { view: ScenarioView }): JSX.Element {
  const periods = periodsOf(view.study);
  const [byDay, setByDay] = useKept("totals by day", false);
  const period = periods[Number(byDay)];
  const table = useMemo(() => asText(periodTable(view, period)), [view, period]);
  const options = periods.map((name) => ({ value: name === "day", label: capitalised(name) }));
  return (
    <TableCard
      table={table}
      controls={<Segmented label="Period" value={byDay} options={options} onChange={setByDay} />}
    />
  );
}

const CHECK_TONES = { unchecked: "info", holds: "success", worse: "warning" } as const;

interface Props {
  choice: ScenarioChoice;
  check?: ReplayReport;
  /** Not there while the check is being read. */
  verdict?: CheckVerdict;
}

export function CostsPage({ choice, check, verdict }: Props): JSX.Element {
  const { view } = choice;
  const [byUnit, generation, bills] = useMemo(() => {
    const [units, evs] = [generationTable(view), hasEvs(view) ? billTable(view) : undefined];
    return [unitCostChart(view), units && asText(units), evs && asText(evs)] as const;
  }, [view]);
  return (
    <>
      <div class="view-columns">
        <TableCard table={costTable(view)} />
        {view.units.length > 0 && <PictureCard picture={byUnit} />}
      </div>
      {check && <TableCard table={checkTable(view.result, check)} />}
      {verdict && (
        <Notice
          tone={CHECK_TONES[verdict.state]}
          actions={<Button onClick={showReplay}>Go to the out-of-sample check</Button>}
        >
          {verdict.text}
        </Notice>
      )}
      {isStochastic(view.result) && <Outcomes {...choice} />}
      {generation && <TableCard table={generation} />}
      {bills && <TableCard table={bills} />}
      {isLongHorizon(view.study) && <PeriodCard view={view} />}
    </>
  );
}
