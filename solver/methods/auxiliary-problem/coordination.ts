import { sum } from "../../case/series.js";
import { relativeGap } from "../../engines/lagrangian.js";
import { StallDetector } from "../../engines/stall-detector.js";
import { type Choices, keepsChoices } from "../../model/choices.js";
import { joinPlans } from "../../model/join-plans.js";
import type { Plan } from "../../model/plan.js";
import type { ActorGroup } from "../actor-group.js";
import { engineTolerance, type Relaxed } from "../relaxation.js";
import type { Run } from "../run.js";
import { Consensus, type ConsensusResidual } from "./consensus.js";
import type { HorizonSubproblem, Ranges, SubproblemAnswer } from "./subproblem.js";

const MOST_ITERATIONS = 300;
/** Iterations without halving the loss, after which a conflict is looked for, and after which coordination gives up. */
const SLOW_ITERATIONS = 10;
const STALLED_ITERATIONS = 60;
/** A hundredth of what the audit lets pass: iterates this close need no repair. */
const AGREED_MW = 1e-5;
const PRICE_ERROR = 0.03;
/** A finish costs about this many iterations. */
const FINISH_ITERATIONS = 4;

/** The paper's coordination of one split of the horizon. */
export class Coordination {
  private readonly run: Run;
  private readonly subproblems: ActorGroup<HorizonSubproblem>;
  private readonly consensus: Consensus;
  private hasChoices = false;

  private constructor(run: Run, subproblems: ActorGroup<HorizonSubproblem>, consensus: Consensus) {
    this.run = run;
    this.subproblems = subproblems;
    this.consensus = consensus;
  }

  /** Makes the subproblems, and initialises them in parallel. */
  static async start(run: Run, subHorizonHours: number): Promise<Coordination> {
    const { settings } = run;
    const tolerance = engineTolerance(settings.tolerance / 10);
    const subproblems = await run.spawn(
      "horizon",
      run.split(subHorizonHours).map((hours) => [hours, settings.engine, tolerance]),
    );
    run.phase("Initialising");
    run.markSubHorizons("solving");
    const entries = await subproblems.all("describeEntry", () => []);
    const windows = settings.start === "windows" ? await subproblems.all("solveWindow", () => []) : [];
    const cuts = entries.map((entry, subproblem) =>
      entry.map(({ curvature, isPower }, k) => {
        const value = windows[subproblem]?.values[k] ?? 0;
        return {
          left: value,
          right: value,
          multiplier: windows[subproblem]?.multipliers[k] ?? settings.lambda,
          gamma: curvature,
          isPower,
        };
      }),
    );
    const coordination = new Coordination(run, subproblems, new Consensus(cuts, settings));
    if (entries.some((_, subproblem) => !windows[subproblem])) await coordination.startApart();
    return coordination;
  }

  async solve(choices?: Choices): Promise<Relaxed> {
    const { run, consensus } = this;
    if (choices) await this.subproblems.all("fixChoices", () => [choices]);
    this.hasChoices = choices !== undefined;
    consensus.restart();
    run.phase("Coordinating");
    let lossToFinish = Infinity;
    const stall = new StallDetector(0.5);
    for (let iteration = 0; iteration < MOST_ITERATIONS && stall.slowIterations < STALLED_ITERATIONS; iteration++) {
      const startedSeconds = run.seconds;
      const answers = await this.iterate((subproblem) => consensus.termsFor(subproblem));
      const failed =
        answers.find(({ status }) => status === "infeasible") ?? answers.find(({ status }) => status !== "optimal");
      if (failed) return { status: failed.status as "infeasible" | "stalled" };
      const cost = sum(answers.map((answer) => answer.cost));
      const apart = consensus.update(answers.map(({ values }) => values));
      const allowedLoss = (run.settings.tolerance / 2) * Math.max(1, Math.abs(cost));
      const isPromising = apart.loss <= Math.min(lossToFinish, allowedLoss) && apart.priceError <= PRICE_ERROR;
      const isLate = !run.incumbent.best && run.secondsLeft < FINISH_ITERATIONS * (run.seconds - startedSeconds);
      const finished = isPromising || isLate ? await this.finish(answers, apart) : undefined;
      run.record({ cost, mismatch: apart.mismatch, subHorizonSeconds: this.subproblems.takeSeconds() });
      if (finished) return finished;
      if (isPromising) lossToFinish = apart.loss / 4;
      stall.observe(apart.loss);
      if (stall.slowIterations % SLOW_ITERATIONS === SLOW_ITERATIONS - 1 && (await this.provesInfeasibility(answers)))
        return { status: "infeasible" };
    }
    return { status: "stalled" };
  }

  async dispose(): Promise<void> {
    await this.subproblems.all("dispose", () => []);
  }

  /** The paper's initialisation: each subproblem is solved with no regard for the others. */
  private async startApart(): Promise<void> {
    const { run, consensus } = this;
    const answers = await this.iterate(() => ({ quadratic: [], linear: [] }));
    if (answers.some(({ status }) => status !== "optimal")) return;
    consensus.adopt(answers.map(({ values }) => values));
    const mismatch = consensus.cuts.flat().reduce((most, { left, right }) => Math.max(most, Math.abs(left - right)), 0);
    run.record(
      { cost: sum(answers.map(({ cost }) => cost)), mismatch, subHorizonSeconds: this.subproblems.takeSeconds() },
      true,
    );
  }

  private iterate(termsFor: Consensus["termsFor"]): Promise<SubproblemAnswer[]> {
    this.run.markSubHorizons("solving");
    return this.subproblems.all(
      "iterate",
      (subproblem) => [termsFor(subproblem)],
      (subproblem) => this.run.markSubHorizons("done", [subproblem]),
    );
  }

  /** Turns the iterate into a schedule, and returns it if the Lagrangian bound at the present multipliers proves it. */
  private async finish(answers: SubproblemAnswer[], { mismatch }: ConsensusResidual): Promise<Relaxed | undefined> {
    const { run, consensus, hasChoices } = this;
    const repaired =
      mismatch <= AGREED_MW
        ? await this.repair(answers)
        : ((await this.repair(answers, 1)) ?? (await this.repair(answers, 0)));
    if (!repaired) return undefined;
    const isProvenBy = (lowerBound: number): boolean =>
      relativeGap(repaired.cost, lowerBound) <= run.settings.tolerance * (hasChoices ? 0.9 : 0.5);
    let lowerBound = run.incumbent.lowerBound;
    if (!isProvenBy(lowerBound))
      lowerBound = sum(
        await this.subproblems.all("bound", (subproblem) => [
          consensus.forSubproblem(subproblem, (variable, side) => side * variable.multiplier),
          true,
        ]),
      );
    if (!hasChoices) run.incumbent.raiseBound(lowerBound);
    if (isProvenBy(lowerBound)) return { status: "solved", plan: repaired.plan, lowerBound };
    if (run.secondsLeft < Infinity && keepsChoices(run.grid, repaired.plan)) run.incumbent.offer(repaired.plan);
    return undefined;
  }

  /** Every other subproblem is solved again with its boundary fixed to suit its neighbours, which keep their iterates. */
  private async repair(answers: SubproblemAnswer[], parity?: 0 | 1): Promise<{ cost: number; plan: Plan } | undefined> {
    const rangesFor = (subproblem: number): Ranges => {
      const before = answers[subproblem - 1];
      return [
        ...(before?.values.slice(before.needs.length) ?? []).map((value): Ranges[number] => [value, value]),
        ...(answers[subproblem + 1]?.needs ?? []),
      ];
    };
    const parts = await this.subproblems.all("finish", (subproblem) => [
      subproblem % 2 === parity ? rangesFor(subproblem) : undefined,
    ]);
    if (!parts.every((part) => part !== undefined)) return undefined;
    return {
      cost: sum(parts.map(({ cost }) => cost)),
      plan: joinPlans(
        this.run.grid,
        parts.map(({ plan }) => plan),
      ),
    };
  }

  /** Farkas: if the subproblems cannot close the mismatch even along its own direction, the whole has no schedule. */
  private async provesInfeasibility(answers: SubproblemAnswer[]): Promise<boolean> {
    const pulls = answers.map(({ values, needs }, subproblem) =>
      needs.map(
        (_, k) =>
          this.consensus.cuts[subproblem][k].gamma *
          (answers[subproblem - 1].values[answers[subproblem - 1].needs.length + k] - values[k]),
      ),
    );
    const largest = pulls.flat().reduce((most, pull) => Math.max(most, Math.abs(pull)), Number.MIN_VALUE);
    const directionFor = (subproblem: number): number[] => [
      ...pulls[subproblem].map((pull) => -pull / largest),
      ...(pulls[subproblem + 1] ?? []).map((pull) => pull / largest),
    ];
    return sum(await this.subproblems.all("bound", (subproblem) => [directionFor(subproblem), false])) > AGREED_MW;
  }
}
