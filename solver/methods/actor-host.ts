import type { Case } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { Grid } from "../model/grid.js";
import { ACTORS, type ActorKind } from "./actors.js";
import type { Call, Reply, Workers } from "./workers.js";

type Actor = Record<string, (...args: unknown[]) => unknown> & { dispose(): void };

/** Holds the actors of one process. The method `create` makes one, from a policy and its constructor's arguments. */
export class ActorHost {
  private readonly study: Case;
  private readonly actors = new Map<number, Actor>();
  private grid?: Grid;

  constructor(study: Case, grid?: Grid) {
    this.study = study;
    this.grid = grid;
  }

  async perform({ actor, kind, method, args }: Call): Promise<Reply> {
    const startedMs = performance.now();
    let value: unknown;
    if (method === "create") {
      this.grid ??= new Grid(this.study, args[0] as Policy);
      this.actors.set(actor, Reflect.construct(ACTORS[kind as ActorKind], [this.grid, ...args.slice(1)]));
    } else value = await this.actors.get(actor)?.[method](...args);
    if (method === "dispose") this.actors.delete(actor);
    return { value, seconds: (performance.now() - startedMs) / 1000 };
  }

  reset(): void {
    for (const actor of this.actors.values()) actor.dispose();
    this.actors.clear();
  }
}

/** Timers and signals get their turn at least this often. */
const PAUSE_EVERY_MS = 50;

/** Runs actors in the caller's own process, one call after another. */
export function localWorkers(grid: Grid): Workers {
  const host = new ActorHost(grid.study, grid);
  let previous: Promise<unknown> = Promise.resolve();
  let pausedMs = performance.now();
  const perform = async (call: Call): Promise<Reply> => {
    if (performance.now() - pausedMs > PAUSE_EVERY_MS) {
      await new Promise((resume) => setImmediate(resume));
      pausedMs = performance.now();
    }
    return host.perform(call);
  };
  return {
    most: 1,
    perform: (_slot, call) => {
      const reply = previous.then(() => perform(call));
      previous = reply.catch(() => {});
      return reply;
    },
    reset: () => void previous.then(() => host.reset()),
  };
}
