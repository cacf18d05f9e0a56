import { join } from "node:path";
import { BrowserWindow, Menu, nativeTheme } from "electron";
import { pack } from "../../solver/case/packed.js";
import type { WorkbenchEvent } from "../workbench/protocol.js";
import { type DesktopEvent, EVENT_CHANNEL } from "./channels.js";
import { WINDOW_URL } from "./security.js";
import { recallBounds, rememberBounds } from "./window-bounds.js";

/** A page that has neither saved nor spoken after this long is hung, and must not hold the window open. */
const CLOSING_LIMIT_MS = 10_000;

/** The one window, which lets its page save before it closes. */
export class MainWindow {
  readonly window: BrowserWindow;
  private isPageReady = false;
  private readonly waiting: (WorkbenchEvent | DesktopEvent)[] = [];
  private closingTimer?: NodeJS.Timeout;

  constructor(distFolder: string) {
    const { isMaximized, ...bounds } = recallBounds();
    this.window = new BrowserWindow({
      ...bounds,
      minWidth: 1024,
      minHeight: 600,
      title: "GridFleet",
      icon: join(distFolder, "window", "icon.png"),
      backgroundColor: nativeTheme.shouldUseDarkColors ? "#191e26" : "#ffffff",
      webPreferences: {
        preload: join(distFolder, "preload.cjs"),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
        // A minimised window must still save on time.
        backgroundThrottling: false,
      },
    });
    if (isMaximized) this.window.maximize();
    const { webContents } = this.window;
    this.window.on("close", (event) => {
      rememberBounds(this.window);
      if (!this.isPageReady) return;
      event.preventDefault();
      this.closingTimer ??= setTimeout(() => this.answerClosing(true), CLOSING_LIMIT_MS);
      this.send({ kind: "closing" });
    });
    // Runs belong to this process, so a page that crashed comes back to find them still going.
    webContents.on("render-process-gone", () => {
      if (this.isPageReady) webContents.reload();
      this.isPageReady = false;
    });
    webContents.on("context-menu", (_event, { isEditable }) => {
      if (isEditable)
        Menu.buildFromTemplate([{ role: "cut" }, { role: "copy" }, { role: "paste" }, { role: "selectAll" }]).popup();
    });
    void this.window.loadURL(WINDOW_URL);
  }

  send(event: WorkbenchEvent | DesktopEvent): void {
    if ((event.kind === "file" || event.kind === "warning") && !this.isPageReady) this.waiting.push(event);
    else if (!this.window.isDestroyed()) this.window.webContents.send(EVENT_CHANNEL, pack(event));
  }

  markPageReady(): void {
    this.isPageReady = true;
    for (const event of this.waiting.splice(0)) this.send(event);
  }

  answerClosing(mayClose: boolean): void {
    clearTimeout(this.closingTimer);
    this.closingTimer = undefined;
    if (mayClose) this.window.destroy();
  }

  bringForward(): void {
    if (this.window.isDestroyed()) return;
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }
}
