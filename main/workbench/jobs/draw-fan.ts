import type { Fan } from "../../../solver/case/scenario-reports.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { drawFan } from "../../../solver/scenarios/fan.js";

export async function run(draft: unknown): Promise<Fan> {
  return drawFan(requireValidCase(draft));
}
