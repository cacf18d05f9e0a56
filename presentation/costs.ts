import { own } from "../solver/case/records.js";
import type { Costs, Result, ScenarioCost } from "../solver/case/result.js";
import { firstStageCost, secondStageCost } from "../solver/case/scenario-reports.js";
import { probabilities, sum } from "../solver/case/series.js";
import { formatMoney, formatNumber, formatPercent, formatQuantity, moneyBeside } from "./format.js";
import { rankBy } from "./hourly.js";
import { isStochastic, type Run, type ScenarioView } from "./scenario-view.js";
import { figureColumns, type TextTable } from "./table.js";
import { imbalanceOf } from "./unserved.js";

export const BASE_CASE_LABEL = "Base case";

export const COST_PARTS = {
  generation: "Generation",
  starts: "Start-up",
  fleetWear: "Battery wear",
  sessionWear: "Session wear",
  reserve: "Reserve",
  lostLoad: "Lost load",
  overload: "Overload",
} as const satisfies Record<keyof Costs, string>;
export type CostPart = keyof typeof COST_PARTS;

/** The parts that any of some runs has. They add up to each run's cost. */
export function costPartsIn(results: readonly Result[]): CostPart[] {
  const has = (result: Result, part: CostPart): boolean => {
    if (part === "reserve" || part === "lostLoad") return isStochastic(result);
    if (part === "fleetWear" && result.sessions) return Object.keys(result.fleets).length > 0;
    return result.costs?.[part] !== undefined;
  };
  return (Object.keys(COST_PARTS) as CostPart[]).filter((part) => results.some((result) => has(result, part)));
}

/** With scenarios, the expected parts stand beside those of the scenario in view. */
export function costTable({ study, result, scenario }: ScenarioView): TextTable {
  const hasScenarios = isStochastic(result);
  const secondStage = scenario ? own(result.scenarios, scenario.id)?.costs : result.baseCosts;
  const inView = result.costs && secondStage && { ...result.costs, ...secondStage };
  const parts = costPartsIn([result]);
  const money = moneyBeside(result.cost);
  const row = (label: string, of: CostPart[]): string[] => {
    const [expected, actual] = [result.costs, inView].map((costs) => costs && sum(of.map((part) => costs[part] ?? 0)));
    return [
      label,
      money(expected),
      formatPercent((expected ?? NaN) / (result.cost ?? NaN), 1),
      ...(hasScenarios ? [money(actual)] : []),
    ];
  };
  return {
    title: "Cost breakdown",
    caption: study.co2Price ? `Generation includes CO₂ at ${formatMoney(study.co2Price, 2)} a tonne.` : undefined,
    columns: hasScenarios
      ? figureColumns("Part", "Expected", "Share", scenario?.id ?? BASE_CASE_LABEL)
      : figureColumns("Part", "Cost", "Share"),
    rows: [...parts.map((part) => row(COST_PARTS[part], [part])), row("Total", parts)],
  };
}

export interface Outcome extends ScenarioCost {
  /** Undefined for the base case. */
  scenarioId?: string;
  probability: number;
  /** With the parts that are paid whatever happens. */
  total: number;
  unservedMwh: number;
}

/** The base case and the scenarios, cheapest first. */
export function outcomesOf({ study, result }: Omit<Run, "name">): Outcome[] {
  const scenarios = [
    ...(result.baseCosts ? [{ ...result.baseCosts, probability: probabilities(study).base, unservedMwh: 0 }] : []),
    ...Object.entries(result.scenarios).map(([scenarioId, scenario]) => ({
      ...scenario.costs,
      scenarioId,
      probability: scenario.probability,
      unservedMwh: imbalanceOf(scenario, 1).mwh,
    })),
  ];
  const outcomes = scenarios.map((costs) => ({
    ...costs,
    total: secondStageCost(costs) + firstStageCost(result),
  }));
  return rankBy(outcomes, ({ total }) => -total);
}

export function outcomeTable(outcomes: readonly Outcome[]): TextTable {
  return {
    title: "Cost by scenario",
    caption:
      "Each total includes the reserve, and any starts, session wear and overloads: these are paid whatever happens.",
    columns: figureColumns(
      "Scenario",
      "Probability",
      "Generation ($)",
      "Wear ($)",
      "Lost load ($)",
      "Total ($)",
      "Unserved (MWh)",
    ),
    rows: outcomes.map(
      ({ scenarioId = BASE_CASE_LABEL, probability, generation, fleetWear, lostLoad, total, unservedMwh }) => [
        scenarioId,
        formatPercent(probability, 1),
        ...[generation, fleetWear, lostLoad, total].map((dollars) => formatNumber(dollars)),
        formatQuantity(unservedMwh),
      ],
    ),
  };
}
