import { expect, it, onTestFinished } from "vitest";
import { DeviceBlock } from "../../../solver/engines/interior-point/devices/device-block.js";
import { Iterate } from "../../../solver/engines/interior-point/iterate.js";
import { CoupledField, IterateField } from "../../../solver/engines/interior-point/kernels/layout.js";
import { KktSystem } from "../../../solver/engines/interior-point/kkt-system.js";
import { kernel } from "../../../solver/engines/kernel.js";
import { reducedCosts, slotPrices } from "../../../solver/engines/lagrangian.js";
import { NO_SLOT, Program } from "../../../solver/engines/program.js";
import { dot } from "../../../solver/engines/vectors.js";
import { dice } from "../../support/random-case.js";

const SEEDS = Array.from({ length: 25 }, (_, k) => k);
const TERMINALS = 3;
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Devices whose rows reach some hours back, and that inject at changing terminals. Each has a twin of its shape. */
function randomDevices(seed) {
  const { real, whole, chance } = dice(seed);
  const program = new Program(TERMINALS);
  const hours = whole(1, 20);
  for (let hour = 0; hour < hours; hour++)
    program.networkBlocks.push({ hour, isElastic: false, rows: [], factors: [] });
  for (let device = 0, devices = whole(1, 7); device < devices; device++) {
    const shape = dice(1000 * seed + (device >> 1));
    const [first, reach, columns] = [shape.whole(0, hours - 1), shape.whole(1, 9), []];
    for (let hour = first; hour < hours; hour++) {
      const own = [0, 1, 2].map(() => program.addColumn(hour, real(-2, 0), real(1, 9), real(-5, 5), real(0, 1)));
      for (const column of own.slice(1))
        if (shape.chance(0.7)) program.inject(column, hour * TERMINALS + shape.whole(0, TERMINALS - 1), real(0.1, 2));
      columns.push(own);
      const add = (kind, room, terms) =>
        program.addRow(
          { kind, hour, group: device },
          0,
          room,
          terms,
          terms.map(() => real(0.5, 2) * (chance(0.5) ? 1 : -1)),
        );
      add("chain", 0, [...columns.slice(-1 - reach).map(([state]) => state), own[1]]);
      if (shape.chance(0.5)) add("local", 0.2, own.slice(1));
    }
  }
  return program;
}

function addNetworkRows(program, seed) {
  const { real, whole } = dice(seed);
  for (const block of program.networkBlocks.keys())
    for (let k = whole(0, 6); k > 0; k--)
      program.addNetworkRow(
        block,
        -5,
        5,
        Float64Array.from({ length: TERMINALS }, () => real(-1, 1)),
      );
}

function injectionsOf({ networkBlocks, slot, direction }, x) {
  const injections = new Float64Array(networkBlocks.length * TERMINALS);
  for (const [j, value] of x.entries()) if (slot[j] !== NO_SLOT) injections[slot[j]] += direction[j] * value;
  return injections;
}

function rowValuesOf(program, x) {
  const values = new Float64Array(program.rowCount);
  for (const row of values.keys())
    for (let k = program.rowStart[row]; k < program.rowStart[row + 1]; k++)
      values[row] += program.entryValue[k] * x[program.entryColumn[k]];
  const injections = injectionsOf(program, x);
  for (const [block, { rows, factors }] of program.networkBlocks.entries())
    for (const [k, row] of rows.entries()) values[row] += dot(factors[k], injections, block * TERMINALS);
  return values;
}

it.each(SEEDS)("solves the KKT system in order of time, with bands and dense columns (seed %i)", (seed) => {
  const { real, chance } = dice(seed);
  const program = randomDevices(seed);
  for (const block of program.networkBlocks.keys()) {
    if (chance(0.5)) continue;
    const [centre, radius, ...followers] = [0, 1, 2, 3].map(() => program.addColumn(block, 0, 9));
    program.denseColumns.push(centre, radius);
    for (const column of [centre, ...followers]) program.inject(column, block * TERMINALS, 1);
    for (const follower of followers) program.addBand(follower, centre, radius);
  }
  addNetworkRows(program, seed);
  const { columnCount, rowCount, rowLower, rowUpper, linear } = program;
  const iterate = new Iterate();
  iterate.grow(program);
  const system = new KktSystem(program, []);
  onTestFinished(() => [system, iterate].forEach((part) => void part.dispose()));
  system.select();
  const isFixed = (j) => j >= columnCount && rowLower[j - columnCount] === rowUpper[j - columnCount];
  const variables = { length: columnCount + rowCount };
  const hessian = Float64Array.from(variables, (_, j) => (isFixed(j) ? 1e30 : 10 ** real(-2, 2)));
  const [rhs, residual] = [variables, { length: rowCount }].map((size) => Float64Array.from(size, () => real(-1, 1)));
  kernel.centre(0, 1);
  iterate.affineRhs(0);
  iterate.values(IterateField.HessianDiagonal).set(hessian);
  iterate.values(IterateField.Rhs).set(rhs);
  iterate.values(IterateField.Residual).set(residual);
  system.factor([]);
  system.expand(system.reduce());

  const [dx, dy] = [iterate.values(IterateField.Dx, variables.length), iterate.values(IterateField.Dy, rowCount)];
  const reduced = reducedCosts(program, dy);
  const ATdy = (j) => (j < columnCount ? linear[j] - reduced[j] : -dy[j - columnCount]);
  const dualErrors = dx.map((step, j) => (isFixed(j) ? 0 : hessian[j] * step - ATdy(j) - rhs[j]));
  const primalErrors = rowValuesOf(program, dx.subarray(0, columnCount)).map(
    (value, row) => value - dx[columnCount + row] - residual[row],
  );
  expect(largest(dx)).toBeGreaterThan(0.01);
  expect(Math.max(largest(dualErrors), largest(primalErrors))).toBeLessThan(1e-7);
});

it.each(SEEDS)("takes devices to their rows in one step, as their Schur complement foretells (seed %i)", (seed) => {
  const program = randomDevices(seed);
  const withNetwork = randomDevices(seed);
  addNetworkRows(withNetwork, seed);
  const { networkBlocks } = withNetwork;
  const devices = new DeviceBlock(program);
  onTestFinished(() => devices.dispose());
  const noPrices = new Float64Array(networkBlocks.length * TERMINALS);
  devices.begin(true);
  const { complement, injections } = devices.factor({
    primalRegularisation: 0,
    small: { belowMw: 0, isHeld: false },
    recentre: { mu: 100, prices: noPrices },
    networkBlocks,
  });
  const { real } = dice(seed);
  const dy = Float64Array.from({ length: withNetwork.rowCount }, () => real(-1, 1));
  devices.direct(noPrices);
  const rhs = devices.correct(50, 1);
  devices.direct(slotPrices(withNetwork, dy));
  // The whole Newton step, through any bound.
  const after = devices.advance({ lengths: [1, 0], keptShares: [-1e9, 0] }, noPrices);
  expect(after.residual).toBeLessThan(1e-8);

  // F·(the change of the injections) = S·dy − F·rhs
  const errors = new Float64Array(withNetwork.rowCount);
  const change = after.injections.map((mw, slot) => mw - injections[slot] + rhs[slot]);
  let at = 0;
  for (const [k, block] of complement.blocks.entries())
    for (const [i, row] of networkBlocks[block].rows.entries()) {
      errors[row] += dot(networkBlocks[block].factors[i], change, block * TERMINALS);
      for (let other = complement.records[CoupledField.Count * k + CoupledField.FirstCoupled]; other <= k; other++) {
        const { rows } = networkBlocks[complement.blocks[other]];
        for (const [j, otherRow] of rows.entries()) {
          errors[row] -= complement.values[at + j] * dy[otherRow];
          errors[otherRow] -= complement.values[at + j] * dy[row];
        }
        at += rows.length + (rows.length % 2);
      }
    }
  expect(at).toBe(complement.values.length);
  expect(largest(errors)).toBeLessThan(1e-8);
});
