import { hasSchedule, type Result } from "../../solver/case/result.js";
import type { ReplayReport } from "../../solver/case/scenario-reports.js";
import { sum } from "../../solver/case/series.js";
import type { Policy } from "../../solver/case/settings.js";
import { lacksCosts } from "../../solver/case/unit-costs.js";
import { FIGURES } from "../figures.js";
import { evCount } from "../fleets.js";
import {
  formatGap,
  formatMoney,
  formatMw,
  formatMwh,
  formatNumber,
  formatPercent,
  formatSeconds,
  NO_VALUE,
} from "../format.js";
import type { ScenarioView } from "../scenario-view.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { openGapsNote, STATUS_LABELS } from "../summary.js";
import { figureColumns, type TextTable } from "../table.js";
import { isToldFromZero, type Saving, savingOf, savingSentence, sharersOf } from "./savings.js";

/** A run in a comparison. */
export interface Contender {
  name: string;
  view: ScenarioView;
  check?: ReplayReport;
}

/** What a comparison of runs of one problem shows, in plain words. */
export interface Finding {
  title: string;
  sentences: string[];
  table?: TextTable;
}

const LIKE_TIME_SHARE = 0.05;

/** The runs have the same inputs, and `better` has the looser policy. */
const policySaving = (better: ScenarioView, worse: ScenarioView): Saving => savingOf(better.result, worse.result, true);

function policySentence(subject: string, against: string, better: ScenarioView, worse: ScenarioView): string {
  const { study } = better;
  const context = { cost: worse.result.cost as number, hours: study.hours, sharers: sharersOf(evCount(study)) };
  return savingSentence(subject, against, policySaving(better, worse), context);
}

function fedBackSentence(view: ScenarioView): string {
  const fedBackMwh = sum(view.dischargeMw);
  if (fedBackMwh < 0.05) {
    const canFeedBack =
      view.fleets.some(({ fleet }) => fleet.maxDischargeMw > 0) ||
      view.study.sessions?.some(({ maxDischargeKw }) => maxDischargeKw);
    const why = canFeedBack
      ? "prices never swing enough to pay for the losses and wear"
      : "none has a charger that can. Give them a Max discharge under Data";
    return `Under V2G the EVs feed nothing back: ${why}.`;
  }
  const { fleetWear = 0, sessionWear = 0 } = view.result.costs ?? {};
  const free =
    fleetWear + sessionWear === 0 ? " They have no wear cost, so the ageing of their batteries is not counted." : "";
  return `Under V2G the EVs feed back ${formatMwh(fedBackMwh)}, and earn ${formatMoney(FIGURES.evEarned.of(view))} for it.${free}`;
}

/** Charging from a surplus of sun can raise the peak of net demand, which then says little. */
function peakSentence(subject: string, against: string, better: ScenarioView, worse: ScenarioView): string[] {
  const hasRenewables = FIGURES.residualPeak.of(better) !== undefined;
  const { of } = hasRenewables ? FIGURES.residualPeak : FIGURES.peak;
  const dropMw = (of(worse) as number) - (of(better) as number);
  if (Math.abs(dropMw) < 0.05) return [];
  const peak = hasRenewables ? "the peak that renewables leave to the other units" : "peak net demand";
  return [
    `With ${subject}, ${peak} is ${formatMw(Math.abs(dropMw))} ${dropMw > 0 ? "lower" : "higher"} than with ${against}.`,
  ];
}

/** For runs of one case under different charging policies. */
export function policyFinding(contenders: readonly Contender[]): Finding {
  const views = contenders.map(({ view }) => view);
  const solved = (policy: Policy): ScenarioView | undefined =>
    views.find(({ result }) => result.settings.policy === policy && hasSchedule(result));
  const ladder = (["v2g", "smart", "immediate"] as const).flatMap((policy) => {
    const view = solved(policy);
    return view
      ? [
          {
            view,
            label: CHOICE_LABELS.policy[policy],
            inText: policy === "v2g" ? "V2G" : CHOICE_LABELS.policy[policy].toLowerCase(),
          },
        ]
      : [];
  });
  // V2G is measured against smart charging first, so that it gets no credit for what timing alone saves.
  const steps = ladder.slice(1).map((worse, index) => [ladder[index], worse]);
  if (ladder.length === 3 && steps.every(([better, worse]) => isToldFromZero(policySaving(better.view, worse.view))))
    steps.push([ladder[0], ladder[2]]);
  const v2g = solved("v2g");
  const impossible = new Set(
    views.flatMap(({ result }) =>
      result.status === "infeasible" ? [CHOICE_LABELS.policy[result.settings.policy]] : [],
    ),
  );
  return {
    title: "What the charging policy is worth",
    sentences: [
      ...(lacksCosts(views[0].study)
        ? ["The units have no costs, so these runs cannot say what a policy saves."]
        : steps.map(([better, worse]) => policySentence(better.label, worse.inText, better.view, worse.view))),
      ...steps
        .slice(0, 2)
        // Among schedules that cost the same, the peak is a matter of chance.
        .filter(([better, worse]) => isToldFromZero(policySaving(better.view, worse.view)))
        .flatMap(([better, worse]) => peakSentence(better.inText, worse.inText, better.view, worse.view)),
      ...(v2g ? [fedBackSentence(v2g)] : []),
      ...[...impossible].map((label) => `${label} has no valid schedule for this case.`),
      ...openGapsNote(views.map(({ result }) => result)),
    ],
  };
}

function timeAgainst(seconds: number, referenceSeconds: number): string {
  const share = seconds / referenceSeconds;
  if (!(Math.abs(share - 1) >= LIKE_TIME_SHARE)) return "about the same time";
  return share < 1
    ? `${formatPercent(1 - share)} less time`
    : `${formatNumber(share, share < 1.1 ? 2 : 1)} times as long`;
}

function methodLabel({ method, settings }: Result): string {
  return settings.engine === "auto"
    ? CHOICE_LABELS.method[method]
    : `${CHOICE_LABELS.method[method]} (${CHOICE_LABELS.engine[settings.engine]})`;
}

/** For runs of one problem by different methods: the paper's table, against the centralised run if there is one. */
export function methodFinding(contenders: readonly Contender[]): Finding {
  const solved = contenders.filter(({ view }) => hasSchedule(view.result));
  const reference = solved.find(({ view }) => view.result.method === "central") ?? solved[0] ?? contenders[0];
  const { cost = NaN, seconds } = reference.view.result;
  const errorOf = (result: Result): number => Math.abs((result.cost ?? NaN) - cost) / Math.max(1, Math.abs(cost));
  const sentences = solved
    .filter((contender) => contender !== reference)
    .map(({ name, view: { result } }) => {
      const excess = (result.cost as number) - cost;
      const agreement =
        Math.abs(excess) < 0.005
          ? "the same cost, to the cent, as"
          : `a cost ${formatMoney(Math.abs(excess))} ${excess > 0 ? "above" : "below"}`;
      const ideal =
        result.subHorizons.length > 1
          ? ` With a core for each sub-horizon it would take ${timeAgainst(result.criticalPathSeconds, seconds)}.`
          : "";
      return `“${name}” reaches ${agreement} “${reference.name}”, and takes ${timeAgainst(result.seconds, seconds)}.${ideal}`;
    });
  const hasApp = contenders.some(({ view }) => view.result.method === "app");
  return {
    title: "One problem, solved in different ways",
    sentences,
    table: {
      title: "Iterations, error and time",
      caption: `The error is relative to “${reference.name}”. The critical path is the time with a core for each sub-horizon.${hasApp ? " APP is the auxiliary problem principle, and “+ 1” its initialisation." : ""}`,
      columns: [
        { label: "Run" },
        ...figureColumns(
          "Method",
          "Sub-horizons",
          FIGURES.iterations.label,
          "Cost",
          "Relative error",
          FIGURES.seconds.label,
          FIGURES.criticalPath.label,
        ),
      ],
      rows: contenders.map(({ name, view: { result } }) => [
        name,
        methodLabel(result),
        formatNumber(result.subHorizons.length),
        `${formatNumber(result.iterations)}${result.method === "app" ? " + 1" : ""}`,
        hasSchedule(result) ? formatMoney(result.cost, 2) : STATUS_LABELS[result.status],
        result === reference.view.result ? NO_VALUE : formatGap(errorOf(result)),
        formatSeconds(result.seconds),
        formatSeconds(result.criticalPathSeconds),
      ]),
    },
  };
}
