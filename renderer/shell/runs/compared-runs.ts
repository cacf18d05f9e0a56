import type { RunSummary, StoredStudy } from "../../../main/workbench/protocol.js";
import { hasResult } from "../../store/runs.js";
import type { State } from "../../store/store.js";
import { runsOfStudy } from "../../store/studies.js";

/** As many as there are colours to tell them apart. */
export const MOST_COMPARED = 8;

/** These studies are best read as a plain comparison of their runs. The others have a view of their own. */
export const isComparison = ({ definition: { kind } }: StoredStudy): boolean =>
  kind === "policies" || kind === "methods";

/** The study that Compare shows, if any. */
export const shownStudy = ({ studies, studyId }: Pick<State, "studies" | "studyId">): StoredStudy | undefined =>
  studies.find(({ id }) => id === studyId);

/** The runs of the study in view, or those that the planner chose, or else the open case's last two results. */
export function comparedRuns(
  state: Pick<State, "runs" | "comparedIds" | "open" | "studies" | "studyId">,
): RunSummary[] {
  const { runs, comparedIds, open } = state;
  const study = shownStudy(state);
  if (study) return isComparison(study) ? runsOfStudy(runs, study.id) : [];
  const chosen = comparedIds.flatMap((id) => runs.find((run) => run.id === id) ?? []);
  return chosen.length > 0 ? chosen : runs.filter((run) => run.caseId === open?.caseId && hasResult(run)).slice(-2);
}
