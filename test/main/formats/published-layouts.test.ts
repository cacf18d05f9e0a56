import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { toDraft } from "../../../solver/case/draft.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { importWithFlags } from "./with-flags.js";

const FOLDER = join(import.meta.dirname, "../../fixtures/inputs");
const entries = JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8"));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const byId = (rows, value = (row) => row) => Object.fromEntries(rows.map((row) => [row.id, value(row)]));

/** A case in the terms of expected.json. */
function described({ start, hours, loads, generators, lines, fleets, profiles, sessions = [] }) {
  const hourly = (row) =>
    Array.from({ length: hours }, (_, t) => (row.mw ?? row.maxMw) * (profiles?.[row.profile]?.[t] ?? 1));
  return {
    start,
    hours,
    mw: byId([...loads, ...generators], hourly),
    lines: byId(lines),
    generators: byId(generators),
    fleets: byId(fleets),
    sessions: {
      count: sessions.length,
      energyKwh: sum(sessions.map((row) => row.energyKwh)),
      hours: sum(sessions.map((row) => row.end - row.start)),
    },
  };
}

function expectHolds(got, wanted, place) {
  if (typeof wanted === "number") expect(got, place).toBeCloseTo(wanted, wanted > 40 ? 2 : 6);
  else if (wanted === null || typeof wanted !== "object") expect(got, place).toBe(wanted ?? undefined);
  else for (const [key, value] of Object.entries(wanted)) expectHolds(got?.[key], value, `${place}.${key}`);
}

/** These do not hold what their right value needs: a voltage, or the result of a formula. */
const TOLD_INSTEAD = ["pypsa-reactance.csv", "formula-never-calculated.xlsx"];

describe.each(["tables", "sessions"])("%s as they are published", (topic) => {
  for (const { args, expect: wanted, orSays } of entries.filter((entry) => entry.topic === topic)) {
    const [name, ...flags] = args;
    const isShared = name.startsWith("../");
    it.skipIf(isShared && !hasShared)(`${name}${isShared ? " (skipped without ../shared)" : ""}`, async () => {
      const bytes = readFileSync(isShared ? sharedPath(name.slice(3)) : join(FOLDER, name));
      const [, base] = flags[0] === "--into" ? flags.splice(0, 2) : [];
      const into = base && toDraft(JSON.parse(readFileSync(join(FOLDER, base), "utf8")));
      const { draft, error, problems, told } = await importWithFlags(bytes, into, flags, name);
      if (TOLD_INSTEAD.includes(name)) {
        expect(`${error} ${told}`.replaceAll(name, "")).toMatch(new RegExp(orSays, "i"));
        return;
      }
      expect([error, problems]).toEqual([undefined, []]);
      expectHolds(described(draft), wanted, name);
    });
  }
});
