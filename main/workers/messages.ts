import { InputError, isInputError, type Problem } from "../../solver/case/problem.js";
import type { Result } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import type { Settings } from "../../solver/case/settings.js";
import type { solve } from "../../solver/methods/solve.js";
import type { Call, Reply } from "../../solver/methods/workers.js";

/** A child works as a host of actors, or as the runner of one job, which may coordinate solves. */
export type ToChild =
  | { kind: "open"; study: Case }
  | { kind: "calls"; calls: Call[] }
  | { kind: "close" }
  | { kind: "enough" }
  | { kind: "fromWorker"; worker: number; message: unknown }
  | { kind: "workerExit"; worker: number; reason: string }
  | { kind: "job"; name: string; input: unknown };

export type FromChild =
  | { kind: "replies"; replies: (Reply | { fault: Fault })[] }
  | { kind: "toWorker"; worker: number; message: unknown }
  | { kind: "killWorker"; worker: number }
  | { kind: "progress"; progress: unknown }
  | { kind: "done"; value: unknown }
  | { kind: "fault"; fault: Fault };

/** What a child offers its job: the third argument of `run`. */
export interface JobTools {
  /** Solves with this child as the coordinator. `workers: undefined` keeps all the work in this process. */
  solve(study: Case, settings: Settings, options?: Parameters<typeof solve>[2]): Promise<Result>;
  /** Aborted when the task is asked to end with what it has. */
  enough: AbortSignal;
}

/** An error as plain data, because a message drops an error's own fields. */
export interface Fault {
  message: string;
  /** Present for an `InputError`. */
  problems?: Problem[];
}

export function toFault(error: unknown): Fault {
  if (isInputError(error)) return { message: error.message, problems: error.problems };
  return { message: error instanceof Error ? error.message : String(error) };
}

export function fromFault({ message, problems }: Fault): Error {
  return problems ? new InputError(message, problems) : new Error(message);
}

export function describeExit(reason: string): string {
  return `A solver process ended unexpectedly (${reason}). It may have run out of memory, or been ended from outside.`;
}
