import { own } from "../solver/case/records.js";
import { inService, NOISE_MW, sum } from "../solver/case/series.js";
import { generationCost, hasCost, lacksCosts } from "../solver/case/unit-costs.js";
import { formatCount, formatMoney, formatPercent } from "./format.js";
import { memoize } from "./memoize.js";
import { hasEvs, type ScenarioView, scenarioView } from "./scenario-view.js";
import { isOverloaded, securitySentence, unratedLines } from "./security.js";
import { costRange, isGapNotable } from "./summary.js";
import { curtailment, hasCommitment, unitStateAt, unitTotals } from "./units.js";

/** What a reader must know before quoting a run's figures. The window, the report and the workbook all say it. */
export interface Caveat {
  kind: "costs" | "flat" | "gap" | "minimums" | "ratings" | "security";
  tone: "info" | "warning";
  text: string;
}

/** Minimum outputs distort a run once they lose this share of the cost of generation. */
const NOTABLE_LOSS_SHARE = 0.1;
const MOSTLY = 0.5;

function missingCosts(view: ScenarioView): Caveat | undefined {
  if (lacksCosts(view.study))
    return {
      kind: "costs",
      tone: "warning",
      text: "No unit has a cost, so this schedule is only one of many that keep the rules. Its cost, prices and flows say nothing of how the grid would be run. Give the units costs, and solve again.",
    };
  const dispatchable = unitTotals(view).filter(({ track }) => track.unit.profile === undefined);
  const free = dispatchable.filter(({ track }) => !hasCost(track.unit) && !track.unit.kind);
  const share = sum(free.map(({ mwh }) => mwh)) / sum(unitTotals(view).map(({ mwh }) => mwh));
  if (!(share > MOSTLY)) return undefined;
  return {
    kind: "costs",
    tone: "warning",
    text: `${formatPercent(share)} of the energy comes from ${formatCount(free.length, "unit")} with no cost, profile or kind. If costs are missing there, the cost and prices of this run are too low.`,
  };
}

function missingRatings({ study }: ScenarioView): Caveat | undefined {
  const count = inService(study.lines).length;
  if (count === 0 || unratedLines(study).length < count) return undefined;
  return {
    kind: "ratings",
    tone: "warning",
    text: "No line has a limit, so the network holds nothing back. Congestion, N-1 security and hosting capacity mean little until the lines have ratings.",
  };
}

/** A grid file holds one hour, which an import repeats. */
function flatHours(view: ScenarioView): Caveat | undefined {
  const { hours, loads, generators } = view.study;
  const hasProfile = [...inService(loads), ...inService(generators)].some(({ profile }) => profile !== undefined);
  if (hasProfile || hours === 1 || !hasEvs(view)) return undefined;
  return {
    kind: "flat",
    tone: "warning",
    text: "No load or unit has a profile, so one hour is like the next and the EVs have no peak to avoid. Give the loads a profile before you quote what smart charging or V2G saves.",
  };
}

function openGap(view: ScenarioView): Caveat | undefined {
  const { result } = view;
  if (!isGapNotable(result)) return undefined;
  const range = costRange(result);
  const proven = range
    ? `The cheapest schedule costs ${range}.`
    : "Nothing is proven of how close to the cheapest this schedule is.";
  const others = hasCommitment(view)
    ? "run other units, so starts, prices and the EVs' figures"
    : "differ from this one, so prices and the EVs' figures";
  return {
    kind: "gap",
    tone: result.status === "optimal" ? "info" : "warning",
    text: `${proven} It may ${others} are less certain than the cost.`,
  };
}

/** What units lose in the hours that they sit at a minimum output which their price does not pay for. */
function lossAtMinimum(view: ScenarioView): { dollars: number; units: number } {
  const { study, result } = view;
  const losses = view.units.map((track) => {
    const { unit, mw } = track;
    const { minMw = 0, maxMw, profile } = unit;
    const price = own(result.buses, unit.bus)?.price;
    // A unit with one fixed output is meant to run.
    if (!price || profile !== undefined || minMw <= 0 || minMw >= maxMw) return 0;
    const lossAt = (output: number, hour: number): number =>
      output <= minMw + 10 * NOISE_MW && unitStateAt(view, track, hour) === "on"
        ? Math.max(0, generationCost(unit, output, study.co2Price) - price[hour] * output)
        : 0;
    return sum(mw.map(lossAt));
  });
  return { dollars: sum(losses), units: losses.filter((dollars) => dollars > 0).length };
}

function distortion(view: ScenarioView): Caveat | undefined {
  if (inService(view.study.generators).some(({ committable }) => committable)) return undefined;
  const { dollars, units } = lossAtMinimum(view);
  const share = dollars / sum(unitTotals(view).map(({ cost }) => cost));
  if (!(share >= NOTABLE_LOSS_SHARE)) return undefined;
  const curtailedShare = curtailment(view)?.share ?? 0;
  const curtailed =
    curtailedShare >= 0.01 ? `, while ${formatPercent(curtailedShare)} of the renewable energy is curtailed` : "";
  return {
    kind: "minimums",
    tone: "warning",
    text: `No unit can switch off in this case. Held at minimum output, ${formatCount(units, "unit")} cost ${formatMoney(dollars)} more than the energy is worth (${formatPercent(share)} of the cost of generation)${curtailed}. That distorts prices and the value of V2G. Make the units committable before you quote either.`,
  };
}

function overloads({ result: { security } }: ScenarioView): Caveat | undefined {
  if (!security?.pairs.some(isOverloaded)) return undefined;
  return { kind: "security", tone: "warning", text: securitySentence(security) };
}

const ofBaseCase = memoize((view: ScenarioView): Caveat[] =>
  [missingCosts, missingRatings, flatHours, overloads, distortion, openGap].flatMap((find) => find(view) ?? []),
);

/** For a run with a schedule, the gravest first. They are the same in every scenario. */
export const caveatsOf = (run: Pick<ScenarioView, "study" | "result">): Caveat[] => ofBaseCase(scenarioView(run));
