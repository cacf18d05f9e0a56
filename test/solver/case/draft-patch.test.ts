import fc from "fast-check";
import { expect, it } from "vitest";
import { patchBetween, withPatch } from "../../../solver/case/draft-patch.js";
import { pack, unpack } from "../../../solver/case/packed.js";

const ROWS = Array.from({ length: 4 }, (_, k) => ({ id: `S${k}` }));
const rows = fc.array(fc.constantFrom(...ROWS), { maxLength: 6 });
const part = fc.oneof(rows, fc.constantFrom(ROWS, ROWS[0], "text", 0, null, undefined));
const draft = fc.dictionary(fc.constantFrom("sessions", "name", "__proto__", "constructor"), part);
const sent = (value) => unpack(pack(value));

it("a patch that has crossed the wire rebuilds the draft byte for byte", () => {
  fc.assert(
    fc.property(draft, draft, (before, after) => {
      expect(pack(withPatch(sent(before), sent(patchBetween(before, after))))).toEqual(pack(after));
    }),
    { seed: 1, numRuns: 500 },
  );
});

it("an edit of one cell sends one row", () => {
  const before = { buses: ROWS, sessions: Array.from({ length: 1000 }, (_, k) => ({ id: k })) };
  const after = { ...before, sessions: before.sessions.with(400, { id: "new" }) };
  expect(patchBetween(before, after)).toEqual([
    { key: "buses" },
    { key: "sessions", rows: [{ id: "new" }], head: 400, tail: 599 },
  ]);
});
