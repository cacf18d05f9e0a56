import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import readXlsxFile from "read-excel-file/node";
import { beforeAll, describe, expect, it } from "vitest";
import { fixture } from "../../support/cases.js";
import { commandLine } from "../../support/command-line.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { GRID } from "../formats/support.js";

const { folder, node, gridfleet, write, text, json } = commandLine();

async function succeed(line, ...more) {
  const outcome = await gridfleet(line, ...more);
  expect(outcome, outcome.told).toMatchObject({ status: 0 });
  return outcome;
}

describe("import", () => {
  it("builds a case in steps, with warnings on standard error", async () => {
    write("grid.m", `${GRID}mpc.dcline = [10 20];`);
    const { out, told } = await succeed("import grid.m --out grid.json");
    expect([json("grid.json").hours, out, told]).toEqual([
      1,
      expect.stringMatching(/3 buses/),
      expect.stringMatching(/^Warning: .*dcline/),
    ]);
    write("load.csv", "Stunde;Nord\n1;95.000\n2;47.500\n");
    const second = await succeed(
      "import load.csv --into grid.json --table loads --decimal comma --map Nord=area:1@kW --out grid.json",
    );
    expect(second.out).toContain('"Nord" in kW: 95, 47.5 MW, peak 95 MW');
    expect(json("grid.json")).toMatchObject({ hours: 2, profiles: { "area 1": [1, 0.5] } });
  });

  it.each([
    ["bad.csv --into six.json --table loads", /row 3 \(B\), bus: unknown bus "9"/],
    ["bad.csv --table loads", /--into/],
    ["bad.csv --into six.json --table wind", /--table must be one of/],
    ["bad.csv --into six.json --hours 1.5", /--hours must be a whole number/],
    ["bad.csv --into six.json --map Size=mw", /no column or series "Size"/],
    ["absent.m", /no such file/],
  ])("changes nothing, and exits with 2, for %s", async (args, message) => {
    write("six.json", fixture("six-bus"));
    write("bad.csv", "id,bus,mw\nA,3,1\nB,9,1\n");
    expect(await gridfleet(`import ${args} --out six.json`)).toMatchObject({
      status: 2,
      told: expect.stringMatching(message),
    });
    expect(text("six.json")).toBe(JSON.stringify(fixture("six-bus")));
  });
});

describe("export", () => {
  const study = { ...fixture("six-bus-stochastic"), hours: 24 };
  beforeAll(async () => {
    write("case.json", study);
    await succeed("solve case.json --method central --out run.json");
  });

  it("writes a run's figures and series, and the case that it came from", async () => {
    const result = json("run.json");
    await succeed("export case.json run.json --out run.xlsx");
    const sheets = new Map((await readXlsxFile(join(folder, "run.xlsx"))).map(({ sheet, data }) => [sheet, data]));
    expect(sheets.get("Run summary")).toContainEqual(["Total cost", "$", result.cost]);
    const [header, ...rows] = sheets.get("Run generation");
    expect(rows.map((row) => row[header.indexOf("G2 (MW)")])).toEqual(result.generators.G2.mw);
    await succeed("import run.xlsx --out back.json");
    expect(json("back.json")).toEqual(study);

    await succeed("export case.json run.json --out tables");
    const { data } = Papa.parse(text("tables/run-scenario-charging.csv"), { header: true, dynamicTyping: true });
    expect(data.filter(({ Scenario }) => Scenario === "S2").map((row) => row["F3 (MW)"])).toEqual(
      result.scenarios.S2.fleets.F3.chargeMw,
    );
  });

  it("replaces an earlier export in a folder, and nothing else", async () => {
    write("plain.json", fixture("six-bus"));
    await succeed("export case.json run.json --out again");
    write("again/run-notes.csv", "mine");
    await succeed("export plain.json --out again");
    expect(readdirSync(join(folder, "again")).filter((name) => /^run|scenario/.test(name))).toEqual(["run-notes.csv"]);
    await succeed("import again --out again.json");
    expect(json("again.json")).toEqual(fixture("six-bus"));

    mkdirSync(join(folder, "mine"));
    write("mine/fleets.csv", "mine");
    expect(await gridfleet("export plain.json --out mine")).toMatchObject({ status: 2 });
    expect(text("mine/fleets.csv")).toBe("mine");
  });

  it("writes reports and comparisons", async () => {
    await succeed("export case.json run.json --out run.html");
    expect(text("run.html")).toContain("<svg");
    await succeed("export case.json run.json run.json --out both");
    expect(text("both/key-figures.csv")).toContain(`Total cost,$,${json("run.json").cost},${json("run.json").cost}`);
  });

  it("does not write over the result that it exports", async () => {
    write("run-copy.html", text("run.json"));
    const { status, told } = await gridfleet("export case.json run-copy.html --out run-copy.html");
    expect([status, told, text("run-copy.html")]).toEqual([
      2,
      expect.stringContaining("it is the input"),
      text("run.json"),
    ]);
  });

  it.each([
    [{ hours: 23 }, /it has 24 hours, and the case has 23/],
    [{ fleets: study.fleets.map((fleet) => ({ ...fleet, inService: fleet.id !== "F2" })) }, /include "F2"/],
    [{ loads: study.loads.map((load) => ({ ...load, mw: 0.3 })) }, /breaks the case's rules/],
    [{ generators: study.generators.map((unit) => ({ ...unit, costLinear: 1 })) }, /states a cost of/],
  ])("refuses the result of another case (%#)", async (change, message) => {
    write("other.json", { ...study, ...change });
    expect(await gridfleet("export other.json run.json --out other.xlsx")).toMatchObject({
      status: 2,
      told: expect.stringMatching(message),
    });
    expect(existsSync(join(folder, "other.xlsx"))).toBe(false);
  });
});

describe.skipIf(!hasShared)("public files (skipped without ../shared)", () => {
  const references = hasShared
    ? readFileSync(sharedPath("references.tsv"), "utf8")
        .split("\n")
        .map((line) => line.split("\t"))
    : [];

  it.each(references.filter(([file]) => file.endsWith(".m")))("%s solves to %s", async (file, cost, tolerance) => {
    await succeed("import --out public.json", sharedPath(file));
    await succeed("solve public.json --out public-run.json");
    const audit = await node(sharedPath("audit.mjs"), "public.json", "public-run.json", cost, tolerance);
    expect(audit, audit.out + audit.told).toMatchObject({ status: 0 });
  });
});
