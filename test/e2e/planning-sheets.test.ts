import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { fixture } from "../support/cases.js";
import { axeViolations, launchApp, openCase, saved } from "./support/app.js";
import { cellAt, headerOf, pasteText, savedCase, showSheet, typeCells } from "./support/sheets.js";

let app: Awaited<ReturnType<typeof launchApp>>;
let page: typeof app.page;
const button = (name) => page.getByRole("button", { name, exact: true });
const warnings = () => page.getByRole("region", { name: "Warnings" });
async function chooseFromMenu(menu, item) {
  await button(menu).click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
}
async function fillField(label, text) {
  await page.getByLabel(label).fill(text);
  await page.keyboard.press("Enter");
}

beforeAll(async () => {
  app = await launchApp();
  page = app.page;
  await openCase(page, fixture("six-bus"));
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

it("scales a fleet by its count, or keeps its totals and warns of them", async () => {
  await cellAt(page, 1, 1).click();
  await typeCells(page, "200000\n");
  await page.getByText("Scaled F2 by 100").waitFor();
  expect(await cellAt(page, 1, 4).textContent()).toBe("5,480.00");
  await button("Keep the totals").click();
  await warnings().getByText("a battery of 0.274 kWh per vehicle").waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press("ControlOrMeta+Z");
  await page.keyboard.press("ControlOrMeta+Z");
  await warnings().waitFor({ state: "detached" });
});

it("splits fleets into vehicles", async () => {
  await button("Split…").click();
  await fillField("Most rows", "50");
  await cellAt(page, 0, 0).getByText("F1-1").waitFor();
  expect((await savedCase(page)).fleets.map(({ vehicles }) => vehicles)).toEqual(Array(50).fill(200));
});

it("takes sessions into a sheet that had no tab, and scales a column of them", async () => {
  expect(await page.getByRole("tab", { name: "Sessions" }).count()).toBe(0);
  await chooseFromMenu("More sheets", "Sessions");
  await cellAt(page, 0, 0).click();
  await pasteText(page, "Bus\tStart\tEnd\tEnergy (kWh)\tMax charge (kW)\n4\t8.25\t17\t10\t7.4\n5\t18\t30\t24\t11");
  await cellAt(page, 0, 3).getByText("8.25 · Mon 08:15").waitFor();
  await cellAt(page, 0, 5).click();
  await cellAt(page, 1, 5).click({ modifiers: ["Shift"] });
  await chooseFromMenu("Cells", "Scale…");
  await fillField("Change by", "50");
  await cellAt(page, 1, 5).getByText("36").waitFor();
});

it("sets security, reserve and a horizon that cuts a session, and finds them after a reload", async () => {
  await showSheet(page, "Case");
  await page.getByLabel("N-1 security").check();
  await fillField("Overload cost", "500");
  await fillField("Spinning reserve", "20");
  const before = await savedCase(page);
  await fillField("Horizon", "24");
  await button("Cancel").click();
  expect([await page.getByRole("dialog").count(), await savedCase(page)]).toEqual([0, before]);
  await fillField("Horizon", "24");
  await button("Cut the sessions").click();
  expect(await axeViolations(page)).toEqual([]);
  await saved(page);
  await page.reload();
  await showSheet(page, "Lines");
  await headerOf(page, "Emergency limit").waitFor();
  expect(await savedCase(page)).toMatchObject({
    hours: 24,
    security: "n-1",
    overloadCost: 500,
    spinningReserve: { mw: 20 },
    sessions: [{ energyKwh: 15 }, { end: 24, energyKwh: 18 }],
  });
});
