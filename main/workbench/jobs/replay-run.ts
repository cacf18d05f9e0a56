import type { Result } from "../../../solver/case/result.js";
import type { DrawProgress, ReplayReport } from "../../../solver/case/scenario-reports.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { type ReplayOptions, replay } from "../../../solver/scenarios/replay.js";

export async function run(
  { study, result, options }: { study: unknown; result: Result; options: ReplayOptions },
  onProgress: (progress: DrawProgress) => void,
): Promise<ReplayReport> {
  return replay(requireValidCase(study), result, options, onProgress);
}
