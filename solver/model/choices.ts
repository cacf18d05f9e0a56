import type { Schedule } from "../case/result.js";
import type { ChoiceRules, ChoiceTables, DeviceKind } from "./device.js";
import type { Grid } from "./grid.js";
import { kindsIn } from "./kinds.js";
import type { Plan } from "./plan.js";

/** The integer choices that are fixed, by the name of their kind. The others are relaxed. */
export type Choices = Record<string, ChoiceTables>;

export type NamedRules = ChoiceRules & Pick<DeviceKind, "name" | "series">;

export function choiceRulesIn(grid: Grid): NamedRules[] {
  return kindsIn(grid).flatMap(({ name, series, choices }) =>
    choices?.exist(grid) ? [{ ...choices, name, series }] : [],
  );
}

export function keepsChoices(grid: Grid, plan: Plan): boolean {
  return choiceRulesIn(grid).every((rules) => rules.areKeptBy(grid, plan));
}

/** Valid choices of every kind near a plan of the whole horizon, unless a device has none. */
export function nearestChoices(grid: Grid, plan: Plan): Choices | undefined {
  const entries = choiceRulesIn(grid).map((rules) => [rules.name, rules.nearest(grid, plan, 0)] as const);
  return entries.every(([, tables]) => tables) ? (Object.fromEntries(entries) as Choices) : undefined;
}

/** As much of a finished run's plan as it takes to make its choices again. */
export function choicePlanOf(grid: Grid, schedule: Schedule): Plan {
  const scenarios = grid.scenarios.map(({ id }) => {
    const dispatch = id === undefined ? schedule : { ...schedule, fleets: schedule.scenarios[id].fleets };
    return {
      series: Object.assign({}, ...choiceRulesIn(grid).map((rules) => rules.seriesIn(grid, dispatch))),
      unserved: [],
    };
  });
  return unpricedPlan(grid, scenarios);
}

/** A guess at the relaxation's plan, with only the series of the kinds that can make one. */
export function estimatedPlan(grid: Grid, priced?: Plan, missesMw?: Map<number, number>): Plan {
  const series = Object.assign({}, ...choiceRulesIn(grid).map((rules) => rules.estimate?.(grid, priced, missesMw)));
  return unpricedPlan(grid, [{ series, unserved: [] }]);
}

export function unpricedPlan({ study }: Grid, scenarios: Plan["scenarios"]): Plan {
  return { startHour: 0, endHour: study.hours, scenarios, prices: new Float64Array(0), shadowPrices: [] };
}
