import type { Engine } from "../case/settings.js";
import { ChordSolver } from "./highs/chord-solver.js";
import { loadHighs } from "./highs/mirror.js";
import { Block, type BlockProgram } from "./interior-point/block.js";
import { solveInterior } from "./interior-point/coordinator.js";
import type { Outcome, Solution } from "./program.js";
import { groupOfOne } from "./worker-group.js";

/** A solve after a change of costs or bounds starts from the last iterate, at this share of the usual barrier. */
const WARM_SHARE = 1e-6;

/** Solves one program again and again as its costs and bounds change: on the fast path, or by HiGHS where that fails. */
export class ProgramSolver {
  solution: Solution = { x: new Float64Array(0), y: new Float64Array(0) };
  private readonly model: BlockProgram;
  private readonly block?: Block;
  private chords?: ChordSolver;
  private isWarm = false;

  constructor(model: BlockProgram, engine: Engine) {
    this.model = model;
    if (engine === "auto") this.block = new Block(model);
  }

  async solve(tolerance: number, aimedGap?: number): Promise<Outcome> {
    const { block } = this;
    if (block)
      for (const attempt of [{ warmShare: this.isWarm ? WARM_SHARE : undefined }, { allowsShortCuts: false }]) {
        const outcome = await solveInterior(groupOfOne(block), { tolerance, aimedGap, ...attempt });
        this.isWarm = outcome.status === "optimal";
        this.solution = block.solution;
        if (outcome.status !== "stalled") return outcome;
      }
    this.chords ??= new ChordSolver(await loadHighs(), this.model);
    const outcome = this.chords.solve(tolerance);
    this.solution = this.chords.solution;
    return outcome;
  }

  dispose(): void {
    this.block?.dispose();
    this.chords?.dispose();
  }
}
