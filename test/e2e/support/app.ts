import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { launchBrowser } from "./browser.js";
import { removeFolder, scratchFolder, startServer } from "./server.js";

/** Gathers what the page throws or logs as an error, content policy violations among it. */
export function watchErrors(page) {
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  return errors;
}

/** The built application in Chromium, on a scratch data folder unless one is given. */
export async function launchApp({
  dataFolder = undefined,
  width = 1280,
  height = 720,
  theme = "light",
  ...serverOptions
} = {}) {
  const folder = dataFolder ?? scratchFolder();
  const [server, browser] = await Promise.all([startServer(folder, serverOptions), launchBrowser()]);
  const context = await browser.newContext({
    viewport: { width, height },
    colorScheme: theme,
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const errors = watchErrors(page);
  await page.goto(server.url);
  await page.locator("main").waitFor();
  return {
    page,
    server,
    errors,
    dataFolder: folder,
    async close() {
      await browser.close();
      await server.stop();
      if (!dataFolder) removeFolder(folder);
    },
  };
}

export const showTab = (page, name) => page.getByRole("tablist", { name: "Views" }).getByRole("tab", { name }).click();
/** The controls that switch between the parts of the open view. */
export const viewParts = (page) => page.locator('#tab-panel [role="tab"], #tab-panel [aria-label^="Part of"] > button');
export const runList = (page) => page.locator(".side-run");
export const saved = (page) => page.locator(".save-state.saved").waitFor();

export async function openExample(page, name = "Six-bus week") {
  await page.getByRole("button", { name: "GridFleet", exact: true }).click();
  await page.locator(".tile", { has: page.getByText(name, { exact: true }) }).click();
  await page.locator(".case-header").waitFor();
}

/** Opens a case file by its path, or a case given as an object, and waits until it is the open case. */
export async function openCase(page, source) {
  const count = await page.locator(".side-cases > li").count();
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Add a case" }).click();
  await page.getByRole("menuitem", { name: "Open or import" }).click();
  await (await chooser).setFiles(
    typeof source === "string"
      ? source
      : { name: "case.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(source)) },
  );
  await page.locator(".side-cases > li").nth(count).waitFor();
}

/** Does `action`, and waits until the `count` runs that it queues have ended. */
export async function awaitRuns(page, count, action) {
  const before = await runList(page).count();
  await action();
  await runList(page)
    .nth(before + count - 1)
    .waitFor();
  await page.locator(".queue-status").waitFor({ state: "detached", timeout: 110_000 });
  await page.locator(".loading").waitFor({ state: "detached" });
}

export const solveButton = (page) => page.locator(".case-header").getByRole("button", { name: "Solve", exact: true });
export const solve = (page) => awaitRuns(page, 1, () => solveButton(page).click());

export async function renameCase(page, name) {
  await page.locator(".side-cases > li > .side-item > [aria-current]").press("F2");
  await page.getByRole("dialog").getByLabel("Name").fill(name);
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { level: 1, name }).waitFor();
}

/** The content of the file that `action` makes the browser download. */
export async function downloadOf(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

/** `name` is "What is V2G worth?" or "Centralised against decomposed". */
export const runStudy = (page, name) =>
  awaitRuns(page, 3, async () => {
    await page.getByRole("button", { name: "Studies" }).click();
    await page.getByRole("menuitem", { name }).click();
  });

/** What axe finds wrong with the page as it stands, one line each. */
export async function axeViolations(page) {
  if (!(await page.evaluate("'axe' in window")))
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const violations = await page.evaluate(
    "axe.run({ preload: false, resultTypes: ['violations'] }).then((found) => found.violations)",
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
}
