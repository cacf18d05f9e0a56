import { hasSchedule, type Result } from "../../solver/case/result.js";
import type { Policy, Settings } from "../../solver/case/settings.js";
import { POLICY_ORDER, type RunOutcome, type StudyDefinition, type StudyPoint } from "../../solver/case/studies.js";
import { type Saving, savingOf } from "../compare/savings.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import { verdictLabel } from "../summary.js";
import type { TextTable } from "../table.js";

export type Variant = StudyPoint["variant"];

/** A run of a study, without its inputs and schedule. */
export interface PointRun {
  name: string;
  settings: Settings;
  point?: StudyPoint;
  /** Absent until it has ended. */
  outcome?: RunOutcome;
}

export interface StudyResults<Definition extends StudyDefinition = StudyDefinition> {
  name: string;
  notes: string;
  definition: Definition;
  runs: PointRun[];
}

export type ResultsOf<Kind extends StudyDefinition["kind"]> = StudyResults<Extract<StudyDefinition, { kind: Kind }>>;

/** With `runs`, each row is about the run at its index. */
export interface StudyTable extends TextTable {
  runs?: PointRun[];
}

/** What a study found, which the window, the report, the workbook and the command line each lay out. */
export interface StudyReport {
  title: string;
  sentences: string[];
  tables: StudyTable[];
}

export const policyInText = (policy: Policy): string =>
  policy === "v2g" ? "V2G" : CHOICE_LABELS.policy[policy].toLowerCase();

export const verdictOf = ({ outcome }: PointRun): string => (outcome ? verdictLabel(outcome as Result) : "Not solved");

/** Why a run has no schedule. */
export const obstacleOf = ({ outcome }: PointRun): string => outcome?.causes?.[0]?.message ?? outcome?.reason ?? "";

/** A study's runs by variant and policy. A run may be missing, because it was deleted. */
export class Points {
  readonly variants: Variant[];
  /** Strictest first. */
  readonly policies: Policy[];
  /** By variant, then by policy. */
  readonly runs: PointRun[];

  constructor({ runs, definition }: StudyResults) {
    const chains = [...runs].sort((a, b) => (a.point?.chain ?? 0) - (b.point?.chain ?? 0));
    this.variants = [...new Set(chains.flatMap(({ point }) => point?.variant ?? []))];
    if (definition.kind === "sweep") this.variants.sort((a, b) => Number(a) - Number(b));
    this.policies = POLICY_ORDER.filter((policy) => runs.some(({ settings }) => settings.policy === policy));
    const find = (variant: Variant, policy: Policy): PointRun[] =>
      runs.filter(({ point, settings }) => point?.variant === variant && settings.policy === policy);
    this.runs = this.variants.flatMap((variant) => this.policies.flatMap((policy) => find(variant, policy)));
  }

  at(variant: Variant, policy: Policy): PointRun | undefined {
    return this.runs.find(({ point, settings }) => point?.variant === variant && settings.policy === policy);
  }

  /** The outcome, if it has a schedule. */
  solved(variant: Variant, policy: Policy): RunOutcome | undefined {
    const outcome = this.at(variant, policy)?.outcome;
    return outcome && hasSchedule(outcome) ? outcome : undefined;
  }

  /** What a policy saves against a stricter one. */
  saving(variant: Variant, policy: Policy, stricter: Policy): Saving | undefined {
    const [cheaper, dearer] = [this.solved(variant, policy), this.solved(variant, stricter)];
    return cheaper && dearer && savingOf(cheaper, dearer, true);
  }

  /** Each policy with the next stricter one, V2G first, so that V2G gets no credit for what timing alone saves. */
  get steps(): [policy: Policy, stricter: Policy][] {
    return this.policies
      .slice(1)
      .map((policy, index): [Policy, Policy] => [policy, this.policies[index]])
      .reverse();
  }
}
