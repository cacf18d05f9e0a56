import { describe, expect, it } from "vitest";
import { readMatpowerGrid } from "../../../main/formats/matpower/read-matpower.js";
import { solveWith } from "../../support/cases.js";
import { GRID } from "./support.js";

const read = (text, options = {}) => readMatpowerGrid(text, "three.m", options);

describe("version 1", () => {
  const file = (header, prefix, genResults, branchResults) => `${header}
${prefix}baseMVA = 100;
${prefix}bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 200 0 0 0 1 1 0 230 1 1.1 0.9];
${prefix}gen = [1 0 0 100 -100 1 100 1 300 0 ${genResults}];
${prefix}branch = [2 1 0 0.1 0 250 250 250 0 0 1 ${branchResults}];`;
  const headers = [
    ["function [baseMVA, bus, gen, branch] = old", ""],
    ["function mpc = old", "mpc."],
    ["function mpc = old\nmpc.version = '1';", "mpc."],
  ];
  const results = [
    ["", ""],
    ["", "-200 5 200 -1"],
    ["3 0 0 1", "-200 5 200 -1 0 2"],
  ];
  it.each(headers.flatMap((header) => results.map((result) => [...header, ...result])))(
    "takes no limits from the results of %j %s [%s] [%s]",
    (...parts) => {
      const { lines, generators } = read(file(...parts)).study;
      expect(lines).toEqual([{ id: "L1", from: "2", to: "1", reactance: 0.1, limitMw: 250 }]);
      expect(generators).toEqual([{ id: "G1", bus: "1", maxMw: 300 }]);
    },
  );

  it.each([
    ["mpc.version = '2';", "", "-1 1 -200 5 200 -1"],
    ["", "0 ".repeat(11), "-1 1 -200 5 200 -1"],
    ["", "", "-1 1"],
  ])("keeps the angle limits of version 2: %s [%s] [%s]", (version, gen, branch) => {
    const [line] = read(file(`function mpc = new\n${version}`, "mpc.", gen, branch)).study.lines;
    expect(line.limitMw).toBeCloseTo((1000 * Math.PI) / 180, 9);
  });
});

it.each([
  ["100 110 130", undefined, 130],
  ["100 110 130", "b", 110],
  ["100 110 130", "a", undefined],
  ["100 110 0", undefined, 110],
  ["100 110 90", undefined, 110],
  ["100 100 100", undefined, undefined],
  ["100 0 0", undefined, undefined],
])("takes the emergency limit of the ratings %s, given %s", (ratings, emergency, mw) => {
  const [line] = read(`${GRID}mpc.branch(1, 6:8) = [${ratings}];`, { emergency }).study.lines;
  expect([line.limitMw, line.emergencyLimitMw]).toEqual([100, mw]);
});

it("lets a zero-impedance tie carry the flow, within its rating", async () => {
  const tie = "mpc.branch(3, :) = [10 20 0 0 0 200 0 0 0 0 1 -30 30];";
  const { study, warnings } = read(
    GRID.replace("mpc.gencost", `mpc.branch = [mpc.branch; mpc.branch(1, :)]; ${tie}\n$&`),
  );
  expect(warnings.join()).toMatch(/ties.*L3/);
  expect(study.lines[2]).toMatchObject({ limitMw: 200 });
  expect((await solveWith(study)).lines.L3.flowMw[0]).toBeCloseTo(85, 1);
});

describe("when asked", () => {
  const text = `${GRID}mpc.gencost(1, 2:3) = [500 40]; mpc.genfuel = {'coal'; 'hydro'};
    mpc.dcline = [10 35 1 0 0 0 0 1 1 -20 70 0 0 0 0 1 0.01; 20 35 0 0 0 0 0 1 1 -5 5 0 0 0 0 0 0];`;

  it("takes neither commitment nor DC lines by itself", () => {
    const { study, warnings, offers } = read(text);
    expect(study).toEqual(read(GRID).study);
    expect(warnings.join()).toMatch(/--links yes.*--commitment yes/);
    expect(offers).toMatchObject({ commitment: "no", links: "no" });
  });

  it("commits the units that have something to gain by stopping", () => {
    const { study, warnings } = read(text, { commitment: "yes" });
    expect(study.generators[0]).toMatchObject({ committable: true, startCost: 500, kind: "Coal" });
    expect(study.generators[1].committable).toBeUndefined();
    expect(warnings.join()).toMatch(/Shut-down costs were left out: G1/);
  });

  it("takes DC lines as links", () => {
    const { study, warnings } = read(text, { links: "yes" });
    expect(study.links).toEqual([
      { id: "DC1", from: "10", to: "35", limitMw: 70, reverseLimitMw: 20 },
      { id: "DC2", from: "20", to: "35", limitMw: 5, inService: false },
    ]);
    expect(warnings.join()).toMatch(/losses of DC lines were left out: DC1\./);
  });
});
