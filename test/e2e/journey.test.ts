import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderForTest } from "../db/support.js";
import { axeViolations, openCase, renameCase, runList, runStudy, showTab, viewParts } from "./support/app.js";
import { appForTest } from "./support/for-test.js";
import { plannersJourney } from "./support/journey.js";
import { childrenOf } from "./support/processes.js";

test("a planner edits, solves, compares, quits and finds everything again, in Chromium", async () => {
  const dataFolder = folderForTest();
  await plannersJourney(
    () => appForTest({ dataFolder }),
    ({ server }) => childrenOf(server.pid).length,
  );
});

const MARKUP = "<img src=x onerror=window.ran=true>";

/** The example with scenarios, its ids and names swapped for what pages, objects and spreadsheets might obey. */
function hostileCase() {
  const swaps = {
    F1: MARKUP,
    F2: "__proto__",
    F3: "=1+1",
    G1: "constructor",
    G2: "{a|b}",
    L1: "</script>",
    demand: "__proto__",
  };
  const text = readFileSync("examples/six-bus-wind.json", "utf8").replace(/"(\w+)"/g, (quoted, word) =>
    Object.hasOwn(swaps, word) ? JSON.stringify(swaps[word]) : quoted,
  );
  const study = JSON.parse(text);
  study.buses[0].name = MARKUP;
  study.scenarios[0].id = "__proto__";
  return { ...study, hours: 24, notes: MARKUP };
}

test("hostile names are just names in every view, each of which passes axe in the dark", async () => {
  const { page, errors } = await appForTest({ theme: "dark" });
  await openCase(page, hostileCase());
  await renameCase(page, MARKUP);
  await runStudy(page, "What is V2G worth?");
  expect(await runList(page).getByRole("img", { name: "Optimal" }).count()).toBe(3);

  async function inspectView() {
    await page.locator(".loading").waitFor({ state: "detached" });
    for (const chart of await page.locator(".time-probe").all()) await chart.hover({ position: { x: 300, y: 4 } });
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(await page.evaluate("Object.keys(Object.prototype)")).toEqual([]);
    expect(errors).toEqual([]);
  }
  for (const tab of ["Compare", "Results", "Scenarios", "Network", "Data"]) {
    await showTab(page, tab);
    await inspectView();
    expect(await axeViolations(page)).toEqual([]);
    for (const part of await viewParts(page).all()) {
      await part.click();
      await inspectView();
    }
  }
  await showTab(page, "Results");
  await viewParts(page).first().click();
  const cursor = page.getByRole("slider", { name: "Cursor of Fleet timeline" });
  await cursor.press("Home");
  await expect.poll(() => cursor.getAttribute("aria-valuetext")).toContain(MARKUP);
  await cursor.press("ArrowDown");
  await expect.poll(() => cursor.getAttribute("aria-valuetext")).toContain("__proto__");
  expect(await page.evaluate("[window.ran, Object.keys(Object.prototype), document.title]")).toEqual([
    undefined,
    [],
    `${MARKUP} – GridFleet`,
  ]);
  expect(errors).toEqual([]);
});
