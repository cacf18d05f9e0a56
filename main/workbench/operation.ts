import { z } from "zod";
import type { Storage } from "../../db/storage.js";
import { type CaseDraft, toDraft } from "../../solver/case/draft.js";
import type { SolverService } from "../workers/solver-service.js";
import type { FileData } from "./protocol.js";
import type { RunQueue } from "./run-queue.js";
import type { Workspace } from "./workspace.js";

z.config({ jitless: true });

export interface Context {
  /** Throws the reason if the database could not be opened, as does `queue`. */
  readonly storage: Storage;
  readonly queue: RunQueue;
  readonly workspace: Workspace;
  readonly solvers: SolverService;
  readonly examplesFolder: string;
  /** Aborted when the window cancels this call, or the application quits. */
  readonly signal: AbortSignal;
  /** Reaches the `onProgress` of the window's call. */
  readonly onProgress: (progress: unknown) => void;
}

export interface Operation<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  run(input: z.output<Schema>, context: Context): Promise<Output>;
}

export function operation<Schema extends z.ZodType, Output>(
  input: Schema,
  run: (input: z.output<Schema>, context: Context) => Promise<Output>,
): Operation<Schema, Output> {
  return { input, run };
}

export const noInput = z.undefined();
export const idSchema = z.number().int().positive();
export const draftSchema = z.custom<CaseDraft>().transform((draft) => toDraft(draft));
export const fileSchema: z.ZodType<FileData, FileData> = z.strictObject({
  name: z.string().min(1).max(1000),
  bytes: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array, "must be bytes"),
});
