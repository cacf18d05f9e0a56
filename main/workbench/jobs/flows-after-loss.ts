import { pack } from "../../../solver/case/packed.js";
import { flowsAfterLoss } from "../../../solver/network/security.js";
import { type PackedRun, unpackRun } from "../packed-run.js";

export async function run(job: PackedRun & { lineId: string }): Promise<Uint8Array> {
  const { study, result } = unpackRun(job);
  return pack(flowsAfterLoss(study, result, job.lineId));
}
