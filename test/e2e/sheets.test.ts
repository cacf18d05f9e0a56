import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { axeViolations, launchApp, openCase, openExample, solve } from "./support/app.js";
import {
  activeCell,
  cellAt,
  columnTexts,
  copiedText,
  headerOf,
  pasteText,
  problems,
  savedCase,
  showSheet,
  typeCells,
} from "./support/sheets.js";

const sixBus = JSON.parse(readFileSync("examples/six-bus.json", "utf8"));
let app: Awaited<ReturnType<typeof launchApp>>;
let page: typeof app.page;
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key.replace("Ctrl", "ControlOrMeta"));
};
const button = (name) => page.getByRole("button", { name, exact: true });
const expectColumn = (x, texts) => expect.poll(() => columnTexts(page, x)).toEqual(texts);

beforeAll(async () => {
  app = await launchApp();
  page = app.page;
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

it("builds a three-bus case from nothing by typing", async () => {
  await page.locator(".tile", { hasText: "New case" }).click();
  await typeCells(page, "Triangle\n");
  await expect.poll(() => page.evaluate("document.activeElement.id")).toBe("tab-panel");
  await problems(page).filter({ hasText: "at least one bus" }).click();
  await typeCells(page, "North\nSouth\nEast\n");
  await expectColumn(0, ["North", "South", "East", "New bus"]);

  await showSheet(page, "Lines");
  await cellAt(page, 0, 1).click();
  await typeCells(page, "North\tSouth\t0,1\t100\nSouth\tEast\t0.1\nEast\tNorth\t0.2\n");
  await showSheet(page, "Generators");
  await button("Add generator").click();
  await typeCells(page, "\t\tNorth\t\t0.2 GW\n");
  await showSheet(page, "Loads");
  await cellAt(page, 0, 1).click();
  await typeCells(page, "East\t80\n");
  await showSheet(page, "Fleets");
  await page.getByRole("radio", { name: "Per vehicle" }).click();
  await cellAt(page, 0, 0).click();
  await typeCells(page, "Vans\t500\t60\t11\n");
  await showSheet(page, "Trips");
  await cellAt(page, 0, 1).click();
  await typeCells(page, "07:00\tSouth\t8\tEast\t6\n17\tEast\t18\tSouth\t6\n");
  await page.getByRole("radio", { name: "Fleet totals" }).click();

  await showSheet(page, "Hourly loads");
  await cellAt(page, 0, 0).click();
  await pasteText(page, Array.from({ length: 24 }, (_, hour) => 60 + hour).join("\r\n"));
  await button("Repeat…").click();
  await page.getByLabel("Weekend level").fill("50");
  await press("Enter");
  await cellAt(page, 3, 0).click();
  await button("Scale…").click();
  await typeCells(page, "100\n");
  expect(await axeViolations(page)).toEqual([]);
  await showSheet(page, "Case");
  await page.getByLabel("Horizon").fill("336");

  const study = await savedCase(page);
  expect(await problems(page).allTextContents()).toEqual([expect.stringContaining("no generator has a cost")]);
  expect(study.lines[0]).toEqual({ id: "L1", from: "North", to: "South", reactance: 0.1, limitMw: 100 });
  expect([study.lines.length, study.generators]).toEqual([3, [{ id: "G1", bus: "North", maxMw: 200 }]]);
  expect(study.fleets[0]).toMatchObject({
    maxMwh: 30,
    maxChargeMw: 5.5,
    trips: [{ depart: 7, energyMwh: 3 }, { to: "South" }],
  });
  expect([5, 29, 125, 173].map((hour) => 80 * study.profiles.demand[hour])).toEqual([130, 130, 65, 130]);
  await solve(page);
  await page.locator(".view").getByText("Optimal").first().waitFor();
});

it("copies, pastes, fills and deletes what is on screen under a sort and a filter, and undoes it all", async () => {
  await openExample(page);
  await showSheet(page, "Lines");
  await headerOf(page, "Reactance").getByText("Reactance").click();
  await page.getByLabel("Find rows").fill("4");
  await expectColumn(0, ["L6", "L7", "L4", "L2", "New line"]);

  await cellAt(page, 0, 3).hover();
  await page.mouse.down();
  await cellAt(page, 1, 4).hover();
  await page.mouse.up();
  expect(await copiedText(page)).toBe("0.037\t190\n0.14\t180\n");
  await cellAt(page, 2, 4).click();
  await pasteText(page, "111\r\n222\r\n");
  await expectColumn(4, ["190", "180", "111", "222", ""]);
  await cellAt(page, 0, 4).click();
  await press("Shift+ArrowDown", "Ctrl+D", "ArrowDown", "ArrowDown", "ArrowDown");
  expect(await copiedText(page, "X")).toBe("222\n");
  await expectColumn(4, ["190", "190", "111", "no limit", ""]);
  await cellAt(page, 0, 0).click({ button: "right" });
  await page.getByRole("menuitem", { name: "Delete", exact: true }).click();
  await expectColumn(0, ["L7", "L4", "L2", "New line"]);
  await button("Duplicate").click();

  const { lines } = await savedCase(page);
  expect(lines.map(({ id, limitMw }) => `${id} ${limitMw}`)).toEqual([
    "L1 200",
    "L2 undefined",
    "L3 190",
    "L4 111",
    "L5 180",
    "L7 190",
    "L8 190",
  ]);
  await showSheet(page, "Buses");
  await press(...Array(5).fill("Ctrl+Z"));
  await headerOf(page, "Reactance").waitFor();
  expect((await savedCase(page)).lines).toEqual(sixBus.lines);
  await press(...Array(5).fill("Ctrl+Y"));
  expect((await savedCase(page)).lines).toEqual(lines);
});

it("takes 20 fleets and their trips by pasting, and follows a bus to its new name", async () => {
  const twenty = (line) => Array.from({ length: 20 }, (_, k) => line(`City commuters ${k + 1}`)).join("\r\n");
  await openExample(page);
  await cellAt(page, 0, 0).click();
  await pasteText(
    page,
    `Fleet\tNumber of EVs\tBattery (kWh)\tCharger (kW)\r\n${twenty((id) => `${id}\t1.200\t60\t7,4`)}`,
  );
  await page.getByText("Added 20 fleets.").waitFor();
  await expect.poll(() => cellAt(page, 24, 0).evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
  await showSheet(page, "Trips");
  await cellAt(page, 10, 0).click();
  await pasteText(
    page,
    twenty((id) => `${id}\t07:00\t4\t08:00\t2\t5\t80%\r\n${id}\t17:00\t2\t18:00\t4\t5\t`),
  );
  await showSheet(page, "Buses");
  await cellAt(page, 3, 0).dblclick();
  await typeCells(page, "<img src=x onerror=alert(1)>\n");

  const { fleets } = await savedCase(page);
  expect([fleets.length, await problems(page).count()]).toEqual([25, 0]);
  expect(fleets[24]).toMatchObject({
    vehicles: 1200,
    maxMwh: 72,
    trips: [{ from: "<img src=x onerror=alert(1)>", departureSoc: 0.8 }, { depart: 17 }],
  });
  expect(await page.locator(".sheet img").count()).toBe(0);
});

it("marks problems, and leads to each cell through sheets, scrolling and filters", async () => {
  const study = JSON.parse(readFileSync("examples/ieee118.json", "utf8"));
  study.lines[170].repairHours = "soon";
  study.fleets[3].trips[1].to = "nowhere";
  study.profiles.demand[150] = null;
  study.baseMva = -1;
  await openCase(page, study);
  await showSheet(page, "Lines");
  await page.getByLabel("Find rows").fill("L12");
  await problems(page).filter({ hasText: "L171" }).click();
  await expect.poll(() => activeCell(page).textContent()).toBe("soon");
  expect(await activeCell(page).getAttribute("class")).toContain("sheet-invalid");
  expect(await axeViolations(page)).toEqual([]);
  await typeCells(page, "8\n");
  for (const [place, text] of [
    ["unknown bus", "6"],
    ["hour 150", "0.9"],
  ]) {
    await problems(page).filter({ hasText: place }).click();
    await typeCells(page, `${text}\n`);
  }
  await problems(page).filter({ hasText: "Base power" }).click();
  await press("Ctrl+A", "Delete", "Enter");
  await expect.poll(() => problems(page).count()).toBe(0);
});

it("edits, cancels and lets go of the keyboard", async () => {
  await openExample(page);
  await cellAt(page, 0, 1).click();
  await typeCells(page, "9");
  await press("Escape", "F2", "End", "0", "Enter", "7", "ArrowDown", "8");
  await cellAt(page, 4, 0).click();
  await expectColumn(1, ["34,000", "7", "8", "1,600", "2,000", ""]);
  await press("Ctrl+Home", "ArrowUp", "ArrowRight", "Enter", "ArrowDown");
  await expect.poll(() => activeCell(page).textContent()).toBe("7");
  await press("Escape", "Shift+Tab");
  expect(await page.evaluate(() => document.activeElement.getAttribute("aria-label"))).toBe("Find rows");
});

it("makes, renames and deletes profiles", async () => {
  await openCase(page, { ...sixBus, profiles: undefined });
  await showSheet(page, "Profiles");
  await page.getByText("No profiles yet").waitFor();
  await pasteText(
    page,
    `Hour\tdemand\tsun\r\n${Array.from({ length: 24 }, (_, hour) => `${hour}\t200\t0,5`).join("\r\n")}`,
  );
  await cellAt(page, 0, 0).click();
  await button("Profile").click();
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await typeCells(page, "Town\n");
  await headerOf(page, "sun").waitFor();
  await cellAt(page, 0, 1).click();
  await button("Profile").click();
  await page.getByRole("menuitem", { name: "Delete" }).click();

  const { profiles, loads } = await savedCase(page);
  expect([profiles, loads[0].profile]).toEqual([{ Town: Array(168).fill(200) }, "Town"]);
});
