import fc from "fast-check";
import { expect, it } from "vitest";
import { resultFileParts } from "../../../main/formats/result-json.js";

const written = (value) => JSON.parse(Buffer.concat(resultFileParts(value)).toString());

it("writes what JSON.stringify would, for any numbers and names", () => {
  const rounded = fc
    .oneof(
      fc.integer(),
      fc.maxSafeInteger(),
      fc.integer({ min: -20, max: 20 }).map((k) => k * 5e5),
    )
    .chain((steps) => fc.constantFrom(steps / 1e6, steps / 1e9));
  const series = fc.array(fc.oneof(rounded, fc.double()));
  fc.assert(
    fc.property(
      fc.dictionary(
        fc.string({ unit: "binary" }),
        fc.oneof(series, fc.jsonValue({ maxDepth: 0 }), fc.constant(undefined)),
      ),
      (record) => {
        expect(written({ record })).toEqual(JSON.parse(JSON.stringify({ record })));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

it("joins up across its pieces", () => {
  const lines = Object.fromEntries(
    Array.from({ length: 300 }, (_, k) => [`L${k}`, Array.from({ length: 1000 }, (_, t) => (k * t) / 8)]),
  );
  expect(resultFileParts({ lines }).length).toBeGreaterThan(1);
  expect(JSON.stringify(written({ lines }))).toBe(JSON.stringify({ lines }));
});
