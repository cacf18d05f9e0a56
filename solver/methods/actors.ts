import { ShortfallStudy } from "../diagnosis/shortfall.js";
import { HorizonSubproblem } from "./auxiliary-problem/subproblem.js";
import { MasterBlock } from "./benders/master.js";
import { ScenarioSubproblem } from "./benders/subproblem.js";
import { HorizonBlock } from "./horizon-block.js";
import { Searcher } from "./search/searcher.js";
import { VehicleShare } from "./vehicle-share.js";
import { WholeSolver } from "./whole-solver.js";

/** Everything that can live in a worker. Each constructor takes the grid first, but a share's takes the policy. */
export const ACTORS = {
  block: HorizonBlock,
  share: VehicleShare,
  whole: WholeSolver,
  horizon: HorizonSubproblem,
  master: MasterBlock,
  scenario: ScenarioSubproblem,
  searcher: Searcher,
  shortfall: ShortfallStudy,
};

export type ActorKind = keyof typeof ACTORS;
export type ActorOf<Kind extends ActorKind> = InstanceType<(typeof ACTORS)[Kind]>;
export type CreationOf<Kind extends ActorKind> =
  ConstructorParameters<(typeof ACTORS)[Kind]> extends [unknown, ...infer Rest] ? Rest : never;
