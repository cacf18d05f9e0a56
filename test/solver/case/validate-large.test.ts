import fc from "fast-check";
import { expect, it } from "vitest";
import { checkFields, soundnessTest } from "../../../solver/case/check-fields.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { describeProblem } from "../../../solver/case/problem.js";
import { SESSION_FIELDS } from "../../../solver/case/schema.js";
import { validateCase } from "../../../solver/case/validate.js";
import { fixture } from "../../support/cases.js";

const session = { id: "S", bus: "1", start: 1, end: 9, energyKwh: 12, maxChargeKw: 7.4 };
const sessions = (length, more = {}) => Array.from({ length }, (_, k) => ({ ...session, id: `S${k}`, ...more }));
const value = fc.constantFrom(0, -1, 1, 0.5, 200, 1e13, Number.NaN, "", "S1", "2", true, null, undefined);
const key = fc.constantFrom(...Object.keys(SESSION_FIELDS), "misspelt");

it("the quick test passes just the rows that the full check leaves as they are", () => {
  const isSound = soundnessTest(SESSION_FIELDS);
  fc.assert(
    fc.property(key, value, (name, cell) => {
      const [row, problems] = [{ ...session, [name]: cell }, []];
      const checked = checkFields(SESSION_FIELDS, row, { table: "sessions" }, problems);
      expect(isSound(row)).toBe(problems.length === 0 && name in checked);
    }),
    { seed: 1, numRuns: 600 },
  );
});

it("validating after an edit finds what validating afresh does", () => {
  const input = { ...fixture("six-bus"), sessions: sessions(3) };
  const earlier = { input, study: validateCase(input).study };
  const others = [{}, { hours: 4 }, { buses: input.buses.slice(1) }, { fleets: [...input.fleets, input.fleets[0]] }];
  fc.assert(
    fc.property(fc.nat(2), key, value, fc.constantFrom(...others), (row, name, cell, other) => {
      const edited = {
        ...input,
        ...other,
        sessions: input.sessions.with(row, { ...input.sessions[row], [name]: cell }),
      };
      expect(validateCase(edited, earlier)).toEqual(validateCase(edited));
    }),
    { seed: 1, numRuns: 200 },
  );
});

it("stops checking a table whose every row is wrong, and says so", () => {
  const { problems } = validateCase({ ...fixture("six-bus"), sessions: sessions(30_000, { bus: "nowhere" }) });
  expect(problems.length).toBe(10_001);
  expect(problems.at(-1).message).toContain("checking stopped");
});

it("refuses sessions whose hours add up to more than the limit", () => {
  const long = { ...fixture("six-bus"), hours: 10_000, loads: [], profiles: {} };
  const fitting = LIMITS.sessionHours / 10_000;
  const problemsWith = (count) =>
    validateCase({ ...long, sessions: sessions(count, { start: 0.5, end: 9999.5 }) }).problems;
  expect(problemsWith(fitting)).toEqual([]);
  expect(problemsWith(fitting + 1).map(describeProblem)).toEqual([expect.stringContaining("hours of all sessions")]);
});
