import { app, type IpcMainInvokeEvent, protocol, session, type WebContents } from "electron";
import { readWindowAsset } from "../workbench/window-assets.js";

const SCHEME = "gridfleet";
export const WINDOW_URL = `${SCHEME}://window/`;
const PERMITTED = new Set(["clipboard-read", "clipboard-sanitized-write"]);

/** Must be called before the application is ready. */
export function restrictWindows(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on("web-contents-created", (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
    // The page may only reload itself.
    contents.on("will-navigate", (event, url) => url !== WINDOW_URL && event.preventDefault());
    contents.on("will-attach-webview", (event) => event.preventDefault());
  });
}

/** Serves the window's own files, and lets it reach nothing else. */
export function serveWindowFiles(distFolder: string): void {
  const { defaultSession } = session;
  protocol.handle(SCHEME, async ({ url }) => {
    const asset = url.startsWith(WINDOW_URL)
      ? await readWindowAsset(distFolder, url.slice(WINDOW_URL.length))
      : undefined;
    return asset ? new Response(asset.content, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
  const urls = ["http://*/*", "https://*/*", "ws://*/*", "wss://*/*", "file://*/*"];
  defaultSession.webRequest.onBeforeRequest({ urls }, (_request, respond) => respond({ cancel: true }));
  defaultSession.setPermissionRequestHandler((_contents, permission, respond) => respond(PERMITTED.has(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => PERMITTED.has(permission));
  // The spelling checker would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}

/** Whether a call comes from the top frame of our own window, showing our own page. */
export function isOwnPage({ sender, senderFrame }: IpcMainInvokeEvent, contents: WebContents): boolean {
  return sender === contents && senderFrame === contents.mainFrame && senderFrame.url === WINDOW_URL;
}
