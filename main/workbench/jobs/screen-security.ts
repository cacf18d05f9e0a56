import type { SecurityReport } from "../../../solver/case/result.js";
import { screenSecurity } from "../../../solver/network/security.js";
import { type PackedRun, unpackRun } from "../packed-run.js";

export async function run(job: PackedRun): Promise<SecurityReport> {
  const { study, result } = unpackRun(job);
  return screenSecurity(study, result);
}
