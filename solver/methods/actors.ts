import { ShortfallStudy } from "../diagnosis/shortfall.js";
import { Piece } from "./auxiliary-problem/subproblem.js";
import { MasterBlock } from "./benders/master.js";
import { Subproblem } from "./benders/subproblem.js";
import { ModeSearch } from "./mode-search.js";
import { HorizonBlock } from "./schur.js";
import { WholeSolver } from "./whole.js";

/** Everything that can live in a worker. Each constructor takes the grid first. */
export const ACTORS = {
  block: HorizonBlock,
  whole: WholeSolver,
  piece: Piece,
  master: MasterBlock,
  subproblem: Subproblem,
  modes: ModeSearch,
  shortfall: ShortfallStudy,
};

export type ActorKind = keyof typeof ACTORS;
export type ActorOf<Kind extends ActorKind> = InstanceType<(typeof ACTORS)[Kind]>;
export type CreationOf<Kind extends ActorKind> =
  ConstructorParameters<(typeof ACTORS)[Kind]> extends [unknown, ...infer Rest] ? Rest : never;
