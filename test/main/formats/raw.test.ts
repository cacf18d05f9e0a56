import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readMatpower } from "../../../main/formats/matpower/read-matpower.js";
import { readRaw } from "../../../main/formats/psse/read-raw.js";
import { InputError } from "../../../solver/case/problem.js";
import { randomStream } from "../../../solver/scenarios/random.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { rawFile } from "./raw-file.js";
import { GRID, imported, refusal } from "./support.js";

const read = (version, parts?, options?) => readRaw(rawFile(version, parts), "a.raw", options);
const studyOf = (text) => readRaw(text, "a.raw").study;
const transformers = (lines, more = {}, version = 33) =>
  read(version, { TRANSFORMER: lines, ...more }).study.lines.filter(({ id }) => id.startsWith("T"));
const near = (value) => expect.closeTo(value, 9);

const THREE_WINDINGS = [
  "1, 2, 3,'1',1,2,1, 0, 0, 2,'Auto', 1",
  "0, 0.2, 200, 0, 0.1, 50, 0, 0.13, 50",
  "1.05, 0, 0, 200",
  "1, 0, 0, 150",
  "0.98, 0, 30, 50",
];
const DC_LINES = {
  "TWO-TERMINAL DC": ["'Pole 1', 1, 5, -400, 500", "1, 2", "2, 2", "'Pole 2', 2, 5, 600, 500", "2, 2", "3, 2"],
  "VSC DC LINE": ["'Light', 1, 0.7", "1, 2, 1, -90, 1, 0, 0, 0, 250", "3, 1, 1, 150, 1, 0, 0, 0, 220"],
};

it.each([
  ["a.raw", rawFile(33), "G1-1"],
  ["a.m", GRID.replace(/mpc.gencost.*?\];/s, ""), "G1"],
])("says once that %s has no costs, and how to add them", async (name, text, unitId) => {
  const { warnings } = await imported(text, undefined, {}, name);
  expect(warnings.filter((warning) => /cost/.test(warning))).toEqual([
    expect.stringMatching(`no costs.*${unitId}.*--table generators`),
  ]);
});

describe.each([32, 33, 34, 35])("version %i", (version) => {
  it("gives the DC model of the grid", () => {
    const { study } = read(version);
    expect(study).toMatchObject({ notes: "A test grid", hours: 1, baseMva: 100 });
    expect(study.buses.slice(0, 3)).toEqual([
      { id: "1", name: "O'HARE, A/B", area: "1", reference: true },
      { id: "2", name: "MID", area: "1" },
      { id: "3", name: "LOW", area: "7" },
    ]);
    expect(study.lines).toEqual([
      { id: "L1-2-1", from: "1", to: "2", reactance: 0.1, limitMw: 100, emergencyLimitMw: 130 },
      { id: "L1-2-2", from: "1", to: "2", reactance: -0.2, limitMw: 80, emergencyLimitMw: 90, inService: false },
      { id: "L2-4-1", from: "2", to: "4", reactance: 0.3, inService: false },
      { id: "T2-3-1", from: "2", to: "3", reactance: 0.051, limitMw: 60, shiftDeg: -3 },
    ]);
    expect(study.generators).toEqual([
      { id: "G1-1", bus: "1", minMw: 20, maxMw: 200 },
      { id: "G3-W", bus: "3", maxMw: 40, inService: false },
    ]);
    expect(study.loads.map(({ id, mw, inService = true }) => [id, mw, inService])).toEqual([
      ["D2", 60, true],
      ["D3-A", 5, true],
      ["D3-B", 6, false],
      ["D4", 8, false],
      ["Shunt2", 1.5, true],
      ["Shunt1 L1-2-1", 0.2, true],
    ]);
  });

  it.each([
    ["without comments", (text) => text.replace(/ \/ .*|^@!.*\n/gm, "")],
    ["with blanks for commas", (text) => text.replace(/,(?! A\/B)/g, " ")],
    ["with Windows line ends and an end-of-file mark", (text) => `${text.replaceAll("\n", "\r\n")}\x1a`],
    ["with Fortran's exponents", (text) => text.replace("0.01, 0.1,", ".1E-1, 1.D-1,")],
    ["with empty fields", (text) => text.replace("2,'1 ',1,1,1, 50", "2,,,,, 50")],
    ["with a bus named in place of its number", (text) => text.replace("\n2, 4,", "\n'MID         115.00', 4,")],
    ["ended early by Q", (text) => text.replace(/(END OF TRANSFORMER DATA\n).*/s, "$1Q")],
    ["without its empty title line", (text) => text.replace("grid\n\n", "grid\n")],
  ])("reads the same %s", (_, change) => {
    const changed = change(rawFile(version));
    expect(changed).not.toBe(rawFile(version));
    expect(studyOf(changed)).toEqual(read(version).study);
  });

  it("answers seeded damage with a case or a message", () => {
    const random = randomStream("raw damage")(version);
    const pick = (count) => Math.floor(random() * count);
    const junk = ["", "\n", "'", "/", ",", "0", "-", "1e999", "NaN", "\0", "Q\n", "\n0\n", "9".repeat(30), "__proto__"];
    const whole = rawFile(version, { ...DC_LINES, TRANSFORMER: THREE_WINDINGS, "IMPEDANCE CORRECTION": ["1, 0.9, 1"] });
    let refused = 0;
    for (let trial = 0; trial < 300; trial++) {
      let text = whole;
      for (let edits = 1 + pick(3); edits > 0; edits--) {
        const at = pick(text.length);
        text = text.slice(0, at) + junk[pick(junk.length)] + text.slice(at + [0, 1, 3, 60, 1e4][pick(5)]);
      }
      try {
        studyOf(text);
      } catch (error) {
        expect(error, text).toBeInstanceOf(InputError);
        expect(error.message, text).toMatch(/line \d+|empty|0 buses/);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(100);
  });
});

describe("transformers", () => {
  // One 50 MVA unit, 220/110 kV, between buses of 230 and 115 kV, with 10 % reactance, 6 % resistance and its first
  // tap at 231 kV. Seen from the second winding X is 0.1 · 110² / 50 = 24.2 Ω, and with 230 kV on the first it has
  // 230 · 110 / 231 kV behind it. It carries 109.52 · 115 / 24.2 = 520.5 MW per radian.
  const reactance = 100 / ((((230 * 110) / 231) * 115) / 24.2);
  const ratios = { 1: [231 / 230, 110 / 115], 2: [231, 110], 3: [1.05, 1] };
  const impedances = { 1: "0.12, 0.2, 50", 2: "0.06, 0.1, 50", 3: `3e6, ${Math.hypot(0.06, 0.1)}, 50` };
  it.each([1, 2, 3].flatMap((cw) => [1, 2, 3].map((cz) => [cw, cz])))("converts CW %i with CZ %i", (cw, cz) => {
    const lines = [`1, 2, 0,'1',${cw},${cz}`, impedances[cz], `${ratios[cw][0]}, 220`, `${ratios[cw][1]}, 110`];
    expect(transformers(lines)[0].reactance).toBeCloseTo(reactance, 10);
  });

  it("takes the bus's voltage for a winding that states none", () => {
    expect(transformers(["1, 2, 0,'1',3,1", "0, 0.1", "1.1, 0", "1, 0"])[0].reactance).toBe(0.11);
    expect(transformers(["1, 2, 0,'1',2,1", "0, 0.1", ", 0", "126.5"])[0].reactance).toBe(0.11);
    expect(transformers(["1, 2, 0,'1'", "0, 0.1", "0, 0, 5", "1"])[0].reactance).toBe(0.1);
  });

  it("turns three windings into a star", () => {
    // On 100 MVA the pairs are 0.1, 0.2 and 0.26, so the legs are 0.08, 0.02 and 0.18.
    expect(transformers(THREE_WINDINGS)).toEqual([
      { id: "T1-2-3-1 W1", from: "1", to: "T1-2-3-1", reactance: near(0.084), limitMw: 200 },
      { id: "T1-2-3-1 W2", from: "2", to: "T1-2-3-1", reactance: near(0.02), limitMw: 150 },
      { id: "T1-2-3-1 W3", from: "3", to: "T1-2-3-1", reactance: near(0.1764), limitMw: 50, shiftDeg: 30 },
    ]);
  });

  it("makes a tie of a leg that comes to nothing", () => {
    const lines = THREE_WINDINGS.with(1, "0, 0.1, 100, 0, 0.2, 100, 0, 0.3, 100");
    expect(transformers(lines)[1].reactance).toBe(1e-5);
  });

  it.each([
    [0, [false, false, false]],
    [2, [true, false, true]],
    [3, [true, true, false]],
    [4, [false, true, true]],
  ])("reads the status %i", (status, states) => {
    const lines = THREE_WINDINGS.with(0, `1, 2, 3,'1',1,2,1, 0, 0, 2,'', ${status}`);
    expect(transformers(lines).map(({ inService = true }) => inService)).toEqual(states);
  });

  const sixPoints = "1, -50, 2, 0, -40, 1.8, 0, -30, 1.6, 0, -20, 1.4, 0, -15, 1.3, 0, -10, 1.2, 0";
  it.each([
    [33, ["1, -30, 1.6, 0, 1, 30, 1.6"], 0.1 * 1.25 * 1.3],
    [33, ["2, -30, 9, 30, 9", "1, 0.9, 0.8, 1.3, 1.2"], 0.1 * 1.25 * 1.15],
    [34, [sixPoints, "0, 1, 0, 30, 1.6, 0, 0, 0, 0"], 0.1 * 1.25 * 1.3],
    [35, [sixPoints, "0.0, 0.0, 0.0", "2, 0.9, 5, 0, 1.1, 5, 0, 0, 0, 0"], 0.1 * 1.25 * 1.2],
    [35, ["1, 1.0, 1, 0.5, 1.1, 1, 0.5, 0, 0, 0"], (0.1 + 0.02 * 0.5) * 1.25],
  ])("corrects the impedance by a table of version %i", (version, table, expected) => {
    const skipped = "0, ".repeat({ 33: 10, 34: 19, 35: 20 }[version]);
    const lines = ["1, 2, 0,'1'", "0.02, 0.1", `1.25, 0, 15, ${skipped}1`, "1"];
    expect(transformers(lines, { "IMPEDANCE CORRECTION": table }, version)[0].reactance).toBeCloseTo(expected, 10);
  });
});

describe("other devices", () => {
  it("takes DC lines as links, unless told not to", () => {
    expect(read(33, DC_LINES).study.links).toEqual([
      { id: "DC Pole 1", from: "1", to: "2", limitMw: 400, reverseLimitMw: 0 },
      { id: "DC Pole 2", from: "2", to: "3", limitMw: 300, reverseLimitMw: 0 },
      { id: "DC Light", from: "1", to: "3", limitMw: 220 },
    ]);
    expect(read(33, DC_LINES, { links: "no" }).study.links).toBeUndefined();
  });

  it("keeps switching devices and ties as lines", () => {
    const devices = [`1, 2,'@1', 0.0001, 500, ${"0, ".repeat(11)}2`, `2, 3,'*1', 0, ${"0, ".repeat(12)}0`];
    const { study, warnings } = read(35, { BRANCH: ["1, 3,'1', 0, 0"], "SYSTEM SWITCHING DEVICE": devices });
    expect(study.lines.slice(0, 3)).toEqual([
      { id: "L1-3-1", from: "1", to: "3", reactance: 1e-5 },
      { id: "S1-2-@1", from: "1", to: "2", reactance: 1e-4, limitMw: 500, contingency: false },
      { id: "S2-3-*1", from: "2", to: "3", reactance: 1e-5, contingency: false, inService: false },
    ]);
    expect(warnings.join()).toMatch(/ties.*L1-3-1 and S2-3-\*1/);
  });

  it("takes distributed generation off the demand", () => {
    const { loads } = read(35, { LOAD: ["2,'1',1,1,1, 50, 0, 0, 0, 0, 0, 1, 1, 0, 12, 0, 1, 'Town'"] }).study;
    expect(loads.slice(0, 2).map(({ mw, inService }) => [mw, inService])).toEqual([
      [50, undefined],
      [-12, undefined],
    ]);
  });

  it("does not let a unit with default limits act as a load", () => {
    const { study, warnings } = read(33, { GENERATOR: ["1,'1', 30", "1,'1', -8"] });
    expect(study.generators).toEqual([
      { id: "G1-1", bus: "1", maxMw: 9999 },
      { id: "G1-1 (2)", bus: "1", minMw: -8, maxMw: 9999 },
    ]);
    expect(warnings.join()).toMatch(/9999/);
  });

  it("names what it leaves out, with its line", () => {
    const { warnings } = read(35, {
      "MULTI-TERMINAL DC": ["'MT', 1, 1, 1, 1", "1, 2", "1, 0", "1, 2, '1'"],
      "FACTS DEVICE": ["'F', 1, 2, 1"],
      GNE: ["'G', 'model', 1, 1, 2, 0, 0", "0, 1, 1", "0.5, 2"],
      "INDUCTION MACHINE": ["2,'1'"],
      SUBSTATION: ["1,'S'", "1,'N',1", "0 / END OF SUBSTATION NODE DATA"],
    });
    for (const word of ["Multi-terminal", "FACTS", "GNE", "Induction", "substations"])
      expect(warnings.join("\n")).toMatch(new RegExp(`${word}.*line \\d+`));
  });

  it("follows the comments where a writer leaves out a section", () => {
    const text = rawFile(34).replace(/BRANCH DATA\n.*\n.*SWITCHING DEVICE DATA/, "BRANCH DATA, BEGIN TRANSFORMER DATA");
    expect(text).not.toContain("SWITCHING");
    expect(studyOf(text)).toEqual(read(34).study);
  });
});

describe("refusals", () => {
  it.each([
    [", 33,", ", 30,", /line 1: version 30 is older.*32 to 35/],
    [", 33,", ", 36,", /line 1: version 36 is newer/],
    [/, 33,.*|FIXED SHUNT/g, "", /line 1: the file states no version/],
    ["0, 100.0", "1, 100.0", /line 1: IC is 1/],
    ["0, 100.0", "Dear Sir", /line 1: a PSS\/E RAW file starts/],
    ["2,'MID'", "1,'MID'", /line 5, bus data: bus 1 stands twice/],
    ["'MID'", "'MID", /line 5, bus data: a quote opens/],
    ["1, 50, 9", "1, 5O, 9", /line 9, load data: PL must be a number, not "5O"/],
    ["2, 4,'1 ', 0, 0.3", "2, 9,'1 ', 0, 0.3", /line 22, branch data: unknown bus 9/],
    [", 0, 0.3", "", /line 22, branch data: X is missing/],
    ["0 / END OF LOAD DATA\n", "", /line 15: the fixed shunt data end here, but the load data should/],
    ["1.0, 0\n0 /", "0 /", /line 27: the transformer record that starts on line 24 is cut short/],
    [/2, 4,'1 '.*/s, "", /line 21: the file ends in the branch data/],
    ["0,'1 ',1,1,1", "0,'1 ',1,4,1", /line 24, transformer data: CZ must be a whole number from 1 to 3/],
  ])("refuses %s changed to %s", async (from, to, message) => {
    expect(await refusal(rawFile(33).replace(from, to), undefined, {}, "a.raw")).toMatch(message);
  });
});

it("is told by its content, and takes costs from a table", async () => {
  const { draft } = await imported(rawFile(35), undefined, { hours: 24, emergency: "b" }, "export.txt");
  expect([draft.hours, draft.lines[0].emergencyLimitMw]).toEqual([24, 110]);
  const costed = await imported("id,costLinear\nG1-1,25\n", draft, { table: "generators" });
  expect(costed.draft.generators[0]).toMatchObject({ maxMw: 200, costLinear: 25 });
});

describe.skipIf(!hasShared)("public files (skipped without the shared folder)", () => {
  const shared = (path) => readFileSync(sharedPath(path), "latin1");
  it("reads each of PowSyBl's", () => {
    const files = readdirSync(sharedPath("psse")).filter((file) => file.endsWith(".raw"));
    expect(files.map((file) => studyOf(shared(`psse/${file}`)).buses.length)).toEqual([8, 14, 14, 14, 8, 9]);
  });

  it("gives RTS-GMLC the network of its MATPOWER file", () => {
    const network = ({ lines, loads }) => [
      lines.map(({ from, to, reactance, limitMw }) => `${from} ${to} ${reactance.toFixed(8)} ${limitMw}`).sort(),
      loads,
    ];
    const twin = readMatpower(shared("rts-gmlc/RTS_GMLC.m"), "rts.m").study;
    expect(network(studyOf(shared("rts-gmlc/RTS-GMLC.RAW")))).toEqual(network(twin));
  });
});
