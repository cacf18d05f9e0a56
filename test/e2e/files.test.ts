import readXlsxFile from "read-excel-file/node";
import { afterAll, beforeAll, expect, it } from "vitest";
import { GRID } from "../main/formats/support.js";
import { axeViolations, downloadOf, launchApp, solve } from "./support/app.js";

let app: Awaited<ReturnType<typeof launchApp>>;
beforeAll(async () => {
  app = await launchApp();
});
afterAll(() => app?.close());

async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.getByRole("dialog", { name: `Import ${name}` }).waitFor();
}

it("imports a grid, a week out of a month and a corrected table, and exports the run", async () => {
  const { page, errors } = app;
  const dialog = page.getByRole("dialog");
  const importButton = dialog.getByRole("button", { name: "Import", exact: true });
  const sizeIs = (text) => page.getByText(text).first().waitFor();

  await drop(page, "three.m", `${GRID}mpc.dcline = [10 20];`);
  await dialog.getByText("left out: dcline").waitFor();
  await importButton.click();
  await page.getByRole("heading", { level: 1, name: "three" }).waitFor();

  const stamp = (hour) => new Date(Date.UTC(2026, 6, 1, hour)).toISOString().slice(0, 16);
  await drop(
    page,
    "load.csv",
    `Time,Load\n${Array.from({ length: 744 }, (_, hour) => `${stamp(hour)},${50 + hour / 10}`).join("\n")}`,
  );
  await dialog.getByText("only the first 168").waitFor();
  await dialog.getByLabel("Start").fill("2026-07-05");
  await dialog.getByLabel("First day to take").press("ArrowRight");
  await dialog.getByText("The case now starts on 2026-07-06").waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await importButton.click();

  await drop(
    page,
    "depot.csv",
    "Fleet;Vehicles;Bus;Min energy;Größe;Initial energy;Max charge;Max discharge;Efficiency\n<b>=1+1;10;20;0;2500;1,5;1;1;90%\n",
  );
  await dialog.getByText("no column for Max energy").waitFor();
  expect(await importButton.isDisabled()).toBe(true);
  await dialog.getByLabel("Read Größe as").selectOption({ label: "Max energy" });
  await dialog.getByLabel("Unit of Größe").selectOption({ label: "kWh" });
  await importButton.click();
  await sizeIs(/1 fleet\b/);
  await page.getByRole("button", { name: /^Undo/ }).click();
  await sizeIs(/0 fleets/);
  await page.getByRole("button", { name: /^Redo/ }).click();

  await solve(page);
  await page.getByRole("button", { name: "Export", exact: true }).click();
  const book = await downloadOf(page, () => page.getByRole("menuitem", { name: "Excel workbook" }).click());
  const sheets = new Map((await readXlsxFile(book)).map(({ sheet, data }) => [sheet, data]));
  expect(sheets.get("Fleets")[1].slice(0, 6)).toEqual(["<b>=1+1", 10, "20", 0, 2.5, 1.5]);
  expect(sheets.get("Run totals")[1].slice(0, 3)).toEqual([0, "Mon 6 Jul 00:00", expect.closeTo(62, 9)]);

  await drop(page, "run.xlsx", book);
  await dialog.getByText("3 buses, 2 lines, 2 generators, 3 loads and 1 fleet, over 168 hours.").waitFor();
  await importButton.click();
  await page.locator(".side-cases > li").nth(1).waitFor();
  expect(errors).toEqual([]);
});
