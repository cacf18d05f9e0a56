import type { DrawProgress } from "../../../solver/case/scenario-reports.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { type Generated, generateScenarios } from "../../../solver/scenarios/generate.js";

export async function run(
  { draft, reduction }: { draft: unknown; reduction: string },
  onProgress: (progress: DrawProgress) => void,
): Promise<Generated> {
  return generateScenarios(requireValidCase(draft), { reduction }, onProgress);
}
