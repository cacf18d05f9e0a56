import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../e2e/support/server.js";
import { commandLine } from "../../support/command-line.js";
import { hasShared, sharedPath } from "../../support/shared.js";

const { gridfleet, json } = commandLine();
const located = (word) =>
  word === "rts-gmlc" ? sharedPath(word) : word.startsWith("examples/") ? join(ROOT, word) : word;

it.skipIf(!hasShared)("builds the example by the docs' commands (skipped without the shared folder)", async () => {
  const page = readFileSync(join(ROOT, "docs/rts-gmlc.md"), "utf8");
  for (const [, line] of page.matchAll(/^\$ gridfleet (import .*)$/gm)) {
    const outcome = await gridfleet(...line.split(" ").map(located));
    expect(outcome, outcome.told).toMatchObject({ status: 0 });
  }
  const [built, example] = [json("rts.json"), JSON.parse(readFileSync(join(ROOT, "examples/rts-gmlc.json"), "utf8"))];
  const [, ...areas] = readFileSync(sharedPath("rts-gmlc/DAY_AHEAD_regional_Load.csv"), "utf8").match(
    /^2020,4,7,3,(.*),(.*),(.*)/m,
  );
  for (const { loads, profiles } of [built, example])
    expect(loads.reduce((mw, load) => mw + load.mw * profiles[load.profile][26], 0)).toBeCloseTo(
      areas.reduce((mw, area) => mw + Number(area), 0),
      1,
    );
  const generators = built.generators.filter(({ inService }) => inService !== false);
  const fleets = built.fleets.map(({ trips: _, ...fleet }) => fleet);
  expect(example).toMatchObject({ start: built.start, lines: built.lines, links: built.links, generators, fleets });
});
