import { deflateRawSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { exportBytes } from "../../../main/formats/export/export-file.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { fixture } from "../../support/cases.js";
import { attempt, GRID, imported, refusal, workbook } from "./support.js";

const sixBus = { ...fixture("six-bus-stochastic"), hours: 24 };
const numRuns = Number(process.env.RUNS ?? 100);
const hours = (row) => Array.from({ length: 24 }, (_, hour) => row(hour)).join("\n");
const SNIPPETS = [
  "",
  '"',
  "'",
  "\n",
  ",",
  ";",
  "[",
  "]",
  "(",
  "{",
  "%",
  "-",
  ":",
  "/",
  ".",
  "<",
  "&",
  "0",
  "9",
  "1e999",
  "99999999999",
  "\0",
  "ÿ",
  "...",
  "end",
  "null",
  "__proto__",
];
const edits = fc.array(
  fc.record({ at: fc.nat(1e6), cut: fc.oneof(fc.nat(3), fc.nat(40), fc.nat(5000)), put: fc.constantFrom(...SNIPPETS) }),
  { minLength: 1, maxLength: 4 },
);

function damage(content, changes) {
  let text = Buffer.from(content).toString("latin1");
  for (const { at, cut, put } of changes) {
    const start = at % (text.length + 1);
    text = text.slice(0, start) + put + text.slice(start + cut);
  }
  return Buffer.from(text, "latin1");
}

/** `importFile` throws anything but an `InputError`, which fails the test. */
async function expectCaseOrMessage(bytes, into, name) {
  const { draft, error } = await attempt(bytes, into, {}, name);
  if (!draft) expect(error).toMatch(/^(?!.*(?:undefined|\[object)).{10}/s);
}

describe("a damaged file gives a case or a message", () => {
  it.each([
    [
      "grid.m",
      `${GRID}define_constants;\nif 1, mpc.bus(:, PD) = mpc.bus(:, PD) / 2; end\nmpc.bus_name = {'a'; 'b'; 'c'};`,
      undefined,
    ],
    ["case.json", JSON.stringify(fixture("infeasible-ramp")), undefined],
    [
      "trips.csv",
      'Fleet;Depart;From;Arrive;To;Energy (kWh);SoC\nF1;06:00;1;7;2;"1.200,5";85%\nF1;17;2;18;1;900;\n',
      sixBus,
    ],
    ["stamps.csv", `Time,D3,D4\n${hours((h) => `2026-03-29T${String(h).padStart(2, "0")}:00+01:00,${h},5`)}`, sixBus],
    ["periods.csv", `Year,Month,Day,Period,Load\n${hours((h) => `2026,7,6,${h + 1},200`)}`, sixBus],
    [
      "days.csv",
      `Date,${hours((h) => h + 1).replaceAll("\n", ",")}\n13/07/2026,${hours(() => 9).replaceAll("\n", ",")}`,
      sixBus,
    ],
  ])("%s", (name, content, into) =>
    fc.assert(
      fc.asyncProperty(edits, (changes) => expectCaseOrMessage(damage(content, changes), into, name)),
      { seed: 7, numRuns },
    ),
  );

  it.each(["xlsx", "zip"])("inside a .%s", async (format) => {
    const parts = unzipSync(await exportBytes({ draft: fixture("infeasible-ramp") }, format));
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(parts)), edits, (path, changes) =>
      expectCaseOrMessage(
        zipSync({ ...parts, [path]: damage(parts[path], changes) }, { level: 0 }),
        undefined,
        `case.${format}`,
      ),
    );
    await fc.assert(property, { seed: 7, numRuns });
  });

  it("and a workbook with a flipped bit is never read as another case", async () => {
    const study = fixture("infeasible-ramp");
    const book = await exportBytes({ draft: study }, "xlsx");
    const property = fc.asyncProperty(fc.nat(book.length - 1), fc.nat(7), async (at, bit) => {
      const { draft = study } = await attempt(
        book.map((byte, k) => (k === at ? byte ^ (1 << bit) : byte)),
        undefined,
        {},
        "case.xlsx",
      );
      expect(draft).toEqual(study);
    });
    await fc.assert(property, { seed: 7, numRuns });
  });
});

describe("JSON", () => {
  const text = JSON.stringify(fixture("six-bus"), null, 1);

  it.each([
    ["a byte-order mark and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ])("reads %s", async (_, content) =>
    expect((await imported(content, undefined, {}, "a.json")).draft).toEqual(fixture("six-bus")),
  );

  it.each(
    [
      ['{\n "a": 1,\n "\\u0061": 2}', /line 3, column 2: duplicate key "a"/],
      ['{"a": [1, 2,]}', /line 1, column 12: .*remove the comma/],
      ['{"a": 1\r\n "b": 2}', /line 2, column 2: .*expected a comma/],
      ['{"a": NaN}', /column 7: .*leave the field out/],
      ['{"a": [1, ', /cut off/],
      ["[".repeat(100_000), /nested too deeply/],
    ].map(([content, message], index) => [index, content, message]),
  )("says where file %i is wrong", async (_, content, message) => {
    expect(await refusal(content, undefined, {}, "a.json")).toMatch(message);
  });
});

describe("limits", () => {
  /** A workbook whose sheet unpacks to 4 GB, and declares `declaredBytes`. */
  function bomb(declaredBytes) {
    const block = deflateRawSync(Buffer.alloc(2 ** 24, " "), { finishFlush: 2 });
    const packed = Buffer.concat([...Array(250).fill(block), deflateRawSync("")]);
    const parts = unzipSync(workbook([{ name: "Loads", rows: [] }]));
    const zip = Buffer.from(zipSync({ ...parts, "xl/s0.xml": packed }, { level: 0 }));
    const directoryEntry = zip.lastIndexOf("xl/s0.xml") - 46;
    zip.writeUInt16LE(8, directoryEntry + 10);
    zip.writeUInt32LE(declaredBytes, directoryEntry + 24);
    return zip;
  }

  it("refuses a workbook that unpacks to gigabytes, whether or not it admits it", async () => {
    expect(await refusal(bomb(250 * 2 ** 24), sixBus, {}, "a.xlsx")).toMatch(
      /unpacks to 4195 MB, and the limit is 400 MB/,
    );
    expect(await refusal(bomb(5000), sixBus, {}, "a.xlsx")).toMatch(/damaged.*too many bytes/);
  });

  it("refuses too many bytes, cells and buses", async () => {
    expect(await refusal(new Uint8Array(LIMITS.fileBytes + 1), sixBus)).toMatch(/too large.*limit is 400 MB/);
    expect(await refusal(",".repeat(LIMITS.cells + 1), sixBus)).toMatch(/20,000,000 cells/);
    const farCells = Array.from({ length: 1300 }, (_, k) => [`<c r="XFD${k + 1}"><v>1</v></c>`]);
    expect(await refusal(workbook([{ name: "a", rows: farCells }]), sixBus, {}, "a.xlsx")).toMatch(/20,000,000 cells/);
    const buses = Array.from({ length: LIMITS.buses + 1 }, (_, k) => `${k + 1} 1 0 0 0`).join("\n");
    expect(await refusal(`mpc.bus = [${buses}];`, undefined, {}, "a.m")).toMatch(/30001 buses, and the limit is 30000/);
  });

  it("says what an old workbook is", async () => {
    expect(await refusal(Buffer.from("d0cf11e0a1b11ae1", "hex"), sixBus, {}, "a.xls")).toMatch(/Save it as .xlsx/);
  });
});
