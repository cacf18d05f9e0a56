import { type Bytes, pack } from "../../solver/case/packed.js";
import type { Result } from "../../solver/case/result.js";

/** A result as it leaves its child. The main process stores the bytes unread: walking a million numbers would stall it. */
export interface PackedResult
  extends Pick<Result, "status" | "cost" | "gap" | "iterations" | "seconds" | "notes" | "causes"> {
  bytes: Bytes;
}

export function packResult(result: Result): PackedResult {
  const { status, cost, gap, iterations, seconds, notes, causes } = result;
  return { status, cost, gap, iterations, seconds, notes, causes, bytes: pack(result) };
}
