import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { twoBusDay } from "../../solver/scenarios/support.js";
import { commandLine } from "../../support/command-line.js";

const { folder, gridfleet, write, text, json } = commandLine();
write("case.json", twoBusDay());

it("writes the same file for one seed, and another for another", async () => {
  const runs = await Promise.all(
    ["3 --out a.json", "3 --out b.json", "4 --out c.json"].map((rest) =>
      gridfleet(`scenarios case.json --draw 50 --keep 4 --reduce backward --seed ${rest}`),
    ),
  );
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(runs[0].out).toMatch(/Kept 4 of 50 draws by backward.*\nDistance lost: [\d.]+ MW/);
  expect(runs[0].told).toContain("No generator or line has an outage rate");
  expect(text("b.json")).toBe(text("a.json"));
  expect(json("c.json").scenarios).not.toEqual(json("a.json").scenarios);
});

it("shows by replay that planning for scenarios loses less load, and refuses the result of another case", async () => {
  await gridfleet("scenarios case.json --draw 100 --keep 8 --out uncertain.json");
  const [plain, planned] = await Promise.all(
    ["case", "uncertain"].map(async (name) => {
      await gridfleet(`solve ${name}.json --method central --tolerance 1e-3 --out ${name}-plan.json`);
      const { status, out } = await gridfleet(
        `replay ${name}.json ${name}-plan.json --draw 10 --seed 2 --out ${name}-check.json`,
      );
      expect([status, out]).toEqual([0, expect.stringMatching(/Expected cost +\$[\d,]+ +95% interval/)]);
      return json(`${name}-check.json`);
    }),
  );
  expect(planned.expectedUnservedMwh.mean).toBeLessThan(plain.expectedUnservedMwh.mean / 2);

  write("other.json", twoBusDay({ hours: 12 }));
  for (const line of ["other.json case-plan.json", "case.json case.json", "case.json case-plan.json --out case.json"])
    expect((await gridfleet(`replay ${line}`)).status).toBe(2);
});

it.each([
  ["scenarios case.json --draw 5 --keep 9 --out x.json", "Cannot keep 9"],
  ["scenarios case.json --draw many --out x.json", "--draw must be a number"],
  ["scenarios case.json", "--out is missing"],
  ["scenarios case.json --draw 5 --keep 9 --out nowhere/x.json", "its folder does not exist"],
  ["scenarios case.json --out x.csv", "this command writes JSON"],
  ["scenarios none.json --out x.json", "none.json"],
  ["replay case.json", "Name a case file and its result file"],
])("refuses: %s", async (line, message) => {
  const { status, told } = await gridfleet(line);
  expect([status, told, existsSync(join(folder, "x.json"))]).toEqual([2, expect.stringContaining(message), false]);
});
