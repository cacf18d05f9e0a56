import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { folderForTest } from "../db/support.js";
import { openExample, runList, saved, showTab, solve, solveButton } from "./support/app.js";
import { canRunDesktop, launchDesktop, openDisplay, packageApp, RUNTIME } from "./support/desktop.js";
import { plannersJourney } from "./support/journey.js";
import { signalAll, stillAlive } from "./support/processes.js";
import { GRIDFLEET, ROOT, removeFolder, scratchFolder } from "./support/server.js";
import { cellAt, typeCells } from "./support/sheets.js";

if (!canRunDesktop)
  console.warn("Skipping the packaged application: it needs Linux, a display or Xvfb, and Electron's runtime.");

describe.runIf(canRunDesktop)("the application packaged by electron-builder", () => {
  let folder: string;
  let executable: string;
  let display: Awaited<ReturnType<typeof openDisplay>>;

  beforeAll(async () => {
    folder = scratchFolder();
    display = await openDisplay();
    executable = await packageApp(folder);
  });
  afterAll(() => {
    display?.close();
    removeFolder(folder);
  });

  async function launch(dataFolder) {
    const app = await launchDesktop(executable, display, dataFolder);
    onTestFinished(app.endAll);
    return app;
  }

  const solverPids = ({ electron }) =>
    electron.evaluate(({ app }) =>
      app.getAppMetrics().flatMap(({ name, pid }) => (name === "GridFleet solver" ? [pid] : [])),
    );

  test("a planner edits, solves, compares, quits and finds everything again", async () => {
    const dataFolder = folderForTest();
    await plannersJourney(
      () => launch(dataFolder),
      async (app) => (await solverPids(app)).length,
    );
  });

  test("the page has no Node, cannot leave or open windows, and other pages get no answer", async () => {
    const { page, electron } = await launch(folderForTest());
    expect(await page.evaluate("[typeof require, typeof process, Object.keys(gridfleet)]")).toEqual([
      "undefined",
      "undefined",
      ["call", "listen"],
    ]);
    const preferences = await electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    const inlineScript =
      "document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' })); window.ran";
    expect(await page.evaluate(inlineScript)).toBeUndefined();
    expect(await page.evaluate("window.open('icon.svg')")).toBeNull();

    const wasStopped = await electron.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      void webContents.executeJavaScript("location.href = 'icon.svg'");
      return new Promise((resolve) => webContents.once("will-navigate", (event) => resolve(event.defaultPrevented)));
    });
    expect(wasStopped).toBe(true);

    const answer = await electron.evaluate(async ({ app, BrowserWindow }) => {
      const other = new BrowserWindow({
        show: false,
        webPreferences: { preload: `${app.getAppPath()}/dist/preload.cjs` },
      });
      await other.loadURL("gridfleet://window/icon.svg");
      return other.webContents.executeJavaScript("gridfleet.call(new Uint8Array()).catch((error) => error.message)");
    });
    expect(answer).toContain("Only GridFleet's own page may call it");
  });

  test("menus, dialogs and a second start reach the window, and quitting keeps its size and the cell being typed", async () => {
    const dataFolder = folderForTest();
    const app = await launch(dataFolder);
    const { page, electron } = app;
    const [source, target] = [join(ROOT, "examples/six-bus.json"), join(dataFolder, "saved.json")];
    await electron.evaluate(
      ({ dialog, BrowserWindow }, [source, target]) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [source] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: target });
        BrowserWindow.getAllWindows()[0].setSize(1333, 777);
      },
      [source, target],
    );
    await app.chooseMenu("Open or import…");
    await cellAt(page, 0, 0).waitFor();
    await app.chooseMenu("Save as a case file…");
    await page.getByText(`Saved ${target}`).waitFor();
    expect(JSON.parse(readFileSync(target, "utf8"))).toEqual(JSON.parse(readFileSync(source, "utf8")));

    await page.getByRole("button", { name: "Solve with options…" }).click();
    await page.getByText("Advanced").click();
    await page.getByRole("combobox", { name: "Engine" }).selectOption("HiGHS");
    await page.getByRole("dialog").getByRole("button", { name: "Solve" }).click();
    await runList(page).getByText("$477,011").waitFor();

    const env = { ...process.env, DISPLAY: display.name, ELECTRON_OVERRIDE_DIST_PATH: RUNTIME };
    const { stdout } = await promisify(execFile)(process.execPath, [GRIDFLEET, "start", "--data", dataFolder], { env });
    expect(stdout).toContain("already open");
    await promisify(execFile)(executable, ["--no-sandbox", `--data=${dataFolder}`, target], { env });
    await page.getByRole("heading", { name: "Six-bus week (2)" }).waitFor();

    await cellAt(page, 0, 0).click();
    await typeCells(page, "Half typed");
    await app.close();
    const reopened = await launch(dataFolder);
    expect(await cellAt(reopened.page, 0, 0).innerText()).toBe("Half typed");
    expect(await reopened.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual(
      [1333, 777],
    );
  });

  test("quitting during a run asks first, and a kill leaves it interrupted with everything else in place", async () => {
    const dataFolder = folderForTest();
    const app = await launch(dataFolder);
    const { page } = app;
    await openExample(page);
    await solve(page);
    await showTab(page, "Data");
    await cellAt(page, 0, 0).click();
    await typeCells(page, "Buses\n");
    await saved(page);
    const solvers = await solverPids(app);
    signalAll(solvers, "SIGSTOP");
    await solveButton(page).click();
    await page.getByRole("region", { name: "Progress" }).waitFor();
    await app.askToClose();
    await page.getByRole("dialog", { name: "Quit GridFleet?" }).getByRole("button", { name: "Cancel" }).click();
    await app.kill();
    signalAll(solvers, "SIGCONT");
    await expect.poll(() => stillAlive(solvers)).toEqual([]);

    const reopened = await launch(dataFolder);
    await reopened.page.getByRole("heading", { name: "This run was interrupted" }).waitFor();
    await reopened.page.getByRole("button", { name: "Run again" }).click();
    await expect
      .poll(() => runList(reopened.page).locator(".side-figure").allInnerTexts())
      .toEqual(["$477,011", "Interrupted", "$477,011"]);
    await showTab(reopened.page, "Data");
    expect(await cellAt(reopened.page, 0, 0).innerText()).toBe("Buses");
  });
});
