import type { CaseDraft } from "../../../solver/case/draft.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { fitForEveryPolicy, type RaisedFleet } from "../../../solver/diagnosis/policy-fit.js";

export async function run(draft: CaseDraft): Promise<RaisedFleet[]> {
  return fitForEveryPolicy(requireValidCase(draft, draft.name)).raised;
}
