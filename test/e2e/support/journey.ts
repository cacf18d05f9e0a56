import { expect } from "vitest";
import { axeViolations, openExample, runList, saved, showTab, solve } from "./app.js";
import { cellAt, columnTexts, pasteText, showSheet, typeCells } from "./sheets.js";

/** What the timeline says of the first fleet at an hour, as a screen reader would hear it. */
async function readTimeline(page, hour) {
  const cursor = page.getByRole("slider", { name: "Cursor of Fleet timeline" }).first();
  await cursor.press("Home");
  for (let step = 1; step <= hour; step++) {
    await cursor.press("ArrowRight");
    await expect.poll(() => cursor.getAttribute("aria-valuenow")).toBe(String(step));
  }
  return cursor.getAttribute("aria-valuetext");
}

const costs = async (page) =>
  (await runList(page).locator(".side-figure").allInnerTexts()).map((text) => Number(text.replace(/[$,]/g, "")));

async function expectComparison(page, [cheaper, dearer]) {
  const view = page.locator("#tab-panel");
  for (const cost of [cheaper, dearer])
    await view
      .getByText(`$${cost.toLocaleString("en-US")}`)
      .first()
      .waitFor();
  await view.getByText("Max discharge").first().waitFor();
}

/**
 * A planner's first hour, through either transport. `launch` opens the application on the same data each
 * time, and `solverCount` says how many child processes it has.
 */
export async function plannersJourney(launch, solverCount) {
  const first = await launch();
  const { page } = first;
  await openExample(page);
  await solve(page);
  expect(await costs(page)).toEqual([477_011]);
  expect(await solverCount(first)).toBeGreaterThan(1);

  await showTab(page, "Data");
  await showSheet(page, "Generators");
  await cellAt(page, 0, 0).click();
  await typeCells(page, "Riverside\n");
  await showSheet(page, "Lines");
  await cellAt(page, 0, 4).click();
  await pasteText(page, "210\t205\r\n220,5\t215\r\n");
  await expect.poll(async () => (await columnTexts(page, 4)).slice(0, 3).map(Number)).toEqual([210, 220.5, 190]);
  await solve(page);
  expect(await readTimeline(page, 6)).toMatch(/F1.*Mon 06:00.*driving/i);
  expect(await axeViolations(page)).toEqual([]);

  await showTab(page, "Data");
  await showSheet(page, "Fleets");
  await cellAt(page, 0, 10).click();
  await typeCells(page, "1\n");
  await solve(page);
  const [lessV2g, widerLines, original] = await costs(page);
  expect(widerLines).toBeLessThanOrEqual(original);
  expect(lessV2g).toBeGreaterThanOrEqual(widerLines);
  await showTab(page, "Compare");
  await expectComparison(page, [widerLines, lessV2g]);
  expect(await axeViolations(page)).toEqual([]);
  await saved(page);
  expect(first.errors).toEqual([]);
  await first.close();

  const second = await launch();
  await expectComparison(second.page, [widerLines, lessV2g]);
  expect(await costs(second.page)).toEqual([lessV2g, widerLines, original]);
  await runList(second.page).nth(1).click();
  await second.page.getByText("Case edited since").waitFor();
  expect(await readTimeline(second.page, 6)).toMatch(/F1.*driving/i);
  await showTab(second.page, "Data");
  for (const [sheet, row, column, text] of [
    ["Fleets", 0, 10, "1.00"],
    ["Generators", 0, 0, "Riverside"],
    ["Lines", 1, 4, "220.5"],
  ]) {
    await showSheet(second.page, sheet);
    await expect.poll(() => cellAt(second.page, row, column).innerText()).toBe(text);
  }
  expect(second.errors).toEqual([]);
  await second.close();
}
