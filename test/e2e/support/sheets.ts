export const showSheet = (page, name) =>
  page
    .locator(".sheet-tabs")
    .getByRole("tab", { name: new RegExp(`^${name}`) })
    .click();

/** The cell in row `y` on screen and column `x`, both from 0. */
export const cellAt = (page, y, x) => page.locator(`.sheet [row-index="${y}"] [col-id="column-${x}"]`);
export const headerOf = (page, label) =>
  page.locator(".sheet .ag-header-cell", { has: page.getByText(label, { exact: true }) });
export const activeCell = (page) => page.locator(".sheet .sheet-active");
export const problems = (page) => page.locator(".problem-link");

/** The texts of the rows in view, in the order on screen. */
export const columnTexts = (page, x) =>
  page.locator(`.sheet .ag-cell[col-id="column-${x}"]`).evaluateAll((cells) =>
    cells
      .map((cell) => [Number(cell.closest("[row-index]").getAttribute("row-index")), cell.textContent])
      .sort((a, b) => a[0] - b[0])
      .map(([, text]) => text),
  );

/** Types as a planner does: a tab moves right, and a new line moves down. */
export async function typeCells(page, text) {
  for (const part of text.split(/([\t\n])/).filter(Boolean))
    await (part === "\t" ? page.keyboard.press("Tab") : page.keyboard.type(part));
}

export async function pasteText(page, text) {
  await page.evaluate((clip) => navigator.clipboard.writeText(clip), text);
  await page.keyboard.press("ControlOrMeta+V");
}

export async function copiedText(page, key = "C") {
  await page.keyboard.press(`ControlOrMeta+${key}`);
  return (await page.evaluate(() => navigator.clipboard.readText())).replaceAll("\r\n", "\n");
}

/** The open case as its file would hold it. */
export async function savedCase(page) {
  const download = page.waitForEvent("download");
  await page.keyboard.press("ControlOrMeta+Shift+S");
  const chunks = await (await (await download).createReadStream()).toArray();
  return JSON.parse(Buffer.concat(chunks).toString());
}
