import type { RunSummary } from "../../../main/workbench/protocol.js";
import { hasResult } from "../../store/runs.js";
import type { State } from "../../store/store.js";

/** The runs that the planner chose, or else the open case's last two results. */
export function comparedRuns({ runs, comparedIds, open }: Pick<State, "runs" | "comparedIds" | "open">): RunSummary[] {
  const chosen = comparedIds.flatMap((id) => runs.find((run) => run.id === id) ?? []);
  return chosen.length > 0 ? chosen : runs.filter((run) => run.caseId === open?.caseId && hasResult(run)).slice(-2);
}
