import type { SubHorizon } from "../../case/result.js";
import { solveInterior } from "../../engines/interior-point/coordinator.js";
import { relativeGap } from "../../engines/lagrangian.js";
import { StallDetector } from "../../engines/stall-detector.js";
import type { Modes } from "../../model/modes.js";
import { blendPlans, joinPlans, type Plan } from "../../model/plan.js";
import { neededReserveMw } from "../../model/schedule.js";
import { wholeHorizon } from "../../model/span-model.js";
import type { ActorGroup } from "../actor-group.js";
import { engineTolerance, type Relaxation, type Relaxed } from "../relaxation.js";
import type { Run } from "../run.js";
import { CutPool } from "./cut.js";
import type { CostRange, Subproblem } from "./subproblem.js";

/** Cuts are made part of the way from the best point to the master's proposal, which damps its swings. */
const LEAST_STEP_SHARE = 0.2;
/** The method stops if this many iterations do not halve the gap. */
const STALLED_ITERATIONS = 30;
const SLOW_ITERATIONS = 6;

/** Benders decomposition: a master proposes the base schedule, reserves and fleets, and the scenarios answer with cuts. */
class Benders implements Relaxation {
  private readonly run: Run;
  private readonly spans: SubHorizon[];
  private readonly subproblems: ActorGroup<Subproblem>;
  private readonly ranges: CostRange[];
  private readonly pool = new CutPool();
  private stepShare = 0.5;
  private masterSeconds: number[] = [];
  private best?: { cost: number; plan: Plan };
  /** Once the method has stopped short, fixing the modes need only get about as near. */
  private acceptedGap = 0;

  constructor(run: Run, spans: SubHorizon[], subproblems: ActorGroup<Subproblem>, ranges: CostRange[]) {
    this.run = run;
    this.spans = spans;
    this.subproblems = subproblems;
    this.ranges = ranges;
  }

  async solve(modes?: Modes): Promise<Relaxed> {
    const { run } = this;
    const aimedGap = Math.max(this.acceptedGap, run.settings.tolerance * (modes ? 0.9 : 0.7));
    let anchor = this.best?.plan;
    let { lowerBound } = run.incumbent;
    const stall = new StallDetector(0.5);
    this.best = undefined;
    for (;;) {
      const startedSeconds = run.seconds;
      const proposal = await this.propose(modes, anchor);
      if (proposal.status !== "solved") return proposal;
      if (!anchor) lowerBound = Math.max(lowerBound, proposal.lowerBound);
      if (!modes) run.incumbent.raiseBound(lowerBound);
      // The pull of the anchor would show in the prices.
      if (anchor) proposal.plan.prices = anchor.prices;
      const best = await this.tryOut(proposal.plan, (aimedGap / 10) * Math.abs(lowerBound));
      if (!best) return { status: "stalled" };
      const gap = relativeGap(best.cost, lowerBound);
      run.record({ cost: best.cost, mismatch: 0, subHorizonSeconds: this.masterSeconds });
      stall.observe(gap);
      if (stall.slowIterations % SLOW_ITERATIONS === SLOW_ITERATIONS - 1) this.pool.growPatient();
      // Time must be left to fix the modes, without which there is no valid schedule.
      const isLate = !modes && run.secondsLeft < 4 * (run.seconds - startedSeconds);
      const stopsShort = gap > aimedGap && (isLate || stall.slowIterations === STALLED_ITERATIONS);
      if (stopsShort) {
        this.acceptedGap = 2 * gap;
        run.note(
          `Benders decomposition stopped ${isLate ? "for the time limit" : "because its gap had ceased to fall"}. The default method is faster.`,
        );
      }
      if (gap <= aimedGap || stopsShort) return { status: "solved", plan: best.plan, lowerBound };
      anchor = undefined;
    }
  }

  private async propose(modes?: Modes, anchor?: Plan, spans = this.spans): Promise<Relaxed> {
    const { run, ranges } = this;
    const tolerance = engineTolerance(run.settings.tolerance);
    const cutsBySpan = spans.map(({ startHour, endHour }) =>
      this.pool.cuts.filter(({ hour }) => startHour <= hour && hour < endHour),
    );
    run.markSubHorizons("solving");
    const master = await run.spawn(
      "master",
      spans.map((hours, k) => [hours, { ranges, cuts: cutsBySpan[k], modes, anchor }]),
    );
    const outcome =
      spans.length === 1
        ? await master.ask("solveAlone", run.settings.engine, tolerance)
        : await solveInterior(master, { tolerance });
    const proposals = outcome.status === "optimal" ? await master.all("proposal", () => []) : [];
    await master.all("dispose", () => []);
    run.markSubHorizons("done");
    if (spans === this.spans) this.masterSeconds = master.takeSeconds();
    // Solved whole, the master has HiGHS to fall back on.
    if (outcome.status === "stalled" && spans.length > 1) return this.propose(modes, anchor, [wholeHorizon(run.grid)]);
    if (outcome.status !== "optimal") return outcome;
    for (const [span, cuts] of cutsBySpan.entries()) this.pool.review(cuts, proposals[span].cutMultipliers);
    return { status: "solved", plan: joinPlans(proposals.map(({ plan }) => plan)), lowerBound: outcome.lowerBound };
  }

  /** Redispatches every scenario at a point on the way to a proposal, for new cuts and perhaps a better schedule. */
  private async tryOut(proposal: Plan, negligibleCost: number): Promise<{ cost: number; plan: Plan } | undefined> {
    const { units, study } = this.run.grid;
    const trial = this.best ? blendPlans(this.best.plan, proposal, this.stepShare) : proposal;
    // The first master knows of no need for reserves, so the scenarios first show what they would like.
    const reserveMw =
      this.pool.cuts.length === 0
        ? proposal.reserveMw.map((_, at) => units[Math.floor(at / study.hours)].reserveMaxMw ?? Infinity)
        : trial.reserveMw;
    const [base, ...scenarios] = trial.worlds;
    const answers = await this.subproblems.all("answer", (s) => [
      { baseMw: base.outputMw, reserveMw, chargeMw: scenarios[s].chargeMw, dischargeMw: scenarios[s].dischargeMw },
    ]);
    if (!answers.every((answer) => answer !== undefined)) return undefined;
    this.pool.add(
      answers.flatMap(({ cuts }) => cuts),
      proposal,
      negligibleCost,
    );
    const worlds = [base, ...answers.map(({ plan }, s) => ({ ...plan, energyMwh: scenarios[s].energyMwh }))];
    const plan = { ...trial, worlds, prices: proposal.prices };
    plan.reserveMw = neededReserveMw(this.run.grid, plan).map((mw, at) =>
      trial.reserveMw[at] === Infinity ? Infinity : mw,
    );
    const cost = this.run.incumbent.offer(plan);
    if (this.best)
      this.stepShare = Math.min(1, Math.max(LEAST_STEP_SHARE, this.stepShare * (cost < this.best.cost ? 1.5 : 0.8)));
    if (!this.best || cost < this.best.cost) this.best = { cost, plan };
    this.best.plan.prices = proposal.prices;
    return this.best;
  }
}

export async function startBenders(run: Run): Promise<Relaxation> {
  const { engine, tolerance, subHorizonHours = Infinity } = run.settings;
  if (engine === "highs" && subHorizonHours < run.grid.study.hours)
    run.note("HiGHS cannot share one solve between processes, so the master problem was not split in time.");
  const spans = run.split(engine === "highs" ? Infinity : subHorizonHours);
  const subproblems = await run.spawn(
    "subproblem",
    run.grid.worlds.slice(1).map((_, s) => [s + 1, engine, engineTolerance(tolerance)]),
  );
  return new Benders(run, spans, subproblems, await subproblems.all("costRange", () => []));
}
