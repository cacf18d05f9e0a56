import { type InteriorOptions, solveInterior } from "../engines/interior-point/coordinator.js";
import type { Choices } from "../model/choices.js";
import { joinPlans } from "../model/join-plans.js";
import type { Plan } from "../model/plan.js";
import { Deal, sharingOf } from "../model/shares.js";
import { wholeHorizon } from "../model/span-model.js";
import type { ActorGroup } from "./actor-group.js";
import type { HorizonBlock } from "./horizon-block.js";
import { engineTolerance, type Relaxation } from "./relaxation.js";
import type { Run } from "./run.js";
import { type Division, divisionOf } from "./time-split.js";

/** Fixing choices moves the optimum little, so the next solve starts near the end of the last. */
const WARM_SHARE = 1e-10;

/** The actors that hold one interior-point solve between them. */
interface Parts {
  blocks: ActorGroup<HorizonBlock>;
  fixChoices(choices: Choices): Promise<unknown>;
  plan(): Promise<Plan>;
  /** By sub-horizon, since the last call. */
  takeSeconds(): number[];
}

async function divideByTime(run: Run, { subHorizonHours, where }: Division): Promise<Parts> {
  const blocks = await run.spawn(
    "block",
    run.split(subHorizonHours).map((hours) => [hours]),
    where,
  );
  return {
    blocks,
    fixChoices: (choices) => blocks.all("fixChoices", () => [choices]),
    plan: async () => joinPlans(run.grid, await blocks.all("plan", () => [])),
    takeSeconds: () => blocks.takeSeconds(),
  };
}

/** A cut in time through many vehicles would make a link row of each, so every share gets whole ones instead. */
async function divideByVehicle(run: Run, { subHorizonHours, parts, where }: Division): Promise<Parts> {
  const { grid } = run;
  const isByTime = run.split(subHorizonHours).length > 1;
  const deal = new Deal(grid, parts, isByTime ? subHorizonHours : undefined);
  const sharing = sharingOf(grid);
  const shares = await run.spawn(
    "share",
    Array.from({ length: parts }, (_, share) => [deal.caseOf(share), sharing.deviceBuses]),
    where,
  );
  const blocks = await run.spawn("block", [[wholeHorizon(grid), { sharing, shares }]], "here");
  return {
    blocks,
    async fixChoices(choices) {
      const ofShare = deal.choicesOf(choices);
      await shares.all("fixChoices", (share) => [ofShare[share]]);
      await blocks.ask("fixChoices", choices);
    },
    async plan() {
      const series = await shares.all("series", () => []);
      return deal.join(await blocks.ask("plan"), series);
    },
    takeSeconds: () => (isByTime ? shares : blocks).takeSeconds(),
  };
}

/** One interior-point solve, divided among processes. Undivided, it is the centralised method, and needs no child. */
export async function startSchur(
  run: Run,
  accuracy?: Pick<InteriorOptions, "tolerance" | "aimedGap">,
): Promise<Relaxation> {
  const division = divisionOf(run.grid.study, run.settings, run.workerCount);
  const parts = await (division.by === "time" ? divideByTime : divideByVehicle)(run, division);
  const { blocks } = parts;
  return {
    async lastIterate() {
      await blocks.all("keep", () => []);
      return parts.plan();
    },
    async solve(choices) {
      run.markSubHorizons("solving");
      if (choices) await parts.fixChoices(choices);
      const options: InteriorOptions = {
        tolerance: engineTolerance(run.settings.tolerance),
        ...accuracy,
        warmShare: choices && WARM_SHARE,
        onIteration: ({ cost, lowerBound, residual, violation }) => {
          if (!choices) run.incumbent.raiseBound(lowerBound);
          run.record({ cost, mismatch: Math.max(residual, violation), subHorizonSeconds: parts.takeSeconds() });
        },
      };
      let outcome = await solveInterior(blocks, options);
      // Late columns and the steps' short cuts can jam the method. A start without them is much quicker than HiGHS.
      if (outcome.status === "stalled") {
        await blocks.all("addOmittedColumns", () => []);
        outcome = await solveInterior(blocks, { ...options, warmShare: undefined, allowsShortCuts: false });
      }
      run.markSubHorizons("done");
      if (outcome.status !== "optimal") return outcome;
      return { status: "solved", plan: await parts.plan(), lowerBound: outcome.lowerBound };
    },
  };
}
