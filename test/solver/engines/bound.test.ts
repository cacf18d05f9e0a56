import { expect, it, onTestFinished } from "vitest";
import { Block } from "../../../solver/engines/interior-point/block.js";
import { solveInterior } from "../../../solver/engines/interior-point/coordinator.js";
import { groupOfOne } from "../../../solver/engines/worker-group.js";
import { HorizonBlock } from "../../../solver/methods/horizon-block.js";
import { WholeSolver } from "../../../solver/methods/whole-solver.js";
import { Grid } from "../../../solver/model/grid.js";
import { SpanModel, wholeHorizon } from "../../../solver/model/span-model.js";
import { fixture } from "../../support/cases.js";
import { randomCase } from "../../support/random-case.js";

it("keeps every bound below the optimum, also where rows with no room between them let the multipliers run away", async () => {
  let checked = 0;
  for (let seed = 0; seed < 60; seed++) {
    const grid = new Grid(randomCase(seed, { scenarios: seed % 3, horizons: [24, 30] }), "v2g");
    if (grid.fleets.length === 0) continue;
    const model = new SpanModel(grid, wholeHorizon(grid));
    model.addValidInequalities();
    const block = new Block(model);
    const bounds = [];
    // No gap is small enough, so it goes on until rounding is all that is left.
    await solveInterior(groupOfOne(block), {
      tolerance: -1,
      aimedGap: 0,
      onIteration: ({ lowerBound }) => bounds.push(lowerBound),
    });
    block.dispose();
    const other = new WholeSolver(grid, "highs");
    other.model.addValidInequalities();
    const { cost } = await other.solve(1e-8).finally(() => other.dispose());
    if (cost === undefined) continue;
    expect(bounds.length, `seed ${seed}`).toBeGreaterThan(5);
    // The bounds also come near the optimum, so that −∞ does not pass.
    expect((cost - Math.max(...bounds)) / Math.max(1, Math.abs(cost)), `seed ${seed}`).toBeLessThan(1e-5);
    expect((Math.max(...bounds) - cost) / Math.max(1, Math.abs(cost)), `seed ${seed}`).toBeLessThan(1e-8);
    checked++;
  }
  expect(checked).toBeGreaterThan(10);
});

it("reaches the same optimum in fewer iterations with clipped steps", async () => {
  const grid = new Grid(fixture("six-bus-stochastic"), "v2g");
  const solve = async (allowsShortCuts) => {
    const block = new HorizonBlock(grid, wholeHorizon(grid));
    onTestFinished(() => block.dispose());
    let iterations = 0;
    const options = { tolerance: 1e-8, allowsShortCuts, onIteration: () => iterations++ };
    return { ...(await solveInterior(groupOfOne(block), options)), iterations };
  };
  const [clipped, plain] = [await solve(true), await solve(false)];
  expect(clipped.cost / plain.cost).toBeCloseTo(1, 8);
  expect(clipped.iterations).toBeLessThan(plain.iterations);
});

it("reaches the same optimum with lost-load columns added by price, and then with all of them", async () => {
  const grid = new Grid(fixture("six-bus-stochastic"), "v2g");
  const block = new HorizonBlock(grid, wholeHorizon(grid));
  onTestFinished(() => block.dispose());
  const priced = await solveInterior(groupOfOne(block), { tolerance: 1e-8 });
  const pricedColumns = block.solution.x.length;
  block.addOmittedColumns();
  expect(block.solution.x.length).toBeGreaterThan(pricedColumns);
  const whole = await solveInterior(groupOfOne(block), { tolerance: 1e-8 });
  expect(priced.cost / whole.cost).toBeCloseTo(1, 8);
  expect(priced.lowerBound).toBeLessThanOrEqual(whole.cost + 1e-3);
});
