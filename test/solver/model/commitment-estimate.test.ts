import { expect, test } from "vitest";
import { Searcher } from "../../../solver/methods/search/searcher.js";
import { Grid } from "../../../solver/model/grid.js";
import { battery, smallCase, unit } from "../../support/cases.js";

const committable = (id, costLinear, more) => unit(id, costLinear, { committable: true, minMw: 20, ...more });
const searcherOf = (study) => new Searcher(new Grid(study, "v2g"), "auto", false);
const statesOf = ({ scenarios }, g, hours) =>
  [...scenarios[0].series.on.slice(g * hours, (g + 1) * hours)].map(Math.round);

test("the guess runs the cheapest units that cover each hour, the fleets' charging included", async () => {
  const generators = [committable("Coal", 10), committable("Gas", 30), committable("Oil", 200, { costFixed: 9000 })];
  const trips = [{ depart: 0, from: "A", arrive: 1, to: "A", energyMwh: 90 }];
  const fleet = battery({ maxMwh: 100, initialMwh: 100, maxChargeMw: 30, cycleHours: 4, trips });
  const dispatched = (fleets) => {
    const searcher = searcherOf(smallCase([60, 90, 160, 90], { generators, fleets }));
    return searcher.dispatch(searcher.estimate(), 0.99, false);
  };
  const [alone, withFleet] = [await dispatched([]), await dispatched([fleet])];
  expect(statesOf(alone.plan, 1, 4)).toEqual([0, 0, 1, 0]);
  expect([0, 1, 2].map((g) => statesOf(withFleet.plan, g, 4).join(""))).toEqual(["1111", "0111", "0000"]);
});

test("a repair starts the unit behind the full line that upsets the other hours least", async () => {
  const study = smallCase([20, 70, 20, 20, 20, 20], {
    buses: [{ id: "A", reference: true }, { id: "B" }],
    lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1, limitMw: 60 }],
    loadBus: "B",
    generators: [
      committable("Far", 10, { minMw: 5 }),
      committable("Spare", 20, { costFixed: 100 }),
      committable("Slow", 30, { bus: "B", minMw: 40, minUpHours: 6, initialHours: -9 }),
      committable("Quick", 50, { bus: "B", minMw: 5 }),
    ],
  });
  const searcher = searcherOf(study);
  const guess = await searcher.dispatch(searcher.estimate(), 0.99, true);
  expect([...guess.missesMw]).toEqual([[1, expect.closeTo(10, 3)]]);
  const repaired = await searcher.dispatch(searcher.estimate(guess.plan, guess.missesMw), 0.99, true);
  expect(repaired.missesMw.size).toBe(0);
  expect([1, 2, 3].map((g) => statesOf(repaired.plan, g, 6).includes(1))).toEqual([false, false, true]);
});
