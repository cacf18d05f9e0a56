import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { costDistributionChart, unitCostChart } from "../../presentation/charts/cost-charts.js";
import { costTable, fleetTable, outcomesOf, outcomeTable } from "../../presentation/costs.js";
import { isStochastic } from "../../presentation/scenario-view.js";
import { PictureCard } from "../charts/card.js";
import { TableCard } from "../charts/table-card.js";
import { showReplay } from "../scenarios/scenario-sheets.js";
import { Button } from "../ui/button.js";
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

export function CostsPage({ choice }: { choice: ScenarioChoice }): JSX.Element {
  const { view } = choice;
  const [byUnit, fleets] = useMemo(() => [unitCostChart(view), fleetTable(view)] as const, [view]);
  return (
    <>
      <div class="view-columns">
        <TableCard table={costTable(view)} />
        {view.units.length > 0 && <PictureCard picture={byUnit} />}
      </div>
      {isStochastic(view.result) && <Outcomes {...choice} />}
      {view.fleets.length > 0 && <TableCard table={fleets} />}
      <Notice actions={<Button onClick={showReplay}>Go to the out-of-sample check</Button>}>
        What would this schedule cost if things turn out otherwise? Replay it against scenarios that it has not seen.
      </Notice>
    </>
  );
}
