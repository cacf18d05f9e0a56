import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { app, dialog, ipcMain, Menu } from "electron";
import { resolveDataFolder } from "../workbench/data-folder.js";
import { openWorkbench } from "../workbench/workbench.js";
import { createSolverService } from "../workers/solver-service.js";
import { CALL_CHANNEL } from "./channels.js";
import { desktopOperations, readUserFile } from "./desktop-operations.js";
import { MainWindow } from "./main-window.js";
import { sandboxAdvice } from "./sandbox-advice.js";
import { isOwnPage, restrictWindows, serveWindowFiles } from "./security.js";
import { utilityChild } from "./utility-child.js";

/** Reads `--data FOLDER` or `--data=FOLDER`, and takes every other plain word for a file to open. */
function readCommandLine(): { dataFlag?: string; files: string[] } {
  const words = process.argv
    .slice(1)
    .join("\0")
    .replace(/(^|\0)--data\0/, "$1--data=")
    .split("\0");
  const files = words.filter((word) => word !== "" && !word.startsWith("-")).slice(process.defaultApp ? 1 : 0);
  return {
    dataFlag: words.find((word) => word.startsWith("--data="))?.slice("--data=".length),
    files: files.map((file) => resolve(file)),
  };
}

/** Chromium's own files, and with them the lock of the one instance, go with the data unless that cannot be written. */
function profileFolder(dataFolder: string): string {
  try {
    const folder = join(dataFolder, "window");
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    const digest = createHash("sha256")
      .update(app.getPath("home") + dataFolder)
      .digest("hex");
    const folder = join(tmpdir(), `gridfleet-${digest.slice(0, 12)}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return folder;
  }
}

async function start(dataFolder: string): Promise<MainWindow> {
  await app.whenReady();
  serveWindowFiles(__dirname);
  const main = new MainWindow(__dirname);
  const workbench = openWorkbench({
    dataFolder,
    examplesFolder: join(__dirname, "..", "examples"),
    solvers: createSolverService(utilityChild(join(__dirname, "child.cjs"))),
    onEvent: (event) => main.send(event),
    transportOperations: desktopOperations(main),
  });
  ipcMain.handle(CALL_CHANNEL, async (event, request: Uint8Array) => {
    if (!isOwnPage(event, main.window.webContents)) throw new Error("Only GridFleet's own page may call it.");
    return (await workbench).answer(request);
  });
  // Closing the last window quits too, so every way out passes here.
  app.on("will-quit", (event) => {
    event.preventDefault();
    void workbench.then((opened) => opened.close()).finally(() => app.exit());
  });
  console.log(`GridFleet is open. Its data is in ${dataFolder}.`);
  return main;
}

/** An AppImage's launcher adds --no-sandbox by itself where user namespaces are restricted. Returns what to say then. */
function unsandboxedAppImage(): string | undefined {
  const launcher = join(dirname(process.execPath), "AppRun");
  const isRefused = app.commandLine.hasSwitch("no-sandbox") && process.getuid?.() !== 0 && existsSync(launcher);
  return isRefused ? sandboxAdvice(process.env.APPIMAGE ?? launcher) : undefined;
}

const { dataFlag, files } = readCommandLine();
const dataFolder = resolveDataFolder(dataFlag);
app.setPath("userData", profileFolder(dataFolder));

const advice = unsandboxedAppImage();
const quits = app.commandLine.hasSwitch("quit");

if (advice) {
  console.error(advice);
  void app.whenReady().then(() => {
    dialog.showErrorBox("GridFleet's sandbox could not start", advice);
    app.exit(1);
  });
} else if (quits) {
  // Asking for the lock hands the request to the instance that holds it.
  app.requestSingleInstanceLock({ quits });
  app.exit();
} else if (app.requestSingleInstanceLock({ files })) {
  restrictWindows();
  Menu.setApplicationMenu(null);
  const started = start(dataFolder);
  const openFiles = async (paths: string[]): Promise<void> => {
    const main = await started;
    main.bringForward();
    for (const path of paths) {
      try {
        main.send({ kind: "file", file: readUserFile(path) });
      } catch (error) {
        main.send({ kind: "warning", text: (error as Error).message });
      }
    }
  };
  app.on("second-instance", (_event, _argv, _folder, data) => {
    const request = data as { files?: string[]; quits?: boolean } | null;
    if (request?.quits) app.quit();
    else void openFiles(request?.files ?? []);
  });
  app.on("open-file", (event, path) => {
    event.preventDefault();
    void openFiles([path]);
  });
  openFiles(files).catch((error: Error) => {
    dialog.showErrorBox("GridFleet could not start", error.message);
    app.exit(1);
  });
} else {
  console.log("GridFleet is already open, and has been brought to the front.");
  app.exit();
}
