import { formatMwh, formatQuantity } from "../../../presentation/format.js";
import { CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import type { Settings } from "../../../solver/case/settings.js";
import { formatList } from "../../../solver/case/wording.js";
import { saveNow } from "../../store/autosave.js";
import { api } from "../../store/client.js";
import { type RunRequest, startRuns } from "../../store/runs.js";
import { withProgress } from "../../store/toasts.js";
import { choose } from "../dialogs/questions.js";

const WHY =
  "They come home from their last trip with more than they started with, and only feeding back could undo that.";

/**
 * Queues runs. A fleet must end with its initial energy, which some can do only by feeding back. Runs that compare
 * policies then get that energy raised, and say so in their notes. For any other run the planner decides.
 */
export async function queueRuns(caseId: number, runs: RunRequest[]): Promise<void> {
  await saveNow();
  const policies = new Set<Settings["policy"]>(runs.map(({ settings }) => settings.policy));
  const [strictPolicy] = [...policies].filter((policy) => policy !== "v2g");
  const raised = strictPolicy
    ? await withProgress("Checking the fleets", (signal) => api("runs.fitFleets", { caseId }, { signal }))
    : [];
  if (raised.length === 0) return startRuns(caseId, runs);
  const changes = formatList(
    raised.map(({ id, fromMwh, toMwh }) => `${id} (${formatQuantity(fromMwh)} to ${formatMwh(toMwh)})`),
  );
  if (policies.size === 1) {
    const answer = await choose(
      `${CHOICE_LABELS.policy[strictPolicy]} needs fuller batteries`,
      `A fleet must end the horizon with its initial energy. Some cannot under this policy, so the case is infeasible as it is. ${WHY}\n\nFor this run only, GridFleet can raise the initial energy of ${changes}.`,
      ["Solve as it is", "Raise it and solve"],
    );
    if (answer !== "Raise it and solve") return answer && startRuns(caseId, runs);
  }
  const notes = `The initial energy was raised for ${changes}. ${WHY} The case itself is unchanged.`;
  const initialEnergies = raised.map(({ id, toMwh }) => ({ id, initialMwh: toMwh }));
  await startRuns(
    caseId,
    runs.map((run) => ({ ...run, notes })),
    initialEnergies,
  );
}
