import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { stormyRun, workedRun } from "../presentation/worked-example.js";
import { fixture } from "../support/cases.js";
import { axeViolations, launchApp, openCase, runStudy, showTab, solve } from "./support/app.js";
import { activeCell } from "./support/sheets.js";

const HOSTILE = '<img src=x onerror="window.ran=1">';

let app: Awaited<ReturnType<typeof launchApp>>;
let page: typeof app.page;
const part = (name) => page.getByRole("radio", { name, exact: true }).click();
const button = (name) => page.getByRole("button", { name, exact: true });
const cursorOf = (title) => page.getByRole("slider", { name: `Cursor of ${title}` });
const expectText = (selector, text) =>
  expect.poll(() => page.locator(selector).first().textContent(), { timeout: 30_000 }).toMatch(text);
const expectAccessible = async () => expect(await axeViolations(page)).toEqual([]);

/** Moves the pointer to a place in a chart's plot, given as a share of its width. */
async function pointAt(title, share) {
  await cursorOf(title).scrollIntoViewIfNeeded();
  const { x, y, width } = await cursorOf(title).boundingBox();
  await page.mouse.move(x + 92 + share * (width - 112), y + 10);
}

async function downloaded(action) {
  const download = page.waitForEvent("download");
  await action();
  return Buffer.concat(await (await (await download).createReadStream()).toArray());
}

beforeAll(async () => {
  app = await launchApp();
  page = app.page;
});
afterEach(async () => {
  expect(app.errors).toEqual([]);
  expect(await page.evaluate("window.ran ?? document.querySelector('img[src=x]')")).toBeNull();
});
afterAll(() => app?.close());

describe("the worked example, solved for real, with a hostile name", () => {
  beforeAll(() => openCase(page, workedRun({ fleetId: HOSTILE }).study));

  it("draws the network before any run", async () => {
    await showTab(page, "Network");
    await page.getByRole("slider", { name: "Hour" }).fill("1");
    await expectText(".network-panel", /Demand60\.0 MW.*bus A → bus Bdriving/);
    await expectAccessible();
  });

  it("shows the cost worked out on paper, and one cursor in all charts", async () => {
    await solve(page);
    await showTab(page, "Results");
    await expectText(".headline", /Total cost\$3,398.*Fed back \(V2G\)4\.00 MWh.*Optimal/);
    await pointAt("Fleet timeline", 2.5 / 6);
    await expectText(".floating-tooltip", `${HOSTILE} · Mon 02:00–03:00 Feeding back 4.00 MW Plugged in at bus B`);
    expect(await cursorOf("Generation and demand").getAttribute("aria-valuenow")).toBe("2");
    await expectAccessible();
  });

  it("zooms all charts by dragging, and moves on by keyboard", async () => {
    await pointAt("Fleet timeline", 1.5 / 6);
    await page.mouse.down();
    await pointAt("Fleet timeline", 3.5 / 6);
    await page.mouse.up();
    await expectText(".time-navigator output", "Mon 01:00–04:00");
    await part("Prices and lines");
    await pointAt("Line loading", 0.1);
    await expectText(".floating-tooltip", /AB · Mon 01:00–02:00.*Loading 100%/);
    await cursorOf("Prices by bus").press("End");
    await expectText(".time-navigator output", "Mon 03:00–06:00");
    await page.keyboard.press("ArrowDown");
    await expectText(".floating-tooltip", "Bus B · Mon 05:00–06:00 Price $10.00/MWh");
    await expectAccessible();
  });

  it("saves a chart as an image that is not blank", async () => {
    await button("All").click();
    const image = await downloaded(() => button("Save “Line loading” as an image").click());
    const colours = await page.evaluate(
      async (bytes) => {
        const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const pen = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
        pen.drawImage(bitmap, 0, 0);
        const { data } = pen.getImageData(0, 0, bitmap.width, bitmap.height);
        return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff3f12b3).length;
      },
      [...image],
    );
    expect(colours).toBeGreaterThan(5000);
  });

  it("gives costs, proof and tables that paste into a spreadsheet", async () => {
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await part("Costs");
    await button("Copy “Fleets”").click();
    await expect.poll(clipboard).toContain("\t10.0\t4.0\t100\t120\t18\t-2\t-0.02");
    await expectAccessible();
    await part("Proof");
    await expectText(".verdicts", /Proven optimal.*less than \$3,39[78].*Audit passed/);
    await expectAccessible();
    await part("Tables");
    await page.getByLabel("Series", { exact: true }).selectOption("Fleet location");
    await button("Copy the table").click();
    await expect.poll(clipboard).toMatch(/Mon 00:00\tA\s+Mon 01:00\tdriving\s+Mon 02:00\tB/);
    await expectAccessible();
  });

  it("finds the congested line in the network, and leads to its row", async () => {
    await showTab(page, "Network");
    await page.getByRole("button", { name: /^AB .*at limit/ }).click();
    await expectText(".network-panel .card", /Line AB.*50\.0 MW.*100%/);
    await expectAccessible();
    await button("Edit its data").click();
    await expect.poll(() => activeCell(page).textContent()).toBe("AB");
  });

  it("says what V2G is worth, on the screen and in the report", async () => {
    // Without V2G the fleet charges 5 MW less at $10 + $1 of wear, and the dear unit gives 4 MW more at $30, saving $8 of wear.
    const worth = "V2G saves $57.00 against smart charging";
    await runStudy(page, "What is V2G worth?");
    await expectText(".finding", worth);
    await expectAccessible();
    await part("Series");
    await pointAt("Net demand", 2.5 / 6);
    await expectText(".floating-tooltip", /Smart charging 80\.0 MW V2G 76\.0 MW/);
    await part("Timelines");
    await cursorOf("V2G").waitFor();
    expect(await page.getByRole("slider").count()).toBe(3);
    await button("Export").click();
    const report = await downloaded(() => page.getByRole("menuitem", { name: "a report to print" }).click());
    expect(report.toString()).toContain(worth);
    const reader = await page.context().newPage();
    await reader.setContent(report.toString());
    expect(await reader.locator("img, script").count()).toBe(0);
    expect(await axeViolations(reader)).toEqual([]);
    await reader.close();
  });
});

it("warns of unserved load, and follows the scenario into every view", async () => {
  await page.emulateMedia({ colorScheme: "dark" });
  const { study } = stormyRun();
  study.scenarios = [
    {
      id: "__proto__",
      weight: 1,
      outages: [
        { line: "AB", start: 2, end: 3 },
        { generator: "Dear", start: 2, end: 3 },
      ],
    },
  ];
  await openCase(page, study);
  await solve(page);
  await showTab(page, "Results");
  await expectText(".notice", "Load goes unserved in 1 of 1 scenario, with a probability of 20.0%");
  await button("Show the worst").click();
  await expectText(".notice", "66.0 MWh of load goes unserved at bus B: Mon 02:00–03:00");
  await cursorOf("Reserve of all units").waitFor();
  await expectAccessible();
  await part("Prices and lines");
  await pointAt("Line loading", 2.5 / 6);
  await expectText(".floating-tooltip", "out of service");
  await part("Costs");
  await page.getByRole("img", { name: "Cost distribution" }).waitFor();
  await expectAccessible();
  await showTab(page, "Network");
  await expectText(".network-panel", /Bus B 66\.0 MW short.*Dear bus Bout.*AB bus A – bus Bout/);
  await button("Hour after").click();
  await expectText(".network-panel", /AB bus A → bus B\d+%/);

  await solve(page);
  await showTab(page, "Compare");
  await expectText(".view-page .notice", "All runs. Load goes unserved");
  expect(await page.locator(".view-page .notice").count()).toBe(1);
});

it("leads from the cause of an infeasible case to its cell", async () => {
  await openCase(page, fixture("infeasible-fleet"));
  await solve(page);
  await showTab(page, "Results");
  await expectText(".causes", "Fleet F3");
  await expectAccessible();
  await button("Fleets › F3 › Max charge").click();
  await expect.poll(() => activeCell(page).textContent()).toBe("0.50");
});

it("scrolls, finds and shrinks 60 fleets on one bus without lines", async () => {
  const { study } = workedRun();
  const { trips: _, ...battery } = study.fleets[0];
  const fleets = Array.from({ length: 60 }, (_, index) => ({ ...battery, id: `B${index + 1}`, bus: "A" }));
  await openCase(page, {
    ...study,
    buses: [{ id: "A" }],
    lines: [],
    generators: [study.generators[1]],
    loads: [study.loads[0]],
    fleets,
  });
  await solve(page);
  await showTab(page, "Results");
  await cursorOf("Fleet timeline").evaluate((rows) => rows.scrollTo(0, rows.scrollHeight));
  await expectText(".row-count", /–60 of 60/);
  await page.getByLabel("Find fleets").fill("b7");
  await pointAt("Fleet timeline", 0.1);
  await expectText(".floating-tooltip", /^B7 · /);
  await page.getByLabel("Find fleets").fill("");
  await part("Overview");
  await page.locator(".row-count").waitFor({ state: "detached" });
  await part("Prices and lines");
  await expectText(".notice", "no lines in service");
});
