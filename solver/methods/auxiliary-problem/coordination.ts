import { sum } from "../../case/series.js";
import { relativeGap } from "../../engines/lagrangian.js";
import { StallDetector } from "../../engines/stall-detector.js";
import { keepsModes, type Modes } from "../../model/modes.js";
import { joinPlans, type Plan } from "../../model/plan.js";
import type { ActorGroup } from "../actor-group.js";
import { engineTolerance, type Relaxed } from "../relaxation.js";
import type { Run } from "../run.js";
import { Consensus, type Disagreement } from "./consensus.js";
import type { Piece, PieceAnswer, Ranges } from "./subproblem.js";

const MOST_ITERATIONS = 300;
/** Iterations without halving the loss, after which a conflict is looked for, and after which coordination gives up. */
const SLOW_ITERATIONS = 10;
const STALLED_ITERATIONS = 60;
/** A hundredth of what the audit lets pass: iterates this close need no mending. */
const AGREED_MW = 1e-5;
const PRICE_ERROR = 0.03;
/** A finish costs about this many iterations. */
const FINISH_ITERATIONS = 4;

/** The paper's coordination of one split of the horizon. */
export class Coordination {
  private readonly run: Run;
  private readonly pieces: ActorGroup<Piece>;
  private readonly consensus: Consensus;
  private hasModes = false;

  private constructor(run: Run, pieces: ActorGroup<Piece>, consensus: Consensus) {
    this.run = run;
    this.pieces = pieces;
    this.consensus = consensus;
  }

  /** Makes the pieces, and initialises them in parallel. */
  static async start(run: Run, subHorizonHours: number): Promise<Coordination> {
    const { settings } = run;
    const tolerance = engineTolerance(settings.tolerance / 10);
    const pieces = await run.spawn(
      "piece",
      run.split(subHorizonHours).map((hours) => [hours, settings.engine, tolerance]),
    );
    run.phase("Initialising");
    run.markSubHorizons("solving");
    const entries = await pieces.all("describeEntry", () => []);
    const windows = settings.start === "windows" ? await pieces.all("solveWindow", () => []) : [];
    const cuts = entries.map((entry, piece) =>
      entry.map(({ curvature, isOutput }, k) => {
        const value = windows[piece]?.values[k] ?? 0;
        return {
          left: value,
          right: value,
          multiplier: windows[piece]?.multipliers[k] ?? settings.lambda,
          gamma: curvature,
          isOutput,
        };
      }),
    );
    const coordination = new Coordination(run, pieces, new Consensus(cuts, settings));
    if (entries.some((_, piece) => !windows[piece])) await coordination.startApart();
    return coordination;
  }

  async solve(modes?: Modes): Promise<Relaxed> {
    const { run, consensus } = this;
    if (modes) await this.pieces.all("fixModes", () => [modes]);
    this.hasModes = modes !== undefined;
    consensus.restart();
    run.phase("Coordinating");
    let lossToFinish = Infinity;
    const stall = new StallDetector(0.5);
    for (let iteration = 0; iteration < MOST_ITERATIONS && stall.slowIterations < STALLED_ITERATIONS; iteration++) {
      const startedSeconds = run.seconds;
      const answers = await this.iterate((piece) => consensus.termsFor(piece));
      const failed =
        answers.find(({ status }) => status === "infeasible") ?? answers.find(({ status }) => status !== "optimal");
      if (failed) return { status: failed.status as "infeasible" | "stalled" };
      const cost = sum(answers.map((answer) => answer.cost));
      const apart = consensus.update(answers.map(({ values }) => values));
      const allowedLoss = (run.settings.tolerance / 2) * Math.max(1, Math.abs(cost));
      const isPromising = apart.loss <= Math.min(lossToFinish, allowedLoss) && apart.priceError <= PRICE_ERROR;
      const isLate = !run.incumbent.best && run.secondsLeft < FINISH_ITERATIONS * (run.seconds - startedSeconds);
      const finished = isPromising || isLate ? await this.finish(answers, apart) : undefined;
      run.record({ cost, mismatch: apart.mismatch, subHorizonSeconds: this.pieces.takeSeconds() });
      if (finished) return finished;
      if (isPromising) lossToFinish = apart.loss / 4;
      stall.observe(apart.loss);
      if (stall.slowIterations % SLOW_ITERATIONS === SLOW_ITERATIONS - 1 && (await this.provesConflict(answers)))
        return { status: "infeasible" };
    }
    return { status: "stalled" };
  }

  async dispose(): Promise<void> {
    await this.pieces.all("dispose", () => []);
  }

  /** The paper's initialisation: each piece is solved with no regard for the others. */
  private async startApart(): Promise<void> {
    const { run, consensus } = this;
    const answers = await this.iterate(() => ({ quadratic: [], linear: [] }));
    if (answers.some(({ status }) => status !== "optimal")) return;
    consensus.adopt(answers.map(({ values }) => values));
    const mismatch = consensus.cuts.flat().reduce((most, { left, right }) => Math.max(most, Math.abs(left - right)), 0);
    run.record(
      { cost: sum(answers.map(({ cost }) => cost)), mismatch, subHorizonSeconds: this.pieces.takeSeconds() },
      true,
    );
  }

  private iterate(termsFor: Consensus["termsFor"]): Promise<PieceAnswer[]> {
    this.run.markSubHorizons("solving");
    return this.pieces.all(
      "iterate",
      (piece) => [termsFor(piece)],
      (piece) => this.run.markSubHorizons("done", [piece]),
    );
  }

  /** Turns the iterate into a schedule, and returns it if the Lagrangian bound at the present multipliers proves it. */
  private async finish(answers: PieceAnswer[], { mismatch }: Disagreement): Promise<Relaxed | undefined> {
    const { run, consensus, hasModes } = this;
    const mended =
      mismatch <= AGREED_MW
        ? await this.mend(answers)
        : ((await this.mend(answers, 1)) ?? (await this.mend(answers, 0)));
    if (!mended) return undefined;
    const isProvenBy = (lowerBound: number): boolean =>
      relativeGap(mended.cost, lowerBound) <= run.settings.tolerance * (hasModes ? 0.9 : 0.5);
    let lowerBound = run.incumbent.lowerBound;
    if (!isProvenBy(lowerBound))
      lowerBound = sum(
        await this.pieces.all("bound", (piece) => [
          consensus.forPiece(piece, (tie, side) => side * tie.multiplier),
          true,
        ]),
      );
    if (!hasModes) run.incumbent.raiseBound(lowerBound);
    if (isProvenBy(lowerBound)) return { status: "solved", plan: mended.plan, lowerBound };
    if (run.secondsLeft < Infinity && keepsModes(run.grid, mended.plan)) run.incumbent.offer(mended.plan);
    return undefined;
  }

  /** Every other piece is solved again with its boundary fixed to suit its neighbours, which keep their iterates. */
  private async mend(answers: PieceAnswer[], parity?: 0 | 1): Promise<{ cost: number; plan: Plan } | undefined> {
    const rangesFor = (piece: number): Ranges => {
      const before = answers[piece - 1];
      return [
        ...(before?.values.slice(before.needs.length) ?? []).map((value): Ranges[number] => [value, value]),
        ...(answers[piece + 1]?.needs ?? []),
      ];
    };
    const parts = await this.pieces.all("finish", (piece) => [piece % 2 === parity ? rangesFor(piece) : undefined]);
    if (!parts.every((part) => part !== undefined)) return undefined;
    return { cost: sum(parts.map(({ cost }) => cost)), plan: joinPlans(parts.map(({ plan }) => plan)) };
  }

  /** Farkas: if the pieces cannot close the mismatch even along its own direction, the whole has no schedule. */
  private async provesConflict(answers: PieceAnswer[]): Promise<boolean> {
    const pulls = answers.map(({ values, needs }, piece) =>
      needs.map(
        (_, k) =>
          this.consensus.cuts[piece][k].gamma *
          (answers[piece - 1].values[answers[piece - 1].needs.length + k] - values[k]),
      ),
    );
    const largest = pulls.flat().reduce((most, pull) => Math.max(most, Math.abs(pull)), Number.MIN_VALUE);
    const directionFor = (piece: number): number[] => [
      ...pulls[piece].map((pull) => -pull / largest),
      ...(pulls[piece + 1] ?? []).map((pull) => pull / largest),
    ];
    return sum(await this.pieces.all("bound", (piece) => [directionFor(piece), false])) > AGREED_MW;
  }
}
