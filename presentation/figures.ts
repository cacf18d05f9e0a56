import { hasSchedule } from "../solver/case/result.js";
import { sum } from "../solver/case/series.js";
import { evBill, netCostOf } from "./bills.js";
import { congestedLineCount, congestionRent } from "./congestion.js";
import { evCount } from "./fleets.js";
import {
  formatMoney,
  formatMw,
  formatMwh,
  formatNumber,
  formatPercent,
  formatPrice,
  formatSeconds,
  formatTonnes,
} from "./format.js";
import { highest, hourlyTotal } from "./hourly.js";
import { pricesOf } from "./prices.js";
import { hasEvs, isStochastic, netDemandMw, type ScenarioView } from "./scenario-view.js";
import { co2Tonnes, curtailment, hasCommitment, residualDemandMw, spinningReserve, unitTotals } from "./units.js";
import { expectedUnservedMwh } from "./unserved.js";

export interface Figure {
  label: string;
  unit: string;
  meaning: string;
  format: (value: number | undefined) => string;
  /** Undefined where the figure does not apply to the run. */
  of: (view: ScenarioView) => number | undefined;
}

const scheduled =
  (of: Figure["of"]): Figure["of"] =>
  (view) =>
    hasSchedule(view.result) ? of(view) : undefined;
const stochastic = (of: Figure["of"]): Figure["of"] =>
  scheduled((view) => (isStochastic(view.result) ? of(view) : undefined));
const withEvs =
  (of: Figure["of"]): Figure["of"] =>
  (view) =>
    hasEvs(view) ? of(view) : undefined;
const totalOf = (series: number[] | undefined): number | undefined => series && sum(series);

/** The key figures of a run, declared once for its header, comparisons, reports and workbooks. */
export const FIGURES = {
  cost: {
    label: "Total cost",
    unit: "$",
    meaning: "Generation, starts, battery wear, reserve, lost load and overloads. With scenarios, the expected value.",
    format: (value) => formatMoney(value),
    of: ({ result }) => result.cost,
  },
  peak: {
    label: "Peak net demand",
    unit: "MW",
    meaning: "The highest hour of demand plus charging, less what the EVs feed back. Wind and sun are not taken off.",
    format: formatMw,
    of: scheduled((view) => highest(netDemandMw(view))),
  },
  residualPeak: {
    label: "Peak residual demand",
    unit: "MW",
    meaning: "The highest hour of net demand less wind, sun and other clean units with a profile.",
    format: formatMw,
    of: scheduled((view) => {
      const residualMw = residualDemandMw(view);
      return residualMw && highest(residualMw);
    }),
  },
  fedBack: {
    label: "Fed back (V2G)",
    unit: "MWh",
    meaning: "Energy that the EVs return to the grid.",
    format: formatMwh,
    of: withEvs(({ dischargeMw }) => sum(dischargeMw)),
  },
  charged: {
    label: "Charged",
    unit: "MWh",
    meaning: "Energy that the EVs draw from the grid.",
    format: formatMwh,
    of: withEvs(({ chargeMw }) => sum(chargeMw)),
  },
  evPaid: {
    label: "EVs pay",
    unit: "$",
    meaning: "What fleets and sessions would pay for charging, at the prices of their buses.",
    format: (value) => formatMoney(value),
    of: withEvs((view) => evBill(view).paid),
  },
  evEarned: {
    label: "EVs earn",
    unit: "$",
    meaning: "What fleets and sessions would earn by feeding back, at the prices of their buses.",
    format: (value) => formatMoney(value),
    of: withEvs((view) => evBill(view).earned),
  },
  evNetCost: {
    label: "Net cost to the EVs",
    unit: "$",
    meaning: "What they pay, less what they earn, plus their battery wear.",
    format: (value) => formatMoney(value),
    of: withEvs((view) => netCostOf(evBill(view))),
  },
  vehicles: {
    label: "Vehicles in fleets",
    unit: "",
    meaning: "The vehicles of all fleets in service.",
    format: (value) => formatNumber(value),
    of: ({ study }) => evCount(study).vehicles || undefined,
  },
  sessions: {
    label: "Charging sessions",
    unit: "",
    meaning: "The sessions in service, each row times the vehicles that it stands for.",
    format: (value) => formatNumber(value),
    of: ({ study }) => evCount(study).sessions || undefined,
  },
  co2: {
    label: "CO₂",
    unit: "t",
    meaning: "Each unit's energy times its emission rate.",
    format: formatTonnes,
    of: (view) => totalOf(co2Tonnes(view)),
  },
  curtailed: {
    label: "Curtailed",
    unit: "MWh",
    meaning: "Energy that wind, sun and other clean units with a profile had available, and did not give.",
    format: formatMwh,
    of: (view) => totalOf(curtailment(view)?.mw),
  },
  curtailedShare: {
    label: "Curtailed share",
    unit: "%",
    meaning: "The curtailed energy, as a share of all that those units had available.",
    format: (value) => formatPercent(value === undefined ? undefined : value / 100, 1),
    of: (view) => {
      const share = curtailment(view)?.share;
      return share === undefined ? undefined : 100 * share;
    },
  },
  starts: {
    label: "Starts",
    unit: "",
    meaning: "How often a committable unit is switched on.",
    format: (value) => formatNumber(value),
    of: (view) => (hasCommitment(view) ? sum(unitTotals(view).map(({ starts }) => starts)) : undefined),
  },
  spinningReserve: {
    label: "Mean spinning reserve",
    unit: "MW",
    meaning: "What the running units without a profile could add, averaged over the hours of the base case.",
    format: formatMw,
    of: (view) => {
      const heldMwh = totalOf(spinningReserve(view)?.heldMw);
      return heldMwh === undefined ? undefined : heldMwh / view.study.hours;
    },
  },
  averagePrice: {
    label: "Average price",
    unit: "$/MWh",
    meaning: "The cost of one more MWh, averaged over buses and hours by their demand.",
    format: formatPrice,
    of: scheduled((view) => pricesOf(view).overall),
  },
  peakPrice: {
    label: "Highest price",
    unit: "$/MWh",
    meaning: "The highest price at any bus in any hour.",
    format: formatPrice,
    of: scheduled((view) => pricesOf(view).peak),
  },
  congestion: {
    label: "Congested lines",
    unit: "lines",
    meaning:
      "Lines at their limit in at least one hour of the base case, or with N-1 security after the loss of another.",
    format: (value) => formatNumber(value),
    of: scheduled(congestedLineCount),
  },
  congestionRent: {
    label: "Congestion rent",
    unit: "$",
    meaning: "Flow times the difference in price, over all lines and links of the base case.",
    format: (value) => formatMoney(value),
    of: scheduled((view) => (view.study.lines.length + view.links.length > 0 ? congestionRent(view) : undefined)),
  },
  overload: {
    label: "Overload after a loss",
    unit: "MWh",
    meaning: "With N-1 security: each line's worst excess over its emergency limit, summed over lines and hours.",
    format: formatMwh,
    of: ({ result }) => result.security?.overloadMwh,
  },
  reserve: {
    label: "Peak reserve",
    unit: "MW",
    meaning: "The most reserve that the units together hold in one hour.",
    format: formatMw,
    of: stochastic(({ study, units }) =>
      highest(
        hourlyTotal(
          study.hours,
          units.map(({ reserveMw }) => reserveMw),
        ),
      ),
    ),
  },
  unserved: {
    label: "Expected unserved",
    unit: "MWh",
    meaning: "Load that goes unserved in the scenarios, weighted by their probability.",
    format: formatMwh,
    of: stochastic(({ result }) => expectedUnservedMwh(result)),
  },
  iterations: {
    label: "Iterations",
    unit: "",
    meaning: "Iterations of the method, after its initialisation.",
    format: (value) => formatNumber(value),
    of: ({ result }) => result.iterations,
  },
  seconds: {
    label: "Wall time",
    unit: "s",
    meaning: "How long the solve took.",
    format: formatSeconds,
    of: ({ result }) => result.seconds,
  },
  criticalPath: {
    label: "Critical path",
    unit: "s",
    meaning: "How long the solve would take with a core for each sub-horizon.",
    format: formatSeconds,
    of: ({ result }) => result.criticalPathSeconds,
  },
} satisfies Record<string, Figure>;

const HEADLINE = [
  "cost",
  "peak",
  "fedBack",
  "charged",
  "averagePrice",
  "congestion",
  "co2",
  "curtailed",
  "starts",
  "spinningReserve",
  "overload",
  "reserve",
  "unserved",
] as const;
export const HEADLINE_FIGURES: Figure[] = HEADLINE.map((name) => FIGURES[name]);

/** The figures that apply to a view, with their values. */
export function figuresOf(
  view: ScenarioView,
  figures: readonly Figure[] = Object.values(FIGURES),
): (Figure & { value: number })[] {
  return figures.flatMap((figure) => {
    const value = figure.of(view);
    return value === undefined ? [] : [{ ...figure, value }];
  });
}
