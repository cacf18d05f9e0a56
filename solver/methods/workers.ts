/** One method call on an actor: an object that lives in a worker, made by its first call. */
export interface Call {
  actor: number;
  kind: string;
  method: string;
  args: unknown[];
}

/** A share of the vehicles is created with its own part of the case, so its worker is spared the whole. */
export function needsCase(kind: string): boolean {
  return kind !== "share";
}

export interface Reply {
  value: unknown;
  /** Time that the actor worked on the call. */
  seconds: number;
}

/** Where the pieces of a solve run: child processes in the product, or the caller's own process. */
export interface Workers {
  /** How many calls can run side by side. */
  readonly most: number;
  /** Calls with one slot reach one worker, in order. Slots beyond the number of workers share them. */
  perform(slot: number, call: Call): Promise<Reply>;
  /** Starts the workers for this many slots ahead of their first call. */
  prepare?(slots: number): void;
  /** Forgets every actor, and ends whatever work is under way. */
  reset(): void;
}

/** A worker's process ended by itself. What it held is gone, but a fresh start may succeed. */
export class WorkerLost extends Error {}
