import { strFromU8, unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { committedRun } from "../presentation/worked-example.js";
import { axeViolations, launchApp, openCase, showTab, solve } from "./support/app.js";

let app: Awaited<ReturnType<typeof launchApp>>;
let page: typeof app.page;
const part = (name) => page.getByRole("radio", { name, exact: true }).click();
const button = (name) => page.getByRole("button", { name, exact: true });
const cursorOf = (title) => page.getByRole("slider", { name: `Cursor of ${title}` });
const expectText = (selector, text) =>
  expect.poll(() => page.locator(selector).first().textContent(), { timeout: 30_000 }).toMatch(text);

beforeAll(async () => {
  app = await launchApp();
  page = app.page;
  const { study } = committedRun();
  const [[line], [session]] = [study.lines, study.sessions];
  await openCase(page, {
    ...study,
    lines: ["AB1", "AB2"].map((id) => ({ ...line, id, limitMw: 15 })),
    sessions: Array.from({ length: 10 }, (_, k) => ({
      ...session,
      id: `S${k}`,
      count: 100,
      group: k < 7 ? "Home" : "<b>Depot",
    })),
  });
  await solve(page);
  await showTab(page, "Results");
});
afterEach(async () => {
  expect(app.errors).toEqual([]);
  expect(await axeViolations(page)).toEqual([]);
});
afterAll(() => app?.close());

it("shows commitment and emissions, and that the run is unchecked", async () => {
  await expectText(".headline", /CO₂[\d.]+ t.*Curtailed.*Starts\d.*Out of sampleUnchecked/);
  await cursorOf("Commitment").press("Home");
  await expectText(".floating-tooltip", /^G, Gas · Mon 00:00–01:00 On for/);
});

it("opens a group down to its sessions by keyboard, and exports those", async () => {
  await cursorOf("EV timeline").press("ArrowDown");
  await expectText(".floating-tooltip", /^<b>Depot · .*Plugged in 150 EVs/);
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowUp");
  await expectText(".floating-tooltip", /^S7 · .*Needs 9\.00 kWh/);
  await button("Export each schedule and bill").click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "CSV files" }).click();
  expect((await download).suggestedFilename()).toMatch(/^Wind and gas - .*\.vehicles\.zip$/);
  const files = unzipSync(Buffer.concat(await (await (await download).createReadStream()).toArray()));
  expect(strFromU8(files["run-bills.csv"]).match(/^S\d/gm)).toEqual(["S7", "S8", "S9"]);
  await button("<b>Depot").click();
  await page.getByLabel("Rows of the timeline").waitFor();
});

it("screens the run against N-1, and draws the flows after a trip", async () => {
  await part("Prices and lines");
  await button("Screen against N-1").click();
  // Two equal lines carry 30 MW between them.
  await expectText('table[aria-label="N-1 security"]', /AB1AB2Overloaded.*30\.015\.015\.00/);
  await button("AB1").click();
  await expectText(".network-panel", /AB1.*tripped.*AB2.*200%/);
  await button("Put it back").click();
  await expectText(".network-panel", /AB1.*at limit/);
});
