import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { costDistributionChart, unitCostChart } from "../../presentation/charts/cost-charts.js";
import { costTable, fleetTable, outcomesOf, outcomeTable } from "../../presentation/costs.js";
import { isStochastic } from "../../presentation/world.js";
import { PictureCard } from "../charts/card.js";
import { TableCard } from "../charts/table-card.js";
import { showReplay } from "../scenarios/scenario-sheets.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";
import type { WorldChoice } from "./scenario-picker.js";

function Outcomes({ world: { study, result, scenario }, choose }: WorldChoice): JSX.Element {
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

export function CostsPage({ choice }: { choice: WorldChoice }): JSX.Element {
  const { world } = choice;
  const [byUnit, fleets] = useMemo(() => [unitCostChart(world), fleetTable(world)] as const, [world]);
  return (
    <>
      <div class="view-columns">
        <TableCard table={costTable(world)} />
        {world.units.length > 0 && <PictureCard picture={byUnit} />}
      </div>
      {isStochastic(world.result) && <Outcomes {...choice} />}
      {world.fleets.length > 0 && <TableCard table={fleets} />}
      <Notice actions={<Button onClick={showReplay}>Go to the out-of-sample check</Button>}>
        What would this schedule cost if things turn out otherwise? Replay it against scenarios that it has not seen.
      </Notice>
    </>
  );
}
