import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { _electron } from "playwright-core";
import { watchErrors } from "./app.js";
import { endGroup } from "./processes.js";
import { ROOT } from "./server.js";

/** The folder of Electron's runtime: the override, or the official one once it has been downloaded. */
export const RUNTIME = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(ROOT, "node_modules/electron/dist");

const TEST_MAIN = "test/e2e/support/test-main.cjs";
const hasXvfb = existsSync("/usr/bin/Xvfb");
export const canRunDesktop =
  process.platform === "linux" && existsSync(join(RUNTIME, "electron")) && (hasXvfb || !!process.env.DISPLAY);

/** A display of our own where there is Xvfb, so that no window opens in the developer's face. */
export async function openDisplay() {
  if (!hasXvfb) return { name: process.env.DISPLAY, close: () => {} };
  const server = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [number] = await once(server.stdout, "data");
  return { name: `:${String(number).trim()}`, close: () => server.kill() };
}

/** Packages the built application as it ships, but with a way in for Playwright. Returns the executable. */
export async function packageApp(folder) {
  const config = join(folder, "builder.json");
  const overrides = {
    extends: join(ROOT, "electron-builder.yml"),
    directories: { output: folder },
    electronDist: RUNTIME,
    electronFuses: { enableNodeCliInspectArguments: true },
    extraMetadata: { main: TEST_MAIN },
    files: [TEST_MAIN],
  };
  writeFileSync(config, JSON.stringify(overrides));
  const builder = join(ROOT, "node_modules/electron-builder/cli.js");
  await promisify(execFile)(process.execPath, [builder, "--linux", "--dir", "--config", config], {
    cwd: ROOT,
    env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
  });
  return join(
    folder,
    process.arch === "x64" ? "linux-unpacked" : `linux-${process.arch}-unpacked`,
    "gridfleet-desktop",
  );
}

export async function launchDesktop(executablePath, display, dataFolder) {
  const electron = await _electron.launch({
    executablePath,
    args: ["--no-sandbox", "--disable-gpu", "--data", dataFolder],
    env: { ...process.env, DISPLAY: display.name },
    colorScheme: null,
    timeout: 90_000,
  });
  const main = electron.process();
  const exited = once(main, "exit");
  electron.context().setDefaultTimeout(60_000);
  await electron.evaluate(() => globalThis.letWindowOpen());
  const page = await electron.firstWindow();
  const errors = watchErrors(page);
  await page.locator("main").waitFor();
  const askToClose = () =>
    electron.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()));
  return {
    electron,
    page,
    errors,
    exited,
    askToClose,
    /** Closes the window as its close button does, and waits until the process has ended. */
    async close() {
      await askToClose();
      await exited;
    },
    async kill() {
      main.kill("SIGKILL");
      await exited;
    },
    /** Chromium's helpers outlive the main process for a moment, and go on writing to the data folder. */
    endAll: () => endGroup(main.pid),
    /** The page sends its menus just after its first screen, so this waits for them. */
    chooseMenu: (label) =>
      electron.evaluate(async ({ Menu }, id) => {
        while (!Menu.getApplicationMenu()?.getMenuItemById(id)?.enabled)
          await new Promise((resume) => setTimeout(resume, 10));
        Menu.getApplicationMenu().getMenuItemById(id).click();
      }, label),
  };
}
