import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readCaseFile } from "../main/formats/case-file.js";
import { syntheticSessions } from "../scripts/synthetic-sessions.js";
import { resolveSettings } from "../solver/case/settings.js";
import { solve } from "../solver/methods/solve.js";

const solved = (file, policy) => solve(readCaseFile(`examples/${file}`), resolveSettings({ policy }));

it.each(readdirSync("examples").filter((file) => file.endsWith(".json")))("%s is ready for scenarios", (file) => {
  const { notes, generators, lines } = readCaseFile(`examples/${file}`);
  expect(notes).toBeTruthy();
  expect(generators.filter(({ reserveCost }) => !reserveCost)).toEqual([]);
  expect([...generators, ...lines].filter(({ profile, forcedOutageRate }) => !profile && !forcedOutageRate)).toEqual(
    [],
  );
});

it("keeps the six-bus week at its known optimum", async () => {
  expect((await solved("six-bus.json", "v2g")).cost / 477010.7913).toBeCloseTo(1, 5);
});

it("shows V2G saving a twentieth of the cost at the evening peak", async () => {
  const [immediate, smart, v2g] = [
    await solved("six-bus-evening-peak.json", "immediate"),
    await solved("six-bus-evening-peak.json", "smart"),
    await solved("six-bus-evening-peak.json", "v2g"),
  ];
  expect(smart.cost).toBeLessThan(immediate.cost);
  expect(v2g.cost).toBeLessThan(0.95 * smart.cost);
});

it.each(["six-bus-wind.json", "ieee118.json"])(
  "%s solves under every policy, and gains with each freedom",
  async (file) => {
    const results = [await solved(file, "immediate"), await solved(file, "smart"), await solved(file, "v2g")];
    expect(results.map(({ status }) => status)).toEqual(["optimal", "optimal", "optimal"]);
    expect(results[0].cost).toBeGreaterThan(results[1].cost);
    // The bound is exact, and the cost is that of a schedule rounded to the watt.
    expect(results[1].cost / results[2].lowerBound).toBeGreaterThan(1 - 1e-8);
  },
);

it("ships RTS-GMLC with its notice, and with commuters who rest at the weekend", () => {
  const { notes, fleets } = readCaseFile("examples/rts-gmlc.json");
  expect(notes).toContain(readFileSync("examples/RTS-GMLC-NOTICE.txt", "utf8").trim());
  for (const { trips, initialMwh, finalMinMwh } of fleets) {
    expect(trips.map(({ depart }) => Math.floor(depart / 24))).toEqual([0, 0, 1, 1, 2, 2, 3, 3, 4, 4]);
    expect(finalMinMwh).toBe(initialMwh);
  }
});

it("has the sessions that its script draws, and each can get its energy", () => {
  const { sessions, hours } = readCaseFile("examples/six-bus-sessions.json");
  expect(sessions).toEqual(syntheticSessions(hours));
  expect(sessions.length).toBeGreaterThan(2000);
  expect(
    sessions.filter((stay) => stay.energyKwh > stay.efficiency * stay.maxChargeKw * (stay.end - stay.start)),
  ).toEqual([]);
});
