/**
 * Measures the window: the first screen, opening and scrolling each view on large cases, cancelling,
 * and 200 stored runs. Run it after `npm run build`, while nothing else runs.
 *
 * Usage: npx tsx test/bench/window.ts [first-screen] [many-runs] [CASE…], with names as in cases.ts. The default is all.
 */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launchApp, openCase, showTab, solve, solveButton, viewParts } from "../e2e/support/app.js";
import { launchBrowser } from "../e2e/support/browser.js";
import { canRunDesktop, launchDesktop, openDisplay, packageApp } from "../e2e/support/desktop.js";
import { removeFolder, scratchFolder, startServer } from "../e2e/support/server.js";
import { hasShared } from "../support/shared.js";
import { casePath } from "./cases.js";

const REPEATS = 5;
const LARGE_CASES = ["ieee118-100-fleets", "goc2000", "ieee118+10000-vehicles", "ieee118+100000-sessions"];
const quantile = (values, share) => [...values].sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];
const report = (what, text) => console.log(`${what.padEnd(52)}${text}`);
const ms = (value) => `${Math.round(value)} ms`.padStart(8);

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

async function median(measure) {
  const times = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) times.push(await measure());
  return ms(quantile(times, 0.5));
}

/** From starting the process until `selector` shows, with the browser already open. */
async function startInBrowser(dataFolder, selector) {
  const browser = await launchBrowser();
  const time = await median(async () => {
    const page = await browser.newPage();
    const start = performance.now();
    const server = await startServer(dataFolder);
    await page.goto(server.url, { waitUntil: "commit" });
    await page.waitForFunction((wanted) => document.querySelector(wanted), selector);
    const elapsed = performance.now() - start;
    await Promise.all([page.close(), server.stop()]);
    return elapsed;
  });
  await browser.close();
  return time;
}

async function firstScreen(folder) {
  report("First screen, browser", await startInBrowser(join(folder, "empty"), ".examples .tile"));
  if (!canRunDesktop) return report("First screen, Electron", "skipped: no runtime");
  const [display, executable] = [await openDisplay(), await packageApp(folder)];
  const time = await median(async () => {
    const start = performance.now();
    const app = await launchDesktop(executable, display, join(folder, "empty"));
    await app.page.waitForFunction("document.querySelector('.examples .tile')");
    const elapsed = performance.now() - start;
    await app.close();
    return elapsed;
  });
  display.close();
  report("First screen, packaged Electron", time);
}

/** In the page: from the click until the view has content, is no longer loading, and its last change has been painted. */
const OPEN = `async (control) => {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  let changed = true;
  const observer = new MutationObserver(() => { changed = true; });
  observer.observe(document.querySelector("main"), { childList: true, subtree: true });
  const start = performance.now();
  let painted = start;
  control.click();
  while (performance.now() - painted < 250) {
    const wasChanged = changed;
    changed = false;
    await frame();
    if (wasChanged || changed || document.querySelector(".loading")) painted = performance.now();
  }
  observer.disconnect();
  return painted - start;
}`;

/** In the page: scrolls whatever has the farthest to go by 40 px a frame, and returns the frames' lengths. */
const SCROLL = `(async () => {
  const room = (element) => (/auto|scroll/.test(getComputedStyle(element).overflowY) ? element.scrollHeight - element.clientHeight : 0);
  const [scroller] = [...document.querySelectorAll("main div")].sort((a, b) => room(b) - room(a));
  const frames = [];
  let last = await new Promise(requestAnimationFrame);
  for (let left = Math.min(60, room(scroller) / 40); left >= 1; left--) {
    scroller.scrollTop += 40;
    const now = await new Promise(requestAnimationFrame);
    frames.push(now - last);
    last = now;
  }
  scroller.scrollTop = 0;
  return frames;
})()`;

async function measureView(page, name, control) {
  const opening = await control.evaluate(new Function(`return ${OPEN}`)());
  const frames = await page.evaluate(SCROLL);
  const scrolling =
    frames.length < 5 ? "" : `   frame: median ${ms(quantile(frames, 0.5))}, 95% ${ms(quantile(frames, 0.95))}`;
  report(`  ${name}`, ms(opening) + scrolling);
}

async function largeCase(name) {
  if (!hasShared) return report(name, "skipped: no ../shared");
  const path = casePath(name);
  const { page, server, close } = await launchApp({ width: 1920, height: 1080 });
  console.log(name);
  report("  Opening the file", ms(await timed(() => openCase(page, path))));
  let isSolving = true;
  const solving = solve(page)
    .then(() => solve(page))
    .finally(() => {
      isSolving = false;
    });
  const answers = [];
  while (isSolving) {
    answers.push(await timed(() => server.api("calls.cancel", { callId: "" })));
    await sleep(20);
  }
  await solving;
  report("  Slowest answer of the main process in two runs", ms(Math.max(...answers)));

  // A fresh page, so that each view is measured the first time that it opens.
  await showTab(page, "Scenarios");
  await sleep(200);
  await page.reload();
  await sleep(2000);
  for (const tab of ["Data", "Results", "Network", "Compare", "Scenarios"]) {
    await measureView(page, tab, page.locator(".case-header").getByRole("tab", { name: tab }));
    for (const part of (await viewParts(page).all()).slice(1))
      await measureView(page, `  ${(await part.innerText()).split("\n")[0]}`, part);
  }

  await solveButton(page).click();
  const cancel = page.getByRole("button", { name: "Cancel the running run" });
  await cancel.waitFor();
  await sleep(150);
  report("  Cancelling a run", ms(await cancel.evaluate(new Function(`return ${OPEN}`)())));
  await close();
}

async function manyRuns(dataFolder) {
  const server = await startServer(dataFolder);
  await server.api("examples.open", { file: "ieee118.json" });
  const runs = Array.from({ length: 100 }, () => ({ name: "Run", settings: {} }));
  for (const _ of [1, 2]) await server.api("runs.start", { caseId: 1, runs });
  await server.api("preferences.set", { location: { caseId: 1, tab: "data", comparedIds: [] } });
  while (!(await server.api("workspace.overview")).runs.at(-1).outcome) await sleep(1000);
  const { bytes } = await server.api("storage.describe");
  await server.stop();
  report(
    `First screen with 200 runs of ieee118 (${Math.round(bytes / 1e6)} MB)`,
    await startInBrowser(dataFolder, ".side-runs > li:nth-child(200)"),
  );
}

const folder = scratchFolder();
try {
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : ["first-screen", ...LARGE_CASES, "many-runs"]) {
    if (part === "first-screen") await firstScreen(folder);
    else if (part === "many-runs") await manyRuns(join(folder, "many"));
    else await largeCase(part);
  }
} finally {
  removeFolder(folder);
}
