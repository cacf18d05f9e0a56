import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { readResultFile } from "../../../main/formats/result-file.js";
import { battery, smallCase, unit } from "../../support/cases.js";

const folder = mkdtempSync(join(tmpdir(), "gridfleet-result-"));
afterAll(() => rmSync(folder, { recursive: true }));

const study = smallCase([10, 10], {
  generators: [unit("G", 1, { committable: true, startCost: 3, initialHours: -1 })],
  buses: [{ id: "A", reference: true }, { id: "B" }],
  links: [{ id: "DC", from: "A", to: "B", limitMw: 5 }],
  sessions: [{ id: "S", bus: "B", start: 1, end: 2, energyKwh: 2, maxChargeKw: 7, count: 1000 }],
  fleets: [battery({ maxMwh: 0.06, initialMwh: 0.03 })],
  security: "n-1",
});
const flat = { price: [1, 1], angleDeg: [0, 0] };
const result = {
  format: "gridfleet-result",
  version: 1,
  status: "optimal",
  cost: 25,
  generators: { G: { mw: [9.99, 12.01], reserveMw: [0, 0], on: [1, 1] } },
  fleets: { F: { chargeMw: [0, 0.01], dischargeMw: [0.01, 0], energyMwh: [0.02, 0.03] } },
  sessions: { S: { chargeKw: [2] } },
  links: { DC: { flowMw: [0, 2] } },
  buses: { A: flat, B: flat },
  security: "not to be trusted",
};

function read(damage, warn) {
  const changed = structuredClone(result);
  damage?.(changed);
  writeFileSync(join(folder, "result.json"), JSON.stringify(changed));
  return readResultFile(join(folder, "result.json"), study, warn);
}

it("reads commitment, sessions and links, and works out the costs and the security report", () =>
  expect(read()).toMatchObject({
    sessions: result.sessions,
    links: result.links,
    costs: { starts: 3, sessionWear: 0 },
    security: { pairs: [], overloadMwh: 0, skippedLines: [] },
  }));

it.each([
  ["under the smart policy, of F", (changed) => Object.assign(changed, { settings: { policy: "smart" } })],
  ['"G" of its generators has no on', ({ generators }) => delete generators.G.on],
  ['its sessions lack "S"', (changed) => delete changed.sessions],
  ['its sessions include "T"', ({ sessions }) => Object.assign(sessions, { T: sessions.S })],
  ['the case has 1, for the chargeKw of "S"', ({ sessions }) => sessions.S.chargeKw.push(0)],
  [
    'the dischargeKw of "S" of its sessions is not all',
    ({ sessions }) => Object.assign(sessions.S, { dischargeKw: [""] }),
  ],
  ['its links lack "DC"', (changed) => delete changed.links],
])("refuses a result: %s", (words, damage) => expect(() => read(damage)).toThrow(words));

it("opens a car's schedule that is only as exact as release 0.1.0 required, with a warning", () => {
  const warnings = [];
  const blur = ({ fleets }) => fleets.F.energyMwh.splice(0, 1, 0.0205);
  expect(read(blur, (warning) => warnings.push(warning)).audit.passed).toBe(true);
  expect(warnings).toEqual([expect.stringContaining("only to within 1 kW or kWh")]);
});

it("opens the result of release 0.1.0 without a warning", () => {
  const release = "test/fixtures/releases/0.1.0";
  const stored = JSON.parse(readFileSync(`${release}/case.json`, "utf8"));
  expect(readResultFile(`${release}/result.json`, stored, expect.unreachable).audit.passed).toBe(true);
});
