import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../../solver/case/packed.js";

const awkwardText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("\0", "\0n0,16", "\0s", "\0b0,1", "toJSON", "value"),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      awkwardText,
      fc.double().map((number) => number + 0),
      fc.boolean(),
      fc.constant(null),
    ),
    fc.array(fc.double(), { minLength: 16, maxLength: 40 }),
    fc.uint8Array(),
    fc.float64Array(),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(awkwardText, tie("value"), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

test("any value comes back exactly, wherever its bytes lie in memory", () => {
  fc.assert(
    fc.property(value, fc.nat(7), (original, shift) => {
      const packed = pack(original);
      const shifted = new Uint8Array(packed.length + shift);
      shifted.set(packed, shift);
      expect(unpack(shifted.subarray(shift))).toEqual(original);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a key named __proto__ stays a key", () => {
  const series = Array.from({ length: 24 }, (_, hour) => hour / 3);
  const back = unpack(pack(Object.fromEntries([["__proto__", series]])));
  expect(Object.entries(back)).toEqual([["__proto__", series]]);
  expect(Object.getPrototypeOf(back)).toBe(Object.prototype);
});

test("a series with an unfinished cell keeps it", () => {
  const profile = [...new Array(20).fill(1), null, "1,5x"];
  expect(unpack(pack({ profile }))).toEqual({ profile });
});

test("a Node buffer travels as its bytes", () => {
  const packed = pack({ file: Buffer.alloc(10_000, 200), list: [Buffer.from([1])] });
  expect(packed.length).toBeLessThan(10_100);
  expect(unpack(packed)).toEqual({ file: new Uint8Array(10_000).fill(200), list: [Uint8Array.of(1)] });
});

test("a value that was cut short is refused, not filled from the memory beyond", () => {
  const packed = pack(new Array(100).fill(1));
  expect(() => unpack(packed.subarray(0, packed.length - 8))).toThrow("cut short");
});
