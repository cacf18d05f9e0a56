import { Braces, Copy, Pencil, Trash2 } from "lucide";
import type { CaseSummary } from "../../main/workbench/protocol.js";
import { emptyDraft } from "../../solver/case/draft.js";
import { exportItems } from "../import/export-menu.js";
import { createCase, deleteWithUndo, duplicateCase, saveCaseFile } from "../store/cases.js";
import { edit } from "../store/editing.js";
import { showCase } from "../store/navigation.js";
import type { MenuItem } from "../ui/menu.js";
import { askName } from "./dialogs/questions.js";

export async function newCase(): Promise<void> {
  const name = await askName({ title: "New case", action: "Create", initial: "Untitled case" });
  if (name) await createCase(emptyDraft(name));
}

export async function renameCase({ id, name: initial }: CaseSummary): Promise<void> {
  const name = await askName({ title: "Rename the case", action: "Rename", initial });
  if (!name || name === initial) return;
  await showCase(id);
  edit("Rename the case", (draft) => ({ ...draft, name }));
}

export function deleteCase({ id, name }: CaseSummary): Promise<void> {
  return deleteWithUndo({ table: "cases", id }, name);
}

export function caseMenu(summary: CaseSummary): MenuItem[] {
  return [
    { label: "Rename…", icon: Pencil, shortcut: "F2", run: () => renameCase(summary) },
    { label: "Duplicate", icon: Copy, run: () => duplicateCase(summary.id) },
    "separator",
    { label: "Save as a case file…", icon: Braces, run: () => saveCaseFile(summary.id) },
    ...exportItems({ caseId: summary.id }),
    "separator",
    { label: "Delete", icon: Trash2, shortcut: "Del", run: () => deleteCase(summary) },
  ];
}
