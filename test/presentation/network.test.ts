import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { wholeNetwork, zoomed } from "../../presentation/network/camera.js";
import { describeTarget, totalsOf } from "../../presentation/network/describe.js";
import { drawablePart } from "../../presentation/network/drawable-part.js";
import { highlightsOf } from "../../presentation/network/entries.js";
import { networkLayout } from "../../presentation/network/layout.js";
import { place, targetAt } from "../../presentation/network/placement.js";
import { mostTellingHour, snapshotAt } from "../../presentation/network/snapshot.js";
import { PALETTES } from "../../presentation/palette.js";
import { scenarioView } from "../../presentation/scenario-view.js";
import { validateCase } from "../../solver/case/validate.js";
import { stormyRun, workedRun } from "./worked-example.js";

const wiring = (count, pairs) => ({
  buses: Array.from({ length: count }, (_, bus) => ({ id: `${bus}` })),
  lines: pairs.map(([from, to]) => ({ from: `${from}`, to: `${to}` })),
});
const apart = ({ x, y }, a, b) => Math.hypot(x[a] - x[b], y[a] - y[b]);
const viewport = { widthPx: 800, heightPx: 600, topPx: 30 };

test("a ring is laid out as a regular polygon", () => {
  const layout = networkLayout(
    wiring(
      8,
      Array.from({ length: 8 }, (_, bus) => [bus, (bus + 1) % 8]),
    ),
  );
  for (let bus = 1; bus < 8; bus++) expect(apart(layout, bus, (bus + 4) % 8)).toBeCloseTo(apart(layout, 0, 4), 2);
});

test("a mesh of 2,000 buses unfolds flat, with its long side across", () => {
  const pairs = Array.from({ length: 2000 }, (_, bus) => [
    [bus, bus % 50 < 49 ? bus + 1 : bus],
    [bus, bus < 1950 ? bus + 50 : bus],
  ])
    .flat()
    .filter(([from, to]) => from !== to);
  const layout = networkLayout(wiring(2000, pairs));
  const lengths = pairs.map(([from, to]) => apart(layout, from, to));
  expect(Math.min(...lengths)).toBeGreaterThan(0.4);
  expect(Math.max(...lengths)).toBeLessThan(2.5);
  expect(layout.width).toBeGreaterThan(layout.height);
  expect(layout.height).toBeGreaterThan(35);
});

test("any wiring, with islands and parallel lines, gets the same distinct places every time", () => {
  const wirings = fc
    .integer({ min: 1, max: 25 })
    .chain((count) =>
      fc.array(fc.tuple(fc.nat(count - 1), fc.nat(count - 1)), { maxLength: 40 }).map((pairs) => wiring(count, pairs)),
    );
  fc.assert(
    fc.property(wirings, (study) => {
      const layout = networkLayout(study);
      networkLayout(wiring(26, []));
      expect(networkLayout(study)).toEqual(layout);
      const gaps = study.buses.flatMap((_, a) => study.buses.slice(0, a).map((_, b) => apart(layout, a, b)));
      expect(Math.min(1, ...gaps)).toBeGreaterThan(0.1);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test("a snapshot says where the fleet is, what is out and what is short", () => {
  const run = stormyRun();
  const view = scenarioView(run, "Storm");
  const source = { study: run.study, view, flows: run.result.lines };
  expect(snapshotAt(source, 1).fleets).toMatchObject([{ activity: "driving", from: 0, to: 1, progress: 0.5 }]);
  const hour = mostTellingHour([9, 1, 1, 1, 1, 1], view);
  expect(
    highlightsOf(snapshotAt(source, hour)).map(({ title, entries: [{ name, value }] }) => [title, name, value]),
  ).toEqual([
    ["Out of balance", "Bus B", "16.0 MW short"],
    ["Out of service", "Dear", "out"],
    ["Most loaded lines", "AB", "at limit"],
    ["Fleets", "Vans", "feeding back 4.00 MW"],
  ]);
});

test("pointing finds the bus, line or fleet, and zooming keeps it under the pointer", () => {
  const snapshot = snapshotAt({ study: workedRun().study }, 0);
  const layout = networkLayout(snapshot.source.study);
  const placement = place(snapshot, layout, viewport, wholeNetwork(layout));
  const titleAt = (point) => describeTarget(snapshot, targetAt(placement, point), PALETTES.light).title;
  expect([placement.buses[1], [400, 315], placement.fleets[0]].map(titleAt)).toEqual([
    "Bus B",
    "Line AB",
    "Fleet Vans",
  ]);
  expect(targetAt(placement, [5, 5])).toBeUndefined();
  const closer = place(
    snapshot,
    layout,
    viewport,
    zoomed(wholeNetwork(layout), layout, viewport, 2, placement.buses[1]),
  );
  expect(closer.buses[1][0]).toBeCloseTo(placement.buses[1][0]);
  expect(closer.spacingPx).toBeCloseTo(2 * placement.spacingPx);
});

test("no fleet covers a bus or another fleet, with a hundred of them on 118 buses", () => {
  const study = JSON.parse(readFileSync("examples/ieee118.json", "utf8"));
  const {
    buses: all,
    fleets: [model],
  } = study;
  study.fleets = Array.from({ length: 100 }, (_, k) => ({
    ...model,
    id: `F${k}`,
    trips: [],
    bus: all[(7 * k) % 60].id,
  }));
  const layout = networkLayout(study);
  const { buses, fleets, fleetRadius } = place(snapshotAt({ study }, 0), layout, viewport, wholeNetwork(layout));
  const gapsPx = fleets.flatMap(([x, y], k) =>
    [...buses, ...fleets.slice(0, k)].map((at) => Math.hypot(at[0] - x, at[1] - y)),
  );
  expect(Math.min(...gapsPx)).toBeGreaterThanOrEqual(2 * fleetRadius);
});

test("a case with any cell spoilt can still be drawn", () => {
  const spoilers = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(undefined, "", "text", "A", -1, 1e30, true)), {
    minLength: 1,
    maxLength: 6,
  });
  fc.assert(
    fc.property(spoilers, (spoilt) => {
      const draft = workedRun().study;
      const rows = [
        ...draft.buses,
        ...draft.lines,
        ...draft.generators,
        ...draft.loads,
        ...draft.fleets,
        ...draft.fleets[0].trips,
      ];
      for (const [row, cell, value] of spoilt) {
        const keys = Object.keys(rows[row % rows.length]).filter((key) => key !== "trips");
        rows[row % rows.length][keys[cell % keys.length]] = value;
      }
      const study = drawablePart(draft, validateCase(draft).problems);
      const snapshot = snapshotAt({ study }, 1);
      const { buses, lines, fleets } = place(
        snapshot,
        networkLayout(study),
        viewport,
        wholeNetwork(networkLayout(study)),
      );
      expect([buses, lines, fleets].flat(3).every(Number.isFinite)).toBe(true);
      expect(totalsOf(snapshot)[0].value).toMatch(/ MW$/);
    }),
    { seed: 3, numRuns: 300 },
  );
});
