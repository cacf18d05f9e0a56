import type { CaseSummary } from "../../main/workbench/protocol.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { patchBetween } from "../../solver/case/draft-patch.js";
import { api } from "./client.js";
import { getState, setState } from "./store.js";
import { messageOf } from "./toasts.js";

/** Long enough to join a burst of keystrokes, too short to notice. */
const SAVE_AFTER_MS = 120;
const RETRY_AFTER_MS = 2000;

const unsaved = new Map<number, CaseDraft>();
/** What the database is known to hold of each case. */
const stored = new Map<number, { draft: CaseDraft; fingerprint: string }>();
let timer: number | undefined;
let saving: Promise<void> = Promise.resolve();

export function hasUnsavedEdits(): boolean {
  return unsaved.size > 0;
}

export function scheduleSave(caseId: number, draft: CaseDraft): void {
  unsaved.set(caseId, draft);
  if (getState().save.state === "saved") setState({ save: { state: "saving" } });
  timer ??= window.setTimeout(() => void saveNow().catch(() => {}), SAVE_AFTER_MS);
}

export function noteStored(caseId: number, draft: CaseDraft): void {
  const summary = getState().cases.find(({ id }) => id === caseId);
  if (summary) stored.set(caseId, { draft, fingerprint: summary.fingerprint });
}

/** Sends only what changed, since packing a large case would hold up the window. After a failure it sends the whole. */
async function save(caseId: number, draft: CaseDraft): Promise<CaseSummary> {
  const base = stored.get(caseId);
  stored.delete(caseId);
  const patched =
    base &&
    (await api("cases.patch", { caseId, fingerprint: base.fingerprint, patch: patchBetween(base.draft, draft) }));
  const summary = patched ?? (await api("cases.save", { caseId, draft }));
  stored.set(caseId, { draft, fingerprint: summary.fingerprint });
  return summary;
}

async function saveAll(): Promise<void> {
  for (const [caseId, draft] of [...unsaved]) {
    const summary = await save(caseId, draft);
    if (unsaved.get(caseId) === draft) unsaved.delete(caseId);
    setState({ cases: getState().cases.map((old) => (old.id === caseId ? summary : old)) });
  }
  setState({ save: { state: unsaved.size > 0 ? "saving" : "saved" } });
}

/** Resolves once every edit so far is on the disk. After a failure the edits stay in memory and are tried again. */
export function saveNow(): Promise<void> {
  window.clearTimeout(timer);
  timer = undefined;
  const attempt = saving.then(saveAll);
  saving = attempt.catch((error: unknown) => {
    setState({ save: { state: "failed", message: messageOf(error) } });
    timer ??= window.setTimeout(() => void saveNow().catch(() => {}), RETRY_AFTER_MS);
  });
  return attempt;
}

/** A cell or field that is still being typed in commits when it loses the focus. */
export async function commitTyping(): Promise<void> {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement)) return;
  focused.blur();
  // A window in the background sends no focus events of its own.
  if (!document.hasFocus())
    for (const type of ["blur", "focusout"])
      focused.dispatchEvent(new FocusEvent(type, { bubbles: type === "focusout" }));
  await new Promise((resolve) => setTimeout(resolve, 30));
}
