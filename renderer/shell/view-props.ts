import type { ComponentChildren } from "preact";
import type { RunSummary, StoredStudy } from "../../main/workbench/protocol.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import type { Place, Problem } from "../../solver/case/problem.js";
import type { Case } from "../../solver/case/schema.js";
import type { LoadedRun } from "../store/loaded-runs.js";

export type { LoadedRun };

export interface CaseViewProps {
  caseId: number;
  draft: CaseDraft;
  /** There only while the draft has no problems. */
  study?: Case;
  problems: Problem[];
  /** The cell to show. It is a new object for each `jumpTo`, also to the same place. */
  jump?: { place: Place };
}

export interface CaseAndRunViewProps extends CaseViewProps {
  /** The selected run, if it has a schedule or was found infeasible. */
  run?: LoadedRun;
}

export interface ResultsViewProps {
  run: LoadedRun;
}

export interface StudyViewProps {
  study: StoredStudy;
  runs: RunSummary[];
  /** Progress and notices, above the findings. */
  children?: ComponentChildren;
}

export interface CompareViewProps {
  /** Two or more. */
  runs: LoadedRun[];
}
