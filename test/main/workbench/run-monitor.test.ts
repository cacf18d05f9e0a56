import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RunMonitor } from "../../../main/workbench/run-monitor.js";
import { resolveSettings } from "../../../solver/case/settings.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { solve } from "../../../solver/methods/solve.js";

test("a run that goes on after finding a valid schedule tells its cost and a true gap", async () => {
  const study = requireValidCase({
    ...JSON.parse(readFileSync("examples/six-bus-wind.json", "utf8")),
    hours: 24,
    fleets: [],
    scenarios: [{ id: "Cold", weight: 1, profileFactors: { demand: Array(24).fill(1.05) } }],
  });
  const lines = [];
  const monitor = new RunMonitor(
    1,
    ({ text }) => lines.push(text),
    () => {},
  );
  const seen = [];
  const result = await solve(study, resolveSettings({ method: "benders" }), {
    onProgress(progress) {
      monitor.take(progress);
      if (monitor.live.schedule) seen.push(monitor.live.schedule);
    },
  });
  monitor.stop();

  expect(seen.length).toBeGreaterThan(0);
  for (const { cost, gap } of seen) {
    expect(cost).toBeGreaterThanOrEqual(result.cost);
    expect(cost * (1 - gap)).toBeLessThanOrEqual(result.cost + 0.01);
  }
  const found = lines.filter((text) => text.startsWith("Valid schedule found"));
  expect(found.length).toBe(new Set(seen.map(({ cost }) => cost)).size);
});
