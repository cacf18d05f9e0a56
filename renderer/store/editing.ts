import type { CaseDraft } from "../../solver/case/draft.js";
import { type Validated, validateCase } from "../../solver/case/validate.js";
import { noteStored, scheduleSave } from "./autosave.js";
import { getState, type OpenCase, setState, type Tab } from "./store.js";

interface Step {
  label: string;
  draft: CaseDraft;
  /** Where the edit was made, so that undoing it can be seen. */
  tab: Tab;
}

interface History {
  draft: CaseDraft;
  past: Step[];
  future: Step[];
}

/** Drafts share every row that an edit left alone, so a step costs little more than the list of its table. */
const MOST_STEPS = 500;
const MOST_LISTED_ROWS = 10_000_000;

const mostSteps = ({ sessions = [], fleets }: CaseDraft): number =>
  Math.min(MOST_STEPS, Math.ceil(MOST_LISTED_ROWS / (sessions.length + fleets.length)));

/** Each case keeps its history while the planner looks at others. */
const histories = new Map<number, History>();

let lastValid: Validated | undefined;

function describe(caseId: number, { draft, past, future }: History): OpenCase {
  const { study, problems } = validateCase(draft, lastValid);
  if (study) lastValid = { input: draft, study };
  return { caseId, draft, study, problems, undoLabel: past.at(-1)?.label, redoLabel: future.at(-1)?.label };
}

/** The newest draft of a case that was opened before, saved or not. */
export function draftInMemory(caseId: number): CaseDraft | undefined {
  return histories.get(caseId)?.draft;
}

export function beginEditing(caseId: number, storedDraft: CaseDraft): OpenCase {
  if (!histories.has(caseId)) noteStored(caseId, storedDraft);
  const history = histories.get(caseId) ?? { draft: storedDraft, past: [], future: [] };
  histories.set(caseId, history);
  return describe(caseId, history);
}

function advance(next: (history: History, tab: Tab) => (History & { tab?: Tab }) | undefined): void {
  const { open, tab, cases } = getState();
  const history = open && histories.get(open.caseId);
  const changed = history && next(history, tab);
  if (!open || !changed) return;
  const { caseId } = open;
  const { name } = changed.draft;
  histories.set(caseId, changed);
  scheduleSave(caseId, changed.draft);
  setState({
    open: describe(caseId, changed),
    tab: changed.tab ?? tab,
    cases:
      name === open.draft.name
        ? cases
        : cases.map((summary) => (summary.id === caseId ? { ...summary, name } : summary)),
  });
}

/** Changes the open case as one step of undo, and saves it. `change` returns a new draft, or the same one to do nothing. */
export function edit(label: string, change: (draft: CaseDraft) => CaseDraft): void {
  advance(({ draft, past }, tab) => {
    const changed = change(draft);
    if (changed === draft) return undefined;
    return { draft: changed, past: [...past, { label, draft, tab }].slice(-mostSteps(changed)), future: [] };
  });
}

export function undo(): void {
  advance(({ draft, past, future }) => {
    const step = past.at(-1);
    return (
      step && { draft: step.draft, tab: step.tab, past: past.slice(0, -1), future: [...future, { ...step, draft }] }
    );
  });
}

export function redo(): void {
  advance(({ draft, past, future }) => {
    const step = future.at(-1);
    return (
      step && { draft: step.draft, tab: step.tab, past: [...past, { ...step, draft }], future: future.slice(0, -1) }
    );
  });
}
