import { requireValidCase } from "../../../solver/case/validate.js";
import { type ReplayedShare, type ReplayShare, replayShare } from "../../../solver/scenarios/replay-share.js";

export async function run(share: ReplayShare, onProgress: (progress: "drawn") => void): Promise<ReplayedShare> {
  return replayShare({ ...share, study: requireValidCase(share.study) }, () => onProgress("drawn"));
}
