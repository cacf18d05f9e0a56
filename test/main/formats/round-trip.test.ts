import fc from "fast-check";
import { unzipSync } from "fflate";
import Papa from "papaparse";
import readXlsxFile from "read-excel-file/node";
import { expect, it } from "vitest";
import { caseFileText } from "../../../main/formats/case-file.js";
import { exportBytes } from "../../../main/formats/export/export-file.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { fixture } from "../../support/cases.js";
import { imported } from "./support.js";

const HOSTILE = [
  ...[
    "__proto__",
    "constructor",
    "=1+1",
    "+x",
    "-5",
    "@a",
    "'=b",
    "'",
    " a",
    "a ",
    " ",
    "\t",
    "a\r\nb",
    "a\rb",
    '"',
    '"q"',
    "a,b;c|d",
  ],
  ...[
    "007",
    "7",
    "7.0",
    "1e3",
    "1,234",
    "TRUE",
    "n/a",
    "#N/A",
    "# note",
    "Total",
    "Hour",
    "Scenario",
    "Id",
    "MW",
    "---",
    "sep=;",
  ],
  ...[
    "wind (kW)",
    "2026-07-06",
    "_x000D_",
    "<img onerror=x>&amp;",
    "é",
    "e\u0301",
    "É",
    "😀",
    "\x01",
    "\0",
    "\ufeff",
    "\u200b",
    "\ufffd",
  ],
];
const text = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...HOSTILE) },
  fc.string({ unit: "binary", minLength: 1, maxLength: 5 }),
);
const ids = (minLength) => fc.uniqueArray(text, { minLength, maxLength: 4 });
const number = (min, max) =>
  fc
    .oneof(
      fc.double({ min, max, noNaN: true }),
      fc.integer({ min: Math.ceil(min * 1000), max: max * 1000 }).map((n) => n / 1000),
    )
    .map((x) => x + 0);
const row = (required, optional) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const rows = (names, shape) => fc.tuple(...names.map((id) => shape.map((values) => ({ id, ...values }))));
const keyed = (names, value) =>
  fc
    .subarray(names)
    .chain((some) => fc.tuple(...some.map((name) => fc.tuple(fc.constant(name), value))))
    .map(Object.fromEntries);

const cases = fc
  .record({
    buses: ids(2),
    lines: ids(1),
    units: ids(1),
    loads: ids(0),
    fleets: ids(0),
    profiles: ids(1),
    scenarios: ids(0),
  })
  .chain((names) => {
    const [bus, profile, inService] = [
      fc.constantFrom(...names.buses),
      fc.constantFrom(...names.profiles),
      fc.boolean(),
    ];
    const series = fc.array(number(-9, 999), { minLength: 3, maxLength: 5 });
    const span = { start: fc.nat(1), end: fc.integer({ min: 2, max: 9 }) };
    const outages = fc.array(
      fc.oneof(
        row({ generator: fc.constantFrom(...names.units), ...span }, {}),
        row({ line: fc.constantFrom(...names.lines), ...span }, {}),
      ),
      { maxLength: 3 },
    );
    const costCurve = fc.tuple(number(-9, 9), number(-9, 9)).map(([mw, cost]) => [
      [mw, cost],
      [10.125, 1234.567],
      [20, 1e6],
    ]);
    const trip = row(
      {
        depart: fc.constant(22),
        from: fc.constant(names.buses[0]),
        arrive: fc.nat(9),
        to: fc.constant(names.buses[0]),
        energyMwh: number(0, 9),
      },
      { departureSoc: number(0, 1) },
    );
    const battery = {
      vehicles: number(0, 999),
      minMwh: number(0, 1),
      maxMwh: number(2, 9),
      initialMwh: number(1, 2),
      maxChargeMw: number(0, 9),
      maxDischargeMw: number(0, 9),
      efficiency: number(0.1, 1),
    };
    const fleet = fc.oneof(
      row({ ...battery, bus }, { trips: fc.constant([]) }),
      row({ ...battery, trips: fc.tuple(trip) }, { cycleHours: fc.constant(168), inService }),
    );
    const scenario = row(
      { weight: number(0.1, 9) },
      {
        profileFactors: keyed(names.profiles, series),
        fleets: keyed(names.fleets, row({}, { vehicles: number(0, 2), energy: number(0, 2) })),
        outages,
      },
    );
    return row(
      {
        ...{
          format: fc.constant("gridfleet-case"),
          version: fc.constant(1),
          name: text,
          hours: fc.integer({ min: 1, max: 3 }),
        },
        buses: rows(
          names.buses,
          row({}, { name: text, area: text, reference: fc.boolean(), maxAngleDeg: number(1, 90) }),
        ),
        lines: rows(
          names.lines,
          row(
            { from: fc.constant(names.buses[0]), to: fc.constant(names.buses[1]), reactance: number(-9, -0.001) },
            { limitMw: number(0, 1e5), shiftDeg: number(-9, 9), inService },
          ),
        ),
        generators: rows(
          names.units,
          row(
            { bus, maxMw: number(0, 999) },
            { name: text, minMw: number(-9, 0), profile, costCurve, costLinear: number(-9, 9), rampUpMw: number(0, 9) },
          ),
        ),
        loads: rows(names.loads, row({ bus, mw: number(-999, 999) }, { profile, inService })),
        fleets: rows(names.fleets, fleet),
        profiles: fc
          .tuple(...names.profiles.map((name) => fc.tuple(fc.constant(name), series)))
          .map(Object.fromEntries),
      },
      {
        notes: text,
        start: fc.constantFrom("2026-07-06", "2026-07-06T05:00+02:00"),
        baseMva: number(1, 999),
        outages,
        scenarios: rows(names.scenarios, scenario),
        uncertainty: row({}, { demandErrorPercent: number(0, 99) }),
      },
    );
  });

/** Keys in order, as text: `toEqual` trips over a key named "constructor". */
const canonical = (value) =>
  JSON.stringify(
    value,
    (_, part) =>
      part && typeof part === "object" && !Array.isArray(part)
        ? Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))
        : part,
    1,
  );

it.each(["xlsx", "zip"])("imports an exported .%s back as the same case", async (format) => {
  const comesBack = async (study) => {
    const { draft } = await imported(
      await exportBytes({ draft: requireValidCase(study) }, format),
      undefined,
      {},
      `case.${format}`,
    );
    expect(canonical(draft)).toBe(canonical(study));
  };
  await comesBack(fixture("six-bus-stochastic"));
  await fc.assert(fc.asyncProperty(cases, comesBack), { seed: 5, numRuns: Number(process.env.RUNS ?? 60) });
});

it("writes a case file that is the same case, with a row on each line", () => {
  fc.assert(
    fc.property(cases, (study) => canonical(JSON.parse(caseFileText(study))) === canonical(study)),
    { seed: 5 },
  );
  expect(caseFileText(fixture("six-bus"))).toContain(
    '\n    {"id": "L1", "from": "1", "to": "2", "reactance": 0.17, "limitMw": 200},\n',
  );
});

it("keeps text that looks like a formula as text, for other readers too", async () => {
  const names = ["=1+1", "+1", "-1", "@SUM(A1)"];
  const draft = { ...fixture("six-bus"), loads: names.map((id) => ({ id, bus: "3", mw: -2 })) };
  const book = Buffer.from(await exportBytes({ draft }, "xlsx"));
  const { data } = (await readXlsxFile(book)).find(({ sheet }) => sheet === "Loads");
  expect(data.slice(1).map((cells) => cells.slice(0, 3))).toEqual(names.map((id) => [id, "3", -2]));
  for (const part of Object.values(unzipSync(book))) expect(Buffer.from(part).toString()).not.toMatch(/<f[ >]/);
  const csv = Papa.parse(
    Buffer.from(unzipSync(await exportBytes({ draft }, "zip"))["loads.csv"])
      .toString()
      .trim(),
  );
  expect(csv.data.slice(1).map((cells) => cells.slice(0, 3))).toEqual(names.map((id) => [`'${id}`, "3", "-2"]));
});
