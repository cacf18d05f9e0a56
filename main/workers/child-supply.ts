import { availableParallelism } from "node:os";
import type { ChildHandle, SpawnChild } from "./child-handle.js";
import type { FromChild, ToChild } from "./messages.js";

export interface Borrower {
  onMessage(message: FromChild): void;
  onExit(reason: string): void;
}

/** A child on loan. Only its present borrower hears from it. */
export interface Loan {
  send(message: ToChild): void;
  /** Keeps the child, idle and warm, for the next borrower. */
  giveBack(): void;
  kill(): void;
}

/** A coordinator and a worker per core, but no more than a week of days needs. */
const MOST_IDLE = 1 + Math.min(7, availableParallelism());

/** Lends child processes, and keeps a few idle so that a solve need not wait for them to start. */
export class ChildSupply {
  private readonly spawn: SpawnChild;
  private readonly idle = new Set<ChildHandle>();
  private readonly borrowers = new Map<ChildHandle, Borrower>();

  constructor(spawn: SpawnChild) {
    this.spawn = spawn;
  }

  warmUp(): void {
    while (this.idle.size < MOST_IDLE) this.idle.add(this.start());
  }

  lend(borrower: Borrower): Loan {
    const [child = this.start()] = this.idle;
    this.idle.delete(child);
    this.borrowers.set(child, borrower);
    const endLoan = (keep: boolean): void => {
      if (this.borrowers.get(child) !== borrower) return;
      this.borrowers.delete(child);
      if (keep && this.idle.size < MOST_IDLE) {
        child.send({ kind: "close" } satisfies ToChild);
        this.idle.add(child);
      } else child.kill();
    };
    return { send: (message) => child.send(message), giveBack: () => endLoan(true), kill: () => endLoan(false) };
  }

  /** Ends every child. Their borrowers hear of it as of any other exit. */
  close(): void {
    for (const child of [...this.idle, ...this.borrowers.keys()]) child.kill();
    this.idle.clear();
  }

  private start(): ChildHandle {
    const child = this.spawn();
    child.onMessage((message) => this.borrowers.get(child)?.onMessage(message as FromChild));
    child.onExit((reason) => {
      const borrower = this.borrowers.get(child);
      this.idle.delete(child);
      this.borrowers.delete(child);
      borrower?.onExit(reason);
    });
    return child;
  }
}
