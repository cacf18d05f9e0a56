import { describe, expect, it } from "vitest";
import { readMatpower } from "../../../main/formats/matpower/read-matpower.js";
import { fixture } from "../../support/cases.js";
import { GRID, imported } from "./support.js";

const read = (text) => readMatpower(text, "three.m");
const withBranch = (row) => read(`${GRID}mpc.branch(1, :) = [${row}];`).study.lines[0];
const withCost = (row) => read(GRID.replace("2 0 0 3 0.01 20 100 0", row));
const loadsOf = (text) => read(text).study.loads.map(({ mw }) => mw);

describe("tables", () => {
  it("gives the DC model of the grid", () => {
    expect(read(GRID)).toEqual({
      warnings: [],
      study: {
        format: "gridfleet-case",
        version: 1,
        name: "three",
        hours: 1,
        baseMva: 100,
        buses: [
          { id: "10", area: "1", reference: true },
          { id: "20", area: "1" },
          { id: "35", area: "2" },
        ],
        lines: [
          { id: "L1", from: "10", to: "20", reactance: 0.1 },
          { id: "L2", from: "20", to: "35", reactance: 0.21, limitMw: 60, shiftDeg: 2 },
        ],
        generators: [
          { id: "G1", bus: "10", minMw: 10, maxMw: 200, costQuadratic: 0.01, costLinear: 20, costFixed: 100 },
          {
            id: "G2",
            bus: "35",
            minMw: -20,
            maxMw: 50,
            costCurve: [
              [0, 0],
              [50, 1500],
            ],
            inService: false,
          },
        ],
        loads: [
          { id: "D20", bus: "20", mw: 90 },
          { id: "Shunt20", bus: "20", mw: 5 },
          { id: "D35", bus: "35", mw: -10 },
        ],
        fleets: [],
      },
    });
  });

  it("turns angle limits into flow limits, whatever the sign of the reactance", () => {
    const mwPerDegree = (100 * Math.PI) / 180 / 0.1;
    const limits = ({ limitMw, reverseLimitMw }) =>
      [limitMw, reverseLimitMw].map((mw) => +(mw / mwPerDegree).toFixed(9));
    expect(limits(withBranch("10 20 0 0.1 0 0 0 0 0 1 1 -2 5"))).toEqual([4, 3]);
    expect(limits(withBranch("10 20 0 -0.1 0 0 0 0 0 1 1 -2 5"))).toEqual([3, 4]);
    expect(withBranch("10 20 0 0.1 0 70 0 0 0 0 1 -30 30")).toMatchObject({ limitMw: 70 });
    expect(withBranch("10 20 0 0.1 0 Inf 0 0 0 0 1 -Inf Inf").limitMw).toBeUndefined();
  });

  it("takes what stands at an isolated bus out of service", () => {
    const { study, warnings } = read(`${GRID}mpc.bus(3, 2) = 4; mpc.gen(2, 8) = 1;`);
    expect([study.lines[1], study.generators[1], study.loads[2]].map(({ inService }) => inService)).toEqual([
      false,
      false,
      false,
    ]);
    expect(warnings.join()).toMatch(/isolated.*35/);
  });

  it.each([
    ["0 0 30", 60],
    ["0 5 0", 30],
    ["2 0 0", 120],
    ["3 3 3", 180],
    ["0 0 0", undefined],
  ])("reads the ramp columns %s", (ramps, mw) => {
    expect(read(`${GRID}mpc.gen(1, 17:19) = [${ramps}];`).study.generators[0].rampDownMw).toBe(mw);
  });

  it("straightens a curve that rounding bent, and refuses one that is concave", () => {
    const bent = withCost("1 0 0 3 10 100 20 200.004 30 300");
    expect(bent.study.generators[0].costCurve).toEqual([
      [10, 100],
      [30, 300],
    ]);
    expect(bent.warnings.join()).toMatch(/straightened: G1/);
    expect(() => withCost("1 0 0 3 10 100 20 250 30 300")).toThrow(/line 18, gencost row 1: .*concave at 20 MW/);
  });

  it("reads names, and warns of what it leaves out", () => {
    const { study, warnings } = read(`${GRID}mpc.bus_name = {'O''Hare 100%'; 'b;]'; "c"};
      mpc.gen_name = {'Coal' 'ST'; 'Gas' 'CT'}; mpc.dcline = [10 35 1]; mpc.reserves.req = max(3, 4)';
      mpc.gencost = [mpc.gencost; mpc.gencost]; mpc.gen(1, 9) = Inf;`);
    expect(study.buses.map(({ name }) => name)).toEqual(["O'Hare 100%", "b;]", "c"]);
    expect(study.generators[0]).toMatchObject({ id: "Coal", maxMw: 10000 });
    for (const word of ["dcline", "reserves", "reactive", "Infinite"]) expect(warnings.join()).toContain(word);
  });

  it.each([
    ["mpc.gen(1, 1) = 99;", /line 10, gen row 1: unknown bus 99/],
    ["mpc.bus(3, 1) = 20;", /line 7, bus row 3: bus 20 stands twice/],
    ["mpc.bus(2, 3) = NaN;", /line 6, bus row 2: PD is not a number/],
    ["mpc.gen(1, 10) = 300;", /PMIN 300 is above PMAX 200/],
    ["mpc.gencost(1, 4) = 4;", /degree 3/],
    ["mpc.gencost(1, 5) = -1;", /concave/],
    ["mpc.gencost(2, :) = [];", /1 row for 2 generators/],
    ["mpc.branch(1, 4) = NaN;", /BR_X is not a number\.$/],
  ])("refuses %s", (code, message) => expect(() => read(GRID + code)).toThrow(message));

  it("goes into a case on that case's base power", async () => {
    const { draft } = await imported(GRID, { ...fixture("six-bus"), baseMva: 200 }, {}, "three.m");
    expect(draft.lines[0]).toEqual({ id: "L1", from: "10", to: "20", reactance: 0.2 });
    expect([draft.buses.length, draft.fleets.length, draft.hours]).toEqual([9, 5, 168]);
  });
});

describe("code after the tables", () => {
  it.each([
    ["define_constants; mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;", [0.09, 5, -0.01]],
    [
      "[A, B, C, D, E, F, P] = idx_bus;\nf = -2^2 + 6;\nmpc.bus(2:end, P) = f .* mpc.bus(2:end, ...\n P);",
      [180, 5, -20],
    ],
    ["mpc.bus(2:3, 3) = [1 -2]';", [1, 5, -2]],
    ["mpc.bus(2:3, 3) = [1 - 2];", [-1, 5, -1]],
    ["big = 0; if big, mpc.bus(:, 3) = rand(3); elseif 1, mpc.bus(2, 3) = sqrt(49); else, x = f(1); end", [7, 5, -10]],
    ["%{\nmpc.bus(2, 3) = 1;\n%}\n% mpc.bus(2, 3) = 2;\nreturn\nmpc.bus(2, 3) = 3;", [90, 5, -10]],
    ["function y = helper\nmpc.bus(2, 3) = 1;", [90, 5, -10]],
  ])("follows %s", (code, loads) => expect(loadsOf(GRID + code)).toEqual(loads));

  it.each(
    [
      "for k = 1:3, mpc.bus(k, 3) = 0; end",
      "mpc = scale_load(2, mpc);",
      "mpc.bus(mpc.bus(:, 3) > 0, 3) = 0;",
      "eval('mpc.bus(2, 3) = 0');",
      "if nargin > 0, mpc.baseMVA = 1; end",
      "mpc.bus(:, 3) += 1;",
      "mpc.bus(5) = 1;",
      "mpc.bus = mpc.bus * mpc.bus';",
      "mpc.('bus') = [];",
      "other_script",
      "x = 1:1e12;",
      `x = ${"(".repeat(5000)}`,
      `x = 1; ${"x = [x x];".repeat(60)}`,
    ].map((code) => [code.slice(0, 40), code]),
  )("refuses %s with its line", (_, code) => {
    expect(() => read(GRID + code)).toThrow(/^three\.m, line 21: /);
  });

  it("reads a version 1 file, commas and Windows line ends", () => {
    const old = GRID.replace("mpc = ", "[baseMVA, bus, gen, branch, areas, gencost] = ").replaceAll("mpc.", "");
    expect(read(old.replace("20 1 90", "20, 1,90,").replaceAll("\n", "\r\n"))).toEqual(read(GRID));
  });

  it("refuses a row that has lost a value, and a file that is cut off", () => {
    expect(() => read(GRID.replace("20 1 90  0", "20 1 90"))).toThrow(/line 6: this row has 12 values/);
    expect(() => read(GRID.slice(0, GRID.indexOf("  20 35")))).toThrow(/line 13: .*cut off/);
  });
});
