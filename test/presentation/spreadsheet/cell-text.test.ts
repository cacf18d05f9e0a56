import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  decimalMarkOf,
  joinForPaste,
  readCell,
  splitPasted,
  writeCell,
} from "../../../presentation/spreadsheet/cell-text.js";
import { FLEET_FIELDS, GENERATOR_FIELDS, LINE_FIELDS, LOAD_FIELDS, TRIP_FIELDS } from "../../../solver/case/schema.js";

const { mw, id, inService } = LOAD_FIELDS;

describe("readCell", () => {
  it.each([
    [mw, "1,234.5", 1234.5],
    [mw, "1.234,5", 1234.5],
    [mw, "1\u202f234,5", 1234.5],
    [mw, "1 074,221", 1074.221],
    [mw, "1 074.221", 1074.221],
    [mw, "1'234.5", 1234.5],
    [mw, "12,34,567", 1234567],
    [mw, "0,125", 0.125],
    [mw, "1.234", 1.234],
    [mw, "\u22125", -5],
    [mw, "(5.5)", -5.5],
    [mw, "5-", -5],
    [mw, "1,234E+03", 1234],
    [mw, "750 kW", 0.75],
    [mw, " n/a ", undefined],
    [LINE_FIELDS.limitMw, "Inf", undefined],
    [FLEET_FIELDS.efficiency, "85 %", 0.85],
    [TRIP_FIELDS.depart, "06:00", 6],
    [TRIP_FIELDS.depart, "12:00 AM", 0],
    [TRIP_FIELDS.depart, "5 pm", 17],
    [GENERATOR_FIELDS.costLinear, "$0.04/kWh", 40],
    [GENERATOR_FIELDS.costLinear, "12,50 €", 12.5],
    [GENERATOR_FIELDS.rampUpMw, "2 MW/min", 120],
    [inService, "No", false],
    [id, " 007 ", "007"],
    [id, "'s-Hertogenbosch", "'s-Hertogenbosch"],
  ])("reads case %#", (field, text, value) => expect(readCell(field, text)).toEqual({ value }));

  it.each(["1,234", "5 MWh", "1.2.3", "12 34", "Inf", "#DIV/0!", "1e999", "06:00", "5-7", "85%"])(
    "refuses %s as a demand",
    (text) => expect(readCell(mw, text).fault).toContain(text),
  );

  it("follows the column's decimal mark and unit", () => {
    expect(readCell(mw, "1.234", { decimalMark: decimalMarkOf(["1.234", "7,5"]) }).value).toBe(1234);
    expect(readCell(mw, "1,234", { decimalMark: decimalMarkOf(["1,234", "7.5"]), unit: "kW" }).value).toBe(1.234);
    expect(readCell(mw, "1.234", { decimalMark: decimalMarkOf(["7,5", "7.5"]) }).fault).toMatch(/1234 or 1.234/);
  });

  it.each(["0, 0; 100, 2000.5", "[[0,0],[100,2000.5]]", "(0; 0) (100; 2000,5)", "0:0 | 100:2000,5"])(
    "reads the curve %s",
    (text) => expect(JSON.stringify(readCell(GENERATOR_FIELDS.costCurve, text).value)).toBe("[[0,0],[100,2000.5]]"),
  );
});

it("pastes back whatever was copied, and never as a formula", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a'=+-@ \t\r\n\"1"), minLength: 1 });
  const number = fc.double({ min: -1e12, max: 1e12, noNaN: true }).map((x) => x + 0);
  const curve = fc.array(fc.tuple(number, number), { minLength: 2 });
  const fields = [id, mw, GENERATOR_FIELDS.costCurve];
  fc.assert(
    fc.property(fc.array(fc.tuple(text, number, curve), { minLength: 1 }), (rows) => {
      const pasted = splitPasted(joinForPaste(rows.map((row) => row.map(writeCell))));
      expect(pasted.map((row) => row.map((cell, k) => readCell(fields[k], cell).value))).toEqual(rows);
      for (const [name, , points] of pasted) for (const cell of [name, points]) expect(cell).not.toMatch(/^[=+\-@]/);
    }),
    { seed: 1 },
  );
});
