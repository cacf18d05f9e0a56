import type { SubHorizon } from "../../case/result.js";
import { solveInterior } from "../../engines/interior-point/coordinator.js";
import { relativeGap } from "../../engines/lagrangian.js";
import { StallDetector } from "../../engines/stall-detector.js";
import type { Choices } from "../../model/choices.js";
import { heldReserveMw, mostReserveMw } from "../../model/devices/reserves.js";
import { joinPlans } from "../../model/join-plans.js";
import { blendPlans, type Plan } from "../../model/plan.js";
import { wholeHorizon } from "../../model/span-model.js";
import type { ActorGroup } from "../actor-group.js";
import { engineTolerance, type Relaxation, type Relaxed } from "../relaxation.js";
import type { Run } from "../run.js";
import { CutPool } from "./cut.js";
import type { CostRange, ScenarioSubproblem } from "./subproblem.js";

/** Cuts are made part of the way from the best point to the master's proposal, which damps its swings. */
const LEAST_STEP_SHARE = 0.2;
/** The method stops if this many iterations do not halve the gap. */
const STALLED_ITERATIONS = 30;
const SLOW_ITERATIONS = 6;

const pricesOf = ({ prices, shadowPrices }: Plan): Partial<Plan> => ({ prices, shadowPrices });

/** Benders decomposition: a master proposes the base schedule, reserves and storage, and the scenarios answer with cuts. */
class Benders implements Relaxation {
  private readonly run: Run;
  private readonly spans: SubHorizon[];
  private readonly subproblems: ActorGroup<ScenarioSubproblem>;
  private readonly ranges: CostRange[];
  private readonly pool = new CutPool();
  private stepShare = 0.5;
  private masterSeconds: number[] = [];
  private best?: { cost: number; plan: Plan };
  /** Once the method has stopped short, fixing the choices need only get about as near. */
  private acceptedGap = 0;

  constructor(run: Run, spans: SubHorizon[], subproblems: ActorGroup<ScenarioSubproblem>, ranges: CostRange[]) {
    this.run = run;
    this.spans = spans;
    this.subproblems = subproblems;
    this.ranges = ranges;
  }

  async solve(choices?: Choices): Promise<Relaxed> {
    const { run } = this;
    const aimedGap = Math.max(this.acceptedGap, run.settings.tolerance * (choices ? 0.9 : 0.7));
    let anchor = this.best?.plan;
    let { lowerBound } = run.incumbent;
    const stall = new StallDetector(0.5);
    this.best = undefined;
    for (;;) {
      const startedSeconds = run.seconds;
      const proposal = await this.propose(choices, anchor);
      if (proposal.status !== "solved") return proposal;
      if (!anchor) lowerBound = Math.max(lowerBound, proposal.lowerBound);
      if (!choices) run.incumbent.raiseBound(lowerBound);
      // The pull of the anchor would show in the prices.
      if (anchor) Object.assign(proposal.plan, pricesOf(anchor));
      const best = await this.tryOut(proposal.plan, (aimedGap / 10) * Math.abs(lowerBound));
      if (!best) return { status: "stalled" };
      const gap = relativeGap(best.cost, lowerBound);
      run.record({ cost: best.cost, mismatch: 0, subHorizonSeconds: this.masterSeconds });
      stall.observe(gap);
      if (stall.slowIterations % SLOW_ITERATIONS === SLOW_ITERATIONS - 1) this.pool.keepLonger();
      // Time must be left to fix the choices, without which there is no valid schedule.
      const isLate = !choices && run.secondsLeft < 4 * (run.seconds - startedSeconds);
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

  private async propose(choices?: Choices, anchor?: Plan, spans = this.spans): Promise<Relaxed> {
    const { run, ranges } = this;
    const tolerance = engineTolerance(run.settings.tolerance);
    const cutsBySpan = spans.map(({ startHour, endHour }) =>
      this.pool.cuts.filter(({ hour }) => startHour <= hour && hour < endHour),
    );
    run.markSubHorizons("solving");
    const master = await run.spawn(
      "master",
      spans.map((hours, k) => [hours, { ranges, cuts: cutsBySpan[k], choices, anchor }]),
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
    if (outcome.status === "stalled" && spans.length > 1)
      return this.propose(choices, anchor, [wholeHorizon(run.grid)]);
    if (outcome.status !== "optimal") return outcome;
    for (const [span, cuts] of cutsBySpan.entries()) this.pool.review(cuts, proposals[span].cutMultipliers);
    return {
      status: "solved",
      plan: joinPlans(
        run.grid,
        proposals.map(({ plan }) => plan),
      ),
      lowerBound: outcome.lowerBound,
    };
  }

  /** Redispatches every scenario at a point on the way to a proposal, for new cuts and perhaps a better schedule. */
  private async tryOut(proposal: Plan, negligibleCost: number): Promise<{ cost: number; plan: Plan } | undefined> {
    const { grid } = this.run;
    const trial = this.best ? blendPlans(this.best.plan, proposal, this.stepShare) : proposal;
    const [base, ...scenarios] = trial.scenarios;
    // The first master knows of no need for reserves, so the scenarios first show what they would like.
    const reserveMw = this.pool.cuts.length === 0 ? mostReserveMw(grid) : base.series.reserveMw;
    const answers = await this.subproblems.all("answer", (s) => [{ ...base.series, reserveMw }, scenarios[s].series]);
    if (!answers.every((answer) => answer !== undefined)) return undefined;
    this.pool.add(
      answers.flatMap(({ cuts }) => cuts),
      proposal,
      negligibleCost,
    );
    const recourse = answers.map(({ plan }, s) => ({ ...plan, series: { ...plan.series, ...scenarios[s].series } }));
    const plan = { ...proposal, scenarios: [base, ...recourse] };
    if (recourse.length > 0)
      plan.scenarios[0] = { ...base, series: { ...base.series, reserveMw: heldReserveMw(grid, plan) } };
    const cost = this.run.incumbent.offer(plan);
    if (this.best)
      this.stepShare = Math.min(1, Math.max(LEAST_STEP_SHARE, this.stepShare * (cost < this.best.cost ? 1.5 : 0.8)));
    if (!this.best || cost < this.best.cost) this.best = { cost, plan };
    Object.assign(this.best.plan, pricesOf(proposal));
    return this.best;
  }
}

export async function startBenders(run: Run): Promise<Relaxation> {
  const { engine, tolerance, subHorizonHours = Infinity } = run.settings;
  if (engine === "highs" && subHorizonHours < run.grid.study.hours)
    run.note("HiGHS cannot share one solve between processes, so the master problem was not split in time.");
  const spans = run.split(engine === "highs" ? Infinity : subHorizonHours);
  const subproblems = await run.spawn(
    "scenario",
    run.grid.scenarios.slice(1).map((_, s) => [s + 1, engine, engineTolerance(tolerance)]),
  );
  return new Benders(run, spans, subproblems, await subproblems.all("costRange", () => []));
}
