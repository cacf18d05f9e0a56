import "./ui/theme.css";
import "./ui/base.css";
import "./ui/controls.css";
import "./ui/popups.css";
import "./shell/shell.css";
import "./shell/sidebar.css";
import "./shell/overlays.css";
import "./shell/start-screen.css";
import "./shell/runs/runs.css";
import "./shell/dialogs/dialogs.css";
import { render } from "preact";
import { App } from "./shell/app.js";
import { handleEvent } from "./shell/events.js";
import { listenForShortcuts, mirrorNativeMenus } from "./shell/run-commands.js";
import { preloadViews } from "./shell/views.js";
import { commitTyping, hasUnsavedEdits, saveNow } from "./store/autosave.js";
import { api, listen } from "./store/client.js";
import { showCase } from "./store/navigation.js";
import { applyTheme, followPreferences } from "./store/preferences.js";
import { refreshLists, takeLists } from "./store/runs.js";
import { getState, setState, subscribe } from "./store/store.js";
import { messageOf, reportError } from "./store/toasts.js";
import { isDesktop } from "./store/transport.js";

/** A browser tab cannot wait for a save as it closes, so it starts one and has the browser ask. */
function guardUnsavedEdits(): void {
  addEventListener("beforeunload", (event) => {
    void commitTyping();
    if (!hasUnsavedEdits()) return;
    void saveNow();
    event.preventDefault();
  });
}

/** Events are missed while the connection is down, as when the machine sleeps. */
function catchUpAfterReconnecting(): void {
  let wasLost = false;
  subscribe(() => {
    const { connection } = getState();
    if (wasLost && connection === "open") void refreshLists();
    wasLost = connection === "lost";
  });
}

/** Opens where the planner left off. */
async function restore(): Promise<void> {
  const overview = await api("workspace.overview");
  const { version, fault, preferences, cases } = overview;
  setState({ version, fault, preferences });
  takeLists(overview);
  const { caseId, ...where } = preferences.location ?? {};
  if (caseId && cases.some(({ id }) => id === caseId)) await showCase(caseId, where).catch(reportError);
}

async function start(): Promise<void> {
  addEventListener("unhandledrejection", ({ reason }) => reportError(reason));
  await listen(handleEvent);
  await restore().catch((error: unknown) =>
    setState({ fault: { kind: "unavailable", message: messageOf(error), isOpen: false } }),
  );
  applyTheme();
  render(<App />, document.body);
  followPreferences();
  listenForShortcuts();
  if (isDesktop) {
    mirrorNativeMenus();
    await api("desktop.ready");
  } else {
    guardUnsavedEdits();
    catchUpAfterReconnecting();
  }
  await preloadViews();
  await api("workspace.warmUp");
}

void start();
