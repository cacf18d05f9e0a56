import { zipSync } from "fflate";
import { expect } from "vitest";
import { importFile } from "../../../main/formats/import-file.js";

export const attempt = (content, into, options = {}, name = "file.csv") =>
  importFile({ name, bytes: typeof content === "string" ? Buffer.from(content) : content }, into, options);

/** The outcome of an import that must succeed. */
export async function imported(content, into, options = {}, name = "file.csv") {
  const outcome = await attempt(content, into, options, name);
  expect(outcome.error).toBeUndefined();
  expect(outcome.problems).toEqual([]);
  return { ...outcome, told: outcome.warnings.join("\n") };
}

/** Why an import fails, or "" if it does not. */
export async function refusal(content, into, options = {}, name = "file.csv") {
  const { error, problems } = await attempt(content, into, options, name);
  return error ?? problems.join("\n");
}

/** A workbook from the XML of its sheets. Styles 1 to 4 are a date, a time, a percentage and a timestamp. */
export function workbook(sheets, { properties = "", strings = "" } = {}) {
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="${relation}/${kind}" Target="${target}"/>`;
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><workbookPr ${properties}/><sheets>${sheets
      .map(({ name, state = "visible" }, k) => `<sheet name="${name}" state="${state}" r:id="s${k}"/>`)
      .join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${sheets.map((_, k) => link(`s${k}`, "worksheet", `/xl/s${k}.xml`)).join("")}${link("a", "styles", "styles.xml")}${link("b", "sharedStrings", "strings.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="170" formatCode="dd\\.mm\\.yyyy hh:mm"/></numFmts><cellXfs>${[0, 14, 20, 9, 170].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    "xl/strings.xml": `<sst>${strings}</sst>`,
  };
  const cell = (value) => {
    if (typeof value === "number") return `<c><v>${value}</v></c>`;
    return value.startsWith("<c") ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  sheets.forEach(({ rows, after = "" }, k) => {
    parts[`xl/s${k}.xml`] =
      `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData>${after}</worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)])));
}

export const styled = (value, style) =>
  `<c s="${["", "date", "time", "percent", "stamp"].indexOf(style)}"><v>${value}</v></c>`;

export const GRID = `function mpc = three
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  10 3 0   0 0 0 1 1 0 230 1 1.1 0.9;
  20 1 90  0 5 0 1 1 0 230 1 1.1 0.9; % with a shunt
  35 1 -10 0 0 0 2 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  10 0 0 Inf -Inf 1 100 1 200 10;
  35 0 0 0 0 1 100 0 50 -20;
];
mpc.branch = [
  10 20 0 0.1 0 0 0 0 0 0 1 -360 360;
  20 35 0 0.2 0 60 0 0 1.05 2 1 0 0;
];
mpc.gencost = [
  2 0 0 3 0.01 20 100 0;
  1 0 0 2 0 0 50 1500;
];
`;
