import { expect, test } from "vitest";
import { unpack } from "../../solver/case/packed.js";
import { sixBus } from "../db/support.js";
import { endlessCase } from "../support/cases.js";
import {
  awaitRuns,
  axeViolations,
  openCase,
  openExample,
  renameCase,
  runList,
  runStudy,
  saved,
  solveButton,
} from "./support/app.js";
import { appForTest } from "./support/for-test.js";
import { freezeSolvers, signalAll } from "./support/processes.js";

const caseNames = (page) => page.locator(".side-cases > li > .side-item .truncated").allInnerTexts();
const button = (page, name) => page.getByRole("button", { name, exact: true });

async function chooseFromMenu(page, name) {
  await button(page, "Menu").click();
  await page.getByRole("menuitem", { name }).click();
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("cases are created, renamed, dropped in, duplicated, deleted and put back", async () => {
  const { page, server, errors } = await appForTest();
  await page.locator(".examples .tile").first().waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole("button", { name: "New case" }).click();
  await page.keyboard.type("From nothing");
  await page.keyboard.press("Enter");
  await solveButton(page).click();
  await page
    .getByRole("dialog", { name: "1 problem to mend" })
    .getByRole("button", { name: "at least one bus" })
    .click();

  await renameCase(page, "Renamed");
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => caseNames(page)).toEqual(["From nothing"]);
  await button(page, "Redo").click();

  await drop(page, "broken.json", "{ not json");
  expect(await page.getByRole("alert").innerText()).toContain("broken.json");
  await button(page, "Dismiss").click();
  await drop(page, "week.json", JSON.stringify(sixBus()));
  await page.getByRole("heading", { level: 1, name: "Six-bus week" }).waitFor();
  await chooseFromMenu(page, "Duplicate the case");
  await expect.poll(() => caseNames(page)).toEqual(["Renamed", "Six-bus week", "Six-bus week (2)"]);

  await chooseFromMenu(page, "Delete the case");
  await expect.poll(() => caseNames(page)).toHaveLength(2);
  await page.getByRole("region", { name: "Messages" }).getByRole("button", { name: "Undo" }).click();
  await expect.poll(() => caseNames(page)).toHaveLength(3);
  await page.locator(".side-link").first().press("Delete");
  await expect.poll(() => caseNames(page)).toHaveLength(2);
  await chooseFromMenu(page, "Storage and backups");
  await button(page, "Back up now").click();
  await button(page, "Restore…").waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await button(page, "Put back Renamed").click();
  await expect.poll(() => caseNames(page)).toEqual(["Renamed", "Six-bus week", "Six-bus week (2)"]);
  await button(page, "Close").click();

  await page
    .getByRole("separator", { name: "Width of the sidebar" })
    .dragTo(page.locator("main"), { targetPosition: { x: 60, y: 200 } });
  await button(page, "Theme").click();
  await page.getByRole("menuitemcheckbox", { name: "Dark theme" }).click();
  await expect.poll(async () => (await server.api("workspace.overview")).preferences.theme).toBe("dark");
  await page.reload();
  expect((await page.getByRole("navigation").boundingBox()).width).toBe(300);
  expect(await page.locator("html").getAttribute("data-theme")).toBe("dark");
  expect(errors).toEqual([]);
});

test.skipIf(process.platform === "win32")(
  "runs are set up by keyboard, queued, named and studied, in the dark",
  async () => {
    const { page, server, errors } = await appForTest({ theme: "dark" });
    await openExample(page);
    await page.keyboard.press("F1");
    expect(await axeViolations(page)).toEqual([]);
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });

    await page.keyboard.press("Shift+F9");
    const dialog = page.getByRole("dialog");
    await dialog.getByRole("combobox", { name: "Method" }).selectOption("Decomposed, APP");
    await dialog.getByRole("textbox", { name: "Sub-horizon" }).fill("0");
    await page.keyboard.press("Enter");
    expect(await dialog.getByRole("alert").innerText()).toBe("Sub-horizon must be at least 1, not 0.");
    await dialog.getByText("Advanced").click();
    expect(await axeViolations(page)).toEqual([]);
    await dialog.getByRole("textbox", { name: "Sub-horizon" }).fill("48");
    await dialog.getByRole("textbox", { name: "Time limit" }).fill("100,5");

    const solvers = await freezeSolvers(server);
    await awaitRuns(page, 2, async () => {
      await page.keyboard.press("Enter");
      await page.getByRole("region", { name: "Progress" }).waitFor();
      await page.keyboard.press("F9");
      await page.getByRole("region", { name: "Queue" }).getByText("Run 2").waitFor();
      expect(await axeViolations(page)).toEqual([]);
      await button(page, "Cancel Run 2 · Decomposed, APP").click();
      await page.getByRole("heading", { name: "This run was cancelled" }).waitFor();
      signalAll(solvers, "SIGCONT");
    });
    const settings = { method: "app", subHorizonHours: 48, timeLimitSeconds: 100.5 };
    expect((await server.api("workspace.overview")).runs).toMatchObject([
      { state: "optimal", settings },
      { state: "cancelled", settings },
    ]);

    await runList(page).last().locator(".side-link").press("F2");
    await dialog.getByLabel("Name").fill("Two days at a time");
    await dialog.getByLabel("Notes").fill("For the Monday meeting");
    await expect.poll(() => dialog.getByRole("log").innerText()).toMatch(/4 sub-horizons.*Ended: optimal/s);
    await button(page, "Save").click();
    await runList(page).getByText("Two days at a time").waitFor();

    await runStudy(page, "What is V2G worth?");
    expect(await page.locator(".compare-bar .chip > .truncated").allInnerTexts()).toEqual([
      "Immediate charging",
      "Smart charging",
      "V2G",
    ]);
    await page.getByText("Each fleet starts with the energy").waitFor();
    expect((await server.api("cases.get", { caseId: 1 })).draft.fleets[2].initialMwh).toBe(21.92);
    await runStudy(page, "Centralised against decomposed");
    await saved(page);
    const { runs } = await server.api("workspace.overview");
    const [immediate, smart, v2g, ...methods] = runs.slice(2).map(({ outcome }) => outcome.cost);
    expect(immediate).toBeGreaterThan(smart);
    expect(v2g / smart).toBeLessThanOrEqual(1 + 1e-6);
    expect(runs.slice(5).map((run) => run.settings.method)).toEqual(["central", "schur", "app"]);
    for (const cost of methods) expect(cost / 477_010.79).toBeCloseTo(1, 5);

    await page.keyboard.press("Shift+F9");
    await dialog.getByRole("combobox", { name: "Charging policy" }).selectOption("Smart charging");
    await dialog.getByRole("button", { name: "Solve" }).click();
    await awaitRuns(page, 1, () => button(page, "Solve as it is").click());
    await page.keyboard.press("F9");
    await awaitRuns(page, 1, () => button(page, "Raise it and solve").click());
    const [asItIs, raised] = (await server.api("workspace.overview")).runs.slice(-2);
    expect(asItIs.state).toBe("infeasible");
    expect(raised.state).toBe("optimal");
    expect(errors).toEqual([]);
  },
);

test("a long run is stopped by hand, and keeps its valid schedule with the true gap", async () => {
  const { page, server, errors } = await appForTest();
  await openCase(page, endlessCase());
  await page.getByRole("button", { name: "Solve with options…" }).click();
  await page.getByRole("textbox", { name: "Tolerance" }).fill("1e-9");
  await page.getByRole("textbox", { name: "Time limit" }).fill("600");
  await awaitRuns(page, 1, async () => {
    await page.keyboard.press("Enter");
    await button(page, "Stop and keep it").waitFor();
    expect(await axeViolations(page)).toEqual([]);
    await button(page, "Stop and keep it").click();
  });
  await page.locator("#tab-panel").getByText("Feasible", { exact: true }).waitFor();
  const { status, audit, cost, lowerBound, gap, notes } = unpack(
    (await server.api("runs.contents", { runId: 1 })).result,
  );
  expect(notes).toEqual(["The run was stopped."]);
  expect([status, audit.passed, gap]).toEqual(["feasible", true, (cost - lowerBound) / cost]);
  expect(errors).toEqual([]);
});
