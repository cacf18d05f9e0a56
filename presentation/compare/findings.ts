import { hasSchedule, type Result } from "../../solver/case/result.js";
import { sum } from "../../solver/case/series.js";
import type { Policy } from "../../solver/case/settings.js";
import {
  formatCount,
  formatGap,
  formatMoney,
  formatMw,
  formatMwh,
  formatNumber,
  formatPercent,
  formatSeconds,
  NO_VALUE,
} from "../format.js";
import { highest } from "../hourly.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { FIGURES, STATUS_LABELS } from "../summary.js";
import { figureColumns, type TextTable } from "../table.js";
import { netDemandMw, type World } from "../world.js";

/** A run in a comparison. */
export interface Contender {
  name: string;
  world: World;
}

/** What a comparison of runs of one problem shows, in plain words. */
export interface Finding {
  title: string;
  sentences: string[];
  table?: TextTable;
}

const LIKE_TIME_SHARE = 0.05;

/** How much cheaper than its schedule a run's optimum could be. */
const doubtOf = ({ cost = 0, lowerBound = -Infinity }: Result): number => Math.max(0.005, cost - lowerBound);

/** Zero where the difference lies within the proven gap. */
function provenSaving({ result: better }: World, { result: worse }: World): number {
  const saving = (worse.cost as number) - (better.cost as number);
  return Math.abs(saving) > doubtOf(saving > 0 ? worse : better) ? saving : 0;
}

function savingSentence(subject: string, against: string, better: World, worse: World): string {
  const saving = provenSaving(better, worse);
  const horizon = `over ${formatCount(better.study.hours, "hour")}`;
  if (saving === 0) return `${subject} makes no difference to the cost against ${against} that these runs can prove.`;
  if (saving < 0) return `${subject} costs ${formatMoney(-saving)} more than ${against} ${horizon}.`;
  const vehicles = sum(better.fleets.map(({ fleet }) => fleet.vehicles));
  const perVehicle =
    vehicles > 0 && saving / vehicles >= 0.005 ? `, or ${formatMoney(saving / vehicles)} per vehicle` : "";
  const share = saving / Math.abs(worse.result.cost as number);
  return `${subject} saves ${formatMoney(saving)} against ${against} ${horizon}: ${share < 1e-4 ? "under 0.01%" : formatPercent(share, 2)} of the cost${perVehicle}.`;
}

function peakSentence(subject: string, against: string, better: World, worse: World): string[] {
  const dropMw = highest(netDemandMw(worse)) - highest(netDemandMw(better));
  return Math.abs(dropMw) < 0.05
    ? []
    : [
        `With ${subject}, peak net demand is ${formatMw(Math.abs(dropMw))} ${dropMw > 0 ? "lower" : "higher"} than with ${against}.`,
      ];
}

/** For runs of one case under different charging policies. */
export function policyFinding(contenders: readonly Contender[]): Finding {
  const worlds = contenders.map(({ world }) => world);
  const solved = (policy: Policy): World | undefined =>
    worlds.find(({ result }) => result.settings.policy === policy && hasSchedule(result));
  const ladder = (["v2g", "smart", "immediate"] as const).flatMap((policy) => {
    const world = solved(policy);
    return world
      ? [
          {
            world,
            label: CHOICE_LABELS.policy[policy],
            inText: policy === "v2g" ? "V2G" : CHOICE_LABELS.policy[policy].toLowerCase(),
          },
        ]
      : [];
  });
  // V2G is measured against smart charging first, so that it gets no credit for what timing alone saves.
  const steps = ladder.slice(1).map((worse, index) => [ladder[index], worse]);
  if (ladder.length === 3 && steps.every(([better, worse]) => provenSaving(better.world, worse.world) !== 0))
    steps.push([ladder[0], ladder[2]]);
  const v2g = solved("v2g");
  const fedBackMwh = sum(v2g?.dischargeMw ?? []);
  const impossible = new Set(
    worlds.flatMap(({ result }) =>
      result.status === "infeasible" ? [CHOICE_LABELS.policy[result.settings.policy]] : [],
    ),
  );
  return {
    title: "What the charging policy is worth",
    sentences: [
      ...steps.map(([better, worse]) => savingSentence(better.label, worse.inText, better.world, worse.world)),
      ...steps
        .slice(0, 2)
        .flatMap(([better, worse]) => peakSentence(better.inText, worse.inText, better.world, worse.world)),
      ...(v2g
        ? [
            fedBackMwh < 0.05
              ? "Under V2G the fleets feed nothing back: prices never swing enough to pay for the losses and wear."
              : `Under V2G the fleets feed back ${formatMwh(fedBackMwh)}.${v2g.result.costs?.fleetWear === 0 ? " They have no wear cost, so the ageing of their batteries is not counted." : ""}`,
          ]
        : []),
      ...[...impossible].map((label) => `${label} has no valid schedule for this case.`),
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
  const solved = contenders.filter(({ world }) => hasSchedule(world.result));
  const reference = solved.find(({ world }) => world.result.method === "central") ?? solved[0] ?? contenders[0];
  const { cost = NaN, seconds } = reference.world.result;
  const errorOf = (result: Result): number => Math.abs((result.cost ?? NaN) - cost) / Math.max(1, Math.abs(cost));
  const sentences = solved
    .filter((contender) => contender !== reference)
    .map(({ name, world: { result } }) => {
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
  const hasApp = contenders.some(({ world }) => world.result.method === "app");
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
      rows: contenders.map(({ name, world: { result } }) => [
        name,
        methodLabel(result),
        formatNumber(result.subHorizons.length),
        `${formatNumber(result.iterations)}${result.method === "app" ? " + 1" : ""}`,
        hasSchedule(result) ? formatMoney(result.cost, 2) : STATUS_LABELS[result.status],
        result === reference.world.result ? NO_VALUE : formatGap(errorOf(result)),
        formatSeconds(result.seconds),
        formatSeconds(result.criticalPathSeconds),
      ]),
    },
  };
}
