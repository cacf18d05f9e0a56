import { CircleStop, Pencil, RotateCw, Trash2 } from "lucide";
import type { StoredStudy } from "../../../main/workbench/protocol.js";
import { EXPORTS } from "../../import/export-menu.js";
import { deleteWithUndo } from "../../store/cases.js";
import { api } from "../../store/client.js";
import { saveFile } from "../../store/files.js";
import { isActive } from "../../store/runs.js";
import { getState } from "../../store/store.js";
import { cancelStudy, lacksAnswer, renameStudy, resumeStudy, runsOfStudy } from "../../store/studies.js";
import { withProgress } from "../../store/toasts.js";
import type { MenuItem } from "../../ui/menu.js";
import { askName } from "../dialogs/questions.js";

export async function askStudyName(study: StoredStudy): Promise<void> {
  const name = await askName({ title: "Rename the study", action: "Rename", initial: study.name });
  if (name && name !== study.name) await renameStudy(study, name);
}

export function deleteStudy({ id, name }: StoredStudy): Promise<void> {
  return deleteWithUndo({ table: "studies", id }, name);
}

export function studyExportItems({ id }: StoredStudy): MenuItem[] {
  return EXPORTS.map(({ format, what, icon }) => ({
    label: `Export as ${what}…`,
    icon,
    run: async () =>
      saveFile(await withProgress("Exporting", (signal) => api("studies.export", { studyId: id, format }, { signal }))),
  }));
}

export function studyMenu(study: StoredStudy): MenuItem[] {
  const runs = runsOfStudy(getState().runs, study.id);
  return [
    { label: "Rename…", icon: Pencil, shortcut: "F2", run: () => askStudyName(study) },
    runs.some(isActive)
      ? { label: "Cancel", icon: CircleStop, run: () => cancelStudy(study) }
      : { label: "Finish the study", icon: RotateCw, disabled: !runs.some(lacksAnswer), run: () => resumeStudy(study) },
    "separator",
    ...studyExportItems(study),
    "separator",
    { label: "Delete", icon: Trash2, shortcut: "Del", run: () => deleteStudy(study) },
  ];
}
