import { formatMwh, formatQuantity } from "../../../presentation/format.js";
import { CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import { formatList } from "../../../solver/case/wording.js";
import { saveNow } from "../../store/autosave.js";
import { api } from "../../store/client.js";
import { type RunRequest, startRun } from "../../store/runs.js";
import { withProgress } from "../../store/toasts.js";
import { choose } from "../dialogs/questions.js";

const WHY =
  "They come home from their last trip with more than they started with, and only feeding back could undo that.";

/** Queues a run. A fleet must end with its initial energy, which some can do only by feeding back: the planner decides. */
export async function queueRun(caseId: number, run: RunRequest): Promise<void> {
  await saveNow();
  const { policy } = run.settings;
  const raised =
    policy === "v2g"
      ? []
      : await withProgress("Checking the fleets", (signal) => api("runs.fitFleets", { caseId }, { signal }));
  if (raised.length === 0) return startRun(caseId, run);
  const changes = formatList(
    raised.map(({ id, fromMwh, toMwh }) => `${id} (${formatQuantity(fromMwh)} to ${formatMwh(toMwh)})`),
  );
  const answer = await choose(
    `${CHOICE_LABELS.policy[policy]} needs fuller batteries`,
    `A fleet must end the horizon with its initial energy. Some cannot under this policy, so the case is infeasible as it is. ${WHY}\n\nFor this run only, GridFleet can raise the initial energy of ${changes}.`,
    ["Solve as it is", "Raise it and solve"],
  );
  if (answer !== "Raise it and solve") return answer && startRun(caseId, run);
  const notes = `The initial energy was raised for ${changes}. ${WHY} The case itself is unchanged.`;
  const initialEnergies = raised.map(({ id, toMwh }) => ({ id, initialMwh: toMwh }));
  await startRun(caseId, { ...run, notes }, initialEnergies);
}
