import { own } from "../solver/case/records.js";
import type { Result, ScenarioSchedule } from "../solver/case/result.js";
import { NOISE_MW, sum } from "../solver/case/series.js";
import { formatList } from "../solver/case/wording.js";
import { busLabel } from "./bus-label.js";
import { formatCount, formatMwh, formatPercent } from "./format.js";
import { hoursLabel } from "./hour-range.js";
import { rankBy } from "./hourly.js";
import type { Run } from "./scenario-view.js";

export interface Imbalance {
  mwh: number;
  buses: string[];
  hours: number[];
}

/** A scenario's shortage (sign 1) or surplus (sign −1), with the worst bus first. */
export function imbalanceOf({ buses }: ScenarioSchedule, sign: 1 | -1): Imbalance {
  const hours = new Set<number>();
  const byBus = Object.entries(buses).map(([bus, { unservedMw }]) => {
    let mwh = 0;
    unservedMw.forEach((mw, hour) => {
      if (mw * sign <= NOISE_MW) return;
      mwh += mw * sign;
      hours.add(hour);
    });
    return { bus, mwh };
  });
  const affected = rankBy(
    byBus.filter(({ mwh }) => mwh > 0),
    ({ mwh }) => mwh,
  );
  return {
    mwh: sum(affected.map(({ mwh }) => mwh)),
    buses: affected.map(({ bus }) => bus),
    hours: [...hours].sort((a, b) => a - b),
  };
}

export function expectedUnservedMwh({ scenarios }: Result): number {
  return sum(Object.values(scenarios).map((scenario) => scenario.probability * imbalanceOf(scenario, 1).mwh));
}

/** The scenarios in which load goes unserved, worst first. */
export function shortScenarios({ scenarios }: Result): (Imbalance & { id: string; probability: number })[] {
  const all = Object.entries(scenarios).map(([id, scenario]) => ({
    id,
    probability: scenario.probability,
    ...imbalanceOf(scenario, 1),
  }));
  return rankBy(
    all.filter(({ mwh }) => mwh > 0),
    ({ mwh }) => mwh,
  );
}

/** A warning about the whole run, if load goes unserved anywhere. */
export function runShortageWarning({ result }: Omit<Run, "name">): string | undefined {
  const short = shortScenarios(result);
  if (short.length === 0) return undefined;
  const share = `${short.length} of ${formatCount(Object.keys(result.scenarios).length, "scenario")}`;
  const chance = formatPercent(sum(short.map(({ probability }) => probability)), 1);
  return `Load goes unserved in ${share}, with a probability of ${chance}. The worst is ${short[0].id}, with ${formatMwh(short[0].mwh)}.`;
}

/** A warning about one scenario, if it has a shortage or a surplus. */
export function scenarioWarning({ study, result }: Omit<Run, "name">, id: string): string | undefined {
  const scenario = own(result.scenarios, id);
  if (!scenario) return undefined;
  const sentences = ([1, -1] as const).flatMap((sign) => {
    const { mwh, buses, hours } = imbalanceOf(scenario, sign);
    const what = sign > 0 ? "of load goes unserved" : "of surplus power has nowhere to go";
    return mwh > 0
      ? [
          `In ${id}, ${formatMwh(mwh)} ${what} at ${formatList(buses.map(busLabel), 3)}: ${hoursLabel(study, hours, 3)}.`,
        ]
      : [];
  });
  return sentences.join(" ") || undefined;
}
