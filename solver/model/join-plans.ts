import type { Grid } from "./grid.js";
import { kindsIn } from "./kinds.js";
import type { Plan } from "./plan.js";

/** One plan from those of sub-horizons that cover the horizon. */
export function joinPlans(grid: Grid, plans: Plan[]): Plan {
  if (plans.length === 1) return plans[0];
  const whole = { startHour: 0, endHour: grid.study.hours };
  const scenarios = plans[0].scenarios.map((_, s) => ({
    series: {} as Record<string, Float64Array>,
    unserved: plans.flatMap((plan) => plan.scenarios[s].unserved),
  }));
  for (const kind of kindsIn(grid).filter(({ series }) => series.length > 0)) {
    const wholeLayout = kind.layout(grid, whole);
    for (const plan of plans) {
      const layout = kind.layout(grid, plan);
      for (const [s, { series }] of scenarios.entries())
        for (const name of kind.series) {
          const values = plan.scenarios[s].series[name];
          if (!values) continue;
          series[name] ??= new Float64Array(wholeLayout.size);
          const joined = series[name];
          layout.forEachDevice((device, startHour, endHour) => {
            const [from, to] = [layout.at(device, 0), wholeLayout.at(device, 0)];
            for (let hour = startHour; hour < endHour; hour++) joined[to + hour] = values[from + hour];
          });
        }
    }
  }
  const buses = grid.network.buses.length;
  const prices = new Float64Array(buses * whole.endHour);
  for (const plan of plans) prices.set(plan.prices, buses * plan.startHour);
  return { ...whole, scenarios, prices, shadowPrices: plans.flatMap(({ shadowPrices }) => shadowPrices) };
}
