import type { CaseSummary } from "../../main/workbench/protocol.js";
import { EXPORTS, exportAs } from "../import/export-menu.js";
import { commitTyping, saveNow } from "../store/autosave.js";
import { duplicateCase, saveCaseFile } from "../store/cases.js";
import { openDialog } from "../store/dialogs.js";
import { redo, undo } from "../store/editing.js";
import { showStart, showTab } from "../store/navigation.js";
import { remember } from "../store/preferences.js";
import { cancelRuns, isActive } from "../store/runs.js";
import { getState, type State, type Tab } from "../store/store.js";
import { toast } from "../store/toasts.js";
import { isDesktop } from "../store/transport.js";
import { deleteCase, newCase, renameCase } from "./case-actions.js";
import { HelpDialog, type HelpTopic } from "./dialogs/help-dialog.js";
import { StorageDialog } from "./dialogs/storage-dialog.js";
import { chooseAndOpenFiles } from "./file-actions.js";
import { isMac, isTyping, showKeys } from "./keys.js";
import { solveNow, solveWithOptions } from "./runs/solving.js";
import { STUDIES } from "./studies/study-commands.js";

export interface Command {
  /** Unique, so it also serves as the command's id. */
  label: string;
  /** As Electron writes them. The first is the one that menus show. */
  keys?: string[];
  isEnabled?(state: State): boolean;
  isChecked?(state: State): boolean;
  run(): unknown;
}

export const TAB_LABELS: Record<Tab, string> = {
  data: "Data",
  network: "Network",
  scenarios: "Scenarios",
  results: "Results",
  compare: "Compare",
};

const hasCase = ({ open }: State): boolean => open !== undefined;

function onCase(label: string, run: (summary: CaseSummary) => unknown, keys?: string[]): Command {
  async function runOnOpenCase(): Promise<void> {
    await commitTyping();
    const { cases, open } = getState();
    const summary = cases.find(({ id }) => id === open?.caseId);
    if (summary) await run(summary);
  }
  return { label, keys, isEnabled: hasCase, run: runOnOpenCase };
}

function themeCommand(label: string, theme: "system" | "light" | "dark"): Command {
  return {
    label,
    isChecked: ({ preferences }) => (preferences.theme ?? "system") === theme,
    run: () => remember({ theme }),
  };
}

async function saveAndSaySo(): Promise<void> {
  await saveNow();
  toast("Saved. Edits also save by themselves.", { tone: "success" });
}

export function showStorage(): Promise<void> {
  return openDialog((close) => <StorageDialog close={close} />);
}

export function showHelp(topic: HelpTopic): Promise<void> {
  const shortcuts = Object.fromEntries(
    COMMANDS.flatMap(({ keys, label }) => (keys ? [[showKeys(keys[0]), label.replace("…", "")]] : [])),
  );
  return openDialog((close) => (
    <HelpDialog initial={topic} shortcuts={{ ...shortcuts, ...LOCAL_KEYS }} close={close} />
  ));
}

/** Keys that belong to one part of the window. */
const LOCAL_KEYS = {
  "↑ ↓": "In the sidebar: move between cases and runs",
  F2: "In the sidebar: rename. In a grid: edit the cell",
  Del: "In the sidebar: delete. In a grid: clear the cells",
  [showKeys("CmdOrCtrl+click")]: "On a run in the sidebar: compare it with the selected one",
  "Shift+arrows": "In a grid: select a range",
  [showKeys("CmdOrCtrl+C, X, V")]: "In a grid: copy, cut and paste, to and from Excel",
  [showKeys("CmdOrCtrl+D")]: "In a grid: fill down",
};

/** Every command, once: the keyboard, the native menu bar, the window's own menu and the help all read this. */
export const MENUS: Record<string, (Command | "separator")[]> = {
  File: [
    // A browser keeps Ctrl+N for itself.
    { label: "New case…", keys: isDesktop ? ["CmdOrCtrl+N"] : undefined, run: newCase },
    { label: "Open or import…", keys: ["CmdOrCtrl+O"], run: chooseAndOpenFiles },
    { label: "Examples", run: showStart },
    "separator",
    onCase("Save", saveAndSaySo, ["CmdOrCtrl+S"]),
    onCase("Save as a case file…", ({ id }) => saveCaseFile(id), ["CmdOrCtrl+Shift+S"]),
    ...EXPORTS.map(({ format, what }) =>
      onCase(`Export the case as ${what}…`, ({ id }) => exportAs({ caseId: id }, format)),
    ),
    "separator",
    onCase("Rename the case…", renameCase),
    onCase("Duplicate the case", ({ id }) => duplicateCase(id)),
    onCase("Delete the case", deleteCase),
    "separator",
    { label: "Storage and backups…", run: showStorage },
  ],
  Edit: [
    { label: "Undo", keys: ["CmdOrCtrl+Z"], run: () => (isTyping() ? document.execCommand("undo") : undo()) },
    {
      label: "Redo",
      keys: isMac ? ["CmdOrCtrl+Shift+Z"] : ["CmdOrCtrl+Y", "CmdOrCtrl+Shift+Z"],
      run: () => (isTyping() ? document.execCommand("redo") : redo()),
    },
  ],
  View: [
    ...(Object.entries(TAB_LABELS) as [Tab, string][]).map(([tab, label], index) =>
      onCase(label, () => showTab(tab), [`CmdOrCtrl+${index + 1}`]),
    ),
    "separator",
    themeCommand("Theme of the system", "system"),
    themeCommand("Light theme", "light"),
    themeCommand("Dark theme", "dark"),
  ],
  Run: [
    onCase("Solve", solveNow, ["F9"]),
    onCase("Solve with options…", solveWithOptions, ["Shift+F9"]),
    {
      label: "Cancel all runs",
      keys: ["CmdOrCtrl+."],
      isEnabled: ({ runs }) => runs.some(isActive),
      run: () => cancelRuns(getState().runs),
    },
    "separator",
    ...STUDIES.map(({ label, run }) => onCase(label, run)),
  ],
  Help: [
    { label: "Getting started", keys: ["F1"], run: () => showHelp("guide") },
    { label: "Glossary", run: () => showHelp("glossary") },
    { label: "Keyboard shortcuts", run: () => showHelp("shortcuts") },
  ],
};

export const COMMANDS: Command[] = Object.values(MENUS).flatMap((items) =>
  items.filter((item) => item !== "separator"),
);
