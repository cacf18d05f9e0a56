import { expect, it, onTestFinished } from "vitest";
import { Program } from "../../../solver/engines/program.js";
import { ProgramSolver } from "../../../solver/engines/program-solver.js";

it("solves injections of any size, sparse entries in network rows, and a block without rows", async () => {
  const program = new Program(2);
  for (const hour of [0, 1]) program.networkBlocks.push({ hour, isElastic: false, rows: [], factors: [] });
  const [cheap, dear, overload] = [
    program.addColumn(0, 0, 1, 100),
    program.addColumn(0, 0, 200, 5),
    program.addColumn(0, 0, 99, 2),
  ];
  const idle = program.addColumn(1, 1, 2, 7);
  program.inject(cheap, 0, 100);
  program.inject(dear, 1, 1);
  program.inject(idle, 2, 3);
  program.addRow({ kind: "local", hour: 1, group: 0 }, 1.5, 9, [idle], [1]);
  program.addNetworkRow(0, 120, 120, Float64Array.of(1, 1));
  program.addNetworkRow(0, -500, 60, Float64Array.of(1, 0), [overload], [-1]);
  const none = new Float64Array(0);
  const solver = new ProgramSolver(
    {
      program,
      addViolatedRows: () => 0,
      addPricedColumns: () => ({ lowerBound: 0, farkasValue: 0 }),
      linkShares: () => ({ least: none, most: none, exit: none }),
      addLinks: () => {},
    },
    "auto",
  );
  onTestFinished(() => solver.dispose());
  // 100 MW at 1 $/MWh, of which 40 overload the row at 2 $/MWh, then 20 MW at 5 $/MWh.
  expect((await solver.solve(1e-8)).cost).toBeCloseTo(100 + 80 + 100 + 10.5, 5);
  expect(solver.chords).toBeUndefined();
  expect(() => program.inject(dear, 0, 1)).toThrow("already injects");
});
