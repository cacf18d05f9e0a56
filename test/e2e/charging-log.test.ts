import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fixture } from "../support/cases.js";
import { axeViolations, downloadOf, launchApp, openCase } from "./support/app.js";

let app: Awaited<ReturnType<typeof launchApp>>;
beforeAll(async () => {
  app = await launchApp();
});
afterAll(() => app?.close());

async function choose(page, name, content) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Add a case" }).click();
  await page.getByRole("menuitem", { name: "Open or import" }).click();
  await (await chooser).setFiles({ name, mimeType: "text/csv", buffer: Buffer.from(content) });
}

it("imports a week of a charging log, scaled up and with a station at its bus", async () => {
  const { page, errors } = app;
  const dialog = page.getByRole("dialog");
  await openCase(page, fixture("six-bus"));
  await choose(page, "log.csv", readFileSync("examples/charging-log.csv"));
  await dialog.getByLabel("Chargers stand at").selectOption({ label: "Bus 3" });
  await dialog.getByLabel("Bus of station Van depot").selectOption({ label: "Bus 5" });
  await dialog.getByLabel("Vehicles per session").fill("50");
  await dialog.getByLabel("May feed back").fill("30");
  await dialog.getByLabel("Max drain").pressSequentially("7.5");
  await dialog.getByText("down to 7.5 kWh").waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await dialog.getByRole("button", { name: "Import", exact: true }).click();

  await page.getByText("Imported log.csv").waitFor();
  const saved = await downloadOf(page, () => page.keyboard.press("ControlOrMeta+Shift+S"));
  const { sessions } = JSON.parse(saved.toString());
  expect(new Set(sessions.map(({ group, bus }) => `${group === "Van depot"} ${bus}`))).toEqual(
    new Set(["true 5", "false 3"]),
  );
  expect(sessions.slice(0, 2)).toMatchObject([{ count: 35 }, { count: 15, maxDrainKwh: 7.5 }]);

  // A horizon as long as the file still offers the start.
  const stamp = (hour) => new Date(Date.UTC(2026, 6, 1, hour)).toISOString().slice(0, 16);
  await choose(
    page,
    "load.csv",
    `Time,Load\n${Array.from({ length: 744 }, (_, hour) => `${stamp(hour)},200`).join("\n")}`,
  );
  await dialog.getByLabel("Horizon").fill("744");
  await dialog.getByText("The horizon is now 744 hours").waitFor();
  expect(await dialog.getByLabel("Start", { exact: true }).inputValue()).toBe("2026-07-01");
  expect(errors).toEqual([]);
});
