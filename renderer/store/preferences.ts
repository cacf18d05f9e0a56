import type { Preferences } from "../../main/workbench/operations/workspace.js";
import { api } from "./client.js";
import { getState, setState, subscribe } from "./store.js";
import { isDesktop } from "./transport.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

export function applyTheme(): void {
  const choice = getState().preferences.theme ?? "system";
  const theme = choice === "system" ? (prefersDark.matches ? "dark" : "light") : choice;
  document.documentElement.dataset.theme = theme;
  setState({ theme });
  if (isDesktop) void api("desktop.setTheme", { theme: choice });
}

/** A preference that cannot be stored still holds for this launch, and is not worth a message. */
export function remember(change: Preferences): void {
  setState({ preferences: { ...getState().preferences, ...change } });
  if (change.theme) applyTheme();
  api("preferences.set", change).catch(() => {});
}

/** Follows the system's theme, and notes where the planner is, so that the next launch opens there. */
export function followPreferences(): void {
  prefersDark.addEventListener("change", applyTheme);
  subscribe(() => {
    const { open, tab, runId, studyId, comparedIds, preferences } = getState();
    const location = { caseId: open?.caseId, tab, runId, studyId, comparedIds };
    if (JSON.stringify(location) !== JSON.stringify(preferences.location)) remember({ location });
  });
}
