import type { StoredRun } from "../../db/runs.js";
import type { Problem } from "../../solver/case/problem.js";
import type { IterationRecord, Status, SubHorizon } from "../../solver/case/result.js";

export type { Backup } from "../../db/backups.js";
export type { BinItem, BinKey } from "../../db/bin.js";
export type { CaseSummary } from "../../db/cases.js";
export type { LogLine } from "../../db/runs.js";
export type { StorageFault } from "../../db/storage-error.js";
export type { StoredStudy } from "../../db/studies.js";

export interface FileData {
  name: string;
  bytes: Uint8Array;
}

export type RunState = Status | "queued" | "running" | "interrupted";

export interface RunSummary extends StoredRun {
  state: RunState;
  /** Why the finished run is still only in memory. It is tried again until it is stored. */
  saveFault?: string;
}

/** How far a running run has come. */
export interface LiveProgress {
  runId: number;
  startedAt: number;
  phase: string;
  /** From 0 to 1. */
  fraction: number;
  subHorizons: (SubHorizon & { state: "waiting" | "solving" | "done" })[];
  history: IterationRecord[];
  /** The best schedule so far that has passed the audit. */
  schedule?: { cost: number; gap: number };
  notes: string[];
}

export type WorkbenchEvent =
  | { kind: "run"; run: RunSummary }
  | { kind: "progress"; progress: LiveProgress }
  | { kind: "callProgress"; callId: string; progress: unknown }
  | { kind: "warning"; text: string };

/** Both transports carry these two, packed. */
export interface Request {
  name: string;
  input?: unknown;
  /** Given when the window wants progress, or may cancel. */
  callId?: string;
}

export type Reply = { output: unknown } | { error: { name: string; message: string; problems?: Problem[] } };
