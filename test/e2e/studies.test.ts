import { expect, test } from "vitest";
import { folderForTest } from "../db/support.js";
import { axeViolations, downloadOf, openCase } from "./support/app.js";
import { appForTest } from "./support/for-test.js";
import { planningCase } from "./support/planning-case.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const findingOf = (page) => page.locator(".finding").innerText();
const openStudy = (page, name) => page.locator(".side-study > .side-item > .side-link", { hasText: name }).click();

/** `fill` sets up the study's dialog, if it has one. */
async function runStudy(page, item, fill?) {
  const count = await page.locator(".side-study").count();
  await button(page, "Studies").click();
  await page.getByRole("menuitem", { name: item }).click();
  if (fill) {
    await fill(page.getByRole("dialog"));
    await button(page, "Start").click();
  }
  await page.locator(".side-study").nth(count).waitFor();
  await page.locator(".queue-status").waitFor({ state: "detached", timeout: 110_000 });
  await page.locator(".loading").waitFor({ state: "detached" });
}

const STUDIES = [
  ["What is V2G worth?", "What is V2G worth?", /Smart charging saves \$[\d.,]+ against immediate charging.*\(proven: /],
  [
    "Sweep",
    "Sweep: EVs",
    /Under V2G, the cost is .* at ×1 and .* at ×2.*V2G are infeasible at ×900/s,
    async (dialog) => {
      await dialog.getByLabel("Values").fill("1, two");
      expect(await dialog.getByRole("alert").innerText()).toBe('"two" is not a number.');
      await dialog.getByLabel("Values").fill("1, 2, 900");
      await dialog.getByLabel("Immediate charging").uncheck();
    },
  ],
  ["Hosting capacity", "Hosting: Vans", /Under immediate charging, fleet Vans can have [\d,]+ vehicles/, () => {}],
  [
    "Hosting capacity",
    "Hosting at 2 buses",
    /Under smart charging, there is room for between [\d,]+ vehicles at bus C and [\d,]+ vehicles at bus A/,
    async (dialog) => {
      await dialog.getByRole("radio", { name: "New vehicles at each bus" }).click();
      await dialog.getByRole("combobox", { name: "Vehicles" }).selectOption("Like fleet Vans");
      for (const name of ["B", "Immediate charging", "V2G"])
        await dialog.getByRole("checkbox", { name, exact: true }).uncheck();
    },
  ],
  [
    "Cost of N-1 security",
    "Cost of N-1 security",
    /N-1 security costs \$.* under smart.*V2G saves \$.* of that cost/s,
    () => {},
  ],
  [
    "Fleets against single cars",
    "Fleets against single cars",
    /summed batteries/i,
    (dialog) => dialog.getByLabel("Most rows").fill("5"),
  ],
];

test("each study runs in the window, and is found again after a restart", async () => {
  const dataFolder = folderForTest();
  const { page, server, errors } = await appForTest({ dataFolder });
  await openCase(page, planningCase());
  const findings = [];
  for (const [item, , expected, fill] of STUDIES) {
    await runStudy(page, item, fill);
    findings.push(await findingOf(page));
    expect(findings.at(-1)).toMatch(expected);
  }
  expect(errors).toEqual([]);
  const { runs } = await server.api("workspace.overview");
  expect(runs[0].settings).toMatchObject({ tolerance: 1e-3, timeLimitSeconds: 120 });
  await server.stop();

  const again = await appForTest({ dataFolder, theme: "dark" });
  expect(await findingOf(again.page)).toBe(findings.at(-1));
  for (const [index, [, name]] of STUDIES.entries()) {
    await openStudy(again.page, name);
    await expect.poll(() => findingOf(again.page)).toBe(findings[index]);
  }
  await openStudy(again.page, "Hosting at 2 buses");
  await again.page.getByRole("region", { name: "Map" }).locator("canvas").first().waitFor();
  expect(await axeViolations(again.page)).toEqual([]);

  await openStudy(again.page, "Sweep: EVs");
  await again.page.getByRole("img", { name: "CO₂" }).waitFor();
  expect(await axeViolations(again.page)).toEqual([]);
  await button(again.page, "Export").click();
  const report = await downloadOf(again.page, () => again.page.getByRole("menuitem", { name: "a report" }).click());
  expect(report.toString()).toContain("V2G are infeasible at ×900");
  await button(again.page, "EVs ×900 · V2G").first().click();
  await again.page.getByRole("heading", { name: "No schedule can keep all the rules" }).waitFor();
  await button(again.page, "Its study").click();
  expect(await findingOf(again.page)).toBe(findings[1]);

  await again.page.keyboard.press("Shift+F9");
  await again.page.getByRole("combobox", { name: "Method" }).selectOption("Benders");
  expect(await again.page.getByRole("alert").innerText()).toContain("cannot switch units on and off");
  expect(await button(again.page.getByRole("dialog"), "Solve").isDisabled()).toBe(true);
  expect(again.errors).toEqual([]);
});
