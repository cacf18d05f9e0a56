import type { Case } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { Grid } from "../model/grid.js";
import { ACTORS, type ActorKind } from "./actors.js";
import { type Call, needsCase, type Reply, type Workers } from "./workers.js";

type Actor = Record<string, (...args: unknown[]) => unknown> & { dispose(): void };

/** Holds the actors of one process. The method `create` makes one, from a policy and its constructor's arguments. */
export class ActorHost {
  private readonly actors = new Map<number, Actor>();
  private study?: Case;
  private grid?: Grid;

  /** Must come before any actor that `needsCase`. */
  open(study: Case, grid?: Grid): void {
    this.study = study;
    this.grid = grid;
  }

  async perform({ actor, kind, method, args }: Call): Promise<Reply> {
    const startedMs = performance.now();
    let value: unknown;
    if (method === "create") {
      if (needsCase(kind)) this.grid ??= new Grid(this.study as Case, args[0] as Policy);
      const first = needsCase(kind) ? this.grid : args[0];
      this.actors.set(actor, Reflect.construct(ACTORS[kind as ActorKind], [first, ...args.slice(1)]));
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
  const host = new ActorHost();
  host.open(grid.study, grid);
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
      // A block calls its shares during its own call, so they must not queue behind it. Calls to children leave first.
      if (call.kind === "share") return Promise.resolve(call).then(perform);
      const reply = previous.then(() => perform(call));
      previous = reply.catch(() => {});
      return reply;
    },
    reset: () => void previous.then(() => host.reset()),
  };
}
