import { own } from "../solver/case/records.js";
import type { ScenarioCost } from "../solver/case/result.js";
import type { Generator } from "../solver/case/schema.js";
import { probabilities, sum } from "../solver/case/series.js";
import { formatNumber, formatPercent, formatQuantity, moneyBeside } from "./format.js";
import { rankBy } from "./hourly.js";
import { figureColumns, type TextTable } from "./table.js";
import { imbalanceOf } from "./unserved.js";
import { type FleetTrack, isStochastic, outageTest, type Run, type World } from "./world.js";

export const BASE_CASE_LABEL = "Base case";

/** In $/h: the cost curve with its end segments extended, or else a·P² + b·P + c. */
export function runningCost(
  { costCurve, costQuadratic = 0, costLinear = 0, costFixed = 0 }: Generator,
  mw: number,
): number {
  if (!costCurve) return costQuadratic * mw * mw + costLinear * mw + costFixed;
  let end = 1;
  while (end < costCurve.length - 1 && costCurve[end][0] < mw) end++;
  const [[fromMw, fromCost], [toMw, toCost]] = [costCurve[end - 1], costCurve[end]];
  return fromCost + ((toCost - fromCost) * (mw - fromMw)) / (toMw - fromMw);
}

/** The dearest first. */
export function unitCosts({ study, scenario, units }: World): { id: string; mwh: number; cost: number }[] {
  const isOut = outageTest("generator", study, scenario);
  const costs = units.map(({ unit, mw }) => ({
    id: unit.id,
    mwh: sum(mw),
    cost: sum(mw.map((output, hour) => (isOut(unit.id, hour) ? 0 : runningCost(unit, output)))),
  }));
  return rankBy(costs, ({ cost }) => cost);
}

/** What a fleet would pay and earn at the prices of the buses where it stands, and its wear. */
function fleetAccount(
  { result }: World,
  { fleet, stops, chargeMw, dischargeMw }: FleetTrack,
): { paid: number; earned: number; wear: number } {
  const { costQuadratic = 0, chargeCost = 0, dischargeCost = 0, costFixed = 0 } = fleet;
  const account = { paid: 0, earned: 0, wear: 0 };
  stops.forEach(({ bus }, hour) => {
    if (bus === undefined) return;
    const [price, charge, discharge] = [own(result.buses, bus)?.price[hour] ?? 0, chargeMw[hour], dischargeMw[hour]];
    account.paid += price * charge;
    account.earned += price * discharge;
    account.wear +=
      costQuadratic * (charge ** 2 + discharge ** 2) + chargeCost * charge + dischargeCost * discharge + costFixed;
  });
  return account;
}

export function fleetTable(world: World): TextTable {
  return {
    title: "Fleets",
    caption:
      "Payments are at the price of the bus where the fleet stands. They are not part of the total cost; wear is.",
    columns: figureColumns(
      "Fleet",
      "Charged (MWh)",
      "Fed back (MWh)",
      "Paid ($)",
      "Earned ($)",
      "Wear ($)",
      "Net cost ($)",
      "Per vehicle ($)",
    ),
    rows: world.fleets.map((track) => {
      const { paid, earned, wear } = fleetAccount(world, track);
      const net = paid - earned + wear;
      return [
        track.fleet.id,
        ...[track.chargeMw, track.dischargeMw].map((mw) => formatNumber(sum(mw), 1)),
        ...[paid, earned, wear, net].map((dollars) => formatNumber(dollars)),
        formatNumber(net / (track.fleet.vehicles * track.sizeRatio), 2),
      ];
    }),
  };
}

export const COST_PARTS = {
  generation: "Generation",
  fleetWear: "Battery wear",
  reserve: "Reserve",
  lostLoad: "Lost load",
} as const;
export type CostPart = keyof typeof COST_PARTS;

export const costPartsOf = (hasScenarios: boolean): CostPart[] =>
  hasScenarios ? ["generation", "fleetWear", "reserve", "lostLoad"] : ["generation", "fleetWear"];

/** With scenarios, the expected parts stand beside those of the world in view. */
export function costTable({ result, scenario }: World): TextTable {
  const withReserve = (costs: ScenarioCost | undefined): typeof result.costs =>
    costs && { ...costs, reserve: result.costs?.reserve ?? 0 };
  const hasScenarios = isStochastic(result);
  const inView = withReserve(scenario ? own(result.scenarios, scenario.id)?.costs : result.baseCosts);
  const parts = costPartsOf(hasScenarios);
  const money = moneyBeside(result.cost);
  const row = (label: string, of: CostPart[]): string[] => {
    const [expected, actual] = [result.costs, inView].map((costs) => costs && sum(of.map((part) => costs[part])));
    return [
      label,
      money(expected),
      formatPercent((expected ?? NaN) / (result.cost ?? NaN), 1),
      ...(hasScenarios ? [money(actual)] : []),
    ];
  };
  return {
    title: "Cost breakdown",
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
  /** With the reserve, which is paid for whatever happens. */
  total: number;
  unservedMwh: number;
}

/** The base case and the scenarios, cheapest first. */
export function outcomesOf({ study, result }: Omit<Run, "name">): Outcome[] {
  const worlds = [
    ...(result.baseCosts ? [{ ...result.baseCosts, probability: probabilities(study).base, unservedMwh: 0 }] : []),
    ...Object.entries(result.scenarios).map(([scenarioId, scenario]) => ({
      ...scenario.costs,
      scenarioId,
      probability: scenario.probability,
      unservedMwh: imbalanceOf(scenario, 1).mwh,
    })),
  ];
  const outcomes = worlds.map((world) => ({
    ...world,
    total: world.generation + world.fleetWear + world.lostLoad + (result.costs?.reserve ?? 0),
  }));
  return rankBy(outcomes, ({ total }) => -total);
}

export function outcomeTable(outcomes: readonly Outcome[]): TextTable {
  return {
    title: "Cost by scenario",
    caption: "Each total includes the reserve, which is paid for whatever happens.",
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
