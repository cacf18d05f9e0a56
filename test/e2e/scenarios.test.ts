import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { generateScenarios } from "../../solver/scenarios/generate.js";
import { axeViolations, launchApp, openCase, showTab, solve } from "./support/app.js";
import { activeCell, cellAt, problems, savedCase, showSheet, typeCells } from "./support/sheets.js";

const twoDays = { ...JSON.parse(readFileSync("examples/six-bus.json", "utf8")), hours: 48 };
let app: Awaited<ReturnType<typeof launchApp>>;
let page: typeof app.page;
const button = (name) => page.getByRole("button", { name, exact: true });
const setting = (name) => page.getByRole("complementary", { name: "Uncertainty" }).getByLabel(name);

beforeAll(async () => {
  app = await launchApp();
  page = app.page;
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

it("generates the scenarios that the command line would, and lets their weights and outages be edited", async () => {
  await openCase(page, twoDays);
  await showTab(page, "Scenarios");
  await setting("Demand error").fill("6 %");
  expect(await page.locator(".uncertainty-fields").evaluate((all) => all.scrollHeight - all.clientHeight)).toBe(0);
  await setting("Draws").fill("200");
  await setting("Keep").fill("3");
  expect(await page.getByRole("radio", { name: "Risk" }).isChecked()).toBe(true);
  await page.getByRole("radio", { name: "Backward" }).click();
  await showSheet(page, "Out-of-sample check");
  await button("Generate").click();
  await page.getByText("Kept 3 of 200 draws by backward reduction").waitFor();
  await page.getByRole("heading", { name: "Available generation" }).waitFor();
  expect(await axeViolations(page)).toEqual([]);
  const uncertainty = { demandErrorPercent: 6, draws: 200, keep: 3 };
  expect(await savedCase(page)).toEqual(
    generateScenarios({ ...twoDays, uncertainty }, { reduction: "backward" }).study,
  );

  await showSheet(page, "Weights");
  await cellAt(page, 0, 1).click();
  await typeCells(page, "2\n1\n1\n");
  expect(await cellAt(page, 0, 2).textContent()).toBe("25.0");
  await showSheet(page, "Outages");
  await page.getByText("New outage").click();
  await typeCells(page, "S1\tG9\t\t30\t36\n");
  await showTab(page, "Data");
  await problems(page).click();
  await expect.poll(() => activeCell(page).textContent()).toBe("G9");
  await typeCells(page, "G2\n");
  const [first] = (await savedCase(page)).scenarios;
  expect([first.weight, first.outages.at(-1)]).toEqual([2, { generator: "G2", start: 30, end: 36 }]);
});

it("solves with scenarios, checks the run against fresh draws, and keeps that check", async () => {
  await openCase(page, {
    ...twoDays,
    scenarios: [{ id: "Cold", weight: 1, profileFactors: { demand: Array(48).fill(1.05) } }],
  });
  await solve(page);
  await showTab(page, "Scenarios");
  await showSheet(page, "Out-of-sample check");
  await page.locator(".replay-toolbar").getByLabel("Draws").fill("5");
  await button("Check run").click();
  await page.getByRole("columnheader", { name: "Over 5 fresh draws" }).waitFor();
  const expectedCost = () => page.getByRole("row", { name: "Expected cost" }).textContent();
  const found = await expectedCost();
  expect(found).toMatch(/\$[\d,]+ to \$[\d,]+$/);
  expect(await axeViolations(page)).toEqual([]);

  await page.reload();
  await showTab(page, "Scenarios");
  await showSheet(page, "Out-of-sample check");
  expect(await expectedCost()).toBe(found);
});

it("cancels a long draw, and leaves the case as it was", async () => {
  const long = {
    ...twoDays,
    name: "Long",
    hours: 2000,
    profiles: { demand: Array(2000).fill(200) },
    uncertainty: { draws: 10_000 },
  };
  await openCase(page, long);
  await showTab(page, "Scenarios");
  await button("Generate").click();
  await page.getByRole("progressbar", { name: "Drawing", exact: true }).waitFor();
  await button("Cancel").click();
  await button("Generate").waitFor();
  expect(await savedCase(page)).toEqual(long);
  await showTab(page, "Data");
});
