import { unpack } from "../../solver/case/packed.js";
import type { Result } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import type { Context } from "./operation.js";

/** A run as it is stored, on its way to a job. The main process only relays the bytes. */
export interface PackedRun {
  study: Uint8Array;
  result: Uint8Array;
}

export async function packedRun({ queue }: Context, runId: number): Promise<PackedRun> {
  return { study: await queue.packedInputs(runId), result: await queue.packedResult(runId) };
}

export function unpackRun({ study, result }: PackedRun): { study: Case; result: Result } {
  return { study: unpack<Case>(study), result: unpack<Result>(result) };
}
